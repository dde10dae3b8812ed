"""The commands that repeat a run, and the files that they read.

The user's own files would not do: no option of a command leaves a text out, or puts a known one in question.
"""

import json
import shlex
from collections.abc import Iterator

import pandas as pd

from skstylo.app._case import Entry, Settings
from skstylo.app._desk import Run
from skstylo.app._view import View
from skstylo.io import Corpus, format_table

MODEL = "model.skstylo"


def command(run: Run, view: View, name: str = "identify") -> str:
    """The command ``identify`` or ``report``, for the files of :func:`inputs`."""
    case, settings = run.case, run.settings
    known = MODEL if case.model else _file("known", case.known)
    words = ["skstylo", name, known, _file("in-question", case.asked)]
    if known.endswith(".csv"):
        words += ["--metadata", "authors.csv"]
    if not case.model:
        words += ["--works", "work"] * (case.study.known.groups is not None)
        words += ["--replace", "replacements.txt"] * bool(case.replace)
        words += ["--features", settings.features] * (settings.features != Settings.features)
    if case.model or settings.outside != Settings.outside:
        words += ["--outside", repr(settings.outside)]
    for author in (view.candidates(case.authors) or []) if name == "identify" else []:
        words += ["--candidates", author]
    # Windows knows no single quotes.
    return " ".join(
        shlex.quote(word) if set(word) & set('"$`\\!%') or shlex.quote(word) == word else f'"{word}"'
        for word in words
    )


def inputs(run: Run) -> Iterator[tuple[str, str]]:
    """The name and content of each file but the model: the texts as they were read, with the corrections."""
    case, study = run.case, run.case.study
    if not case.model:
        facts = pd.DataFrame({"name": study.known.names, "author": study.known.authors})
        if study.known.groups is not None:
            facts["work"] = study.known.groups
        yield _file("known", case.known), _content(study.known, facts)
        if study.known.table is not None:
            yield "authors.csv", facts.to_csv(index=False)
        if case.replace:
            yield "replacements.txt", "".join(f"{old}\t{new}\n" for old, new in case.replace)
    assert study.unknown is not None
    yield (
        _file("in-question", case.asked),
        _content(study.unknown, pd.DataFrame({"name": study.unknown.names})),
    )


def _file(stem: str, entries: list[Entry]) -> str:
    return stem + (".jsonl" if entries[0].drop.corpus.table is None else ".csv")


def _content(corpus: Corpus, facts: pd.DataFrame) -> str:
    if corpus.table is not None:
        table = corpus.table.reset_index(drop=True)
        table.insert(0, "text", corpus.names, allow_duplicates=True)
        return format_table(table, "csv")
    rows = zip(facts.to_dict("records"), corpus.texts, strict=True)
    return "".join(json.dumps(row | {"text": text}, ensure_ascii=False) + "\n" for row, text in rows)
