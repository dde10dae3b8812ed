"""A whole study as one HTML file."""

import os
from typing import Any, Literal

from skstylo.delta import DeltaName, Scaling
from skstylo.io import Corpus
from skstylo.study import Study, check_page
from skstylo.text import FrequencyVectorizer, TokenCounter

__all__ = ["write_report"]


def write_report(
    corpus: Corpus,
    path: str | os.PathLike[str],
    *,
    unknown: Corpus | None = None,
    features: Literal["standard", "typed", "words"] | None = None,
    outside: float | None = None,
    passages: bool = False,
    delta: DeltaName = "whitened",
    mfw: int | Literal["auto"] | None = "auto",
    alpha: float = 1 / 3,
    culling: float | Literal["auto"] = "auto",
    scaling: Scaling = "auto",
    metric_params: dict[str, Any] | None = None,
    counter: TokenCounter | FrequencyVectorizer | None = None,
    sample_size: int | Literal["auto"] | None = "auto",
    random_state: int = 0,
    n_jobs: int | None = None,
    force: bool = False,
) -> None:
    """Study a corpus, and write the results as one HTML file that works offline.

    The file gives the answer in plain words, the corpus and its warnings, the probable authors, a Delta's
    second opinion, a tree, a map, the accuracy by mfw, a heat map of the authors, and what a reader needs to
    repeat the run. A section for which the corpus is too small holds a note that says why.

    Parameters
    ----------
    corpus : Corpus
        From :func:`~skstylo.load_corpus`. Texts without an author appear only in the tree and the map.
    path : path-like
        A name that ends in ``.html``.
    unknown : Corpus, optional
        The texts in question. Their own labels are ignored.
    features, outside : optional
        As for :class:`~skstylo.AuthorIdentifier`, with whose answer the report opens.
    passages : bool, default=False
        Include the texts in question, with each sentence shaded by whom it speaks for.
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
    >>> from pathlib import Path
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
    check_page(path, force=force)
    Study(corpus, unknown, counter=counter, n_jobs=n_jobs).report(
        delta,
        features=features,
        outside=outside,
        passages=passages,
        mfw=mfw,
        alpha=alpha,
        culling=culling,
        scaling=scaling,
        metric_params=metric_params,
        sample_size=sample_size,
        random_state=random_state,
    ).save(path, force=force)
