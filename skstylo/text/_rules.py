"""Turn the distinct forms found in texts into the units that are counted."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from skstylo._shared.normalize import normalize
from skstylo._shared.phrases import plural
from skstylo._shared.progress import track
from skstylo.text import _russian
from skstylo.text._replacements import Replacements
from skstylo.text._scanner import as_strings
from skstylo.text._tokenizer import Tokenizer

_BLANK = re.compile(r"[\s\x00-\x20]")


class TokenRules:
    """Normalizes and lemmatizes. It stays in the calling process, so that each word is analyzed once."""

    def __init__(self, counter: Any) -> None:
        self.tokenizer = Tokenizer.of(counter)
        self.separator = "" if self.tokenizer.chars else " "
        self.lemmatizes = counter.lemmatize is not None
        self.russian = isinstance(counter.lemmatize, str) and counter.lemmatize == "ru"
        self._lemmatize: Callable[[str], str] | None = None
        self._lemmas: dict[str, str] = {}
        if callable(counter.lemmatize):
            self._lemmatize = counter.lemmatize
        elif self.lemmatizes and not self.russian:
            raise ValueError(
                "lemmatize (--lemmatize) must be 'ru', None, or for another language a function from a word "
                f"to its lemma; got {counter.lemmatize!r}."
            )
        if self.tokenizer.chars and self.lemmatizes:
            raise ValueError(
                "Characters have no lemmas. Leave out lemmatize (--lemmatize) or analyzer='char' (--chars)."
            )

    @property
    def only_lowers(self) -> bool:
        """Whether a unit is just a word of the built-in rule in lower case."""
        tokenizer = self.tokenizer
        return tokenizer.lowercase and not (tokenizer.chars or tokenizer.pattern or self.lemmatizes)

    def units(self, forms: Sequence[str], n_jobs: int | None) -> list[str]:
        """The word, lemma or character that each form is counted as."""
        tokenizer = self.tokenizer
        if tokenizer.chars:
            return list(forms)
        words = list(forms)
        if tokenizer.pattern is None and words:
            words = normalize(" ".join(words), tokenizer.lowercase).split(" ")
        elif tokenizer.pattern is not None:
            words = list(map(_one_apostrophe, words))
        if self.russian:
            words = _russian.lemmas(words, n_jobs)
        elif self._lemmatize is not None:
            new = [word for word in dict.fromkeys(words) if word not in self._lemmas]
            for word in track(new, "Lemmatizing", len(new)) if new else ():
                self._lemmas[word] = self._check_lemma(word, self._lemmatize(word))
            words = [self._lemmas[word] for word in words]
        if tokenizer.high > 1 and (tokenizer.pattern is not None or self._lemmatize is not None):
            # A space inside a word would give two different n-grams one name.
            words = [_BLANK.sub("_", word) for word in words]
        return words

    def respell(self, token: str) -> Sequence[str]:
        """The units of a token that the user typed, normalized as the text is but not lemmatized."""
        token = normalize(token, self.tokenizer.lowercase)
        if self.tokenizer.chars:
            return tuple(re.sub(r"\s+", " ", token))
        token = _one_apostrophe(token)
        # Only a user's pattern or lemmatizer can make a single word that holds a space.
        spaced = self.tokenizer.pattern is not None or self._lemmatize is not None
        words = [token] if spaced and self.tokenizer.high == 1 else token.split()
        return tuple(map(_russian.plain, words) if self.russian else words)

    def split(self, names: Iterable[str]) -> list[Sequence[str]]:
        """The units of tokens that are already spelt as they are counted."""
        if self.tokenizer.chars:
            return [tuple(name) for name in names]
        return [tuple(name.split(" ")) if self.tokenizer.high > 1 else (name,) for name in names]

    def as_counted(self, token: Sequence[str]) -> Sequence[str]:
        """The words into which the units of a typed token would be cut, if they stood in a text."""
        if self.tokenizer.chars or self._lemmatize is not None:
            return token
        forms, numbers = replace(self.tokenizer, replacements=Replacements()).words(" ".join(token))
        words = [_one_apostrophe(normalize(form, self.tokenizer.lowercase)) for form in as_strings(forms)]
        return tuple(words[number] for number in numbers)

    def check_length(self, token: Sequence[str], where: str, remedy: str = "") -> None:
        """Refuse a token that the counter could not count in any text."""
        low, high = self.tokenizer.low, self.tokenizer.high
        if not low <= len(token) <= high:
            unit = "character" if self.tokenizer.chars else "word"
            raise ValueError(
                f"{where} {self.separator.join(token)!r} has {plural(len(token), unit)}, "
                f"but the tokens counted have {low}{f' to {high}' * (high > low)}. "
                + (remedy or "Change it, or change ngram_range (--ngrams).")
            )

    def _check_lemma(self, word: str, lemma: object) -> str:
        if not isinstance(lemma, str) or not (spelt := normalize(lemma, self.tokenizer.lowercase).strip()):
            raise ValueError(
                f"lemmatize must return a string that is not empty, but gave {lemma!r} for {word!r}. "
                "Return the word itself where it has no lemma."
            )
        return spelt


def _one_apostrophe(word: str) -> str:
    """Write each apostrophe of a word as ``'``. One that is a token alone may be a quotation mark."""
    return word.replace("’", "'") if len(word) > 1 else word
