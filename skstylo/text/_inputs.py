"""Walk through the user's texts once, checking each and knowing what to call it."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sized
from typing import Any

from skstylo._shared.inputs import column_names
from skstylo._shared.notes import warn
from skstylo._shared.phrases import some

_LOAD = 'To read files, use load_corpus("folder").texts.'


class Named:
    """Texts that may have names."""

    names: list[Any] | None

    def label(self, index: int) -> str:
        """What a message calls a text."""
        return f"text {index}" if self.names is None else f"text {str(self.names[index])!r}"

    def labels(self, indices: Collection[int]) -> str:
        """What a message calls one text or several."""
        if len(indices) == 1:
            return self.label(*indices)
        return "texts " + some(str(index if self.names is None else self.names[index]) for index in indices)


class Texts(Named):
    """An iterable of strings, read one at a time, with optional names for messages."""

    def __init__(self, texts: Iterable[str], names: Iterable[str] | None = None) -> None:
        _check_collection(texts)
        self._texts = texts.to_pylist() if hasattr(texts, "to_pylist") else texts
        self.total = len(texts) if isinstance(texts, Sized) else None
        self.names = listed_names(names, self.total)

    def __iter__(self) -> Iterator[str]:
        n_texts = 0
        for index, text in enumerate(self._texts):
            n_texts += 1
            if self.names is not None and index == len(self.names):
                raise ValueError(f"There are more texts than the {index} names. Give one name for each text.")
            if not isinstance(text, str):
                raise TypeError(
                    f"Each text must be a string, but {self.label(index)} is of type "
                    f"{type(text).__name__}. {_remedy(text)}"
                )
            if len(text) < 260 and "." in text and os.path.isfile(text):
                warn(f"{text!r} is the name of a file, and is counted as a text itself. {_LOAD}")
            yield text
        if n_texts == 0:
            raise ValueError("There are no texts. Pass at least one; a generator can be read only once.")
        listed_names(self.names, n_texts)


def listed_names(names: Iterable[Any] | None, n_texts: int | None) -> list[Any] | None:
    """The names as a list, if there is one for each text."""
    if isinstance(names, str):
        raise TypeError(f"names must hold one name for each text. Write names=[{names!r}].")
    listed = None if names is None else list(names)
    if listed is not None and n_texts is not None and len(listed) != n_texts:
        raise ValueError(f"There are {n_texts} texts and {len(listed)} names. Give one name for each text.")
    return listed


def _check_collection(texts: object) -> None:
    if isinstance(texts, str | bytes):
        # A ValueError, as in scikit-learn's own vectorizers.
        raise ValueError(f"Expected a list of texts, but got a single string. Write [text]. {_LOAD}")
    if column_names(texts) is not None:
        remedy = 'Pass its column of texts, such as frame["text"].'
    elif isinstance(texts, Mapping):
        remedy = "Pass its .values()."
    elif isinstance(texts, set | frozenset):
        remedy = "A set has no order, so the rows could not be told apart."
    elif hasattr(texts, "texts"):
        remedy = "Pass its .texts."
    elif hasattr(texts, "read") or not (isinstance(texts, Iterable) or hasattr(texts, "__getitem__")):
        remedy = _LOAD
    else:
        return
    raise TypeError(f"Expected a list of texts, but got a {type(texts).__name__}. {remedy}")


def _remedy(text: object) -> str:
    if isinstance(text, bytes):
        return 'Decode it first, as in text.decode("utf-8").'
    if isinstance(text, list | tuple):
        return 'If these are its words, join them with " ".join(words).'
    if isinstance(text, os.PathLike):
        return _LOAD
    return "Pass a flat list of strings, with no missing values."
