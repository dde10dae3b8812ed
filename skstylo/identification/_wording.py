"""Each feature in words that a reader knows."""

import unicodedata
from itertools import groupby

import regex

from skstylo._shared.letters import UNSPACED
from skstylo.identification._families import BLANK, CAPITAL_BLANK, Block

FAMILIES = {
    "tokens": "single words and marks",
    "pairs": "two or three of them in a row",
    "frames": "common words and marks around a [word] that is less common",
    "rhythm": "how marks and capitals fall between words",
    "letters": "runs of letters",
    "typing": "spacing, line breaks and the shapes of marks",
}
_NAMES = {
    '"': "quotation mark",
    "'": "apostrophe",
    "-": "hyphen",
    "—": "dash",
    "…": "ellipsis",
    "0": "number",
    "(": "opening bracket",
    ")": "closing bracket",
    "/": "slash",
}
_TYPED = {"a": "small letters", "A": "capital", "0": "digit", "\n": "line break", "\t": "tab"}
_TYPED |= {'"': "straight double quote", "'": "straight apostrophe", "—": "long dash", "–": "short dash"}
_SLOTS = {BLANK: "[word]", CAPITAL_BLANK: "[Word]", "0": "[number]"}
_NO_SPACE = regex.compile(rf" (?=[,.;:!?)'\-])|(?<=[('\-]) |(?<={UNSPACED}) | (?={UNSPACED})")
_BETWEEN_UNSPACED = regex.compile(rf" ?({UNSPACED}) ?")


def in_plain_words(block: Block, gram: list[str]) -> str:
    """What a feature counts."""
    if block.view == "typing":
        return ", ".join(_TYPED.get(sign) or _name(sign) for sign in gram)
    if block.family == "letters":
        return _letters("".join(gram))
    if family_of(block, gram) == "rhythm":
        return ", ".join(_run(symbol, len(list(run))) for symbol, run in groupby(gram))
    if len(gram) > 1:
        return _NO_SPACE.sub("", " ".join(_SLOTS.get(symbol, symbol) for symbol in gram))
    return gram[0] if gram[0][0].isalpha() else f"{_name(gram[0])} ({gram[0]})".removesuffix(" (0)")


def family_of(block: Block, gram: list[str]) -> str:
    """The family under which a feature is shown. A frame with no blank is the same as a pair."""
    is_plain = block.family in ("frames", "rhythm") and {BLANK, CAPITAL_BLANK}.isdisjoint(gram)
    return "pairs" if is_plain else block.family


def word_of(block: Block, gram: list[str]) -> str:
    """The word under which a feature can be looked up in its contexts, if it is one."""
    return gram[0] if block.family == "tokens" and gram[0][0].isalpha() else ""


def _name(sign: str) -> str:
    return _NAMES.get(sign) or unicodedata.name(sign[0], "control character").lower()


def _run(symbol: str, length: int) -> str:
    name = {BLANK: "word", CAPITAL_BLANK: "capitalized word"}.get(symbol) or _name(symbol)
    if length == 1:
        return name
    return f"{length} {name}s" if symbol in _SLOTS else f"{name} × {length}"


def _letters(run: str) -> str:
    core = _BETWEEN_UNSPACED.sub(r"\1", run.strip())
    if not any(map(str.isalpha, core)):
        return " then ".join(map(_name, core.replace(" ", ""))) + ", counted among the letters"
    if core != run.strip():
        return f"“{core}” in a row"
    if " " in core:
        return f"“{'…' * run[0].isalpha()}{core}{'…' * run[-1].isalpha()}” across words"
    opens, closes = run[0] == " ", run[-1] == " "
    place = "as a word" if opens and closes else "starting a word" if opens else "ending a word"
    return f"“{core}” {place if opens or closes else 'in a word'}"
