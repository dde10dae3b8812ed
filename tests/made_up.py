"""Made-up texts whose authors are known, for tests that must run without the real corpora."""

import itertools
import zlib

import numpy as np

AUTHORS = ["austen", "bronte", "collins", "dickens", "eliot", "forster", "gaskell", "hardy"]

_COMMON = "the and of to a i in he was that it her you his she with had as for not but upon while".split()  # noqa: SIM905
_SYLLABLES = [c + v for c in "bdklmnprst" for v in "aiu"]
WORDS = _COMMON + ["".join(pair) for pair in itertools.product(_SYLLABLES, repeat=2)][:577]


def _generator(*keys):
    return np.random.default_rng([zlib.crc32(key.encode()) for key in keys])


def made_up_text(author, title, n_words):
    """Words drawn from Zipf's law, bent by the author's habits and a little by the work's."""
    habits = _generator(author).normal(0, 0.45, len(WORDS))
    work = _generator(author, title)
    weights = np.exp(habits + work.normal(0, 0.15, len(WORDS))) / np.arange(3, len(WORDS) + 3)
    words = work.choice(WORDS, n_words, p=weights / weights.sum())
    return "\n".join(" ".join(words[i : i + 12]).capitalize() + "." for i in range(0, n_words, 12))
