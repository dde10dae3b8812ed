"""From pooled predictions to scores and confusion tables."""

import pandas as pd

_SETTING = ["delta", "mfw", "alpha", "scaling", "protocol"]


def score_predictions(predictions: pd.DataFrame) -> pd.DataFrame:
    """The accuracy and the balanced accuracy of each setting's pooled predictions.

    Balanced accuracy is the mean, over authors, of the share of their texts that were attributed to them.

    Parameters
    ----------
    predictions : DataFrame
        The result of :func:`pooled_predictions`, or some of its rows.

    Returns
    -------
    DataFrame
        As from :func:`evaluate_attribution`.

    Examples
    --------
    >>> from skstylo.evaluate import pooled_predictions
    >>> counts, authors = [[9, 1], [8, 2], [3, 7], [2, 8], [1, 9]], ["Abe", "Abe", "Abe", "Zed", "Zed"]
    >>> score_predictions(pooled_predictions(counts, authors, delta="burrows", mfw=2)).round(2)
         delta  mfw  alpha   scaling  protocol  accuracy  balanced_accuracy
    0  burrows    2    NaN  centered  held_out       0.8               0.83
    """
    _check_predictions(predictions)
    numbers = predictions.groupby(_SETTING, sort=False, dropna=False).ngroup().to_numpy()
    authors = predictions["author"].to_numpy()
    right = pd.Series(authors == predictions["predicted"].to_numpy())
    first = pd.Series(numbers).drop_duplicates()
    scores = predictions[_SETTING].iloc[first.index].reset_index(drop=True)
    recalls = right.groupby([numbers, authors]).mean()
    scores["accuracy"] = right.groupby(numbers).mean().loc[first].to_numpy()
    scores["balanced_accuracy"] = recalls.groupby(level=0).mean().loc[first].to_numpy()
    return scores


def confusion_table(predictions: pd.DataFrame) -> pd.DataFrame:
    """How many texts of each author went to each candidate, under one setting.

    Parameters
    ----------
    predictions : DataFrame
        The result of :func:`pooled_predictions`, or the rows of one of its settings.

    Returns
    -------
    DataFrame
        A row for each true author and a column for each predicted one, in the same sorted order.

    Examples
    --------
    >>> from skstylo.evaluate import pooled_predictions
    >>> counts, authors = [[9, 1], [8, 2], [3, 7], [2, 8], [1, 9]], ["Abe", "Abe", "Abe", "Zed", "Zed"]
    >>> confusion_table(pooled_predictions(counts, authors, delta="burrows", mfw=2))
    predicted  Abe  Zed
    author
    Abe          2    1
    Zed          0    2
    """
    _check_predictions(predictions)
    settings = predictions[_SETTING].drop_duplicates()
    if len(settings) > 1:
        first = settings.iloc[:1].dropna(axis=1).to_dict("records")[0]
        varying = [name for name in first if settings[name].nunique() > 1]
        choice = " and ".join(f"{name} == {first[name]!r}" for name in varying)
        raise ValueError(
            f"A confusion table is of one setting, but these predictions are of {len(settings)}. "
            f'Choose one, as with predictions.query("{choice}").'
        )
    table = pd.crosstab(predictions["author"].to_numpy(), predictions["predicted"].to_numpy())
    authors = table.index.union(table.columns)
    return table.reindex(index=authors.rename("author"), columns=authors.rename("predicted"), fill_value=0)


def _check_predictions(predictions: pd.DataFrame) -> None:
    needed = [*_SETTING, "author", "predicted"]
    if missing := [name for name in needed if name not in getattr(predictions, "columns", ())]:
        raise ValueError(f"The predictions lack {', '.join(missing)}. Pass the result of pooled_predictions.")
    if predictions.empty:
        raise ValueError("There are no predictions. Check the condition that chose the rows.")
