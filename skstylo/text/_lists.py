"""The lists of tokens that users give: ``vocabulary`` and ``exclude``."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np
from scipy import sparse

from skstylo._shared.letters import LETTER_APOSTROPHE, folds
from skstylo._shared.notes import warn
from skstylo._shared.phrases import some
from skstylo.text._rules import TokenRules
from skstylo.text._vocabulary import Vocabulary


def listed_tokens(entries: object, name: str, rules: TokenRules) -> list[Sequence[str]]:
    """The distinct tokens of a user's list, each as its units."""
    if isinstance(entries, str | bytes | Iterator) or not isinstance(entries, Collection):
        raise TypeError(f"{name} must be a list of tokens, such as ['the', 'of']; got {entries!r}.")
    for entry in entries:
        if not isinstance(entry, str):
            raise TypeError(
                f"{name} must hold strings, but holds {entry!r}. If pandas read the list, pass it "
                "keep_default_na=False, or words such as 'null' are lost."
            )
    return list(dict.fromkeys(token for entry in entries for token in _tokens_of(entry, rules)))


def _tokens_of(entry: str, rules: TokenRules) -> list[Sequence[str]]:
    """Release 0.1 took tatweels and one apostrophe for letters, so its entries may not be one token."""
    token, tokenizer = rules.respell(entry), rules.tokenizer
    if folds().keys().isdisjoint(entry):
        return [token]
    if LETTER_APOSTROPHE in entry:
        token = rules.as_counted(token)
    if tokenizer.low <= len(token) <= tokenizer.high:
        return [token] if all(token) else []
    return [token[start : start + tokenizer.high] for start in range(len(token) - tokenizer.high + 1)]


def excluded_columns(excluded: list[Sequence[str]], everything: Vocabulary, rules: TokenRules) -> list[int]:
    """The columns of the excluded tokens, with a warning of the entries that miss their mark."""
    columns, never, inflected = [], [], []
    for token in excluded:
        if found := everything.find_tokens([token]):
            columns += found
        elif token and all(token):
            name, words = rules.separator.join(token), rules.as_counted(token)
            if not rules.tokenizer.low <= len(token) <= rules.tokenizer.high:
                never.append(repr(name))
            elif words != token:
                if any((word,) not in excluded for word in words):
                    never.append(f"{name!r} (read as {' '.join(words)!r})")
            elif rules.lemmatizes:
                lemma = tuple(rules.units(token, None))
                if lemma not in excluded and everything.find_tokens([lemma]):
                    inflected.append(f"{' '.join(lemma)!r} for {name!r}")
    if never:
        warn(
            f"These entries of exclude (--exclude) are never counted as one token, so they exclude nothing: "
            f"{some(never)}. List the tokens as they are counted. To keep don't as one word, pass "
            "token_pattern='contractions' (--token-pattern contractions)."
        )
    if inflected:
        warn(f"With lemmatize (--lemmatize), exclude must hold lemmas. Write {some(inflected)}.")
    if len(columns) == everything.size:
        raise ValueError("exclude holds every token of the texts. Shorten it.")
    return sorted(columns)


def warn_of_absent(tokens: list[Sequence[str]], counts: sparse.csr_matrix, rules: TokenRules) -> None:
    absent = np.flatnonzero(np.asarray(counts.sum(axis=0))[0, :-1] == 0)
    if len(absent) == 0:
        return
    names = [repr(rules.separator.join(tokens[column])) for column in absent]
    hints = ["Compare their spelling with that of the counted tokens"]
    if not rules.tokenizer.lowercase:
        hints.append("with lowercase=False (--keep-case), case matters")
    if rules.lemmatizes:
        hints.append("with lemmatize (--lemmatize), the list must hold lemmas")
    warn(
        f"No text holds {len(absent):,} of the {len(tokens):,} tokens of vocabulary, so their columns are "
        f"zero: {some(names)}. {'; '.join(hints)}."
    )
