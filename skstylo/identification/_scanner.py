"""Find the words and marks of a normalized text, in one compiled pass.

What only a printer decides is leveled: all quotation marks are one, and so are all dashes, all ellipses and
all numbers. ``_``, ``*`` and layout are dropped. In a script without spaces, each letter is a word.
"""

import sys
from functools import cache

import numpy as np
import pandas as pd
import regex
from numpy.typing import NDArray

from skstylo._shared.jit import compiled
from skstylo._shared.letters import UNSPACED, plane
from skstylo._shared.normalize import code_points

# A word is a LETTER with the LETTERs and ACCENTs after it, or an IDEOGRAPH with its ACCENTs.
BLANK, LETTER, ACCENT, IDEOGRAPH, DIGIT, QUOTE, APOSTROPHE, DASH, HYPHEN, ELLIPSIS, STOP, SIGN = range(12)
INNER, CAPITAL = 12, 13

# Later patterns overrule earlier ones.
_CLASSES = {
    SIGN: r"[\p{P}\p{S}]",
    LETTER: r"\p{L}",
    CAPITAL: r"[\p{Lu}\p{Lt}]",
    ACCENT: r"\p{M}",
    IDEOGRAPH: rf"(?V1)[\p{{L}}&&{UNSPACED}]",
    DIGIT: r"\p{Nd}",
    QUOTE: r"\p{Quotation_Mark}",
    APOSTROPHE: r"['’‘`´]",
    DASH: r"[\p{Pd}−]",
    HYPHEN: r"[-‐‑]",
    ELLIPSIS: r"[…⋯]",
    STOP: r"\.",
    INNER: r"[·׳״]",
    BLANK: r"[_*]",
}
_LEVELED = {DIGIT: "0", QUOTE: '"', APOSTROPHE: "'", DASH: "—", HYPHEN: "-", ELLIPSIS: "…"}
_SHAPES = [
    (regex.compile(pattern), shape)
    for pattern, shape in {
        r"(?V1)[\p{L}\p{M}--\p{Lu}\p{Lt}]+": "a",
        r"[\p{Lu}\p{Lt}]": "A",
        r"\p{Nd}": "0",
        r"\r\n?": "\n",
    }.items()
]

Numbered = tuple[list[str], NDArray[np.int32]]
"""The distinct strings of a text, and each token's place among them."""


def scan(text: str) -> tuple[Numbered, NDArray[np.int32]]:
    """The tokens of a text, and the first character of each."""
    codes = code_points(text)
    starts, ends = np.empty((2, len(codes)), dtype=np.int32)
    keys = np.empty(len(codes), dtype=np.uint64)
    n_tokens = _find_tokens(codes, _classes(), keys, starts, ends)
    numbers, examples = _number(keys[:n_tokens])
    spans = zip(keys[examples].tolist(), starts[examples].tolist(), ends[examples].tolist(), strict=True)
    forms = [_LEVELED.get(key) or text[start:end] for key, start, end in spans]
    return (forms, numbers), starts[:n_tokens].copy()


def scan_typing(text: str, starts: NDArray[np.int32]) -> Numbered:
    """How each token is typed, with the gap after it: ``Aa, `` for a word with a capital and its comma."""
    edges, keys = np.append(starts, len(text)), np.empty(len(starts), dtype=np.uint64)
    _hash_typing(code_points(text), _classes(), edges, keys)
    numbers, examples = _number(keys)
    spans = zip(edges[examples].tolist(), edges[examples + 1].tolist(), strict=True)
    shapes = [text[start:end] for start, end in spans]
    for pattern, shape in _SHAPES:
        shapes = [pattern.sub(shape, typed) for typed in shapes]
    return shapes, numbers


def _number(keys: NDArray[np.uint64]) -> tuple[NDArray[np.int32], NDArray[np.intp]]:
    """A number for each key, and a place at which each number stands."""
    numbers, distinct = pd.factorize(keys, size_hint=min(len(keys), 2**14))
    examples = np.empty(len(distinct), dtype=np.intp)
    examples[numbers] = np.arange(len(keys))
    return numbers.astype(np.int32), examples


@cache
def _classes() -> NDArray[np.uint8]:
    """The class of each code point."""
    table = np.full(sys.maxunicode + 1, BLANK, dtype=np.uint8)
    # Planes 2 and 3 hold ideographs alone, and the later ones nothing that is read.
    table[0x20000:0x40000] = IDEOGRAPH
    characters = plane(0) + plane(1)
    for kind, pattern in _CLASSES.items():
        for run in regex.finditer(pattern + "+", characters):
            table[run.start() : run.end()] = kind
    return table


@compiled(inline="always")
def _mixed(key: np.uint64, code: int) -> np.uint64:
    return (key ^ (key >> np.uint64(29)) ^ np.uint64(code)) * np.uint64(0x9E3779B97F4A7C15)


@compiled(inline="always")
def _is_letter(kind: int) -> bool:
    return (kind == LETTER) | (kind == CAPITAL)


@compiled
def _find_tokens(
    codes: NDArray[np.uint32],
    classes: NDArray[np.uint8],
    keys: NDArray[np.uint64],
    starts: NDArray[np.int32],
    ends: NDArray[np.int32],
) -> int:
    """Write each token's span and key: its class if it is leveled, and otherwise a 64-bit hash."""
    length, n_tokens, at = len(codes), 0, 0
    while at < length:
        start, kind = at, np.int64(classes[codes[at]]).item()
        at += 1
        if (kind == BLANK) | (kind == ACCENT):
            continue
        if _is_letter(kind) | (kind == IDEOGRAPH):
            while at < length:
                own = classes[codes[at]]
                joins = own == INNER and at + 1 < length and _is_letter(classes[codes[at + 1]])
                if not (own == ACCENT or (kind != IDEOGRAPH and (_is_letter(own) or joins))):
                    break
                at += 1
        elif kind == DIGIT:
            while at < length and (
                classes[codes[at]] == DIGIT
                or (codes[at] in (44, 46) and at + 1 < length and classes[codes[at + 1]] == DIGIT)
            ):
                at += 1
        elif kind in (STOP, ELLIPSIS):
            while at < length and (
                classes[codes[at]] in (STOP, ELLIPSIS)
                or (codes[at] in (32, 160) and at + 1 < length and classes[codes[at + 1]] == STOP)
            ):
                at += 1
            kind = ELLIPSIS if at - start > 1 else kind
        elif (
            kind in (APOSTROPHE, HYPHEN)
            and 0 < start < length - 1
            and classes[codes[start - 1]] in (LETTER, CAPITAL, ACCENT)
            and _is_letter(classes[codes[at]])
        ):
            pass  # Inside a word, these are spelling.
        elif kind in (DASH, HYPHEN):
            while at < length and classes[codes[at]] in (DASH, HYPHEN):
                at += 1
            kind = DASH
        elif kind == APOSTROPHE:
            while at < length and codes[at] == codes[start]:
                at += 1
            kind = QUOTE
        key = np.uint64(kind)
        if not DIGIT <= kind <= ELLIPSIS:
            key = np.uint64(1 << 32)
            for place in range(start, at):
                key = _mixed(key, codes[place])
        keys[n_tokens], starts[n_tokens], ends[n_tokens] = key, start, at
        n_tokens += 1
    return n_tokens


@compiled
def _hash_typing(
    codes: NDArray[np.uint32], classes: NDArray[np.uint8], edges: NDArray[np.int64], keys: NDArray[np.uint64]
) -> None:
    """Tokens that get one key are typed alike, so only one of them has to be spelt out."""
    for token in range(len(keys)):
        key, last = np.uint64(1 << 32), 0
        for at in range(edges[token], edges[token + 1]):
            kind = classes[codes[at]]
            shape = (
                97 if LETTER <= kind <= IDEOGRAPH else 65 if kind == CAPITAL else np.int64(codes[at]).item()
            )
            if shape != 97 or last != 97:
                key = _mixed(key, 48 if kind == DIGIT else shape)
            last = shape
        keys[token] = key
