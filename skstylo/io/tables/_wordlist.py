"""Word lists: one token a line, as in R stylo's ``wordlist.txt``."""

import json
import os
import re
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from skstylo._shared.phrases import some
from skstylo.io._decode import check_encoding, decode, report
from skstylo.io._limits import MAX_TEXT_BYTES, ZIP, Unreadable, naming_file, read_bytes
from skstylo.io._notes import Notes
from skstylo.io.saving import save_with_settings

_QUOTING = "# Tokens in quotation marks are JSON strings."
_NEEDS_QUOTES = re.compile(r'\A[\s#"\ufeff]|\s\Z|[\x00-\x1f]|[,;]|\A\Z')


def read_wordlist(path: str | os.PathLike[str], *, encoding: str | None = None) -> list[str]:
    """Read a list of tokens, such as R stylo's ``wordlist.txt``, to use as a vocabulary.

    Parameters
    ----------
    path : path-like
        A text file with one token a line. Blank lines, and lines that start with ``#``, are left out.
    encoding : str, optional
        The encoding, if the file is not Unicode. By default it is detected.

    Returns
    -------
    list of str
        The tokens in the file's order, in NFC, each once.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = Path(folder, "wordlist.txt").write_text("the\\n# she\\nof\\n")
    ...     read_wordlist(f"{folder}/wordlist.txt")
    ['the', 'of']
    """
    check_encoding(encoding)
    source, notes = Path(path).expanduser(), Notes()
    with naming_file(source):
        data = read_bytes(source, MAX_TEXT_BYTES)
        if data.startswith((ZIP, b"{\\rtf", b"%PDF-")):
            raise Unreadable("it is not plain text. Save it as .txt, with one token a line.")
        decoded = decode(data, encoding)
        report(decoded, source, notes)
        lines = [line.strip() for line in re.split(r"\r\n?|\n", decoded.text.rstrip("\x1a"))]
        exact = _QUOTING in lines
        tokens = [
            _token(line, number, exact) for number, line in enumerate(lines, 1) if line and line[0] != "#"
        ]
        if not tokens:
            raise Unreadable("it holds no tokens. Put one on each line.")
    unique = dict.fromkeys(tokens)
    if len(unique) < len(tokens):
        repeated = [token for token in tokens if unique.pop(token, True)]
        notes.tell(f"{source} repeats {some(list(dict.fromkeys(repeated)))}; each counts once.")
    notes.publish()
    return list(dict.fromkeys(tokens))


def _token(line: str, number: int, exact: bool) -> str:
    if exact and line.startswith('"'):
        try:
            line = json.loads(line)
        except ValueError:
            raise Unreadable(
                f"the quotation marks in line {number:,} do not match. Mend that line."
            ) from None
    elif len(line) > 2 and line[0] == line[-1] == '"' and line.count('"') == 2:
        line = line[1:-1]
    elif "\t" in line or re.search(r'[\w"][,;] ?(?:[\d.]+$|"?\w+"?[,;] ?"?\w)', line):
        raise Unreadable(f"line {number:,} ({line[:40]!r}) has several columns. Keep only one token a line.")
    return unicodedata.normalize("NFC", line)


def write_wordlist(
    tokens: Iterable[str],
    path: str | os.PathLike[str],
    *,
    settings: Mapping[str, Any] | None = None,
    force: bool = False,
) -> None:
    """Save tokens one a line, for :func:`read_wordlist` and for R stylo.

    Parameters
    ----------
    tokens : iterable of str
        The tokens. One that a bare line would change, such as ``" th"`` or ``"#a"``, is quoted.
    path : path-like
        Where to write them.
    settings : mapping, optional
        What produced the list. It is saved in a second file, named by adding ``.skstylo.json``.
    force : bool, default=False
        Replace existing files.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     write_wordlist(["the", " th"], f"{folder}/wordlist.txt")
    ...     read_wordlist(f"{folder}/wordlist.txt")
    ['the', ' th']
    """
    if isinstance(tokens, str):
        raise TypeError(f"tokens must be a list of strings, not one string; got {tokens[:40]!r}.")
    lines = [json.dumps(t, ensure_ascii=False) if _NEEDS_QUOTES.search(t) else t for t in map(str, tokens)]
    if any(line.startswith('"') for line in lines):
        lines.insert(0, _QUOTING)
    content = "".join(f"{line}\n" for line in lines).encode()
    save_with_settings(content, path, format="wordlist", kind="wordlist", settings=settings, force=force)
