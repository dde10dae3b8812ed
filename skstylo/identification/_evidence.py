"""Why a text went to one author and not to another."""

from dataclasses import dataclass
from html import escape
from importlib.resources import files
from typing import Any

import pandas as pd

from skstylo._shared.checks import check_count
from skstylo._shared.phrases import rate
from skstylo.identification._wording import FAMILIES

LEVELS = 4


@dataclass(frozen=True, eq=False, repr=False)
class Evidence:
    """The result of :meth:`AuthorIdentifier.explain`. Each way of splitting sums to the margin.

    Attributes
    ----------
    name : str
    author, rival
        A positive contribution speaks for the author, and a negative one for the rival.
    sentences : DataFrame or None
        Each sentence's ``start`` and ``end`` in ``text``, its ``contribution``, the ``side`` that it speaks
        for, and the ``level`` of its shade, from -4 to 4. None for a row of a table.
    text : str or None
    """

    name: str
    author: Any
    rival: Any
    _features: pd.DataFrame
    sentences: pd.DataFrame | None
    text: str | None

    @property
    def margin(self) -> float:
        """The author's score less the rival's."""
        return float(self._features["contribution"].sum())

    @property
    def families(self) -> pd.DataFrame:
        """Each ``family``, its ``contribution``, and that as a ``share`` of the margin."""
        sums = self._features.groupby("family")["contribution"].sum()
        frame = sums.reindex([name for name in FAMILIES if name in sums]).reset_index()
        return frame.assign(share=frame["contribution"] / (self.margin or float("nan")))

    def to_frame(self) -> pd.DataFrame:
        """Every feature, the strongest first.

        The columns are the ``feature`` in plain words, its ``family``, the ``side`` that it speaks for, its
        ``contribution``, its ``share`` of all that speaks for that side, its uses in 10,000 words of the text
        (``rate_text``) and of each author (``rate_author``, ``rate_rival``), and the ``word`` that it is.
        """
        return self._features.copy()

    def top(self, k: int = 10) -> pd.DataFrame:
        """The ``k`` strongest features for the author, and then those for the rival."""
        return pd.concat(self._sides(k), ignore_index=True)

    def summary(self, k: int = 10) -> str:
        """The margin, and how much of the evidence the ``k`` strongest features of each side cover."""
        values, (ours, theirs) = self._features["contribution"], self._sides(k)
        ahead, behind = (self.author, self.rival)[:: 1 if self.margin >= 0 else -1]
        return (
            f"In {self.name}, {ahead} leads {behind} by {abs(self.margin):.3g}: {(values > 0).sum():,} "
            f"features add {values.clip(lower=0).sum():.3g} for {self.author}, and {(values < 0).sum():,} "
            f"add {-values.clip(upper=0).sum():.3g} for {self.rival}. The {len(ours)} strongest cover "
            f"{ours['share'].sum():.1%} of the evidence for {self.author}, and "
            f"{theirs['share'].sum():.1%} of that for {self.rival}."
        )

    def to_html(self, top: int = 10, text: bool = True) -> str:
        """A fragment of a page, with its own style. Without ``text`` it holds no passage."""
        families = [
            (
                f"{escape(row.family)} <small>{escape(FAMILIES[row.family])}</small>",
                f"{row.contribution:+.4f}",
                f"{row.share:.0%}",
            )
            for row in self.families.itertuples()
        ]
        heads = ["Feature", "Share", "This text", escape(str(self.author)), escape(str(self.rival))]
        sides = [
            _table(f"Strongest for {escape(str(who))}", heads, [_cells(row) for row in side.itertuples()])
            for who, side in zip((self.author, self.rival), self._sides(top), strict=True)
        ]
        return _styled(
            f"<p>{escape(self.summary(top))}</p>"
            + _table("The margin by family", ["Family", "Contribution", "Share"], families, "families")
            + f'<div class="sides">{"".join(sides)}</div>'
            "<p><small>The last three columns are uses in 10,000 words; an author's is the mean of the "
            "parts of their works that the model read. A feature also speaks by being rare in the text."
            "</small></p>" + (self._shaded() if text else "")
        )

    def __repr__(self) -> str:
        shown = (self.families, self.top(5).drop(columns="word"))
        return "\n\n".join(
            [self.summary(5), *(f.to_string(index=False, float_format="{:.3g}".format) for f in shown)]
        )

    def _repr_html_(self) -> str:
        return self.to_html()

    def _sides(self, k: int) -> list[pd.DataFrame]:
        check_count(k, "The number of features")
        values = self._features["contribution"]
        return [self._features[values > 0].head(k), self._features[values < 0].head(k)]

    def _shaded(self) -> str:
        if self.sentences is None or self.text is None:
            return ""
        spans = (
            f'<span class="{"a" if row.level >= 0 else "r"}{abs(row.level)}" title="{row.contribution:+.2g}">'
            f"{escape(self.text[row.start : row.end])}</span>"
            for row in self.sentences.itertuples()
        )
        return (
            f'<p>Each sentence is shaded by whom it speaks for: <span class="a3">{escape(str(self.author))}'
            f'</span> or <span class="r3">{escape(str(self.rival))}</span>. The deeper the shade, the '
            "stronger. One sentence proves little; look for long stretches.</p>"
            f'<div class="shaded" dir="auto">{"".join(spans)}</div>'
        )


def _styled(content: str) -> str:
    # Jupyter would read the text between two dollar signs as mathematics.
    style = files(__package__).joinpath("evidence.css").read_text("utf-8")
    return f'<div class="evidence tex2jax_ignore mathjax_ignore"><style>{style}</style>{content}</div>'


def _cells(row: Any) -> tuple[str, ...]:
    rates = (escape(rate(value / 10_000)) for value in (row.rate_text, row.rate_author, row.rate_rival))
    return f"<bdi>{escape(str(row.feature))}</bdi> <small>{row.family}</small>", f"{row.share:.2%}", *rates


def _table(caption: str, heads: list[str], rows: list[Any], kind: str = "features") -> str:
    head = "".join(f'<th scope="col">{cell}</th>' for cell in heads)
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f'<table class="{kind}"><caption>{caption}</caption><tr>{head}</tr>{body}</table>'
