"""From the paths on a command line to corpora and their counts."""

import warnings
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from skstylo.cli._options import Counting, Reading
from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import Corpus, load_corpus, match_tables, read_wordlist
from skstylo.text import FrequencyVectorizer, TokenCounter


@dataclass(frozen=True)
class Counted:
    """A corpus as numbers: ``X`` has a row for each text. ``counter`` is None if the corpus is a table."""

    corpus: Corpus
    X: Any
    counter: TokenCounter | FrequencyVectorizer | None

    def token_names(self, columns: ArrayLike) -> NDArray[np.object_]:
        """The names of some columns. N-grams have too many columns to name them all."""
        if self.counter is not None:
            return self.counter.token_names(columns)
        return np.asarray(self.X.columns, dtype=object)[np.asarray(columns)]


def load(source: Path | list[Path], reading: Reading) -> Corpus:
    """The corpus at one path or several."""
    return load_corpus(source, **asdict(reading))


def load_both(known_path: Path, unknown_paths: list[Path], reading: Reading) -> tuple[Corpus, Corpus]:
    """The known corpus, and the questioned texts, which need no labels."""
    known = load(known_path, reading)
    unknown = load(unknown_paths, replace(reading, metadata=None, labels="auto"))
    if known.table is None and unknown.table is None:
        known_names = dict(zip(known.checksums, known.names, strict=True))
        twins = {
            name: known_names.get(key) for name, key in zip(unknown.names, unknown.checksums, strict=True)
        }
    else:
        twins = {name: name for name in set(unknown.names) & set(known.names)}
    if pairs := [name if name == twin else f"{name} (as {twin})" for name, twin in twins.items() if twin]:
        warnings.warn(
            f"Also among the known texts: {', '.join(sorted(pairs))}. A text that is compared with itself "
            f"proves nothing, so move it out of {known_path}.",
            SkstyloWarning,
            stacklevel=2,
        )
    return known, unknown


def make_counter(counting: Counting) -> TokenCounter | FrequencyVectorizer:
    """The unfitted counter that the options describe."""
    if counting.wordlist is None:
        return TokenCounter(**counting.params(), n_jobs=counting.jobs)
    vocabulary = read_wordlist(counting.wordlist)
    return FrequencyVectorizer(None, vocabulary=vocabulary, **counting.params(), n_jobs=counting.jobs)


def count(corpus: Corpus, counting: Counting) -> Counted:
    """Count a corpus of texts, or take a table as it is."""
    if corpus.table is None:
        counter = make_counter(counting)
        return Counted(corpus, counter.fit_transform(corpus.texts, names=corpus.names), counter)
    _refuse_counting_options(counting)
    return Counted(corpus, corpus.table, None)


def count_both(known: Corpus, unknown: Corpus, counting: Counting) -> tuple[Counted, Counted]:
    """Count the known texts, and the unknown ones under the same columns."""
    if known.table is None and unknown.table is None:
        first = count(known, counting)
        assert first.counter is not None
        return first, replace(
            first, corpus=unknown, X=first.counter.transform(unknown.texts, names=unknown.names)
        )
    if known.table is not None and unknown.table is not None:
        _refuse_counting_options(counting)
    tables = match_tables(_as_table(known, counting), _as_table(unknown, counting))
    return Counted(known, tables[0], None), Counted(unknown, tables[1], None)


def _as_table(corpus: Corpus, counting: Counting) -> Any:
    if corpus.table is not None:
        return corpus.table
    counter = make_counter(counting).set_output(transform="pandas")
    table = counter.fit_transform(corpus.texts, names=corpus.names).set_axis(corpus.names)
    return table.iloc[:, : counter.n_tokens_]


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
