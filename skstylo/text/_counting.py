"""Join the tallies of single texts into one matrix, under a new vocabulary or a known one."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.parallel import run_tasks
from skstylo.text._inputs import Texts
from skstylo.text._rules import TokenRules
from skstylo.text._scanner import Numbering
from skstylo.text._scripts import ScriptCheck
from skstylo.text._tally import Tally, pack, tally_samples, tally_text, unpack
from skstylo.text._tokenizer import Tokenizer
from skstylo.text._vocabulary import Vocabulary
from skstylo.text._windows import Sampler, Samples, gather

# Under a known vocabulary, tallies wait until they hold this many counts, and share the spelling of forms.
_BATCH = 2**22


class _Batch:
    """Tallies whose forms have been swapped for places in one shared list."""

    def __init__(self, tokenizer: Tokenizer) -> None:
        self.forms: Any = tokenizer.numbering()
        self.tallies: list[Tally] = []
        self.places: list[NDArray[np.int32]] = []
        self.size = 0

    def add(self, tally: Tally) -> None:
        self.places.append(self.forms.of(tally.forms))
        tally.forms = []
        self.tallies.append(tally)
        self.size += tally.counts.size + len(tally.form_counts) + sum(map(len, tally.keys))

    def spell(self, rules: TokenRules, check: ScriptCheck, n_jobs: int | None) -> list[str]:
        """The unit that each form is counted as."""
        forms = list(self.forms)
        check.add(forms, zip(self.places, (tally.form_counts for tally in self.tallies), strict=True))
        return rules.units(forms, n_jobs)


def learn(texts: Texts, rules: TokenRules, n_jobs: int | None) -> tuple[Vocabulary, sparse.csr_matrix]:
    """Find every token of the texts, and count them."""
    tokenizer = rules.tokenizer
    batch, check = _Batch(tokenizer), ScriptCheck(rules)
    for tally in _tally_texts(texts, tokenizer, n_jobs):
        batch.add(tally)
    spelt = batch.spell(rules, check, n_jobs)
    check.report(texts)

    units = sorted(set(spelt))
    unit_of_form = Numbering(zip(units, range(len(units)), strict=True)).of(spelt)
    tallies, places = batch.tallies, batch.places
    del batch, spelt
    for own in places:
        own[:] = unit_of_form[own]
    # For each length, and then each text, the shared node of each of the text's own nodes.
    nodes = {1: places}
    keys = []
    for length in range(2, tokenizer.high + 1):
        distinct, nodes[length] = _merge(tallies, nodes[length - 1], places)
        keys.append(distinct)
        if length <= tokenizer.low:
            del nodes[length - 1]
    vocabulary = Vocabulary.of_tree(units, keys, tokenizer.low, rules.separator)

    # Filling one allocation while the tallies are let go keeps a single copy of the counts in memory.
    capacity = sum(tally.counts.size for tally in tallies)
    data, indices = np.empty(capacity, dtype=np.int64), np.empty(capacity, dtype=np.int32)
    indptr = [0]
    while tallies:
        columns = np.concatenate([level[nodes[n].pop(0)] for n, level in vocabulary.columns.items()])
        row = _rows(tallies.pop(0), columns, vocabulary)
        indptr.append(indptr[-1] + row.nnz)
        data[indptr[-2] : indptr[-1]], indices[indptr[-2] : indptr[-1]] = row.data, row.indices
    parts = data[: indptr[-1]], indices[: indptr[-1]], indptr
    return vocabulary, sparse.csr_matrix(parts, shape=(len(indptr) - 1, vocabulary.size + 1))


def count(texts: Texts, rules: TokenRules, vocabulary: Vocabulary, n_jobs: int | None) -> sparse.csr_matrix:
    """Count whole texts under a known vocabulary."""
    tallies = _tally_texts(texts, rules.tokenizer, n_jobs)
    return _look_up(tallies, texts, rules, vocabulary, n_jobs)


def count_samples(
    texts: Texts,
    rules: TokenRules,
    vocabulary: Vocabulary,
    sampler: Sampler,
    random_state: Any,
    n_jobs: int | None,
) -> Samples:
    """Count the samples of texts under a known vocabulary."""
    seeded = zip(texts, sampler.seeds(random_state), strict=False)
    tasks = ((text, rules.tokenizer, sampler, seed) for text, seed in seeded)
    lengths: list[int] = []
    windows: list[Any] = []

    def tallies() -> Iterator[Tally]:
        for tally in run_tasks(
            tally_samples, tasks, n_jobs=n_jobs, description="Counting samples", total=texts.total
        ):
            lengths.append(tally.n_words)
            windows.append(tally.windows)
            yield tally

    counts = _look_up(tallies(), texts, rules, vocabulary, n_jobs)
    sampler.report_short(lengths, texts)
    samples = gather(counts, windows)
    for row in np.flatnonzero(np.diff(counts.indptr) == 0)[:1]:
        raise ValueError(
            f"The sample at word {samples.starts[row]:,} of {texts.label(samples.groups[row])} is too short "
            f"for an n-gram of length {rules.tokenizer.low}. Use larger samples, or lower ngram_range "
            "(--ngrams)."
        )
    return samples


def _tally_texts(texts: Texts, tokenizer: Tokenizer, n_jobs: int | None) -> Iterator[Tally]:
    tasks = ((text, tokenizer) for text in texts)
    tallies = run_tasks(tally_text, tasks, n_jobs=n_jobs, description="Counting", total=texts.total)
    for index, tally in enumerate(tallies):
        if tally.counts.size == 0:
            raise ValueError(_no_tokens(texts.label(index), int(tally.form_counts.sum()), tokenizer))
        yield tally


def _no_tokens(label: str, n_units: int, tokenizer: Tokenizer) -> str:
    unit = "character" if tokenizer.chars else "word"
    if n_units:
        return (
            f"There are no tokens in {label}: it has {n_units} {unit}{'s' * (n_units != 1)}, and an n-gram "
            f"needs {tokenizer.low}. Remove it, or lower ngram_range (--ngrams)."
        )
    if tokenizer.pattern is None or tokenizer.chars:
        return f"There are no {unit}s in {label}. Remove it, or check that it was read correctly."
    case = ", which is matched against the lower-cased text" if tokenizer.lowercase else ""
    return f"There are no words in {label}. Remove it, or change token_pattern{case}."


def _merge(
    tallies: list[Tally], prefixes: list[NDArray[np.int32]], units: list[NDArray[np.int32]]
) -> tuple[NDArray[np.int64], list[NDArray[np.int32]]]:
    """Take the next length's keys from the tallies. Return them merged, and each text's places in them."""
    bounds = np.cumsum([0] + [len(tally.keys[0]) for tally in tallies])
    keys = np.empty(bounds[-1], dtype=np.int64)
    for index, tally in enumerate(tallies):
        prefix, last = unpack(tally.keys.pop(0))
        keys[bounds[index] : bounds[index + 1]] = pack(prefixes[index][prefix], units[index][last])
    # np.unique would do this in twice the memory.
    order = np.argsort(keys)
    keys = keys[order]
    new = np.ones(len(keys), dtype=bool)
    new[1:] = keys[1:] != keys[:-1]
    nodes = np.empty(len(keys), dtype=np.int32)
    nodes[order] = np.cumsum(new, dtype=np.int32) - 1
    del order
    return keys[new], np.split(nodes, bounds[1:-1])


def _look_up(
    tallies: Iterable[Tally], texts: Texts, rules: TokenRules, vocabulary: Vocabulary, n_jobs: int | None
) -> sparse.csr_matrix:
    check = ScriptCheck(rules)
    blocks = []
    for batch in _batches(tallies, rules.tokenizer):
        units = vocabulary.find_units(batch.spell(rules, check, n_jobs))
        for tally, places in zip(batch.tallies, batch.places, strict=True):
            blocks.append(_rows(tally, vocabulary.find_nodes(units[places], tally.keys), vocabulary))
    check.report(texts)
    return sparse.vstack(blocks, format="csr", dtype=np.int64)


def _batches(tallies: Iterable[Tally], tokenizer: Tokenizer) -> Iterator[_Batch]:
    batch = _Batch(tokenizer)
    for tally in tallies:
        batch.add(tally)
        if batch.size >= _BATCH:
            yield batch
            batch = _Batch(tokenizer)
    yield batch


def _rows(tally: Tally, columns: NDArray[np.int32], vocabulary: Vocabulary) -> sparse.csr_matrix:
    """Move a tally's counts to their columns, adding up those that meet, such as "The" and "the"."""
    counts = tally.counts
    if isinstance(counts, np.ndarray):
        parts = counts, columns, np.array([0, len(columns)])
    else:
        parts = counts.data, columns[counts.indices], counts.indptr
    rows = sparse.csr_matrix(parts, shape=(len(parts[2]) - 1, vocabulary.size + 1))
    rows.sum_duplicates()
    return rows
