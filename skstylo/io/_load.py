"""Load a corpus."""

import csv
import hashlib
import os
from pathlib import Path
from typing import Any

import pandas as pd

from skstylo.exceptions import InputError
from skstylo.io._corpus import Corpus, LazyTexts


def load_corpus(
    source: Any,
    *,
    encoding: str | None = None,
    metadata: Any = None,
    labels: str = "auto",
    orientation: str = "auto",
    skip_unreadable: bool = False,
) -> Corpus:
    """Load a folder of UTF-8 texts or a CSV table."""
    sources = [Path(s) for s in ([source] if isinstance(source, str | os.PathLike) else source)]
    for path in sources:
        if not path.exists():
            raise InputError(f"{path} does not exist. Check the spelling.")
    table = None
    if sources[0].suffix == ".csv":
        with open(sources[0], encoding="utf-8", newline="") as stream:
            header, *rows = csv.reader(stream)
        names = [row[0] for row in rows]
        table = pd.DataFrame([list(map(float, row[1:])) for row in rows], index=names, columns=header[1:])
        if (table == table.round()).all(axis=None):
            table = table.astype("int64")
        elif table.sum(axis=1).max() > 1.01:
            table = table / 100
        files = sources[:1] * len(names)
    else:
        files = [f for s in sources for f in (sorted(s.rglob("[!.]*.txt")) if s.is_dir() else [s])]
        names = [f.stem for f in files]
    authors = [name.split("_")[0] if "_" in name else None for name in names]
    frame = pd.DataFrame({"author": authors}, index=names)
    sums = [hashlib.sha256(f.read_bytes()).hexdigest() for f in files]
    return Corpus(names, authors, frame, sums, [], table, LazyTexts(files) if table is None else None)
