"""The works that a report cites beside those of its Deltas."""

from skstylo.delta import PRONIN, Reference

REFERENCES = {
    "pronin": PRONIN,
    "de_leeuw": Reference(
        "De Leeuw, J.",
        1977,
        "De Leeuw",
        "Applications of convex analysis to multidimensional scaling.",
        "Recent Developments in Statistics",
        "133–145",
    ),
    "korobov": Reference(
        "Korobov, M.",
        2015,
        "Korobov",
        "Morphological analyzer and generator for Russian and Ukrainian languages.",
        "Analysis of Images, Social Networks and Texts",
        "320–332",
    ),
    "mosteller": Reference(
        "Mosteller, F. and Wallace, D. L.",
        1964,
        "Mosteller and Wallace",
        "",
        "Inference and Disputed Authorship: The Federalist",
        "Addison-Wesley",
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
