"""From strings to tokens, lemmas, n-grams, counts and samples."""

from skstylo.text._concordance import concordance
from skstylo.text._counter import TokenCounter
from skstylo.text._passages import sample_texts
from skstylo.text._vectorizer import FrequencyVectorizer
from skstylo.text._windows import Samples

__all__ = ["FrequencyVectorizer", "Samples", "TokenCounter", "concordance", "sample_texts"]
