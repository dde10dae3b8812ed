"""Who wrote a text, with probabilities, an explanation, and a model that can be saved."""

from skstylo.identification._calibration import LEAST_AUTHORS as LEAST_AUTHORS
from skstylo.identification._calibration import LIKELY as LIKELY
from skstylo.identification._evidence import Evidence
from skstylo.identification._families import FEATURE_SETS as FEATURE_SETS
from skstylo.identification._families import FeatureSet as FeatureSet
from skstylo.identification._identifier import AuthorIdentifier
from skstylo.identification._results import NOT_COVERED as NOT_COVERED
from skstylo.identification._results import Identification
from skstylo.identification._saving import is_model as is_model
from skstylo.identification._vectorizer import StyleVectorizer
from skstylo.identification._wording import FAMILIES as FAMILIES

__all__ = ["AuthorIdentifier", "Evidence", "Identification", "StyleVectorizer"]
