"""Warn of texts whose script, spelling or markup makes a count of words misleading."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import regex
from numpy.typing import NDArray

from skstylo._shared.normalize import flags_in
from skstylo._shared.notes import warn
from skstylo.text import _russian
from skstylo.text._inputs import Texts
from skstylo.text._markup import Markup, find_markup
from skstylo.text._patterns import NAMED_PATTERNS
from skstylo.text._rules import TokenRules

# Runs too long to be one word, so that a text which the user has segmented passes.
_PHRASE = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}].{2}|[\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}].{11}")
_ALPHABETS = [regex.compile(rf"\p{{{script}}}") for script in ("Cyrillic", "Latin", "Greek")]
# Most words have letters of only one of the first two kinds, which is quicker to see than their scripts.
_LATIN, _RUSSIAN, _OTHER = 1, 2, 4
_KINDS = np.full(ord("ё") + 2, _OTHER, dtype=np.uint8)
_KINDS[:0x80] = _KINDS[ord("À") : ord("ɏ") + 1] = _LATIN
_KINDS[[code for code in (*range(ord("А"), ord("я") + 1), *map(ord, "Ёё")) if chr(code) not in "Ъъ"]] = (
    _RUSSIAN
)
_OLD_SPELLING = regex.compile(r"(?i)[ѣѳѵ]|ъ$")

PHRASES, MIXED, OLD, NOT_RUSSIAN = 1, 2, 4, 8
# The share of a text's words above which a trouble is more than a quotation or a misprint.
_SHARES = {PHRASES: 0.3, MIXED: 0.005, OLD: 0.02, NOT_RUSSIAN: 0.9}
_MESSAGES = {
    PHRASES: (
        "Whole phrases, such as {example!r}, are counted as words in {texts}, because the script puts no "
        "spaces between words. Count character n-grams with analyzer='char', ngram_range=(1, 2) "
        "(--chars --ngrams 1-2), or segment the texts first."
    ),
    MIXED: (
        "Words with mixed scripts (Latin, Cyrillic, Greek), such as {example!r}, are common in {texts}, and "
        "are counted apart from the words that they look like. Correct the texts. For a Delta on Russian, "
        "lemmatize='ru' (--lemmatize ru) repairs those that its dictionary knows."
    ),
    OLD: (
        "Words in pre-1918 spelling, such as {example!r}, are common in {texts}. They are counted apart from "
        "their modern forms, and lemmatize='ru' (--lemmatize ru) gets their lemmas wrong. Modernize the "
        "spelling, or compare only texts in one spelling and without lemmatizing."
    ),
    NOT_RUSSIAN: (
        "lemmatize='ru' (--lemmatize ru) changes only Russian words, and there are few or none in {texts}. "
        "Leave it out, or pass a function from a word to its lemma."
    ),
}


class ScriptCheck:
    """Collects the troubled texts, to give one warning for each kind of trouble."""

    def __init__(self, rules: TokenRules) -> None:
        self._rules = rules
        self._n_texts = 0
        # For each trouble, an example from each text that has it.
        self._examples: dict[int, dict[int, str]] = {trouble: {} for trouble in _SHARES}
        self._markup: dict[Markup, dict[int, str]] = {}

    def watch(self, texts: Texts) -> Iterator[str]:
        """Pass the texts on, looking for markup. A pattern of the user's own may be meant to count it."""
        tokenizer = self._rules.tokenizer
        for index, text in enumerate(texts):
            if tokenizer.pattern is None or tokenizer.pattern in NAMED_PATTERNS:
                for kind, example in find_markup(text, tokenizer.replacements):
                    self._markup.setdefault(kind, {})[index] = example
            yield text

    def add(self, forms: Sequence[str], texts: Iterable[tuple[NDArray, NDArray]]) -> None:
        """Look at the next texts, each given as places in ``forms`` and their counts."""
        if self._rules.tokenizer.chars:
            return
        kinds = flags_in(forms, _KINDS)
        troubles = np.where(kinds == _LATIN, NOT_RUSSIAN * self._rules.russian, 0).astype(np.uint8)
        for place in np.flatnonzero(kinds > _RUSSIAN).tolist():
            troubles[place] = self._troubles(forms[place])
        for places, counts in texts:
            own = troubles[places]
            for trouble, share in _SHARES.items():
                hits = np.flatnonzero(own & trouble)
                if counts[hits].sum() > share * counts.sum():
                    self._examples[trouble][self._n_texts] = forms[places[hits[counts[hits].argmax()]]]
            self._n_texts += 1

    def report(self, texts: Texts) -> None:
        """Give the warnings."""
        for trouble, examples in self._examples.items():
            # Texts that are all in the old spelling compare well, unless they are lemmatized.
            harmless = trouble == OLD and len(examples) == self._n_texts and not self._rules.russian
            if examples and not harmless:
                labels = texts.labels(examples)
                warn(_MESSAGES[trouble].format(texts=labels, example=next(iter(examples.values()))[:20]))
        for kind, examples in self._markup.items():
            warn(
                f"{kind.name}, such as {next(iter(examples.values()))[:40]!r}, are counted as words in "
                f"{texts.labels(examples)}. {kind.remedy.format(line=f'/{kind.pattern}/<TAB>')}"
            )

    def _troubles(self, form: str) -> int:
        russian = self._rules.russian
        cyrillic, latin, greek = (alphabet.search(form) is not None for alphabet in _ALPHABETS)
        mixed = cyrillic + latin + greek > 1 and not (russian and _russian.is_disguised(form))
        if cyrillic:
            return MIXED * mixed | OLD * bool(_OLD_SPELLING.search(form))
        return MIXED * mixed | PHRASES * bool(_PHRASE.search(form)) | NOT_RUSSIAN * russian
