"""The example that comes with the package."""

import hashlib
from dataclasses import replace
from importlib import resources

from skstylo._shared.notes import muted
from skstylo.io import Corpus, load_corpus

__all__ = ["load_federalist"]

_FEDERALIST = resources.files(__name__) / "federalist.csv"


def load_federalist() -> Corpus:
    """The word counts of the 85 Federalist Papers (1787–88). There are counts and labels, but no text.

    The labels are those of Mosteller and Wallace (1964): Hamilton (51 papers), Madison (14), Jay (5), Joint
    (3) and Disputed (12). The counts are ``TokenCounter()``'s, of Project Gutenberg's e-text no. 1404 without
    its bylines.

    Returns
    -------
    Corpus
        Its ``table`` has a row for each paper, named as ``Madison_10``, and a column for each word.

    Examples
    --------
    >>> papers = load_federalist()
    >>> len(papers), papers.authors.count("Disputed")
    (85, 12)
    """
    # How the package's own file was read is no news to the user.
    with muted(), resources.as_file(_FEDERALIST) as path:
        return replace(load_corpus(path, orientation="texts"), notes=[])


def is_federalist(corpus: Corpus) -> bool:
    """Whether a corpus is some of the bundled papers, whose source must be credited."""
    return set(corpus.checksums) == {hashlib.sha256(_FEDERALIST.read_bytes()).hexdigest()}
