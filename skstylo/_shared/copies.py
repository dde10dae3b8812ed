"""The one detector of duplicate texts. A key stands for a text, a row of counts or anything else."""

import hashlib
import unicodedata
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

import numpy as np

from skstylo._shared.notes import warn
from skstylo._shared.phrases import some


def text_key(text: str) -> bytes:
    """A key that is the same for texts that differ only in Unicode form and white space."""
    bare = " ".join(unicodedata.normalize("NFC", text).split())
    return hashlib.sha256(bare.encode("utf-8", "surrogatepass")).digest()


def row_keys(X: Any) -> Iterator[bytes]:
    """A key for each row of an array or a CSR matrix: the same for equal rows, whatever the table's type."""
    for row in range(X.shape[0]):
        if hasattr(X, "indptr"):
            span = slice(*X.indptr[row : row + 2])
            order = np.argsort(X.indices[span], kind="stable")
            columns, values = X.indices[span][order], X.data[span][order]
        else:
            columns, values = np.arange(X.shape[1]), X[row]
        columns, values = columns[values != 0].astype(np.int64), values[values != 0].astype(np.float64)
        yield hashlib.sha256(columns.tobytes() + values.tobytes()).digest()


def find_copies(keys: Iterable[Hashable]) -> list[list[int]]:
    """Each set of positions that share a key. None matches nothing."""
    return [same for same in _positions(keys).values() if len(same) > 1]


def join_copies(works: Any, keys: Iterable[Hashable], names: Any) -> Any:
    """The works' numbers, with those that share a text made one, since a copy always recognizes its twin."""
    from scipy.sparse import coo_matrix, csgraph

    if not (copies := find_copies(keys)):
        return works
    warn(
        f"Some known texts are the same: {name_copies(copies, names)}. Each such set counts as one work. "
        "Remove the copies, above all where their authors differ."
    )
    pairs = works[np.array([(first, copy) for first, *rest in copies for copy in rest])].T
    links = coo_matrix((np.ones(pairs.shape[1]), tuple(pairs)), shape=(works.max() + 1,) * 2)
    return csgraph.connected_components(links, directed=False)[1][works]


def find_twins(new_keys: Iterable[Hashable], known_keys: Iterable[Hashable]) -> dict[int, int]:
    """For the position of each new key that is known, its first position among the known."""
    known = _positions(known_keys)
    return {position: known[key][0] for position, key in enumerate(new_keys) if key in known}


def name_copies(sets: Iterable[Iterable[int]], names: Any) -> str:
    """The first few pairs of a text and its copy, as a message names them."""
    return some(f"{names[first]} and {names[copy]}" for first, *copies in sets for copy in copies)


def warn_of_twins(twins: dict[int, int], names: Any, known_names: Any) -> None:
    """Name the questioned texts that :func:`find_twins` found among the known ones."""
    pairs = [(names[new], known_names[old]) for new, old in twins.items()]
    if named := [name if name == twin else f"{name} (as {twin})" for name, twin in pairs]:
        warn(
            f"Also among the known texts: {some(named, 20)}. A text that is compared with itself proves "
            "nothing, so move it out of the known corpus."
        )


def _positions(keys: Iterable[Hashable]) -> dict[Hashable, list[int]]:
    found: dict[Hashable, list[int]] = {}
    for position, key in enumerate(keys):
        if key is not None:
            found.setdefault(key, []).append(position)
    return found
