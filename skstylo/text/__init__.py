"""From strings to tokens, lemmas, n-grams, counts and samples."""

from skstylo.text._base import BaseCounter as BaseCounter
from skstylo.text._base import check_counter as check_counter
from skstylo.text._base import counts_words as counts_words
from skstylo.text._base import rules_of as rules_of
from skstylo.text._concordance import concordance
from skstylo.text._counter import TokenCounter, tokenize
from skstylo.text._editions import EditionCheck, SpellingSplit
from skstylo.text._editions import review_spellings as review_spellings
from skstylo.text._inputs import Texts as Texts
from skstylo.text._overlap import OverlapCheck as OverlapCheck
from skstylo.text._passages import sample_texts
from skstylo.text._replacements import Replace as Replace
from skstylo.text._replacements import Replacements as Replacements
from skstylo.text._scanner import Numbering as Numbering
from skstylo.text._scripts import ScriptCheck as ScriptCheck
from skstylo.text._tokenized import TokenizedTexts
from skstylo.text._vectorizer import FrequencyVectorizer
from skstylo.text._windows import Samples

__all__ = [
    "EditionCheck",
    "FrequencyVectorizer",
    "Samples",
    "SpellingSplit",
    "TokenCounter",
    "TokenizedTexts",
    "concordance",
    "sample_texts",
    "tokenize",
]
