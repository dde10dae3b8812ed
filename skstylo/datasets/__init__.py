"""The example that comes with the package."""

import logging
from dataclasses import replace
from importlib import resources

from skstylo.io import Corpus, load_corpus

__all__ = ["load_federalist"]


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
    logger = logging.getLogger("skstylo")
    disabled, logger.disabled = logger.disabled, True
    try:
        with resources.as_file(resources.files(__name__) / "federalist.csv") as path:
            return replace(load_corpus(path, orientation="texts"), notes=[])
    finally:
        logger.disabled = disabled
