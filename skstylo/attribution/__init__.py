"""Who wrote a text, whether it was any of the candidates, and who wrote which part."""

from skstylo.attribution._attributor import Attributor
from skstylo.attribution._classifier import DeltaClassifier
from skstylo.attribution._impostors import ImpostorsVerifier
from skstylo.attribution._results import Attribution
from skstylo.attribution._rolling import RollingAttribution, roll
from skstylo.attribution._voting import author_scores as author_scores
from skstylo.attribution._voting import check_vote as check_vote

__all__ = ["Attribution", "Attributor", "DeltaClassifier", "ImpostorsVerifier", "RollingAttribution", "roll"]
