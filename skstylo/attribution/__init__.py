"""Who wrote a text."""

from skstylo.attribution._classifier import DeltaClassifier

__all__ = ["DeltaClassifier"]
