"""The options that mean the same in every command.

A command takes a group as one parameter, and each field of the group becomes an option.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from skstylo.cli._parsing import (
    parse_alpha,
    parse_culling,
    parse_delta,
    parse_metric_params,
    parse_mfw,
    parse_mfw_list,
)
from skstylo.delta import RECIPES

DELTA, RESULTS = "The Delta", "Results"
DELTA_NAMES = " or ".join(", ".join(RECIPES).rsplit(", ", 1))


class Usage(NamedTuple):
    """An argument or an option, by how it is ``typed``: ``CORPUS``, ``--flag`` or ``--flag VALUE``."""

    typed: str
    help: str
    panel: str = "Options"
    min: int | None = None
    max: int | None = None
    choices: tuple[str, ...] = ()

    @property
    def flags(self) -> list[str]:
        """An option's spellings. An argument has none."""
        return self.typed.split()[0].split("|") if self.typed.startswith("-") else []


_CORPUS = "A folder of texts, or a table of counts or frequencies."
CorpusPath = Annotated[Path, Usage("CORPUS", _CORPUS)]
CorpusPaths = Annotated[
    list[Path], Usage("CORPUS...", f"{_CORPUS} Several folders or files make one corpus.")
]
KnownPath = Annotated[Path, Usage("KNOWN", f"The texts whose authors are known. {_CORPUS}")]
UnknownPaths = Annotated[list[Path], Usage("UNKNOWN...", "The texts in question: files, folders or a table.")]
AnyUnknownPaths = Annotated[
    list[Path] | None, Usage("[UNKNOWN...]", "Any texts in question: files, folders or a table.")
]
Questioned = Annotated[
    list[Path] | None,
    Usage("--questioned PATH", "Texts in question. They stand out in a picture, whatever their files say."),
]
Seed = Annotated[int, Usage("--seed N", "The seed of the random choices.", min=0, max=2**32 - 1)]
Top = Annotated[int, Usage("--top N", "How many tokens to list.", min=1)]
Why = Annotated[bool, Usage("--why", "List what speaks for each text's author, and what for the runner-up.")]
Rival = Annotated[
    str | None, Usage("--rival NAME", "Do --why against this author, in place of the runner-up.")
]
Features = Annotated[
    Any,
    Usage(
        "--features NAME",
        "What the identifier counts: standard (the default); typed, which adds spacing and layout, for texts "
        "that their authors typed; or words, without marks and case, for texts that an editor punctuated.",
    ),
]
Outside = Annotated[
    float | None,
    Usage("--outside CHANCE", "The prior chance that no candidate wrote a text. By default 0.2."),
]
Identify = Annotated[bool, Usage("--identify", "Use the model of `skstylo identify` in place of a Delta.")]
SamplesOption = Annotated[
    int | None, Usage("--sample-size N", "First cut the texts into consecutive samples of N words.", min=1)
]
KnownSamples = Annotated[
    str,
    Usage(
        "--sample-size N",
        "Cut the known texts into samples of N words, or keep them whole. "
        "auto matches the questioned text for whitened and rotated, and is otherwise whole.",
        DELTA,
    ),
]
LinkageOption = Annotated[
    Any,
    Usage(
        "--linkage NAME", "How a tree joins groups: ward, ward_d (as in stylo), average, complete or single."
    ),
]
Newick = Annotated[Path | None, Usage("--newick FILE", "Save the tree in Newick format.", RESULTS)]

DeltaNameOption = Annotated[str, Usage("--delta NAME", f"{DELTA_NAMES}.", DELTA)]
DeltaNames = Annotated[
    str, Usage("--delta LIST", f"Any of {DELTA_NAMES}, with commas between; or all.", DELTA)
]
_MFW = "How many of the most frequent tokens, or all."
Mfw = Annotated[str, Usage("--mfw N", _MFW, DELTA)]
MfwList = Annotated[
    str,
    Usage(
        "--mfw LIST",
        "Several numbers of most frequent tokens: 100,200,500 or start-stop:step, as 100-1000:100.",
        DELTA,
    ),
]
_CULLING = "Keep the tokens found in at least this share of the texts, from 0 to 1."
Culling = Annotated[float, Usage("--culling SHARE", _CULLING, DELTA)]
_ALPHA = "For rank turbulence, from 0 to inf. The larger, the more the top ranks count."
Alpha = Annotated[str, Usage("--alpha A", _ALPHA, DELTA)]
Alphas = Annotated[str, Usage("--alpha LIST", f"{_ALPHA} Several are written 1/12,1/3,1.", DELTA)]
_SCALING = "auto (the Delta's own), centered or uncentered z-scores, or none."
ScalingOption = Annotated[str, Usage("--scaling NAME", _SCALING, DELTA)]
Scalings = Annotated[str, Usage("--scaling LIST", f"Any of {_SCALING}", DELTA)]
MetricParams = Annotated[
    list[str] | None,
    Usage(
        "--metric-param NAME=VALUE",
        "Another parameter of the metric: base=e, sqrt=true, weights=0.3,0.7 or convention=dodds.",
        DELTA,
    ),
]


@dataclass(frozen=True)
class Delta:
    """A Delta and its settings. A subclass changes a default."""

    delta: DeltaNameOption = "rank_turbulence"
    mfw: Mfw = "1000"
    alpha: Alpha = "1/3"
    culling: Culling = 0.0
    scaling: ScalingOption = "auto"
    metric_param: MetricParams = None

    def __post_init__(self) -> None:
        from skstylo.delta import DeltaSpace

        # A mistyped setting is refused before any text is read.
        DeltaSpace.of(self.params())

    def params(self) -> dict[str, Any]:
        """The arguments that the methods of a study share."""
        return {
            "delta": parse_delta(self.delta),
            **self._word_list(),
            "alpha": parse_alpha(self.alpha),
            "scaling": self.scaling,
            "metric_params": parse_metric_params(self.metric_param),
        }

    def given(self) -> dict[str, Any]:
        """Those of ``params`` that differ from their defaults."""
        defaults = type(self)().params()
        return {name: value for name, value in self.params().items() if value != defaults[name]}

    def _word_list(self) -> dict[str, Any]:
        return {"mfw": parse_mfw(self.mfw), "culling": parse_culling(self.culling)}


@dataclass(frozen=True)
class AttributingDelta(Delta):
    """The Delta's options, with the defaults of ``Attributor``."""

    delta: DeltaNameOption = "whitened"
    mfw: Annotated[
        str, Usage("--mfw N", f"{_MFW} auto is 2000 for whitened and rotated, and otherwise 1000.", DELTA)
    ] = "auto"
    culling: Annotated[
        str,
        Usage("--culling SHARE", f"{_CULLING} auto is 0.3 for whitened and rotated, and otherwise 0.", DELTA),
    ] = "auto"  # type: ignore[assignment]

    def _word_list(self) -> dict[str, Any]:
        return {
            "mfw": "auto" if self.mfw == "auto" else parse_mfw(self.mfw),
            "culling": "auto" if self.culling == "auto" else parse_culling(self.culling),
        }


@dataclass(frozen=True)
class DeltaOverMfw(Delta):
    """A Delta at several lengths of the word list."""

    mfw: MfwList = "100-1000:100"

    def _word_list(self) -> dict[str, Any]:
        return {"mfw": parse_mfw_list(self.mfw), "culling": parse_culling(self.culling)}
