"""Russian lemmas: the first parse of pymorphy3, made independent of the edition's typography."""

import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import Any

import regex

from skstylo._shared.parallel import run_tasks

_CYRILLIC = regex.compile(r"\p{Cyrillic}")
_STRESS = regex.compile(r"(?<=\p{Cyrillic}\p{M}*)[\u0300\u0301]")
_RUSSIAN = regex.compile(r"[а-яѣіѳѵ]+(?:-[а-яѣіѳѵ]+)*")
# Latin letters that scanners and typists put for Cyrillic ones. The accented ones stand for stress.
_TWINS = str.maketrans("aceopxyëáéóýàèòkmtbh", "асеорхуеаеоуаеокмтвн")
_WORDS_PER_TASK = 2000
# Starting worker processes costs about as much as analyzing this many words.
_WORTH_PROCESSES = 20_000

# Shared by all counters of a process, so that the folds of a cross-validation analyze no word twice.
_known: dict[str, str] = {}
_MOST_KNOWN = 1_000_000


def plain(word: str) -> str:
    """Drop the stress marks of a Cyrillic word, and write е for ё."""
    if not _CYRILLIC.search(word):
        return word
    apart = unicodedata.normalize("NFD", word)
    if "\u0300" in apart or "\u0301" in apart:
        word = unicodedata.normalize("NFC", _STRESS.sub("", apart))
    return word.replace("ё", "е").replace("Ё", "Е")


def lemmas(words: Sequence[str], n_jobs: int | None) -> list[str]:
    """The lemma of each Russian word, in the word's case. Other words stay as they are."""
    # Editions differ in whether they print ё, so it must not choose the parse: всё and все count alike.
    spellings = {word: plain(word).lower() for word in dict.fromkeys(words) if _CYRILLIC.search(word)}
    found = {spelling: _known.get(spelling, "") for spelling in spellings.values()}
    new = [spelling for spelling, lemma in found.items() if not lemma]
    if new:
        batches = [new[start : start + _WORDS_PER_TASK] for start in range(0, len(new), _WORDS_PER_TASK)]
        results = run_tasks(
            _analyze,
            ((batch,) for batch in batches),
            n_jobs=n_jobs if len(new) >= _WORTH_PROCESSES else 1,
            description="Lemmatizing",
            total=len(batches),
            prefer="processes",
        )
        for batch, result in zip(batches, results, strict=True):
            found.update(zip(batch, result, strict=True))
        if len(_known) > _MOST_KNOWN:
            _known.clear()
        _known.update(found)
    return [_in_case_of(word, found[spellings[word]]) if word in spellings else word for word in words]


def is_disguised(word: str) -> bool:
    """Whether a word is a Russian one with Latin look-alikes in it, which lemmatizing repairs."""
    repaired = plain(word).lower().translate(_TWINS)
    return bool(_RUSSIAN.fullmatch(repaired)) and _analyzer().word_is_known(repaired)


def _analyze(words: list[str]) -> list[str]:
    return [_lemma(word) for word in words]


def _lemma(word: str) -> str:
    if not _RUSSIAN.fullmatch(word):
        # pymorphy3 would guess a Russian ending for anything, and raises on letters that have no name.
        if not is_disguised(word):
            return word
        word = word.translate(_TWINS)
    return _analyzer().parse(word)[0].normal_form.replace("ё", "е")


def _in_case_of(word: str, lemma: str) -> str:
    if len(word) > 1 and word.isupper():
        return lemma.upper()
    return lemma.capitalize() if word[0].isupper() else lemma


@cache
def _analyzer() -> Any:
    import pymorphy3

    return pymorphy3.MorphAnalyzer(lang="ru")
