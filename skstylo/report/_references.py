"""The works that a report can cite."""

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


_LLC = "Literary and Linguistic Computing"

REFERENCES = {
    "argamon": Reference(
        "Argamon, S.",
        2008,
        "Argamon",
        "Interpreting Burrows’s Delta: geometric and probabilistic foundations.",
        _LLC,
        "23(2), 131–147",
    ),
    "burrows": Reference(
        "Burrows, J.",
        2002,
        "Burrows",
        "‘Delta’: a measure of stylistic difference and a guide to likely authorship.",
        _LLC,
        "17(3), 267–287",
    ),
    "de_leeuw": Reference(
        "De Leeuw, J.",
        1977,
        "De Leeuw",
        "Applications of convex analysis to multidimensional scaling.",
        "Recent Developments in Statistics",
        "133–145",
    ),
    "dodds": Reference(
        "Dodds, P. S., Minot, J. R., Arnold, M. V., Alshaabi, T., Adams, J. L., Dewhurst, D. R., "
        "Gray, T. J., Frank, M. R., Reagan, A. J. and Danforth, C. M.",
        2023,
        "Dodds et al.",
        "Allotaxonometry and rank-turbulence divergence: a universal instrument for "
        "comparing complex systems.",
        "EPJ Data Science",
        "12, 37",
    ),
    "eder": Reference(
        "Eder, M., Rybicki, J. and Kestemont, M.",
        2016,
        "Eder et al.",
        "Stylometry with R: a package for computational text analysis.",
        "The R Journal",
        "8(1), 107–121",
    ),
    "hatch": Reference(
        "Hatch, A. O., Kajarekar, S. and Stolcke, A.",
        2006,
        "Hatch et al.",
        "Within-class covariance normalization for SVM-based speaker recognition.",
        "Proceedings of Interspeech",
        "2006",
    ),
    "hoover": Reference(
        "Hoover, D. L.",
        2004,
        "Hoover",
        "Delta prime?",
        _LLC,
        "19(4), 477–495",
    ),
    "kestemont": Reference(
        "Kestemont, M., Stover, J., Koppel, M., Karsdorp, F. and Daelemans, W.",
        2016,
        "Kestemont et al.",
        "Authenticating the writings of Julius Caesar.",
        "Expert Systems with Applications",
        "63, 86–96",
    ),
    "korobov": Reference(
        "Korobov, M.",
        2015,
        "Korobov",
        "Morphological analyzer and generator for Russian and Ukrainian languages.",
        "Analysis of Images, Social Networks and Texts",
        "320–332",
    ),
    "lin": Reference(
        "Lin, J.",
        1991,
        "Lin",
        "Divergence measures based on the Shannon entropy.",
        "IEEE Transactions on Information Theory",
        "37(1), 145–151",
    ),
    "mosteller": Reference(
        "Mosteller, F. and Wallace, D. L.",
        1964,
        "Mosteller and Wallace",
        "",
        "Inference and Disputed Authorship: The Federalist",
        "Addison-Wesley",
    ),
    "pronin": Reference(
        "Pronin, D. and Kazartsev, E.",
        2026,
        "Pronin and Kazartsev",
        "Rank-Turbulence Delta and interpretable approaches to stylometric Delta metrics.",
        "arXiv",
        "2604.19499",
    ),
    "smith": Reference(
        "Smith, P. W. H. and Aldridge, W.",
        2011,
        "Smith and Aldridge",
        "Improving authorship attribution: optimizing Burrows’ Delta method.",
        "Journal of Quantitative Linguistics",
        "18(1), 63–88",
    ),
    "ward": Reference(
        "Ward, J. H.",
        1963,
        "Ward",
        "Hierarchical grouping to optimize an objective function.",
        "Journal of the American Statistical Association",
        "58(301), 236–244",
    ),
}

DELTA_SOURCES = {
    "burrows": ["burrows"],
    "quadratic": ["burrows", "argamon"],
    "cosine": ["burrows", "smith"],
    "jensen_shannon": ["lin", "pronin"],
    "rank_turbulence": ["dodds", "pronin"],
    "eder": ["burrows", "eder"],
    "eder_simple": ["eder"],
    "minmax": ["kestemont"],
    "hoover": ["burrows", "hoover"],
    "rotated": ["burrows", "argamon"],
    "whitened": ["burrows", "smith"],
}
