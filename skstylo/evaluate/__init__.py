"""Which settings work on a corpus: sweeps over Deltas, scalings, mfw and alpha."""

from skstylo.evaluate._attribution import evaluate_attribution, pooled_predictions
from skstylo.evaluate._clustering import evaluate_clustering
from skstylo.evaluate._grid import SettingsGrid as SettingsGrid
from skstylo.evaluate._identification import evaluate_identification
from skstylo.evaluate._scores import confusion_table, score_predictions

__all__ = [
    "confusion_table",
    "evaluate_attribution",
    "evaluate_clustering",
    "evaluate_identification",
    "pooled_predictions",
    "score_predictions",
]
