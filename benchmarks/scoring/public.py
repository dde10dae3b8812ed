"""The public benchmarks of short texts: Reuters C50, and any folder in PAN's layout."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.metrics import f1_score

from scoring.baseline import NAME, UNKNOWN, CharacterSVM
from scoring.protocols import Score
from skstylo import AuthorIdentifier


def _read(files: list[Path]) -> tuple[list[str], list[str]]:
    return [file.read_text("utf-8", "replace") for file in files], [file.parent.name for file in files]


def c50(data: Path, baseline: bool) -> Iterator[Score]:
    """Accuracy on the standard test half."""
    known, (asked, truth) = (
        _read(sorted(data.glob(f"short/c50/C50{half}/*/*.txt"))) for half in ("train", "test")
    )
    model = AuthorIdentifier(calibrate=False, n_jobs=-1).fit(*known)
    yield "identify", "C50", float(np.mean(model.predict(asked) == truth))
    if baseline:
        yield NAME, "C50", float(np.mean(CharacterSVM(*known).predict(asked) == truth))


def pan(folder: Path, baseline: bool) -> Iterator[Score]:
    """Macro-F1 over each problem's true candidates, averaged over the problems of a folder, or for one."""
    problems = sorted(file.parent for file in folder.glob("**/ground-truth.json"))
    if not problems:
        raise SystemExit(f"{folder} holds no problem: no ground-truth.json was found in it.")
    truths = [
        json.loads((problem / "ground-truth.json").read_text("utf-8"))["ground_truth"] for problem in problems
    ]
    is_open = any(row["true-author"] == UNKNOWN for truth in truths for row in truth)
    scores: dict[str, list[float]] = {}
    for problem, truth in zip(problems, truths, strict=True):
        info = json.loads((problem / "problem-info.json").read_text("utf-8"))
        folders = [problem / author["author-name"] for author in info["candidate-authors"]]
        known = _read(sorted(file for author in folders for file in author.glob("*.txt")))
        asked, _ = _read([problem / info["unknown-folder"] / row["unknown-text"] for row in truth])
        answers = {"identify": _answers(known, asked, is_open)}
        if baseline:
            answers[NAME] = CharacterSVM(*known).predict(asked, is_open)
        authors = [row["true-author"] for row in truth]
        for method, given in answers.items():
            labels = sorted(set(authors) - {UNKNOWN})
            scores.setdefault(method, []).append(
                f1_score(authors, given, labels=labels, average="macro", zero_division=0)
            )
    yield from ((method, folder.name, float(np.mean(own))) for method, own in scores.items())


def _answers(known: tuple[list[str], list[str]], asked: list[str], is_open: bool) -> NDArray:
    model = AuthorIdentifier("typed", calibrate=is_open, n_jobs=-1).fit(*known)
    if not is_open:
        return model.predict(asked)
    table = model.identify(asked).table
    return np.where(table["someone_else"] > table["probability"], UNKNOWN, table["author"])
