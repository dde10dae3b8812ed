"""A Delta as a page names it."""

from dataclasses import dataclass
from typing import Any

from skstylo.delta import DeltaSpace, alpha_text


@dataclass(frozen=True)
class Measure:
    """A Delta as it was used. Its word list has ``n_tokens`` tokens, which can be fewer than ``mfw``."""

    params: dict[str, Any]
    n_tokens: int

    @property
    def space(self) -> DeltaSpace:
        """The Delta's recipe and metric."""
        return DeltaSpace.of(self.params)

    @property
    def name(self) -> str:
        """The Delta as a sentence calls it."""
        return self.space.recipe.title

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
