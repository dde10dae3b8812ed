"""The results that tables and charts consume."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.checks import check_count
from skstylo._shared.validation import Floats

Namer: TypeAlias = Callable[[NDArray[np.intp]], Any]
"""Gives the tokens at some positions."""


def check_side_names(sides: Any) -> tuple[str, str]:
    """Two names that the ``side`` column can tell apart."""
    names = [] if isinstance(sides, str) or not np.iterable(sides) else list(map(str, sides))
    if len(names) != 2 or names[0] == names[1]:
        raise ValueError(f'sides must be two different names, as ("early", "late"); got {sides!r}.')
    return names[0], names[1]


def largest(values: Floats, k: int) -> NDArray[np.intp]:
    """The positions of the ``k`` largest values, largest first and ties by position."""
    if k >= len(values):
        return np.argsort(-values, kind="stable")
    contenders = np.flatnonzero(values >= np.partition(values, -k)[-k])
    return contenders[np.argsort(-values[contenders], kind="stable")[:k]]


class Shift(ABC):
    """A value and a side for each token: what a word-shift chart draws."""

    # The column of the values, whether their sign is their side, and a chart's words for a side.
    value_column: ClassVar[str] = "contribution"
    signed: ClassVar[bool] = False
    heading: ClassVar[str] = "more typical of"
    has_shared_habits = False

    def __init__(
        self,
        title: str,
        sides: tuple[str, str],
        namer: Namer,
        values: Floats,
        higher_side: NDArray[np.int8],
        details: dict[str, NDArray],
    ) -> None:
        self.title = title
        self.sides = sides
        self.settings: dict[str, Any] = {}
        self._namer = namer
        self._values = values
        self._higher_side = higher_side
        self._details = details

    def to_frame(self) -> pd.DataFrame:
        """Give a row for every token, in the order of ``top``."""
        return self._frame(self._order(len(self._values)))

    def top(self, k: int = 30) -> pd.DataFrame:
        """Give a row for each of the ``k`` tokens that count most, largest first."""
        check_count(k, "k")
        return self._frame(self._order(k))

    def _order(self, k: int) -> NDArray[np.intp]:
        return largest(np.abs(self._values) if self.signed else self._values, k)

    def _frame(self, positions: NDArray[np.intp]) -> pd.DataFrame:
        columns = {
            "token": self._namer(positions),
            self.value_column: self._values[positions],
            "side": np.array([None, *self.sides], dtype=object)[self._higher_side[positions]],
            **{name: values[positions] for name, values in self._details.items()},
        }
        return pd.DataFrame(columns, copy=False)

    @abstractmethod
    def axis_label(self) -> str:
        """What the length of a bar means."""


class Explanation(Shift):
    """A distance split into one contribution per token, from :class:`ContributionExplainer`.

    ``to_frame()`` and ``top(k)`` have these columns:

    ``token``, ``contribution``
        The contributions sum to the distance. Under a cosine-based Delta the distance is 1 plus their sum,
        and a negative one is a habit that the sides share.
    ``side``
        The side in which the token stands higher by what the Delta compares: its z-score, share or rank.
        It is missing if they are level.
    ``frequency_a``, ``frequency_b``
        The token's mean relative frequency in the texts of each side.
    ``case``
        Only under a cosine-based Delta on centered scores: where the sides lie against the corpus mean. It is
        ``"both above"``, ``"both below"``, ``"only a above"`` or ``"only b above"``.

    Attributes
    ----------
    distance : float
        The distance from the first side to the second. From ``explain_margin``, it is the margin.
    sides : (str, str)
        The names of the sides.
    title : str
        The Delta in words, as a chart shows it.
    rates : str
        A sentence that says what the frequencies are the means of.
    settings : dict
        The Delta's parameters.

    Examples
    --------
    >>> from skstylo.explain import ContributionExplainer
    >>> explainer = ContributionExplainer("minmax").fit([[3, 1], [1, 3]], ["Abe", "Zed"], ["oak", "elm"])
    >>> explainer.explain("Abe", "Zed").top(2).round(2)
      token  contribution side  frequency_a  frequency_b
    0   oak          0.33  Abe         0.75         0.25
    1   elm          0.33  Zed         0.25         0.75
    """

    def __init__(self, distance: float, *shift: Any, constant_term: float = 0.0) -> None:
        super().__init__(*shift)
        self.distance = distance
        self.rates = "A side's rate is the mean of its rates in its whole texts, each weighing the same."
        self.has_shared_habits = bool(constant_term)

    def top(self, k: int = 30, *, shared: bool = False) -> pd.DataFrame:
        """Give the ``k`` tokens that contribute most, largest first and ties by frequency.

        Parameters
        ----------
        k : int, default=30
        shared : bool, default=False
            Give instead the tokens that take most off the distance: the habits that the sides share. Only
            cosine-based Deltas have them.

        Returns
        -------
        DataFrame
        """
        if not shared:
            return super().top(k)
        check_count(k, "k")
        if not self.has_shared_habits:
            raise ValueError(
                "Only a cosine-based distance has tokens that bring two sides closer. "
                "For shared habits, explain a distance under the cosine or the whitened Delta."
            )
        positions = largest(-self._values, k)
        return self._frame(positions[self._values[positions] < 0])

    def axis_label(self) -> str:
        return f"Contribution to the distance of {self.distance:#.3g}"

    def __repr__(self) -> str:
        a, b = self.sides
        return f"<Explanation of {self.distance:.4g}: {a} against {b}, {self.title}>"


class Margin(Explanation):
    """Why a text is nearer to one author than to another. A negative contribution speaks for the second."""

    signed = True
    heading = "speaks for"

    def axis_label(self) -> str:
        return f"Contribution to the margin of {self.distance:#.3g}"
