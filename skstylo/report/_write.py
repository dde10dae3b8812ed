"""From corpora to the saved file."""

import os
from pathlib import Path
from typing import Any

from skstylo.exceptions import InputError
from skstylo.io import Corpus, check_writable, save_bytes
from skstylo.report._page import render
from skstylo.report._settings import Origin, Settings
from skstylo.report._study import run_study
from skstylo.text import FrequencyVectorizer, TokenCounter


def write_report(
    corpus: Corpus,
    path: str | os.PathLike[str],
    *,
    unknown: Corpus | None = None,
    delta: str = "whitened",
    mfw: int | str | None = "auto",
    alpha: float = 1 / 3,
    culling: float | str = "auto",
    scaling: str = "auto",
    metric_params: dict[str, Any] | None = None,
    counter: TokenCounter | FrequencyVectorizer | None = None,
    sample_size: int | str | None = "auto",
    random_state: int = 0,
    n_jobs: int | None = None,
    force: bool = False,
) -> None:
    """Study a corpus, and write the results as one HTML file that works offline.

    The file gives the answer in plain words, the corpus and its warnings, the attributions, a tree, a map,
    the accuracy by mfw, a heat map of the authors, and what a reader needs to repeat the run. A section for
    which the corpus is too small holds a note that says why.

    Parameters
    ----------
    corpus : Corpus
        From :func:`~skstylo.load_corpus`. Texts without an author appear only in the tree and the map.
    path : path-like
        A name that ends in ``.html``.
    unknown : Corpus, optional
        The texts in question. Their own labels are ignored.
    delta : str, default="whitened"
        One of :data:`skstylo.DELTAS`. ``"whitened"`` learns from the authors' labels and would flatter them,
        so with it the tree, the map and the heat map use ``"rank_turbulence"``. Any other serves throughout.
    mfw, culling : default="auto"
        As for :class:`~skstylo.Attributor`. In the tree, the map and the heat map, ``"auto"`` is 1,000 and 0.
    alpha, scaling, metric_params, counter, sample_size, n_jobs
        As for :class:`~skstylo.Attributor`.
    random_state : int, default=0
        The seed that deals more than 200 texts into 10 folds for the accuracy. Fewer are left out one by one.
    force : bool, default=False
        Replace an existing file.

    Raises
    ------
    InputError
        If the file exists or cannot be written. This is checked before the work starts.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from skstylo.datasets import load_federalist
    >>> papers = load_federalist()
    >>> known = papers.subset([author in ("Jay", "Madison") for author in papers.authors])
    >>> with TemporaryDirectory() as folder:
    ...     write_report(known, f"{folder}/report.html", delta="burrows")
    ...     "19 texts by 2 authors" in Path(folder, "report.html").read_text(encoding="utf-8")
    True
    """
    for name, given in {"corpus": corpus, "unknown": corpus if unknown is None else unknown}.items():
        if not isinstance(given, Corpus):
            raise TypeError(f"{name} must be a Corpus; got {type(given).__name__}. Use load_corpus(path).")
        if not len(given):
            raise ValueError(f"{name} holds no texts. Give at least one.")
    settings = Settings(
        delta, mfw, alpha, culling, scaling, metric_params, counter, sample_size, random_state, n_jobs
    )
    publish(corpus, unknown, settings, Origin(), path, force)


def check_target(path: str | os.PathLike[str], force: bool) -> None:
    """Refuse, before the work starts, a name under which the report could not be saved or opened."""
    if not is_report(path):
        raise InputError(f"A report is a web page, so {path} is no name for it. End the name in .html.")
    check_writable(path, force=force)


def is_report(path: str | os.PathLike[str]) -> bool:
    """Whether this is the name of a web page."""
    return Path(path).suffix.lower() in (".html", ".htm")


def publish(
    corpus: Corpus,
    unknown: Corpus | None,
    settings: Settings,
    origin: Origin,
    path: str | os.PathLike[str],
    force: bool,
) -> str:
    """Write the report, and give the sentence with which it opens."""
    check_target(path, force)
    headline, page = render(run_study(corpus, unknown, settings), origin)
    save_bytes(page.encode("utf-8", "backslashreplace"), path, force=force)
    return headline
