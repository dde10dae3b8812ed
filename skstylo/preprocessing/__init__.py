"""From rows of counts to the vectors that a metric compares."""

from skstylo.preprocessing._most_frequent import MostFrequentWords
from skstylo.preprocessing._rows import RankTransformer, SimplexTransformer
from skstylo.preprocessing._whitening import WhiteningTransformer
from skstylo.preprocessing._whitening import whiten_up_to_rotation as whiten_up_to_rotation
from skstylo.preprocessing._word_lists import WordLists as WordLists
from skstylo.preprocessing._z_scores import ZScoreTransformer

__all__ = [
    "MostFrequentWords",
    "RankTransformer",
    "SimplexTransformer",
    "WhiteningTransformer",
    "ZScoreTransformer",
]
