"""All that ``fit`` learns, from texts or from a table."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from joblib import effective_n_jobs
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.copies import join_copies, row_keys
from skstylo._shared.folds import works_per_author
from skstylo._shared.parallel import run_tasks
from skstylo._shared.tables import evenly
from skstylo._shared.validation import Indices
from skstylo.identification._cautions import TextChecks
from skstylo.identification._families import FEATURE_SETS, TABLE_WORDS
from skstylo.identification._features import FeatureList
from skstylo.identification._model import Known, Model
from skstylo.identification._reading import Parts, Tokens
from skstylo.identification._space import Rows
from skstylo.identification._testing import SelfTest, folds_of, try_fold
from skstylo.text import Replacements

# The time of a fit grows with the square of this, and its accuracy hardly at all beyond it.
_RUNS = 3000
# Each model takes hundreds of megabytes while it is fitted, and BLAS has threads of its own.
_MOST_AT_ONCE = 4
_SHORT_LENGTHS, _SHORT_PASSAGES = (500, 250, 125, 62), 600


@dataclass(frozen=True, eq=False)
class Counting:
    """How texts are read, cut and counted."""

    name: str
    replace: Replacements
    part_size: int
    features: FeatureList

    def rows(self, tokens: Tokens, parts: Parts, n_jobs: int | None) -> Rows:
        """The counts of some parts."""
        return Rows(self.features.count(tokens, parts, n_jobs), parts.words.astype(np.float64))


@dataclass(frozen=True, eq=False)
class Learned:
    """A fitted identifier. ``counting`` and ``checks`` are None for a table, and ``test`` without a test."""

    model: Model
    rates: NDArray[np.float16]
    """Each author's uses in 10,000 words of each of the model's features."""
    n_works: Indices
    usual_words: float | None
    """The median length of the known texts; None for frequencies."""
    test: SelfTest | None
    counting: Counting | None = None
    checks: TextChecks | None = None
    known_rows: NDArray[np.uint64] | None = None
    """For a table, the ``short_keys`` of its rows."""


@dataclass(frozen=True, eq=False)
class Labels:
    """Each text's ``work``; and each work's author and its group, which stays on one side of every test."""

    works: Indices
    authors: Indices
    groups: Indices

    @classmethod
    def of(cls, codes: Indices, groups: Indices, counts: sparse.csr_matrix, names: list[Any]) -> "Labels":
        """Number the works by author. Copies of a text join its group."""
        groups = join_copies(groups, row_keys(counts), names)
        distinct, works = np.unique(np.column_stack([codes, groups]), axis=0, return_inverse=True)
        return cls(works.ravel(), distinct[:, 0], distinct[:, 1])


def learn_texts(
    tokens: Tokens,
    labels: Labels,
    name: str,
    replacements: Replacements,
    outside: float | None,
    n_jobs: int | None,
) -> Learned:
    """Learn from texts. With no ``outside`` there is no test."""
    blocks = FEATURE_SETS[name]
    parts, size = tokens.known_parts(labels.works)
    features = FeatureList.draw(tokens, parts, labels.works, blocks, n_jobs)
    counting, short = Counting(name, replacements, size, features), [parts[:0]]
    for length in _SHORT_LENGTHS if outside is not None else ():
        longer = parts[parts.words >= 1.5 * length]
        wanted = max(_SHORT_PASSAGES, 8 * (labels.authors.max() + 1))
        short.append(tokens.openings(longer[evenly(len(longer), wanted)], length))
    rows = counting.rows(tokens, Parts.joined([parts, *short]), n_jobs)
    emphasis = np.array([block.weight for block in blocks])[features.block_of]
    keeps = [block.keep for block in blocks]
    known = Known(rows, labels.works[parts.texts], labels.authors, features.block_of, keeps, emphasis)
    learned = _learn(known, labels.works[Parts.joined(short).texts], labels.groups, outside, n_jobs)
    return _compact(replace(learned, usual_words=float(np.median(tokens.lengths)), counting=counting))


def learn_table(rows: Rows, labels: Labels, outside: float | None, n_jobs: int | None) -> Learned:
    """Learn from counts or frequencies, with each row whole."""
    order, width = np.argsort(labels.works, kind="stable"), rows.counts.shape[1]
    rows = Rows(rows.counts[order], rows.lengths[order], rows.are_counts)
    one_block = np.zeros(width, dtype=np.intp), [TABLE_WORDS.keep], np.ones(width)
    known = Known(rows, labels.works[order], labels.authors, *one_block)
    learned = _learn(known, order[:0], labels.groups, outside, n_jobs)
    usual = float(np.median(rows.lengths)) if rows.are_counts else None
    return replace(learned, usual_words=usual, known_rows=short_keys(rows))


def short_keys(rows: Rows) -> NDArray[np.uint64]:
    """A number for each row, which is the same for equal rows."""
    return np.frombuffer(b"".join(key[:8] for key in row_keys(rows.counts)), dtype="<u8")


def _learn(
    known: Known, short_works: Indices, groups: Indices, outside: float | None, n_jobs: int | None
) -> Learned:
    folds = [] if outside is None else folds_of(known.authors, groups)
    totals, everything = known.totals, np.arange(len(groups))
    tasks = [
        (Model.fit, known, everything, _RUNS),
        *((try_fold, known, short_works, *fold) for fold in folds),
    ]
    n_jobs = min(effective_n_jobs(n_jobs), _MOST_AT_ONCE)
    model, *tried = run_tasks(
        _call, tasks, n_jobs=n_jobs, description="Learning and testing", total=len(tasks)
    )
    if not len(model.space.columns):
        raise ValueError(
            f"The known texts share nothing that could tell their authors apart, among {len(known.block_of)} "
            "feature(s). Give longer texts, in one language, that are not all the same."
        )
    rates = np.empty(model.weights.shape, dtype=np.float16)
    for author, own in enumerate(rates):
        works = np.flatnonzero(known.authors == author)
        mean = (10_000 / len(works) / totals.lengths[works]) @ totals.counts[works]
        own[:] = mean[model.space.columns].clip(max=60_000)
    test = SelfTest.of(tried, known.authors, groups, outside) if tried and outside is not None else None
    return Learned(model, rates, works_per_author(known.authors, groups), None, test)


def _call(function: Any, *arguments: Any) -> Any:
    return function(*arguments)


def _compact(learned: Learned) -> Learned:
    """Without the features that no model has kept."""
    assert learned.counting is not None
    models = [learned.model, *(learned.test.models if learned.test else ())]
    used = np.unique(np.concatenate([model.space.columns for model in models]))
    for model in models:
        model.space.columns[:] = np.searchsorted(used, model.space.columns)
    return replace(learned, counting=replace(learned.counting, features=learned.counting.features.take(used)))
