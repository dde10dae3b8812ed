"""The works that the Deltas come from."""

from dataclasses import dataclass


@dataclass(frozen=True, order=True)
class Reference:
    """``short`` is how a sentence cites it. ``venue`` is set in italics, and ``place`` follows it."""

    authors: str
    year: int
    short: str
    title: str
    venue: str
    place: str

    @property
    def citation(self) -> str:
        """As it stands in brackets."""
        return f"{self.short} {self.year}"


_LLC = "Literary and Linguistic Computing"

ARGAMON = Reference(
    "Argamon, S.",
    2008,
    "Argamon",
    "Interpreting Burrows’s Delta: geometric and probabilistic foundations.",
    _LLC,
    "23(2), 131–147",
)
BURROWS = Reference(
    "Burrows, J.",
    2002,
    "Burrows",
    "‘Delta’: a measure of stylistic difference and a guide to likely authorship.",
    _LLC,
    "17(3), 267–287",
)
DODDS = Reference(
    "Dodds, P. S., Minot, J. R., Arnold, M. V., Alshaabi, T., Adams, J. L., Dewhurst, D. R., "
    "Gray, T. J., Frank, M. R., Reagan, A. J. and Danforth, C. M.",
    2023,
    "Dodds et al.",
    "Allotaxonometry and rank-turbulence divergence: a universal instrument for comparing complex systems.",
    "EPJ Data Science",
    "12, 37",
)
EDER = Reference(
    "Eder, M., Rybicki, J. and Kestemont, M.",
    2016,
    "Eder et al.",
    "Stylometry with R: a package for computational text analysis.",
    "The R Journal",
    "8(1), 107–121",
)
HATCH = Reference(
    "Hatch, A. O., Kajarekar, S. and Stolcke, A.",
    2006,
    "Hatch et al.",
    "Within-class covariance normalization for SVM-based speaker recognition.",
    "Proceedings of Interspeech",
    "2006",
)
HOOVER = Reference("Hoover, D. L.", 2004, "Hoover", "Delta prime?", _LLC, "19(4), 477–495")
KESTEMONT = Reference(
    "Kestemont, M., Stover, J., Koppel, M., Karsdorp, F. and Daelemans, W.",
    2016,
    "Kestemont et al.",
    "Authenticating the writings of Julius Caesar.",
    "Expert Systems with Applications",
    "63, 86–96",
)
LIN = Reference(
    "Lin, J.",
    1991,
    "Lin",
    "Divergence measures based on the Shannon entropy.",
    "IEEE Transactions on Information Theory",
    "37(1), 145–151",
)
PRONIN = Reference(
    "Pronin, D. and Kazartsev, E.",
    2026,
    "Pronin and Kazartsev",
    "Rank-Turbulence Delta and interpretable approaches to stylometric Delta metrics.",
    "arXiv",
    "2604.19499",
)
SMITH = Reference(
    "Smith, P. W. H. and Aldridge, W.",
    2011,
    "Smith and Aldridge",
    "Improving authorship attribution: optimizing Burrows’ Delta method.",
    "Journal of Quantitative Linguistics",
    "18(1), 63–88",
)
