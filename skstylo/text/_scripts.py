"""Warn of texts whose script or spelling makes a count of words misleading."""

from collections.abc import Iterable, Sequence

import numpy as np
import regex
from numpy.typing import NDArray

from skstylo.text import _russian
from skstylo.text._inputs import Texts, listing, warn
from skstylo.text._speller import Speller

_UNSPACED = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}].{3}")
_MIXED = regex.compile(r"\p{Cyrillic}\p{M}*\p{Latin}|\p{Latin}\p{M}*\p{Cyrillic}")
_OLD = regex.compile(r"(?i)[ѣѳѵ]|ъ$")
_CYRILLIC = regex.compile(r"\p{Cyrillic}")

# Each trouble, with the share of a text's words from which it is more than a quotation or a misprint.
_TROUBLES = (
    (
        0.3,
        "Japanese, Chinese and Thai put no spaces between words, so whole phrases are counted as words in "
        "{texts}, such as {example!r}. Count character n-grams with analyzer='char', ngram_range=(1, 2) "
        "(--chars --ngrams 1-2), or segment the texts first.",
    ),
    (
        0.005,
        "Words in {texts} have mixed scripts, Latin and Cyrillic, such as {example!r}, and are counted "
        "apart from their look-alikes. Correct the texts; lemmatize='ru' (--lemmatize ru) repairs only the "
        "Russian words that its dictionary knows.",
    ),
    (
        0.02,
        "lemmatize='ru' (--lemmatize ru) knows modern Russian only, but pre-1918 spelling is used in "
        "{texts}, such as {example!r}, so many lemmas are wrong. Modernize the spelling, or count all the "
        "texts in one spelling without lemmatize.",
    ),
    (
        0.9,
        "lemmatize='ru' (--lemmatize ru) changes only Russian words, and there are few or none in {texts}. "
        "Leave it out, or pass a function from a word to its lemma.",
    ),
)


class ScriptCheck:
    """Collects the troubled texts, to give one warning for each kind of trouble."""

    def __init__(self, speller: Speller) -> None:
        self._speller = speller
        self._n_texts = 0
        self._troubled: list[dict[int, str]] = [{} for _ in _TROUBLES]

    def add(self, forms: Sequence[str], texts: Iterable[tuple[NDArray, NDArray]]) -> None:
        """Look at the next texts, each given as places in ``forms`` and their counts."""
        if self._speller.tokenizer.chars:
            return
        flags = np.fromiter(map(self._flags, forms), dtype=np.uint8)
        for places, counts in texts:
            own = flags[places]
            for kind, (share, _) in enumerate(_TROUBLES):
                hits = np.flatnonzero(own & (1 << kind))
                if counts[hits].sum() > share * counts.sum():
                    self._troubled[kind][self._n_texts] = forms[places[hits[counts[hits].argmax()]]]
            self._n_texts += 1

    def report(self, texts: Texts) -> None:
        """Give the warnings."""
        for troubled, (_, message) in zip(self._troubled, _TROUBLES, strict=True):
            if troubled:
                labels = listing([texts.label(index) for index in troubled])
                warn(message.format(texts=labels, example=next(iter(troubled.values()))[:20]))

    def _flags(self, form: str) -> int:
        """One bit for each of the troubles, in their order."""
        russian = self._speller.russian
        if form.isascii():
            return russian << 3
        unspaced = bool(_UNSPACED.search(form))
        mixed = bool(_MIXED.search(form)) and not (russian and _russian.is_disguised(form))
        old = russian and bool(_OLD.search(form))
        foreign = russian and not _CYRILLIC.search(form)
        return unspaced | mixed << 1 | old << 2 | foreign << 3
