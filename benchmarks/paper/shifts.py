"""Figures 6, 7 and B1: the tokens that separate Tolstoy from Dostoevsky."""

from typing import Any

import pandas as pd

from paper.inputs import DOSTOEVSKY, TOLSTOY, Inputs, MissingInput
from paper.report import Report
from skstylo import ContributionExplainer, FrequencyVectorizer, load_corpus, plot

_MFW = 3000
_CHARTS = {
    "Burrows": "burrows",
    "Cosine": "cosine",
    "Jensen-Shannon": "jensen_shannon",
    "Rank turbulence, α = 1/12": "rank_turbulence",
}


def figures_6_and_b1(inputs: Inputs, report: Report) -> None:
    """Word shifts of lemmas under four Deltas, and under rank turbulence across alpha."""
    corpus = inputs.russian
    _four_deltas(corpus.table, corpus.authors, report, "figure_6")
    explainer = ContributionExplainer("rank_turbulence", mfw=_MFW).fit(corpus.table, corpus.authors)
    charts = explainer.explain_alphas(TOLSTOY, DOSTOEVSKY)
    shares = [(name, one.top(30)["contribution"].sum() / one.distance) for name, one in charts.items()]
    report.show("The top 30's share of the distance", pd.DataFrame(shares, columns=["alpha", "share"]))
    report.save_figure(plot.word_shifts(charts), "figure_b1", mfw=_MFW)


def figure_7(inputs: Inputs, report: Report) -> None:
    """Word shifts of 3- to 5-grams of lemmas, from the authors' table or else from raw texts."""
    try:
        corpus = load_corpus(inputs.find("TfMatrixRU_3-5gram.json"))
        table = corpus.table
    except MissingInput as error:
        corpus = load_corpus(inputs.find("russian", f"The paper's table will do as well, but {error}"))
        print(f"Counting {len(corpus)} raw texts in place of the paper's table, so the tokens will differ.")
        counter = FrequencyVectorizer(_MFW, lemmatize="ru", ngram_range=(3, 5), n_jobs=inputs.n_jobs)
        table = counter.set_output(transform="pandas").fit_transform(corpus.texts)
    _four_deltas(table, corpus.authors, report, "figure_7")


def _four_deltas(table: Any, authors: Any, report: Report, name: str) -> None:
    charts = {
        title: ContributionExplainer(delta, mfw=_MFW, alpha=1 / 12)
        .fit(table, authors)
        .explain(TOLSTOY, DOSTOEVSKY)
        for title, delta in _CHARTS.items()
    }
    tops = pd.DataFrame({title: one.top(10)["token"].tolist() for title, one in charts.items()})
    report.show("The top 10 tokens (published only as a picture)", tops)
    report.save_figure(plot.word_shifts(charts), name, mfw=_MFW, alpha=1 / 12, n_texts=len(authors))
