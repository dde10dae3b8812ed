"""Word lists."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from skstylo.io._atomic import side_path, write_together
from skstylo.io._provenance import side_file


def read_wordlist(path: str | os.PathLike[str], *, encoding: str | None = None) -> list[str]:
    """Read one token a line."""
    lines = Path(path).read_text(encoding or "utf-8-sig").splitlines()
    return [line.strip() for line in lines if line.strip() and not line.startswith("#")]


def write_wordlist(
    tokens: Iterable[str],
    path: str | os.PathLike[str],
    *,
    settings: Mapping[str, Any] | None = None,
    force: bool = False,
) -> None:
    """Write one token a line."""
    content = "".join(f"{token}\n" for token in tokens).encode()
    write_together({Path(path): content, side_path(Path(path)): side_file(content, settings, {})}, force)
