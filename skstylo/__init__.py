"""Stylometry for scikit-learn: who wrote a text, what groups with what, and which words decide it."""

import importlib
from typing import TYPE_CHECKING, Any

from skstylo._version import __version__ as __version__

if TYPE_CHECKING:
    from skstylo import attribution as attribution
    from skstylo import cluster as cluster
    from skstylo import datasets as datasets
    from skstylo import delta as delta
    from skstylo import evaluate as evaluate
    from skstylo import exceptions as exceptions
    from skstylo import explain as explain
    from skstylo import identification as identification
    from skstylo import io as io
    from skstylo import metrics as metrics
    from skstylo import plot as plot
    from skstylo import preprocessing as preprocessing
    from skstylo import report as report
    from skstylo import study as study
    from skstylo import text as text
    from skstylo.attribution import Attributor, DeltaClassifier, ImpostorsVerifier
    from skstylo.cluster import KMedoids
    from skstylo.delta import DELTAS, DeltaDistance
    from skstylo.exceptions import InputError, SkstyloWarning
    from skstylo.explain import ContributionExplainer, Explanation
    from skstylo.identification import AuthorIdentifier, StyleVectorizer
    from skstylo.io import Corpus, load_corpus
    from skstylo.preprocessing import (
        MostFrequentWords,
        RankTransformer,
        SimplexTransformer,
        WhiteningTransformer,
        ZScoreTransformer,
    )
    from skstylo.study import Study
    from skstylo.text import FrequencyVectorizer, TokenCounter

# A module is imported on first use, so that the command line starts without scikit-learn.
_HOMES = {
    "attribution": ["Attributor", "DeltaClassifier", "ImpostorsVerifier"],
    "cluster": ["KMedoids"],
    "datasets": [],
    "delta": ["DELTAS", "DeltaDistance"],
    "evaluate": [],
    "exceptions": ["InputError", "SkstyloWarning"],
    "explain": ["ContributionExplainer", "Explanation"],
    "identification": ["AuthorIdentifier", "StyleVectorizer"],
    "io": ["Corpus", "load_corpus"],
    "metrics": [],
    "plot": [],
    "preprocessing": [
        "MostFrequentWords",
        "RankTransformer",
        "SimplexTransformer",
        "WhiteningTransformer",
        "ZScoreTransformer",
    ],
    "report": [],
    "study": ["Study"],
    "text": ["FrequencyVectorizer", "TokenCounter"],
}

__all__ = [
    "DELTAS",
    "Attributor",
    "AuthorIdentifier",
    "ContributionExplainer",
    "Corpus",
    "DeltaClassifier",
    "DeltaDistance",
    "Explanation",
    "FrequencyVectorizer",
    "ImpostorsVerifier",
    "InputError",
    "KMedoids",
    "MostFrequentWords",
    "RankTransformer",
    "SimplexTransformer",
    "SkstyloWarning",
    "Study",
    "StyleVectorizer",
    "TokenCounter",
    "WhiteningTransformer",
    "ZScoreTransformer",
    "load_corpus",
]


# A type checker that saw this would take any typo for a name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name == home or name in names:
                module = importlib.import_module(f"skstylo.{home}")
                return module if name == home else getattr(module, name)
        raise AttributeError(f"module 'skstylo' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, *_HOMES, "__version__"])
