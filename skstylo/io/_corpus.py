"""The loaded corpus."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from skstylo.exceptions import InputError


class LazyTexts(Sequence[str]):
    """Texts that are read from their files on access."""

    def __init__(self, paths: list[Path]) -> None:
        self._paths = paths

    def __len__(self) -> int:
        return len(self._paths)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, int | np.integer):
            return self._paths[key].read_bytes().decode("utf-8-sig")
        return LazyTexts([self._paths[i] for i in np.arange(len(self))[key]])


@dataclass
class Corpus:
    """Texts, or a table of their tokens, with names and authors."""

    names: list[str]
    authors: list[str | None]
    metadata: pd.DataFrame
    checksums: list[str]
    notes: list[str]
    table: pd.DataFrame | None
    _texts: LazyTexts | None

    @property
    def texts(self) -> Sequence[str]:
        """The texts, read on access."""
        if self._texts is None:
            raise InputError("This corpus is a table, so it has no texts. Give a folder of texts.")
        return self._texts

    def __len__(self) -> int:
        return len(self.names)

    def subset(self, indices: Any) -> "Corpus":
        """The corpus of the texts at these positions."""
        rows = np.arange(len(self))[indices]
        return Corpus(
            [self.names[i] for i in rows],
            [self.authors[i] for i in rows],
            self.metadata.iloc[rows],
            [self.checksums[i] for i in rows],
            self.notes,
            None if self.table is None else self.table.iloc[rows],
            None if self._texts is None else self._texts[rows],
        )

    def require_authors(self) -> list[str]:
        """The authors, or an error that names the texts without one."""
        if missing := [n for n, a in zip(self.names, self.authors, strict=True) if a is None]:
            raise InputError(f"No author for {', '.join(missing)}. Name the files Author_Title.txt.")
        return [a for a in self.authors if a is not None]
