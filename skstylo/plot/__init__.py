"""Pictures of results. Each function takes ``ax=``, returns it, and never calls ``show()``."""

from skstylo.plot._confusion import confusion
from skstylo.plot._curves import score_curves
from skstylo.plot._dendrogram import dendrogram
from skstylo.plot._heatmap import heatmap
from skstylo.plot._map import network, text_map
from skstylo.plot._rolling import rolling
from skstylo.plot._save import save
from skstylo.plot._shift import word_shift, word_shifts

__all__ = [
    "confusion",
    "dendrogram",
    "heatmap",
    "network",
    "rolling",
    "save",
    "score_curves",
    "text_map",
    "word_shift",
    "word_shifts",
]
