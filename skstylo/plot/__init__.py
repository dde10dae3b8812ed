"""Pictures of results. Each function takes ``ax=`` and :class:`FigureOptions`, and never calls ``show()``."""

from skstylo.plot._biplot import biplot
from skstylo.plot._confusion import confusion
from skstylo.plot._curves import score_curves
from skstylo.plot._dendrogram import dendrogram
from skstylo.plot._heatmap import heatmap
from skstylo.plot._map import network, text_map
from skstylo.plot._options import FigureOptions
from skstylo.plot._options import check_options as check_options
from skstylo.plot._rolling import rolling
from skstylo.plot._save import picture_format as picture_format
from skstylo.plot._save import render, save
from skstylo.plot._segments import zeta_segments
from skstylo.plot._shift import word_shift, word_shifts

__all__ = [
    "FigureOptions",
    "biplot",
    "confusion",
    "dendrogram",
    "heatmap",
    "network",
    "render",
    "rolling",
    "save",
    "score_curves",
    "text_map",
    "word_shift",
    "word_shifts",
    "zeta_segments",
]
