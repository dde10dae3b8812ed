"""From the paths on a command line to corpora and their counts."""

from dataclasses import asdict, replace
from pathlib import Path

from skstylo._counted import Counted, count_one, count_two, warn_of_twins
from skstylo.cli._options import Counting, Reading
from skstylo.exceptions import InputError
from skstylo.io import Corpus, load_corpus, read_wordlist
from skstylo.text import FrequencyVectorizer, TokenCounter


def load(source: Path | list[Path], reading: Reading) -> Corpus:
    """The corpus at one path or several."""
    return load_corpus(source, **asdict(reading))


def load_unknown(paths: list[Path], reading: Reading) -> Corpus:
    """The questioned texts, which need no labels."""
    return load(paths, replace(reading, metadata=None, labels="auto"))


def load_both(known_path: Path, unknown_paths: list[Path], reading: Reading) -> tuple[Corpus, Corpus]:
    """The known corpus and the questioned texts."""
    known, unknown = load(known_path, reading), load_unknown(unknown_paths, reading)
    warn_of_twins(known, unknown)
    return known, unknown


def make_counter(counting: Counting) -> TokenCounter | FrequencyVectorizer:
    """The unfitted counter that the options describe."""
    if counting.wordlist is None:
        return TokenCounter(**counting.params(), n_jobs=counting.jobs)
    vocabulary = read_wordlist(counting.wordlist)
    return FrequencyVectorizer(None, vocabulary=vocabulary, **counting.params(), n_jobs=counting.jobs)


def count(corpus: Corpus, counting: Counting) -> Counted:
    """Count a corpus of texts, or take a table as it is."""
    if corpus.table is not None:
        _refuse_counting_options(counting)
    return count_one(corpus, make_counter(counting))


def count_both(known: Corpus, unknown: Corpus, counting: Counting) -> tuple[Counted, Counted]:
    """Count the known texts, and the unknown ones under the same columns."""
    if known.table is not None and unknown.table is not None:
        _refuse_counting_options(counting)
    return count_two(known, unknown, make_counter(counting))


def _refuse_counting_options(counting: Counting) -> None:
    given = [
        name
        for name, value in asdict(counting).items()
        if name != "jobs" and value != getattr(Counting, name)
    ]
    if given:
        flags = ", ".join("--" + name.replace("_", "-") for name in given)
        raise InputError(
            f"A table is already counted, so {flags} cannot apply. Give the folder of texts instead."
        )
