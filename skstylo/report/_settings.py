"""What was asked for, and the Delta that each part of a report takes from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

from skstylo.attribution import Attributor
from skstylo.delta import DeltaDistance
from skstylo.delta._space import DeltaSpace
from skstylo.explain._base import alpha_text
from skstylo.text import FrequencyVectorizer, TokenCounter

_DELTA_PARAMS = ("delta", "mfw", "alpha", "culling", "scaling", "metric_params")
_NAMES = {
    "burrows": "Burrows’s Delta",
    "jensen_shannon": "Jensen-Shannon Delta",
    "eder": "Eder’s Delta",
    "eder_simple": "Eder’s simple Delta",
    "minmax": "min-max Delta",
    "hoover": "Hoover’s Delta-P1",
}


@dataclass(frozen=True)
class Settings:
    """The arguments of ``write_report``."""

    delta: str
    mfw: int | str | None
    alpha: float
    culling: float | str
    scaling: str
    metric_params: dict[str, Any] | None
    counter: TokenCounter | FrequencyVectorizer | None = None
    sample_size: int | str | None = "auto"
    random_state: int = 0
    n_jobs: int | None = None

    def __post_init__(self) -> None:
        self.attributing()
        if not isinstance(self.random_state, Integral) or not 0 <= self.random_state < 2**32:
            raise ValueError(
                "random_state must be a whole number from 0 to 2**32 - 1, so that a reader can repeat the "
                f"run; got {self.random_state!r}."
            )

    def attributor(self) -> Attributor:
        """The unfitted attributor, for a table."""
        params = {name: getattr(self, name) for name in _DELTA_PARAMS}
        return Attributor(**params, sample_size=self.sample_size, n_jobs=self.n_jobs)

    def attributing(self) -> dict[str, Any]:
        """The parameters of the Delta that attributes, with ``"auto"`` resolved."""
        attributor = self.attributor()
        attributor._resolve_params()
        return attributor.delta_params_

    def comparing(self) -> dict[str, Any]:
        """The parameters of the Delta that compares texts and authors, blind to the labels."""
        defaults = DeltaDistance().get_params()
        params = {name: getattr(self, name) for name in _DELTA_PARAMS}
        if DeltaSpace(self.delta).needs_authors:
            params["delta"] = defaults["delta"]
        return {name: defaults[name] if value == "auto" else value for name, value in params.items()}


@dataclass(frozen=True)
class Origin:
    """What only the caller knows: the command that was typed, and what happened before the study."""

    title: str = "Stylometric report"
    command: str | None = None
    reading: Mapping[str, Any] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    # Whether the corpus is the bundled example, whose source must be credited.
    federalist: bool = False


@dataclass(frozen=True)
class Measure:
    """A Delta as it was used. Its word list has ``n_tokens`` tokens, which can be fewer than ``mfw``."""

    params: dict[str, Any]
    n_tokens: int

    @property
    def space(self) -> DeltaSpace:
        """The Delta's recipe and metric."""
        return DeltaSpace(
            **{key: value for key, value in self.params.items() if key not in ("mfw", "culling")}
        )

    @property
    def name(self) -> str:
        """The Delta as a sentence calls it."""
        delta = self.params["delta"]
        return _NAMES.get(delta, f"{delta.replace('_', '-')} Delta")

    @property
    def details(self) -> list[str]:
        """Whatever sets this use of the Delta apart, but for the length of its word list."""
        space, culling = self.space, self.params["culling"]
        return [
            *[alpha_text(self.params["alpha"])] * space.uses_alpha,
            *[f"culling {culling:g}"] * (culling > 0),
            *[f"scaling {space.scaling}"] * (space.scaling != space.recipe.scaling),
            *[f"{name} = {value}" for name, value in (self.params["metric_params"] or {}).items()],
        ]

    @property
    def length(self) -> str:
        """The length of the word list, beside the setting if there were too few tokens to meet it."""
        asked = self.params["mfw"]
        return f"mfw {self.n_tokens:,}" + (
            f" of at most {asked:,}" if asked and asked > self.n_tokens else ""
        )

    def __str__(self) -> str:
        return ", ".join([self.name, self.length, *self.details])
