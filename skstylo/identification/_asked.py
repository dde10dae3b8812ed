"""Questioned texts before a fitted model: their scores, and what stands in the way of a verdict."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.notes import warn
from skstylo._shared.phrases import lone_authors, some
from skstylo._shared.tables import row_sums
from skstylo._shared.validation import Floats, Indices
from skstylo.identification._calibration import step_of
from skstylo.identification._cautions import Mask, labels_of
from skstylo.identification._learning import Learned, short_keys
from skstylo.identification._model import by_text
from skstylo.identification._reading import Tokens, read
from skstylo.identification._space import Rows


@dataclass(frozen=True, eq=False)
class Asked:
    """Texts as rows of counts. ``texts`` has the text of each row, and ``words`` is None for frequencies."""

    learned: Learned
    names: list[Any]
    rows: Rows
    texts: Indices
    words: Indices | None
    tokens: Tokens | None = None

    @classmethod
    def of_texts(cls, learned: Learned, X: Any, names: Iterable[Any] | None, n_jobs: int | None) -> Self:
        """Read, cut and count texts as the known ones were."""
        counting = learned.counting
        assert counting is not None
        tokens = read(X, names, counting.name, counting.replace, n_jobs)
        parts = tokens.cut(counting.part_size)
        return cls(
            learned, tokens.names, counting.rows(tokens, parts, n_jobs), parts.texts, tokens.lengths, tokens
        )

    @classmethod
    def of_table(cls, learned: Learned, rows: Rows, names: list[Any]) -> Self:
        """Take each row whole. A model of frequencies takes counts as frequencies too."""
        words = rows.lengths.astype(np.intp) if rows.are_counts else None
        rows = Rows(rows.counts, rows.lengths, rows.are_counts and learned.usual_words is not None)
        return cls(learned, names, rows, np.arange(len(names)), words)

    @cached_property
    def scores(self) -> Floats:
        """Each text's score for each author."""
        return by_text(self.rows, self.texts) @ self.learned.model.scores(
            self.rows, np.arange(len(self.texts))
        )

    @cached_property
    def steps(self) -> Floats:
        """Each text's length, as the calibration takes it. Without one, that of the known texts."""
        usual = self.learned.usual_words
        if usual is None or self.words is None:
            return step_of(np.full(len(self.names), usual or 1000))
        return step_of(self.words)

    def review(self, authors: NDArray, ranking: Indices) -> tuple[Mask, Mask]:
        """Warn, and tell which texts get no verdict, and which may not be ``likely``."""
        learned, names, best = self.learned, np.array(labels_of(self.names), dtype=object), ranking[:, 0]
        if learned.checks and learned.counting and self.tokens:
            two = authors[ranking[:, [0, -1]]]
            unjudged, doubted = learned.checks.review(self.tokens, learned.counting.features.common, two)
        else:
            unjudged, doubted = row_sums(self.rows.counts) == 0, np.zeros(len(names), dtype=bool)
        if (
            learned.known_rows is not None
            and (twins := np.isin(short_keys(self.rows), learned.known_rows)).any()
        ):
            warn(f"No verdict on {some(names[twins])}: a known text is compared with itself.")
            unjudged |= twins
        if learned.test is None:
            return unjudged, doubted
        least = learned.test.calibration.steps[0]
        if (short := self.steps < least - 1).any():
            warn(
                f"Too few words to judge {some(names[short])}: the method was tested on texts of about "
                f"{1000 * 2**least:,.0f} words or more, and a verdict takes half of that."
            )
        if len(alone := np.unique(best[learned.n_works[best] == 1])):
            warn(lone_authors(authors[alone]))
        passed_over = self.scores.max(axis=1) > self.scores[np.arange(len(best)), best]
        if passed_over.any():
            nearer = authors[self.scores.argmax(axis=1)]
            cases = some(f"{names[row]} ({nearer[row]})" for row in np.flatnonzero(passed_over))
            warn(f"A known author who is no candidate fits better than any candidate: {cases}.")
        return unjudged | short, doubted | passed_over
