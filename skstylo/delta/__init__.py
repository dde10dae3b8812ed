"""The Deltas: named recipes of transformers and a metric."""

from skstylo.delta._distance import DeltaDistance
from skstylo.delta._recipes import DELTAS

__all__ = ["DELTAS", "DeltaDistance"]
