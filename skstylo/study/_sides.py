"""The groups of texts that are compared or searched, and a token in their passages."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.notes import muted
from skstylo._shared.phrases import plural, rate
from skstylo._shared.tables import row_sums
from skstylo._shared.validation import Floats, on_arrays
from skstylo.io import Corpus
from skstylo.study._base import StudyBase, question
from skstylo.study._checks import same_texts
from skstylo.study._result import Result
from skstylo.text import FrequencyVectorizer, TokenCounter

SideLike = str | os.PathLike[str] | Corpus


@dataclass(frozen=True)
class Selection:
    """Some texts of the study, by a ``mask`` of all of them; or else ``new`` texts."""

    name: str
    mask: NDArray[np.bool_]
    new: Corpus | None = None

    @property
    def rows(self) -> list[int]:
        """The rows of the mask."""
        return np.flatnonzero(self.mask).tolist()


class Sides(StudyBase):
    """The methods that find texts by name, and tokens in them."""

    def select(self, side: str) -> list[str]:
        """Name the texts of a side.

        A side is an author, a text, ``COLUMN=VALUE`` of the metadata, or several of these with commas
        between. The methods that take sides also take a ``Path`` or a ``Corpus`` of new texts, but never open
        a string as a file.
        """
        return self._names(self._side(side).rows)

    @question
    def context(self, token: str, *sides: SideLike, limit: int | None = 10, width: int = 30) -> Result:
        """Show a token in its passages, as :func:`skstylo.text.concordance` does.

        Parameters
        ----------
        token : str
        *sides
            As for :meth:`select`. By default, the whole corpus.
        limit : int or None, default=10
            The most lines for a side.
        width : int, default=30
        """
        from skstylo.text import concordance

        # Tables and charts add these signs to make an n-gram readable, and it may be pasted back with them.
        wanted = token.replace("␣", " ").removeprefix("◌")
        whole = Selection("The corpus", np.arange(len(self.texts)) < len(self.corpus))
        frames, notes = [], []
        self._strings(self._own)  # Keep what the checks read.
        self._check()
        for side in list(map(self._side, sides)) or [whole]:
            texts, names = self._texts_of(side)
            lines = concordance(texts, wanted, counter=self._counter, names=names, width=width, limit=limit)
            total, holding = lines.attrs["total"], sum(map(bool, lines.attrs["counts"]))
            said = f"{side.name}: {plural(total, 'time')}, in {holding:,} of {len(names):,} texts"
            said += f"; {len(lines):,} shown (--limit)." if len(lines) < total else "."
            if total:
                frequency = np.mean(lines.attrs["counts"] / self._n_tokens(side))
                said += f" That is {rate(frequency)} per 10,000 {self._unit()}"
                said += ", on average over the texts." if len(names) > 1 else "."
            for other in [] if total or self._counter.lemmatize else _other_spellings(wanted):
                if concordance(texts, other, counter=self._counter, limit=0).attrs["total"]:
                    said += f" Try {other!r}: without --lemmatize ru, ё and е are different letters."
                    break
            notes.append(said)
            frames.append(pd.DataFrame({"side": side.name if sides else None, **lines}))
        table = pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)
        settings = self._settings(
            "context", token=token, sides=typed(sides) or None, limit=limit, width=width
        )
        return Result(table, settings, notes=notes)

    def _n_tokens(self, side: Selection) -> Floats:
        """What a count is divided by in each text, so that a rate is the one that ``explain`` gives."""
        # Only a word list keeps its stop words in a text's length.
        listed = {"exclude"} if isinstance(self._counter, FrequencyVectorizer) else set()
        shared = TokenCounter().get_params().keys() - listed
        counter = on_arrays(TokenCounter(**{name: getattr(self._counter, name) for name in shared}))

        def count() -> Floats:
            with muted():
                texts = self._tokens()[side.rows] if side.new is None else side.new.texts
                return row_sums(counter.fit_transform(texts))

        return self._once("n_tokens", (side.rows, side.new and side.new.checksums), count)

    def _side(self, side: SideLike) -> Selection:
        from skstylo.explain import select

        if isinstance(side, str):
            return Selection(*select(side, self._names(), self.texts["author"].tolist(), self.texts))
        new = side if isinstance(side, Corpus) else self._read_new(side)
        keys = [key for part in self._corpora for key in part.checksums]
        mask = np.zeros(len(keys), dtype=bool)
        if new.table is None and len(twins := same_texts(new, keys, self._reader)) == len(new):
            mask[list(twins.values())] = True
            names = self._names(list(twins.values()))
            return Selection(
                " + ".join(names) if len(names) < 4 else f"{names[0]} and {len(names) - 1} more", mask
            )
        several = "new texts" if isinstance(side, Corpus) else Path(side).stem
        return Selection(new.names[0] if len(new) == 1 else several, mask, new)

    def _texts_of(self, side: Selection) -> tuple[Sequence[str], list[str]]:
        if side.new is not None:
            return side.new.texts, side.new.names
        return self._strings(side.rows), self._names(side.rows)


def typed(sides: Sequence[SideLike]) -> list[str]:
    """The sides as a record of the run gives them."""
    return [", ".join(side.names) if isinstance(side, Corpus) else os.fspath(side) for side in sides]


def _other_spellings(token: str) -> list[str]:
    """The token without its ё, and with ё in place of each е in turn."""
    plain = token.replace("ё", "е").replace("Ё", "Е")
    dotted = [plain[:i] + "ёЁ"[c.isupper()] + plain[i + 1 :] for i, c in enumerate(plain) if c in "еЕ"]
    return [other for other in (plain, *dotted) if other != token]
