"""The user's regular expressions, which may be named, wrong, or without end."""

from collections.abc import Iterator
from functools import lru_cache

import regex

from skstylo._shared.normalize import WORD

NAMED_PATTERNS = {
    "contractions": rf"{WORD.pattern}(?:['’]{WORD.pattern})*",
    "letters": r"\p{L}\p{M}*",
}
# A sound pattern takes well under a microsecond for each character.
_SECONDS, _SECONDS_PER_CHARACTER = 3.0, 1e-5


def check_token_pattern(pattern: object) -> str | None:
    """Refuse what is neither a name nor a regular expression for a word."""
    if pattern is None:
        return None
    if not isinstance(pattern, str):
        raise TypeError(f"token_pattern must be a regular expression in a string, or None; got {pattern!r}.")
    try:
        groups = token_regex(pattern).groups
    except regex.error as error:
        raise ValueError(
            f"token_pattern (--token-pattern) {pattern!r} is not a valid regular expression: {error}. "
            f"Correct it, or give one of the names {' and '.join(map(repr, NAMED_PATTERNS))}."
        ) from error
    if groups:
        raise ValueError(
            f"A word is the whole match of token_pattern (--token-pattern), but {pattern!r} captures a "
            "group. Write (?:...) in place of (...)."
        )
    if pattern not in NAMED_PATTERNS and regex.fullmatch("[A-Za-z]{4,}", pattern):
        raise ValueError(
            f"token_pattern (--token-pattern) {pattern!r} would count only that word. Give a regular "
            f"expression, or one of the names {' and '.join(map(repr, NAMED_PATTERNS))}."
        )
    return str(pattern)


@lru_cache(maxsize=32)
def token_regex(pattern: str) -> regex.Pattern:
    """A ``token_pattern``, compiled. Estimators keep only the string, which any format can save."""
    return regex.compile(NAMED_PATTERNS.get(pattern, pattern))


def matches(pattern: regex.Pattern, text: str, option: str) -> Iterator[regex.Match]:
    """The matches that are not empty. A pattern that runs away is stopped."""
    try:
        for match in pattern.finditer(text, timeout=_SECONDS + _SECONDS_PER_CHARACTER * len(text)):
            if match[0]:
                yield match
    except (TimeoutError, MemoryError):
        raise ValueError(
            f"The pattern {pattern.pattern!r} of {option} takes too long. The usual cause is a repeat inside "
            "a repeat, as in (a+)+, or choices that overlap, as in (a|aa)+. Write it with a single repeat."
        ) from None
