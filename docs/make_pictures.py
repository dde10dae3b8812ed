"""Draw the manual's pictures from the bundled Federalist Papers: ``python docs/make_pictures.py``."""

from pathlib import Path

from skstylo import ContributionExplainer, plot
from skstylo.datasets import load_federalist


def main() -> None:
    papers = load_federalist()
    explainer = ContributionExplainer("burrows", mfw=300).fit(papers.table, papers.authors)
    ax = plot.word_shift(
        explainer.explain("Hamilton", "Madison"), top=15, intervals=explainer.bootstrap("Hamilton", "Madison")
    )
    ax.figure.savefig(Path(__file__).with_name("word_shift.png"), dpi=130, bbox_inches="tight")


if __name__ == "__main__":
    main()
