"""Figures 6, 7 and B1: the tokens that separate Dostoevsky from Tolstoy."""

from typing import Any

import pandas as pd

from paper.inputs import DOSTOEVSKY, TOLSTOY, Inputs, MissingInput
from paper.report import Report
from skstylo import ContributionExplainer, Explanation, FrequencyVectorizer, load_corpus, plot

_PAIR, _NAMES = (DOSTOEVSKY, TOLSTOY), ("Dostoevsky", "Tolstoy")
_TOP, _N_NGRAMS = 30, 20_000
_SETTINGS: dict[str, dict[str, Any]] = {
    "Burrows": {"delta": "burrows"},
    "Cosine": {"delta": "cosine"},
    "Jensen-Shannon": {"delta": "jensen_shannon"},
    "Rank turbulence, α = 1": {"delta": "rank_turbulence", "alpha": 1, "scaling": "uncentered"},
}
_ALPHAS = (1 / 12, 2 / 12, 3 / 12, 4 / 12, 5 / 12, 6 / 12, 8 / 12, 1, 2, 5)
# The panels of Pronin and Kazartsev's Figure 6, model-transcribed from the picture in their repository.
_PUBLISHED = {
    "Burrows": """
        давеча давешний покамест впрочем чрезвычайный предчувствовать беспрерывно исступление шопотом
        единственно наконец мигом нынче заклад потеряться засучить сам воротиться ввязаться испытывать
        притворяться особенность дескать даже выражение например капельку нарочно исключая притворство""",
    "Cosine": """
        наконец впрочем давеча например сам потеряться испытывать даже засучить мигом изумление середина
        особенность разом сегодня хоть нынче идея виднеться давешний пожалуй живо почти если заранее
        припомнить до звук конечно заклад""",
    "Jensen-Shannon": """
        давеча давешний заклад потеряться беспрерывно шопотом засучить капельку мигом володя чт покамест
        ввязаться поминутно соната филиппович следственно дескать исступление чрезвычайный единственно жилец
        меньшой слезинка нынче обидчивый разрешиться впрочем нехлюдов предуведомить""",
    "Rank turbulence, α = 1": """
        и как на что сам всё к знать быть другой до давеча тот весь вдруг не делать теперь он же который
        предчувствовать сказать впрочем удерживаться только даже из когда нарочно""",
}
# pymorphy3's prepositions, conjunctions, particles, pronouns and pronominal adjectives.
_FUNCTION_TAGS = {"PREP", "CONJ", "PRCL", "NPRO", "Apro"}
_ORANGE, _BLUE = "#D55E00", "#0072B2"


def figures_6_and_b1(inputs: Inputs, report: Report) -> None:
    """Word shifts of lemmas under four Deltas, and under rank turbulence across alpha."""
    corpus = inputs.russian
    charts = four_deltas(corpus.table, corpus.authors)
    check_tokens(charts, corpus.table.columns, report)
    _draw(charts, report, "6", "lemmas", corpus.table)

    explainer = ContributionExplainer("rank_turbulence", mfw=None, scaling="uncentered")
    by_alpha = explainer.fit(corpus.table, corpus.authors).explain_alphas(*_PAIR, _ALPHAS, sides=_NAMES)
    report.show(f"Figure B1: the top {_TOP} at each alpha", _composition(by_alpha, charts["Burrows"]))
    _draw(by_alpha, report, "B1", "lemmas, by rank turbulence on uncentered z-scores", corpus.table)


def figure_7(inputs: Inputs, report: Report) -> None:
    """Word shifts of 3- to 5-grams of lemmas, from the authors' table or else from raw texts."""
    try:
        corpus = load_corpus(inputs.find("TfMatrixRU_3-5gram.json"))
        table = corpus.table
    except MissingInput as error:
        corpus = load_corpus(inputs.find("russian", f"The paper's table will do as well, but {error}"))
        print(f"Counting {len(corpus)} raw texts in place of the paper's table, so the tokens will differ.")
        counter = FrequencyVectorizer(_N_NGRAMS, lemmatize="ru", ngram_range=(3, 5), n_jobs=inputs.n_jobs)
        table = counter.set_output(transform="pandas").fit_transform(corpus.texts)
    charts = four_deltas(table, corpus.authors)
    tops = pd.DataFrame({title: chart.top(10)["token"].tolist() for title, chart in charts.items()})
    report.show("Figure 7: the top 10 tokens (published only as a picture)", tops)
    _draw(charts, report, "7", "3- to 5-grams of lemmas", table)


def four_deltas(table: pd.DataFrame, authors: Any, mfw: int | None = None) -> dict[str, Explanation]:
    """The panels of Figures 6 and 7."""
    return {
        title: ContributionExplainer(mfw=mfw, **settings).fit(table, authors).explain(*_PAIR, sides=_NAMES)
        for title, settings in _SETTINGS.items()
    }


def check_tokens(charts: dict[str, Explanation], lemmas: pd.Index, report: Report) -> None:
    """Each published token of Figure 6 that the table has must be in our panel."""
    for title, chart in charts.items():
        published = _PUBLISHED[title].split()
        counted = [token for token in published if token in lemmas]
        missed = [token for token in counted if token not in _top(chart)]
        # A table that has few of the tokens would otherwise pass with nothing to show.
        report.check(
            not missed and len(counted) > len(published) / 2,
            f"Figure 6, {title}: our top {_TOP} holds {len(counted) - len(missed)} of the {len(counted)} "
            f"published tokens that the table has{', and lacks ' * bool(missed)}{' '.join(missed)}",
        )


def _top(chart: Explanation) -> set[str]:
    return set(chart.top(_TOP)["token"])


def _composition(charts: dict[str, Explanation], burrows: Explanation) -> pd.DataFrame:
    """What kind of lemmas lead each chart, and how much of the distance they carry."""
    from pymorphy3 import MorphAnalyzer

    parse = MorphAnalyzer().parse
    rows = [
        (
            title,
            sum(bool(parse(lemma)[0].tag.grammemes & _FUNCTION_TAGS) for lemma in _top(chart)),
            len(_top(chart) & _top(burrows)),
            chart.top(_TOP)["contribution"].sum() / chart.distance,
        )
        for title, chart in charts.items()
    ]
    return pd.DataFrame(rows, columns=["alpha", "function words", "also in Burrows's", "share of distance"])


def _draw(
    charts: dict[str, Explanation], report: Report, number: str, unit: str, table: pd.DataFrame
) -> None:
    """Two rows of charts, with Dostoevsky in orange on the left."""
    import matplotlib.pyplot as plt

    n_texts, n_tokens = table.shape
    n_columns = len(charts) // 2
    figure, panels = plt.subplots(2, n_columns, figsize=(max(14, 4.2 * n_columns), 13), layout="constrained")
    figure.suptitle(f"Figure {number}. {n_tokens:,} {unit}, scaled over {n_texts} works.")
    plot.word_shifts(charts, top=_TOP, shared=False, colors=(_ORANGE, _BLUE), caption=False, ax=panels)
    report.save_figure(panels, f"figure_{number.lower()}", mfw=n_tokens, n_texts=n_texts)
