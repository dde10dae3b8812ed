"""The user's replacements, which are made in a text before it is counted."""

import os
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import regex
from numpy.typing import NDArray

from skstylo._shared.letters import UNSPACED
from skstylo._shared.normalize import WORD, Spans, normalize, original_spans, spans_before
from skstylo.exceptions import InputError
from skstylo.text._patterns import matches
from skstylo.text._scanner import as_strings, scan_spans, scan_words

Replace: TypeAlias = "Iterable[tuple[str, str]] | Mapping[str, str] | str | os.PathLike[str] | Replacements"
_Edit = tuple[int, int, str]

_LARGEST_FILE = 2**24
_SPACED = rf"(?!{UNSPACED})[\p{{L}}\p{{M}}]"
_ONE_UNSPACED = regex.compile(UNSPACED)
_HEADINGS = regex.compile(
    r"(?i)old\tnew|from\tto|before\tafter|source\ttarget|(?:find|search|original|pattern)\treplace(?:ment)?"
)
_SAVE_AS = "Write a line for each replacement: the old text, a tab and the new text."


class Replacements:
    r"""Whole words, phrases and patterns, each with what takes its place.

    Case is ignored, and the new text takes the capitals of the old. Patterns are applied one after another.
    A run of words and phrases is applied at once, so that none of them replaces another's result.

    Parameters
    ----------
    replace : pairs, dict or path
        Pairs of an old text and a new one, or a file with ``old<TAB>new`` on each line. An old text between
        slashes is a pattern of the ``regex`` package, and then ``\1`` in the new one is its first group.

    Attributes
    ----------
    pairs : list of (str, str)

    Examples
    --------
    >>> Replacements([("haue", "have"), ("/^v(?=[^aeiou])/", "u")]).apply("Vnto him that HAUE, behaue.")
    'Unto him that HAVE, behaue.'
    """

    pairs: list[tuple[str, str]]

    def __init__(self, replace: "Replace | None" = None) -> None:
        if isinstance(replace, Replacements):
            replace = replace.pairs
        lines = list(_read(Path(replace)) if isinstance(replace, str | os.PathLike) else _listed(replace))
        for where, old, new in lines:
            _check(old, new, where)
        self.pairs = [(old, new) for _, old, new in lines]
        self._steps  # noqa: B018  Contradictions are found now, and not at the first text.

    def apply(self, text: str) -> str:
        """The normalized text, with its capitals, after the replacements."""
        text = normalize(text, False)
        for step in self._steps:
            text = _edited(text, step.edits(text))
        return text

    def original_spans(self, text: str, starts: NDArray, ends: NDArray) -> Spans:
        """Where stretches of ``apply(text)`` lie in ``text``. Part of a replacement widens to all of it."""
        current, history = normalize(text, False), []
        for step in self._steps:
            edits = step.edits(current)
            history.append([(start, end, len(new)) for start, end, new in edits])
            current = _edited(current, edits)
        for changes in reversed(history):
            starts, ends = spans_before(changes, starts, ends)
        return original_spans(text, False, starts, ends)

    def __len__(self) -> int:
        return len(self.pairs)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Replacements) and self.pairs == other.pairs

    def __hash__(self) -> int:
        return hash(tuple(self.pairs))

    def __repr__(self) -> str:
        return f"Replacements({self.pairs!r})"

    def __getstate__(self) -> dict[str, Any]:
        return {"pairs": self.pairs}

    @cached_property
    def _steps(self) -> list["_Pattern | _Words"]:
        steps: list[_Pattern | _Words] = []
        for are_patterns, group in groupby(self.pairs, lambda pair: _is_pattern(pair[0])):
            run = list(group)
            steps += [_Pattern(_compile(old), new) for old, new in run] if are_patterns else [_Words(run)]
        return steps


@dataclass(frozen=True)
class _Pattern:
    pattern: regex.Pattern
    new: str

    def edits(self, text: str) -> list[_Edit]:
        new, expands = self.new, "\\" in self.new
        return [
            (match.start(), match.end(), _in_case_of(match[0], match.expand(new) if expands else new))
            for match in matches(self.pattern, text, "replace (--replace)")
        ]


class _Words:
    """Single words are looked up among the distinct words of a text, so a list may be of any length."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._exact: dict[str, str] = {}
        self._any_case: dict[str, str] = {}
        for typed, new in pairs:
            old, new = " ".join(normalize(typed, False).split()), normalize(new, False)
            if self._exact.setdefault(old, new) != new:
                raise ValueError(
                    f"replace (--replace) turns {typed!r} into both {self._exact[old]!r} and {new!r}. "
                    "Keep one."
                )
            key = _key(old)
            if old.islower() or key not in self._any_case:
                self._any_case[key] = new
        phrases = [old for old in self._exact if not WORD.fullmatch(old) or _ONE_UNSPACED.search(old)]
        self._has_words = len(phrases) < len(self._exact)
        self._phrases = _alternatives(phrases) if phrases else None

    def edits(self, text: str) -> list[_Edit]:
        found = [] if self._phrases is None else [match.span() for match in self._phrases.finditer(text)]
        if self._has_words:
            forms, numbers = scan_words(text)
            keys = normalize(" ".join(as_strings(forms)), True).split()
            hits = np.fromiter(map(self._any_case.__contains__, keys), dtype=bool)[numbers]
            if hits.any():
                starts, ends = scan_spans(text)
                found += zip(starts[hits].tolist(), ends[hits].tolist(), strict=True)
        edits: list[_Edit] = []
        known: dict[str, str] = {}
        for start, end in sorted(found, key=lambda span: (span[0], -span[1])):
            if not edits or start >= edits[-1][1]:
                old = text[start:end]
                if old not in known:
                    known[old] = self._new(old)
                edits.append((start, end, known[old]))
        return edits

    def _new(self, old: str) -> str:
        if old in self._exact:
            return self._exact[old]
        return _in_case_of(old, self._any_case.get(_key(old), old))


def _key(old: str) -> str:
    return " ".join(normalize(old, True).replace("’", "'").split())


def _alternatives(phrases: list[str]) -> regex.Pattern:
    """Finds the longest phrase that cuts no word, with any white space and either apostrophe."""
    either = {" ": r"\s+", "'": "['’]", "’": "['’]"}
    longest_first = sorted(phrases, key=len, reverse=True)
    choices = ("".join(either.get(sign) or regex.escape(sign) for sign in old) for old in longest_first)
    edge = rf"(?!(?<={_SPACED}){_SPACED})"
    return regex.compile(rf"{edge}(?:{'|'.join(choices)}){edge}", regex.IGNORECASE)


def _in_case_of(old: str, new: str) -> str:
    if old.islower() or old == old.lower():
        return new
    letters = [letter for letter in old if letter.isalpha()]
    if len(letters) > 1 and old.isupper():
        return new.upper()
    return new[:1].upper() + new[1:] if letters and letters[0].isupper() else new


def _edited(text: str, edits: list[_Edit]) -> str:
    parts: list[str] = []
    done = 0
    for start, end, new in edits:
        parts += text[done:start], new
        done = end
    return "".join([*parts, text[done:]])


def _is_pattern(old: str) -> bool:
    return len(old) > 2 and old[0] == old[-1] == "/"


def _compile(old: str) -> regex.Pattern:
    return regex.compile(normalize(old[1:-1], False), regex.IGNORECASE | regex.MULTILINE)


def _check(old: str, new: str, where: str) -> None:
    if not normalize(old, False).strip():
        raise ValueError(f"{where} has nothing to replace. Give the old text first, and then the new.")
    if not _is_pattern(old):
        return
    try:
        pattern = _compile(old)
        # An empty last branch gives a match with all the pattern's groups, on which to try the new text.
        regex.compile(f"{pattern.pattern}\n|").match("").expand(new)
    except (regex.error, IndexError) as error:
        raise ValueError(
            f"{where} is not a valid pattern and replacement: {error}. Put a backslash before a sign that "
            "stands for itself, or leave out the slashes to replace plain text."
        ) from error
    if pattern.match(""):
        raise ValueError(f"{where} has the pattern {old}, which matches nothing at all. Write + for * or ?.")


def _listed(replace: Any) -> Iterator[tuple[str, str, str]]:
    pairs = replace.items() if isinstance(replace, Mapping) else () if replace is None else replace
    if not isinstance(pairs, Iterable) or isinstance(replace, Iterator | Set):
        raise TypeError(
            "replace must be a list of pairs, such as [('haue', 'have')], a dict, or the path of a file; "
            f"got a {type(replace).__name__}."
        )
    for pair in pairs:
        if not (isinstance(pair, tuple | list) and len(pair) == 2 and all(isinstance(x, str) for x in pair)):
            raise TypeError(
                f"replace must hold pairs of strings, as in [('haue', 'have')]; got {pair!r:.80}."
            )
        yield f"The pair {pair!r:.80} of replace", pair[0], pair[1]


def _read(path: Path) -> Iterator[tuple[str, str, str]]:
    try:
        with path.expanduser().open("rb") as file:
            data = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(
            f"The replacements in {path} cannot be read: {error.strerror}. Give replace (--replace) the path "
            f"of a text file. {_SAVE_AS}"
        ) from error
    if len(data) > _LARGEST_FILE:
        raise InputError(f"{path} is over {_LARGEST_FILE >> 20} MB, too large for replacements. Shorten it.")
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{path} is not text in UTF-8. Save it as plain text in that encoding. {_SAVE_AS}")
    lines = list(_lines(text))
    if all(line.startswith("#") and "\t" not in line for _, line in lines):
        raise InputError(f"{path} holds no replacements. {_SAVE_AS}")
    if _HEADINGS.fullmatch("\t".join(map(_cell, lines[0][1].strip().split("\t")))):
        raise InputError(
            f"The first line of {path} looks like headings: {lines[0][1]!r}. Delete it or, to replace that "
            "word, move it further down."
        )
    for number, line in lines:
        old, *cells = line.split("\t")
        filled = [cell for cell in cells if cell.strip()]
        if line.startswith("#") and not cells:
            continue
        if not cells or len(filled) > 1:
            raise InputError(
                f"Line {number} of {path} has {'more than two columns' if cells else 'no tab'}: "
                f"{line[:60]!r}. {_SAVE_AS} To delete the old text, end the line with the tab."
            )
        yield f"Line {number} of {path}", _cell(old), _cell(filled[0]) if filled else "".join(cells)[:1]


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank. Warnings write a tab as <TAB> and a break as " ; ", to be pasted."""
    for number, line in enumerate(regex.split(r"\r\n?|\n", text), 1):
        if "<TAB>" in line and "\t" not in line:
            yield from ((number, part.replace("<TAB>", "\t")) for part in line.split(" ; "))
        elif line.strip():
            yield number, line


def _cell(cell: str) -> str:
    """Without the quotation marks that spreadsheets and R put around it."""
    cell = cell.strip()
    return cell[1:-1].replace('""', '"') if regex.fullmatch(r'"(?:[^"]|"")*"', cell) else cell
