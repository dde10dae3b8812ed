"""Give tables that were counted apart the same columns."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from skstylo._shared.notes import warn
from skstylo._shared.phrases import plural, some
from skstylo._shared.wordlist import UNSEEN
from skstylo.exceptions import InputError
from skstylo.io.tables._counts import MOST_FOR_PROPORTIONS, lacks_rare_tokens
from skstylo.io.tables._respell import spelt_alike

_COUNT_ALIKE = (
    "Count both with the same options and word list, or save all counts with `skstylo count --counts`."
)


def match_tables(known: pd.DataFrame, unknown: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Give a table of unknown texts the columns of a table of known ones, matching them by token.

    Two tables of counts stay counts. Tokens that only the unknown texts have go into a last column,
    ``"<unseen>"``, so that every row keeps its total. Otherwise both become proportions, in the known table's
    word-list order.

    A token that the unknown table lacks counts as zero only if that table covers its texts whole. If it was
    cut to a word list, the token's frequency is not known, and it is left out of both tables with a warning.

    Parameters
    ----------
    known, unknown : DataFrame
        A row for each text and a column for each token, as in ``Corpus.table``.

    Returns
    -------
    known, unknown : DataFrame
        The same rows, with the same columns in both.

    Raises
    ------
    InputError
        If the tables have too few tokens in common to be compared.

    Examples
    --------
    >>> known = pd.DataFrame({"the": [5, 4], "of": [1, 2]}, index=["a", "b"])
    >>> unknown = pd.DataFrame({"owl": [1], "of": [3], "the": [6]}, index=["x"])
    >>> match_tables(known, unknown)[1]
       the  of  <unseen>
    x    6   3         1
    """
    known, unknown = spelt_alike(_checked(known, "known"), _checked(unknown, "unknown"))
    tokens = known.columns[known.columns != UNSEEN]
    present = tokens.isin(unknown.columns)
    if not present.any():
        raise InputError(
            f"The known table ({some(list(tokens), 3)}) and the unknown one "
            f"({some(list(unknown.columns), 3)}) have no token in common. {_COUNT_ALIKE}"
        )
    if _has_capitals(known) != _has_capitals(unknown) and min(known.shape[1], unknown.shape[1]) >= 100:
        warn(f"One table keeps capital letters and the other does not, so words differ. {_COUNT_ALIKE}")
    missing = tokens[~present & known[tokens].to_numpy().any(axis=0)]
    cut = len(missing) > 0 and not _is_whole(unknown)
    if len(missing) and not cut and _are_counts(unknown) and not (unknown.to_numpy() == 1).any():
        warn(
            f"The unknown table lacks {some(list(map(repr, missing)), 5)}, taken as not occurring. "
            "That is wrong if the table holds only some of its texts' tokens."
        )
    if _are_counts(known) and _are_counts(unknown) and not cut:
        return _with_unseen(known, tokens), _with_unseen(unknown, tokens)
    if _are_counts(known):
        totals = known[tokens].to_numpy().sum(axis=0)
        tokens = tokens[np.argsort(-totals, kind="stable")[: np.count_nonzero(totals)]]
    if cut:
        tokens = _shared(tokens, unknown.columns)
    return _proportions(known)[tokens], _proportions(unknown).reindex(columns=tokens, fill_value=0.0)


def stack_tables(tables: Sequence[pd.DataFrame], sources: Sequence[object]) -> pd.DataFrame:
    """One table from several, if no value has to be made up."""
    tokens = pd.Index(list(dict.fromkeys(token for table in tables for token in table.columns)))
    for table, source in zip(tables, sources, strict=True):
        if table.shape[1] < len(tokens) and not _is_whole(table):
            raise InputError(
                f"{source} lacks tokens that the other tables have, and seems to be cut to a word list, so "
                f"their frequencies are not known. {_COUNT_ALIKE}"
            )
    if all(map(_are_counts, tables)):
        return pd.concat([table.reindex(columns=tokens, fill_value=0) for table in tables])
    # Frequencies are taken in word-list order, which only a table of frequencies gives.
    order = next(table.columns for table in tables if not _are_counts(table))
    tokens = order.append(tokens.difference(order, sort=False))
    return pd.concat([_proportions(table).reindex(columns=tokens, fill_value=0.0) for table in tables])


def _checked(table: pd.DataFrame, role: str) -> pd.DataFrame:
    if not isinstance(table, pd.DataFrame):
        raise InputError(
            f"The {role} table must be a DataFrame, such as Corpus.table; got {type(table).__name__}."
        )
    if table.columns.has_duplicates:
        repeated = table.columns[table.columns.duplicated()][0]
        raise InputError(f"The {role} table has the token {repeated!r} twice. Add the two columns up.")
    numeric = not table.empty and all(dtype.kind in "iuf" for dtype in set(table.dtypes))
    values = table.to_numpy(dtype=np.float64, na_value=np.nan) if numeric else np.array(np.nan)
    if not (np.isfinite(values) & (values >= 0)).all():
        raise InputError(f"The {role} table must hold counts or frequencies only, with no gaps or negatives.")
    whole = (values == np.rint(values)).all()
    return pd.DataFrame(
        values.astype(np.int64) if whole else values, index=table.index, columns=table.columns
    )


def _are_counts(table: pd.DataFrame) -> bool:
    return table.dtypes.iloc[0].kind == "i"


def _has_capitals(table: pd.DataFrame) -> bool:
    return any(str(token) != str(token).lower() for token in table.columns)


def _proportions(table: pd.DataFrame) -> pd.DataFrame:
    sums = table.to_numpy().sum(axis=1, keepdims=True)
    whole = np.maximum(sums, 1) if _are_counts(table) else 100 if sums.max() > MOST_FOR_PROPORTIONS else 1
    return pd.DataFrame(table.to_numpy() / whole, index=table.index, columns=table.columns)


def _is_whole(table: pd.DataFrame) -> bool:
    """Whether the table lists every token of its texts."""
    if UNSEEN in table.columns and table[UNSEEN].any():
        return False
    if _are_counts(table):
        return not lacks_rare_tokens(table.to_numpy())
    return bool(np.allclose(_proportions(table).to_numpy().sum(axis=1), 1, rtol=0, atol=1e-7))


def _with_unseen(counts: pd.DataFrame, tokens: pd.Index) -> pd.DataFrame:
    listed = counts.reindex(columns=tokens, fill_value=0).to_numpy()
    values = np.column_stack([listed, counts.to_numpy().sum(axis=1) - listed.sum(axis=1)])
    return pd.DataFrame(values, index=counts.index, columns=[*tokens, UNSEEN])


def _shared(tokens: pd.Index, others: pd.Index) -> pd.Index:
    present = tokens.isin(others)
    first = int(np.argmin(present))
    lacking = (
        f"The unknown table is cut to a word list that lacks {plural(int((~present).sum()), 'token')} of the "
        f"known one, from number {first + 1:,} on ({some(list(map(repr, tokens[~present])), 5)})."
    )
    if 2 * present[: len(others)].sum() < min(len(tokens), len(others)):
        raise InputError(f"{lacking} Too few are left to compare. {_COUNT_ALIKE}")
    advice = f" With mfw up to {first:,} this changes nothing." if first else ""
    warn(f"{lacking} They are left out of both tables.{advice} {_COUNT_ALIKE}")
    return tokens[present]
