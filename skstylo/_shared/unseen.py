"""Notice counts from which the tokens that training never saw have dropped out."""

import numpy as np

from skstylo._shared.notes import warn
from skstylo._shared.tables import column_statistics, row_sums
from skstylo._shared.validation import Floats, Table


class UnseenCheck:
    """A table of training counts with no unused column has none for the new tokens of other texts."""

    def __init__(self, counts: Table) -> None:
        totals, _ = column_statistics(counts)
        # New texts hold about as many new tokens as these hold tokens that occur once (Good, 1953).
        once = np.count_nonzero(totals == 1) if totals.all() else 0
        self._share = once / totals.sum() if once >= 100 else 0.0
        self._lengths = np.unique(row_sums(counts))

    def warn(self, lengths: Floats) -> None:
        """Warn about rows with these sums, unless they are the training rows."""
        if self._share >= 0.002 and not np.isin(lengths, self._lengths).all():
            warn(
                "The table has no column for tokens that the training texts lack, as when CountVectorizer "
                "is fitted on those alone. They drop out of each new text's total, which makes its "
                f"frequencies about {self._share / max(0.01, 1 - self._share):.1%} too high. "
                "Count with TokenCounter(), or count all the texts together."
            )
