"""Match two tables by token."""

import pandas as pd

from skstylo._shared.wordlist import UNSEEN
from skstylo.exceptions import InputError


def match_tables(known: pd.DataFrame, unknown: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Give two tables the same columns."""
    if all((t.to_numpy() % 1 == 0).all() for t in (known, unknown)):
        matched = unknown.reindex(columns=known.columns, fill_value=0)
        rest = unknown.sum(axis=1) - matched.sum(axis=1)
        return known.assign(**{UNSEEN: 0}), matched.assign(**{UNSEEN: rest})
    if not known.columns.isin(unknown.columns).all():
        raise InputError("The unknown table lacks tokens of the known one. Count both with one word list.")
    return known, unknown[known.columns]
