"""The tokens that have a column, held as a tree of numbers and spelt out only on request."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skstylo.text._tally import pack, unpack


class Vocabulary:
    """Maps tokens to columns and back.

    Parameters
    ----------
    units : list of str
        The distinct words or characters, sorted. These are the nodes of length 1.
    keys : list of ndarray
        The sorted keys of the nodes of length 2, 3 and so on.
    columns : dict of int to ndarray
        For each counted length, the column of each node, or -1.
    separator : str
        What stands between the units in a token's name.
    """

    def __init__(
        self,
        units: list[str],
        keys: list[NDArray[np.int64]],
        columns: dict[int, NDArray[np.int32]],
        separator: str,
    ) -> None:
        self._spelling = "".join(units)
        self._bounds = np.cumsum([0, *map(len, units)])
        self.keys = keys
        self.columns = columns
        self.separator = separator
        self.size = sum(int(np.count_nonzero(level >= 0)) for level in columns.values())

    @classmethod
    def of_tree(
        cls, units: list[str], keys: list[NDArray[np.int64]], low: int, separator: str
    ) -> "Vocabulary":
        """Give every node of length ``low`` or more a column, in the code-point order of their names.

        That is the order of a walk through the tree. Before a node come its own prefixes, and everything
        that starts with an earlier node of any of their lengths.
        """
        sizes = [len(units), *map(len, keys)]
        high = len(sizes)
        # First the nodes of the same length or longer that come before each node.
        before = {high: np.arange(sizes[-1] + 1, dtype=np.int32)}
        for length in range(high - 1, low - 1, -1):
            nodes = np.arange(sizes[length - 1] + 1, dtype=np.int32)
            first_child = np.searchsorted(keys[length - 1], nodes.astype(np.int64) << 32)
            before[length] = nodes + before[length + 1][first_child]
        columns = {length: before[length][:-1] for length in range(low, high + 1)}
        # Then the shorter ones.
        shorter = np.zeros(sizes[low - 1], dtype=np.int32)
        for length in range(low + 1, high + 1):
            shorter = (shorter + np.arange(1, len(shorter) + 1, dtype=np.int32))[keys[length - 2] >> 32]
            columns[length] += shorter
        return cls(units, keys, columns, separator)

    @classmethod
    def of_tokens(cls, tokens: Sequence[Sequence[str]], low: int, high: int, separator: str) -> "Vocabulary":
        """Give distinct tokens, each a sequence of ``low`` to ``high`` units, columns in their own order."""
        units = sorted({unit for token in tokens for unit in token})
        number = {unit: index for index, unit in enumerate(units)}
        lengths = np.array([len(token) for token in tokens])
        nodes = np.array([number[token[0]] for token in tokens])
        keys: list[NDArray[np.int64]] = []
        columns = {}
        for length in range(1, high + 1):
            if length > 1:
                alive = np.flatnonzero(lengths >= length)
                lasts = np.array([number[tokens[i][length - 1]] for i in alive.tolist()], dtype=np.int32)
                distinct, nodes[alive] = np.unique(pack(nodes[alive], lasts), return_inverse=True)
                keys.append(distinct)
            if length >= low:
                columns[length] = np.full(len(keys[-1]) if keys else len(units), -1, dtype=np.int32)
                columns[length][nodes[lengths == length]] = np.flatnonzero(lengths == length)
        return cls(units, keys, columns, separator)

    def find_units(self, units: Iterable[str]) -> NDArray[np.int32]:
        """The node of each word or character, or -1."""
        return np.fromiter(map(self._numbers.get, units, repeat(-1)), dtype=np.int32)

    def find_nodes(self, units: NDArray[np.int32], keys: list[NDArray[np.int64]]) -> NDArray[np.int32]:
        """The column of each counted node of a text, given the nodes of its forms. Unseen is ``size``."""
        nodes, found = units, []
        for length in range(1, len(keys) + 2):
            if length > 1:
                prefixes, lasts = unpack(keys[length - 2])
                nodes = _find(self.keys[length - 2], pack(nodes[prefixes], units[lasts]))
            if length in self.columns:
                columns = np.full(len(nodes), -1, dtype=np.int32)
                columns[nodes >= 0] = self.columns[length][nodes[nodes >= 0]]
                found.append(np.where(columns < 0, np.int32(self.size), columns))
        return np.concatenate(found)

    def find_tokens(self, tokens: Iterable[Sequence[str]]) -> list[int]:
        """The columns of those tokens that have one."""
        found = []
        for token in tokens:
            if len(token) in self.columns:
                units = self.find_units(token)
                node = units[:1]
                for keys, unit in zip(self.keys, units[1:, None], strict=False):
                    node = _find(keys, pack(node, unit))
                found.extend(self.columns[len(token)][node[node >= 0]].tolist())
        return found

    def names(self, columns: NDArray[np.integer]) -> NDArray[np.object_]:
        """Spell out some columns of a vocabulary made by ``of_tree``. A column that it lacks gives None."""
        names = np.empty(len(columns), dtype=object)
        for length, level in self.columns.items():
            nodes = _find(level, columns.astype(np.int32))
            places = np.flatnonzero(nodes >= 0)
            prefixes: NDArray = nodes[places]
            parts = []
            for keys in reversed(self.keys[: length - 1]):
                prefixes, lasts = unpack(keys[prefixes])
                parts.append(self._spell(lasts))
            parts.append(self._spell(prefixes))
            names[places] = np.fromiter(map(self.separator.join, zip(*parts[::-1], strict=True)), object)
        return names

    def _spell(self, units: NDArray) -> list[str]:
        bounds = zip(self._bounds[units].tolist(), self._bounds[units + 1].tolist(), strict=True)
        return [self._spelling[start:end] for start, end in bounds]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {unit: index for index, unit in enumerate(self._spell(np.arange(len(self._bounds) - 1)))}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_numbers"}


def _find(known: NDArray, wanted: NDArray) -> NDArray[np.int32]:
    """The place of each wanted number in a sorted array, or -1."""
    places = np.full(len(wanted), -1, dtype=np.int32)
    if len(known):
        order = np.flatnonzero(wanted >= 0)
        # Searching in order keeps a large array in the cache.
        order = order[np.argsort(wanted[order])]
        nearest = np.minimum(np.searchsorted(known, wanted[order]), len(known) - 1)
        places[order] = np.where(known[nearest] == wanted[order], nearest, -1)
    return places
