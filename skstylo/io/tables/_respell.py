"""Spell the tokens of an older table as texts are counted now, so that the two can be matched."""

import numpy as np
import pandas as pd

from skstylo._shared.letters import LETTER_APOSTROPHE, folds
from skstylo._shared.normalize import normalize


def spelt_alike(known: pd.DataFrame, unknown: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """If only one table has ``ſo``, add that column to its ``so``; and likewise for ``don’t`` and ``don't``.

    Tables from release 0.1 and from other tools have such tokens. Two that both do are left as they are.
    """
    return _respelt(known, unknown), _respelt(unknown, known)


def _respelt(table: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    names, others = list(map(str, table.columns)), "\n".join(map(str, other.columns))
    signs = folds().keys() & set("".join(names)) if folds().keys().isdisjoint(others) else set()
    # Character n-grams keep their apostrophes as they are, and some of them end in a space.
    are_words = not any(name.endswith(" ") for name in names)
    joins = are_words and "'" in others and "’" not in others.replace("\n’\n", "")
    if joins and any("’" in name and len(name) > 1 for name in names):
        signs.add("’")
    if not signs:
        return table
    columns, tokens = [], []
    for column, name in enumerate(names):
        spelt = [table.columns[column]]
        if not signs.isdisjoint(name):
            plain = normalize(name, False)
            if joins and len(plain) > 1:
                spelt = [plain.replace("’", "'")]
            elif are_words and LETTER_APOSTROPHE in name and " " not in name:
                spelt = plain.replace("’", " ").split()
            else:
                spelt = [plain] if plain else []
        columns += [column] * len(spelt)
        tokens += spelt
    return table.iloc[:, columns].T.groupby(np.array(tokens, dtype=object), sort=False).sum().T
