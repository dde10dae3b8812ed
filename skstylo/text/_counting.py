"""Join the tallies of single texts into one matrix, under a new vocabulary or a known one."""

from collections.abc import Iterable, Iterator
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.parallel import run_tasks
from skstylo._shared.phrases import plural
from skstylo.text._inputs import Named, Texts
from skstylo.text._rules import TokenRules
from skstylo.text._scanner import Numbering
from skstylo.text._scripts import ScriptCheck
from skstylo.text._tally import (
    Tally,
    count_nodes,
    count_stretches,
    only_stretches,
    pack,
    tally_samples,
    tally_text,
    tally_units,
    unpack,
)
from skstylo.text._tokenized import TokenizedTexts, in_order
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


def learn(
    texts: Texts | TokenizedTexts, rules: TokenRules, n_jobs: int | None
) -> tuple[Vocabulary, sparse.csr_matrix]:
    """Find every token of the texts, and count them."""
    tokenizer = rules.tokenizer
    if isinstance(texts, TokenizedTexts) and tokenizer.high == 1:
        return _learn_units(texts, rules, n_jobs)
    if isinstance(texts, TokenizedTexts):
        tallies = list(_tally_tokenized(texts, tokenizer, n_jobs))
        spelt = rules.units(texts.units.lexicon.forms, n_jobs)
        places = [own.copy() for own in texts.units.places]
        # The lexicon of a few texts also holds the forms of those from which they were chosen.
        used = np.bincount(texts.units.places.values, minlength=len(spelt)).astype(bool)
        units = sorted(set(compress(spelt, used.tolist())))
    else:
        batch, check = _Batch(tokenizer), ScriptCheck(rules)
        for tally in _tally_texts(texts, check, tokenizer, n_jobs):
            batch.add(tally)
        spelt = batch.spell(rules, check, n_jobs)
        check.report(texts)
        tallies, places, units = batch.tallies, batch.places, sorted(set(spelt))
        del batch

    unit_of_form = Numbering(zip(units, range(len(units)), strict=True)).of(spelt)
    del spelt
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
        row = _rows(tallies.pop(0).counts, columns, vocabulary)
        indptr.append(indptr[-1] + row.nnz)
        data[indptr[-2] : indptr[-1]], indices[indptr[-2] : indptr[-1]] = row.data, row.indices
    parts = data[: indptr[-1]], indices[: indptr[-1]], indptr
    return vocabulary, sparse.csr_matrix(parts, shape=(len(indptr) - 1, vocabulary.size + 1))


def _learn_units(
    texts: TokenizedTexts, rules: TokenRules, n_jobs: int | None
) -> tuple[Vocabulary, sparse.csr_matrix]:
    """Single units are counted already, and need only their columns."""
    lexicon = texts.units.lexicon
    if rules.only_lowers:
        spelt, places = lexicon.lower_case(False)
    else:
        numbering = Numbering()
        places = numbering.of(rules.units(lexicon.forms, n_jobs))
        spelt = list(numbering)
    used = np.flatnonzero(np.bincount(places[texts.units.places.values])).tolist()
    used.sort(key=spelt.__getitem__)
    columns = np.zeros(len(spelt), dtype=np.int32)
    columns[used] = np.arange(len(used))
    vocabulary = Vocabulary.of_tree([spelt[place] for place in used], [], 1, rules.separator)
    return vocabulary, _whole_texts(texts, columns[places], vocabulary)


def _whole_texts(
    texts: TokenizedTexts, columns: NDArray[np.int32], vocabulary: Vocabulary
) -> sparse.csr_matrix:
    for index in np.flatnonzero(np.diff(texts.units.places.bounds) == 0)[:1]:
        raise ValueError(_no_tokens(texts.label(index), 0, texts.tokenizer))
    return texts.units.table(columns, vocabulary.size + 1)


def count(
    texts: Texts | TokenizedTexts, rules: TokenRules, vocabulary: Vocabulary, n_jobs: int | None
) -> sparse.csr_matrix:
    """Count whole texts under a known vocabulary."""
    tokenizer = rules.tokenizer
    if isinstance(texts, Texts):
        check = ScriptCheck(rules)
        counts = _look_up(_tally_texts(texts, check, tokenizer, n_jobs), check, rules, vocabulary, n_jobs)
        check.report(texts)
        return counts
    units = _units_of_forms(texts, rules, vocabulary, n_jobs)
    if tokenizer.high == 1:
        return _whole_texts(texts, vocabulary.find_nodes(units, []), vocabulary)
    tallies = zip(_tally_tokenized(texts, tokenizer, n_jobs), texts.units.places, strict=True)
    return _stack(_found_rows(tally.counts, tally.keys, units[own], vocabulary) for tally, own in tallies)


def count_samples(
    texts: Texts | TokenizedTexts,
    rules: TokenRules,
    vocabulary: Vocabulary,
    sampler: Sampler,
    random_state: Any,
    n_jobs: int | None,
) -> Samples:
    """Count the samples of texts under a known vocabulary."""
    seeds = sampler.seeds(random_state)
    lengths: list[int] = []
    windows: list[Any] = []
    if isinstance(texts, TokenizedTexts):
        lengths = texts.lengths.tolist()
        windows = list(map(sampler.windows, lengths, seeds))
        counts = _cut_tokenized(texts, windows, rules, vocabulary, n_jobs)
    else:
        check = ScriptCheck(rules)
        tasks = ((text, rules.tokenizer, sampler, next(seeds)) for text in check.watch(texts))
        tallies = run_tasks(
            tally_samples, tasks, n_jobs=n_jobs, description="Counting samples", total=texts.total
        )

        def measured(tally: Tally) -> Tally:
            lengths.append(tally.n_words)
            windows.append(tally.windows)
            return tally

        counts = _look_up(map(measured, tallies), check, rules, vocabulary, n_jobs)
        check.report(texts)
    sampler.report_short(lengths, texts)
    samples = gather(counts, windows)
    for row in np.flatnonzero(np.diff(counts.indptr) == 0)[:1]:
        raise ValueError(
            f"The sample at word {samples.starts[row]:,} of {texts.label(samples.groups[row])} is too short "
            f"for an n-gram of length {rules.tokenizer.low}. Use larger samples, or lower ngram_range "
            "(--ngrams)."
        )
    return samples


def _cut_tokenized(
    texts: TokenizedTexts, windows: list[Any], rules: TokenRules, vocabulary: Vocabulary, n_jobs: int | None
) -> sparse.csr_matrix:
    tokenizer, units = rules.tokenizer, _units_of_forms(texts, rules, vocabulary, n_jobs)
    if texts.word_edges is not None:
        pairs = zip(texts.word_edges, windows, strict=True)
        windows = [(edges[starts, 0], edges[ends - 1, 1]) for edges, (starts, ends) in pairs]
    each = zip(texts.units.places, texts.units.numbers, windows, strict=True)
    if tokenizer.high > 1:
        tasks = ((numbers, *spans, tokenizer) for _, numbers, spans in each)
        counted = run_tasks(
            count_stretches, tasks, n_jobs=n_jobs, description="Counting samples", total=len(texts)
        )
        found = zip(counted, texts.units.places, strict=True)
        return _stack(_found_rows(counts, keys, units[own], vocabulary) for (keys, counts), own in found)
    # Single units have their columns already, so the samples of all texts are counted at one go.
    column_of_form, parts, offset = vocabulary.find_nodes(units, []), [], 0
    for own, numbers, spans in each:
        kept, starts, ends = only_stretches(numbers, *spans)
        parts.append((column_of_form[own].take(kept), starts + offset, ends + offset))
        offset += len(kept)
    columns, starts, ends = map(np.concatenate, zip(*parts, strict=True))
    del parts
    return in_order(count_nodes(columns, vocabulary.size + 1, starts, ends)).astype(np.int64)


def _units_of_forms(
    texts: TokenizedTexts, rules: TokenRules, vocabulary: Vocabulary, n_jobs: int | None
) -> NDArray[np.int32]:
    lexicon = texts.units.lexicon
    return lexicon.remembered(vocabulary, lambda: vocabulary.find_units(rules.units(lexicon.forms, n_jobs)))


def _tally_texts(
    texts: Texts, check: ScriptCheck, tokenizer: Tokenizer, n_jobs: int | None
) -> Iterator[Tally]:
    tasks = ((text, tokenizer) for text in check.watch(texts))
    tallies = run_tasks(tally_text, tasks, n_jobs=n_jobs, description="Counting", total=texts.total)
    return _none_empty(tallies, texts, tokenizer)


def _tally_tokenized(texts: TokenizedTexts, tokenizer: Tokenizer, n_jobs: int | None) -> Iterator[Tally]:
    tasks: Any = (([], numbers.astype(np.int32), tokenizer) for numbers in texts.units.numbers)
    tallies = run_tasks(tally_units, tasks, n_jobs=n_jobs, description="Counting n-grams", total=len(texts))
    return _none_empty(tallies, texts, tokenizer)


def _none_empty(tallies: Iterable[Tally], texts: Named, tokenizer: Tokenizer) -> Iterator[Tally]:
    for index, tally in enumerate(tallies):
        if tally.counts.size == 0:
            raise ValueError(_no_tokens(texts.label(index), int(tally.form_counts.sum()), tokenizer))
        yield tally


def _no_tokens(label: str, n_units: int, tokenizer: Tokenizer) -> str:
    unit = "character" if tokenizer.chars else "word"
    if n_units:
        return (
            f"There are no tokens in {label}: it has {plural(n_units, unit)}, and an n-gram "
            f"needs {tokenizer.low}. Remove it, or lower ngram_range (--ngrams)."
        )
    if tokenizer.pattern is None or tokenizer.chars:
        return f"There are no {unit}s in {label}. Remove it, or check that it was read correctly."
    case = ", which is matched against the lower-cased text" if tokenizer.lowercase else ""
    return f"There are no words in {label}. Remove it, or change token_pattern (--token-pattern){case}."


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
    tallies: Iterable[Tally],
    check: ScriptCheck,
    rules: TokenRules,
    vocabulary: Vocabulary,
    n_jobs: int | None,
) -> sparse.csr_matrix:
    blocks = []
    for batch in _batches(tallies, rules.tokenizer):
        units = vocabulary.find_units(batch.spell(rules, check, n_jobs))
        for tally, places in zip(batch.tallies, batch.places, strict=True):
            blocks.append(_found_rows(tally.counts, tally.keys, units[places], vocabulary))
    return _stack(blocks)


def _stack(blocks: Iterable[sparse.csr_matrix]) -> sparse.csr_matrix:
    return sparse.vstack(list(blocks), format="csr", dtype=np.int64)


def _found_rows(
    counts: Any, keys: list[NDArray[np.int64]], units: NDArray[np.int32], vocabulary: Vocabulary
) -> sparse.csr_matrix:
    return _rows(counts, vocabulary.find_nodes(units, keys), vocabulary)


def _batches(tallies: Iterable[Tally], tokenizer: Tokenizer) -> Iterator[_Batch]:
    batch = _Batch(tokenizer)
    for tally in tallies:
        batch.add(tally)
        if batch.size >= _BATCH:
            yield batch
            batch = _Batch(tokenizer)
    yield batch


def _rows(counts: Any, columns: NDArray[np.int32], vocabulary: Vocabulary) -> sparse.csr_matrix:
    """Move a tally's counts to their columns, adding up those that meet, such as "The" and "the"."""
    if isinstance(counts, np.ndarray):
        parts = counts.copy(), columns, np.array([0, len(columns)])
    else:
        parts = counts.data, columns[counts.indices], counts.indptr
    rows = sparse.csr_matrix(parts, shape=(len(parts[2]) - 1, vocabulary.size + 1))
    rows.sum_duplicates()
    return rows
