"""Who wrote a text, whether it was any of the candidates, and who wrote which part."""

from skstylo.attribution._attributor import Attributor
from skstylo.attribution._classifier import DeltaClassifier
from skstylo.attribution._impostors import ImpostorsVerifier
from skstylo.attribution._results import Attribution
from skstylo.attribution._rolling import RollingAttribution, roll

__all__ = ["Attribution", "Attributor", "DeltaClassifier", "ImpostorsVerifier", "RollingAttribution", "roll"]
