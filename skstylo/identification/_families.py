"""What is counted: the families of features, and the symbols that each sees in a token."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from skstylo.identification._reading import Tokens

FeatureSet = Literal["standard", "typed", "words"]

# Neither can be a token, since the scanner drops both.
BLANK, CAPITAL_BLANK = "_", "*"
N_COMMON = 200


@dataclass(frozen=True)
class Block:
    """The ``keep`` best n-grams of one ``order`` in one ``view`` of the tokens, and their ``weight``."""

    family: str
    view: str
    order: int
    keep: int
    weight: float = 1.0


_STANDARD = (
    Block("tokens", "lower case", 1, 8000, 1.35),
    Block("pairs", "lower case", 2, 5000),
    Block("pairs", "lower case", 3, 3000),
    Block("frames", "200 words", 2, 3000),
    Block("frames", "200 words", 3, 5000),
    Block("frames", "50 words", 4, 4000),
    Block("rhythm", "no words", 3, 500, 1.8),
    Block("rhythm", "no words", 6, 2000, 1.8),
    Block("letters", "letters", 3, 3000),
    Block("letters", "letters", 4, 6000),
    Block("letters", "lower letters", 5, 6000),
)
FEATURE_SETS: dict[str, tuple[Block, ...]] = {
    "standard": _STANDARD,
    "typed": (*_STANDARD, *(Block("typing", "typing", n, 200 * n, 2.0) for n in (1, 2, 3, 4))),
    "words": tuple(block for block in _STANDARD if block.family != "rhythm"),
}


def _frames(n_common: int) -> Callable[[Tokens, list[str]], list[Sequence[str]]]:
    def view(tokens: Tokens, common: list[str]) -> list[Sequence[str]]:
        kept = set(common[:n_common])
        return [
            (low if low in kept or not is_word else BLANK if low == form else CAPITAL_BLANK,)
            for form, low, is_word in zip(tokens.forms, tokens.lowered, tokens.is_word.tolist(), strict=True)
        ]

    return view


VIEWS: dict[str, Callable[[Tokens, list[str]], Sequence[Sequence[str]]]] = {
    "lower case": lambda tokens, _: [(form,) for form in tokens.lowered],
    "200 words": _frames(200),
    "50 words": _frames(50),
    "no words": _frames(0),
    "letters": lambda tokens, _: [form + " " for form in tokens.forms],
    "lower letters": lambda tokens, _: [form + " " for form in tokens.lowered],
    "typing": lambda tokens, _: tokens.shapes,
}
"""For each view, the symbols of each distinct token, given the commonest words."""

TABLE_WORDS = Block("tokens", "lower case", 1, 8000)
"""What the columns of a table are taken for."""
