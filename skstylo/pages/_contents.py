"""What a report holds. A study fills it, and the templates read it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from skstylo._shared.validation import Floats
from skstylo.cluster import Tree
from skstylo.io import Corpus
from skstylo.pages._measure import Measure
from skstylo.pages._pairs import Pairs
from skstylo.text import FrequencyVectorizer, TokenCounter


@dataclass(frozen=True)
class TextEntry:
    """A row of the corpus, or a text in question."""

    name: str
    author: str | None
    length: int | None
    checksum: str
    questioned: bool


@dataclass(frozen=True)
class Attributed:
    """The attributions, and for each text the tokens that weigh most."""

    measure: Measure
    table: pd.DataFrame
    distances: pd.DataFrame
    calibration: pd.DataFrame
    warnings: list[str]
    reasons: list[pd.DataFrame]
    sampled: bool


@dataclass(frozen=True)
class Curve:
    """A Delta's ``scores`` by mfw, and its ``predictions`` at the mfw that the report uses."""

    measure: Measure
    scores: pd.DataFrame
    predictions: pd.DataFrame

    @property
    def misses(self) -> pd.DataFrame:
        """The texts that went to the wrong author."""
        return self.predictions[self.predictions["author"] != self.predictions["predicted"]]


@dataclass
class Contents:
    """A section that is None has its reason in ``gaps``."""

    title: str
    # The command that repeats the run, if it was not started from Python.
    command: str | None
    # The arguments of ``write_report``, and those with which the files were read.
    arguments: dict[str, Any]
    reading: dict[str, Any]
    counter: TokenCounter | FrequencyVectorizer
    corpus: Corpus
    known: Corpus
    unknown: Corpus | None
    # Whether the corpus is the bundled example, whose source must be credited.
    federalist: bool
    texts: list[TextEntry]
    # The texts in question that are known ones too.
    twins: list[str]
    # What the tokens are called: "words", "lemmas" or "tokens".
    unit: str
    # The Delta of the tree and the map.
    measure: Measure
    # Into how many folds the accuracy's test deals the works; None for leave-one-out.
    folds: int | None
    # What was said while reading.
    notes: list[str]
    # By section, the warnings that it was the first to raise.
    cautions: dict[str, list[str]]
    # A study's IdentificationResult.
    identified: Any = None
    attributed: Attributed | None = None
    tree: Tree | None = None
    points: Floats | None = None
    curves: list[Curve] | None = None
    pairs: Pairs | None = None
    map_notes: list[str] = field(default_factory=list)
    gaps: dict[str, str] = field(default_factory=dict)

    @cached_property
    def authors(self) -> list[str]:
        """The distinct authors, in alphabetical order."""
        return sorted(set(self.known.require_authors()), key=lambda name: (name.casefold(), name))

    @property
    def answer(self) -> Any:
        """What the report leads with: the identification, or failing that the Delta's attributions."""
        return self.identified or self.attributed

    @property
    def warnings(self) -> list[str]:
        """Every warning of the run."""
        return [message for messages in self.cautions.values() for message in messages]
