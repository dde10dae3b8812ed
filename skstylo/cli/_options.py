"""The options that mean the same in every command.

A command takes a group as one parameter, and each field of the group becomes an option.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

from typer import Argument, Option

if TYPE_CHECKING:
    from skstylo.io import Corpus

_CORPUS = "A folder of texts, or a table of counts or frequencies."
_READING, _COUNTING, _DELTA, _OUTPUT = "Reading files", "Counting", "The Delta", "Results"

DELTA_NAMES = (
    "burrows, quadratic, cosine, jensen_shannon, rank_turbulence, eder, eder_simple, minmax, hoover, "
    "rotated or whitened"
)

CorpusPath = Annotated[Path, Argument(metavar="CORPUS", help=_CORPUS, show_default=False)]
KnownPath = Annotated[
    Path, Argument(metavar="KNOWN", help=f"The texts whose authors are known. {_CORPUS}", show_default=False)
]
UnknownPaths = Annotated[
    list[Path],
    Argument(
        metavar="UNKNOWN...", help="The texts in question: files, folders or a table.", show_default=False
    ),
]
Seed = Annotated[int, Option("--seed", min=0, max=2**32 - 1, help="The seed of the random choices.")]
Top = Annotated[int, Option("--top", min=1, help="How many tokens to list.")]
Plot = Annotated[
    Path | None,
    Option("--plot", metavar="FILE", help="Save a picture: .png, .svg or .pdf.", rich_help_panel=_OUTPUT),
]
DeltaName = Annotated[str, Option("--delta", metavar="NAME", help=f"{DELTA_NAMES}.", rich_help_panel=_DELTA)]
Mfw = Annotated[
    str,
    Option(
        "--mfw", metavar="N", help="How many of the most frequent tokens, or all.", rich_help_panel=_DELTA
    ),
]
Culling = Annotated[
    float,
    Option(
        "--culling",
        metavar="SHARE",
        help="Keep the tokens found in at least this share of the texts, from 0 to 1.",
        rich_help_panel=_DELTA,
    ),
]
Alpha = Annotated[
    str,
    Option(
        "--alpha",
        metavar="A",
        help="For rank turbulence, from 0 to inf. The larger, the more the top ranks count.",
        rich_help_panel=_DELTA,
    ),
]
Scaling = Annotated[
    str,
    Option(
        "--scaling",
        metavar="NAME",
        help="auto (the Delta's own), centered or uncentered z-scores, or none.",
        rich_help_panel=_DELTA,
    ),
]
MetricParams = Annotated[
    list[str] | None,
    Option(
        "--metric-param",
        metavar="NAME=VALUE",
        help="Another parameter of the metric: base=e, sqrt=true, weights=0.3,0.7 or convention=dodds.",
        rich_help_panel=_DELTA,
    ),
]


@dataclass(frozen=True)
class Reading:
    """The arguments of ``load_corpus``."""

    metadata: Annotated[
        Path | None,
        Option(
            "--metadata",
            metavar="FILE",
            help="A table (CSV, TSV, XLSX) of file names, authors and any other columns.",
            rich_help_panel=_READING,
        ),
    ] = None
    labels: Annotated[
        str,
        Option(
            "--labels",
            metavar="NAME",
            help="Where the authors come from: auto, filename, underscore (Author_Title), dots "
            "(Author.Title.Year), folder, header (of TEI, FB2 or EPUB), metadata or none.",
            rich_help_panel=_READING,
        ),
    ] = "auto"
    encoding: Annotated[
        str | None,
        Option(
            "--encoding",
            metavar="NAME",
            help="The encoding of the files that are not Unicode, such as cp1251. Detected by default.",
            rich_help_panel=_READING,
        ),
    ] = None
    orientation: Annotated[
        str,
        Option(
            "--orientation",
            metavar="NAME",
            help="What the rows of a table are: auto, texts or tokens.",
            rich_help_panel=_READING,
        ),
    ] = "auto"
    skip_unreadable: Annotated[
        bool,
        Option(
            "--skip-unreadable", help="Go on without the files that cannot be read.", rich_help_panel=_READING
        ),
    ] = False


@dataclass(frozen=True)
class Counting:
    """What counts as a token."""

    keep_case: Annotated[
        bool, Option("--keep-case", help="Count The and the apart.", rich_help_panel=_COUNTING)
    ] = False
    lemmatize: Annotated[
        str | None,
        Option("--lemmatize", metavar="ru", help="Count Russian lemmas.", rich_help_panel=_COUNTING),
    ] = None
    ngrams: Annotated[
        str,
        Option(
            "--ngrams", metavar="N", help="Count n-grams of a length, as 2 or 3-5.", rich_help_panel=_COUNTING
        ),
    ] = "1"
    chars: Annotated[
        bool, Option("--chars", help="Count characters instead of words.", rich_help_panel=_COUNTING)
    ] = False
    wordlist: Annotated[
        Path | None,
        Option(
            "--wordlist",
            metavar="FILE",
            help="Count these tokens, one a line and in this order, instead of the most frequent.",
            rich_help_panel=_COUNTING,
        ),
    ] = None
    jobs: Annotated[
        int,
        Option("--jobs", metavar="N", help="How many cores to use; -1 for all.", rich_help_panel=_COUNTING),
    ] = 1

    def __post_init__(self) -> None:
        if self.jobs == 0:
            raise ValueError("--jobs takes a number of cores, or -1 for all; got 0.")
        self.params()

    def params(self) -> dict[str, Any]:
        """The arguments of ``TokenCounter``, but for ``n_jobs``."""
        lengths = self.ngrams.replace("–", "-").split("-")
        if (
            len(lengths) > 2
            or not all(map(str.isdecimal, lengths))
            or not 1 <= int(lengths[0]) <= int(lengths[-1])
        ):
            raise ValueError(f"--ngrams takes a length or a range, as 2 or 3-5; got {self.ngrams!r}.")
        return {
            "lowercase": not self.keep_case,
            "analyzer": "char" if self.chars else "word",
            "ngram_range": (int(lengths[0]), int(lengths[-1])),
            "lemmatize": self.lemmatize,
        }


@dataclass(frozen=True)
class Delta:
    """A Delta and its settings. A subclass changes a default."""

    delta: DeltaName = "rank_turbulence"
    mfw: Mfw = "1000"
    alpha: Alpha = "1/3"
    culling: Culling = 0.0
    scaling: Scaling = "auto"
    metric_param: MetricParams = None

    # The options that also take "auto".
    automatic: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self) -> None:
        from skstylo.delta._space import DeltaSpace

        # A mistyped setting is refused before any text is read.
        DeltaSpace(**{name: value for name, value in self.params().items() if name not in ("mfw", "culling")})

    def params(self) -> dict[str, Any]:
        """The arguments that the Delta estimators share, but for ``n_jobs``."""
        auto = [name for name in self.automatic if getattr(self, name) == "auto"]
        return {
            "delta": parse_delta(self.delta),
            "mfw": "auto" if "mfw" in auto else parse_mfw(self.mfw),
            "alpha": parse_alpha(self.alpha),
            "culling": "auto" if "culling" in auto else parse_culling(self.culling),
            "scaling": self.scaling,
            "metric_params": parse_metric_params(self.metric_param),
        }

    def authors_of(self, corpus: "Corpus") -> list[str] | None:
        """The ``y`` for ``fit``: the authors if this Delta learns from them, and otherwise None."""
        from skstylo.delta._space import DeltaSpace

        return corpus.require_authors() if DeltaSpace(parse_delta(self.delta)).needs_authors else None


@dataclass(frozen=True)
class Output:
    """Where the result goes, and in what form."""

    format: Annotated[
        str | None,
        Option(
            "--format",
            metavar="NAME",
            help="table, csv, tsv, json or stylo. By default a table, or what the name of --output implies.",
            rich_help_panel=_OUTPUT,
        ),
    ] = None
    output: Annotated[
        Path | None,
        Option(
            "--output",
            metavar="FILE",
            help="Save the result with its settings: .csv, .tsv, .json, .xlsx, or .txt for stylo's format.",
            rich_help_panel=_OUTPUT,
        ),
    ] = None
    force: Annotated[bool, Option("--force", help="Replace existing files.", rich_help_panel=_OUTPUT)] = False

    def __post_init__(self) -> None:
        from skstylo._shared.checks import check_choice

        if self.format is not None:
            check_choice(self.format, "--format", ("table", "csv", "tsv", "json", "stylo"))
        self.check_writable(self.output)

    @property
    def is_for_reading(self) -> bool:
        """Whether the result goes to a person, and not to a file or a program."""
        return self.output is None and self.format in (None, "table")

    def check_writable(self, *paths: Path | None) -> None:
        """Refuse, before the work starts, files that could not be saved."""
        from skstylo.io import check_writable

        for path in filter(None, paths):
            check_writable(path, force=self.force)


def parse_delta(text: str) -> str:
    """A Delta's name, as people type it."""
    return text.strip().lower().replace("-", "_")


def parse_mfw(text: str) -> int | None:
    """A length of the word list; None for ``all``."""
    if text.strip() == "all":
        return None
    if not text.strip().isdecimal() or int(text) < 1:
        raise ValueError(f"--mfw takes a whole number of 1 or more, or all; got {text!r}.")
    return int(text)


def parse_culling(text: str | float) -> float:
    """A share of the texts."""
    try:
        share = float(text)
    except ValueError:
        share = math.nan
    if not 0 <= share <= 1:
        raise ValueError(f"--culling takes a share from 0 to 1, so stylo's 30 is 0.3; got {text!r}.")
    return share


def parse_alpha(text: str) -> float:
    """A decimal, a fraction or ``inf``."""
    try:
        return math.inf if text.strip().lower() in ("inf", "infinity", "∞") else float(Fraction(text))
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"--alpha takes a number such as 0.5, 1/3 or inf; got {text!r}.") from None


def parse_metric_params(pairs: list[str] | None) -> dict[str, Any] | None:
    """``NAME=VALUE`` pairs as a metric's arguments."""
    params: dict[str, Any] = {}
    for pair in pairs or []:
        name, equals, text = pair.partition("=")
        if not equals:
            raise ValueError(f"--metric-param takes NAME=VALUE, as base=e; got {pair!r}.")
        try:
            numbers = tuple(map(float, text.split(",")))
            params[name] = numbers if len(numbers) > 1 else numbers[0]
        except ValueError:
            params[name] = {"true": True, "false": False, "e": math.e}.get(text.lower(), text)
    return params or None
