"""``skstylo evaluate``."""

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from skstylo._shared.folds import FOLDS, MOST_ONE_BY_ONE, automatic_folds
from skstylo._shared.notes import warn
from skstylo.cli._options import (
    _DELTA,
    DELTA_NAMES,
    CorpusPath,
    Counting,
    Culling,
    MetricParams,
    Output,
    Plot,
    Reading,
    Seed,
    parse_alpha,
    parse_culling,
    parse_delta,
    parse_metric_params,
)
from skstylo.cli._ranges import MfwList, parse_mfw_list

if TYPE_CHECKING:
    import pandas as pd

    from skstylo.io import Corpus


def _option(flag: str, metavar: str | None, help: str, panel: str = "Attribution", **options: Any) -> Any:
    return Option(flag, metavar=metavar, help=help, rich_help_panel=panel, **options)


@dataclass(frozen=True)
class Sweep:
    """The settings to try, in every combination."""

    delta: Annotated[str, _option("--delta", "LIST", f"Any of {DELTA_NAMES}; or all.", _DELTA)] = (
        "rank_turbulence"
    )
    mfw: MfwList = "1000"
    alpha: Annotated[str, _option("--alpha", "LIST", "For rank turbulence, as 1/12,1/3,1.", _DELTA)] = "1/3"
    scaling: Annotated[
        str,
        _option("--scaling", "LIST", "Any of auto (the Delta's own), centered, uncentered or none.", _DELTA),
    ] = "auto"
    culling: Culling = 0.0
    metric_param: MetricParams = None

    def params(self) -> dict[str, Any]:
        """The arguments that both kinds of sweep take."""
        from skstylo.delta import DELTAS

        deltas, lengths = [parse_delta(name) for name in self.delta.split(",")], self.mfw.split(",")
        numbers = [part for part in lengths if part.strip() != "all"]
        return {
            "delta": list(DELTAS) if deltas == ["all"] else deltas,
            "mfw": [*(parse_mfw_list(",".join(numbers)) if numbers else []), *[None] * (numbers != lengths)],
            "alpha": [parse_alpha(value) for value in self.alpha.split(",")],
            "scaling": [name.strip() for name in self.scaling.split(",")],
            "culling": parse_culling(self.culling),
            "metric_params": parse_metric_params(self.metric_param),
        }


@dataclass(frozen=True)
class Attribution:
    """How texts are held out and attributed, and what is shown."""

    protocol: Annotated[
        str,
        _option(
            "--protocol",
            "NAME",
            "held_out learns nothing from the tested text. paper takes the word list and the z-scores from "
            "the whole corpus, as Pronin and Kazartsev do.",
        ),
    ] = "held_out"
    profile: Annotated[
        str, _option("--profile", "NAME", "Compare with each author's profile (author) or each text (text).")
    ] = "author"
    neighbors: Annotated[
        int, _option("--neighbors", "N", "With --profile text, how many of the nearest texts vote.", min=1)
    ] = 1
    folds: Annotated[
        str,
        _option(
            "--folds",
            "N",
            f"A number of folds, or all for leave-one-out. auto is all up to {MOST_ONE_BY_ONE} texts "
            f"or under the paper's protocol, and otherwise {FOLDS}.",
        ),
    ] = "auto"
    confusion: Annotated[
        bool, _option("--confusion", None, "For one setting, show whose texts went to whom, not the scores.")
    ] = False
    predictions: Annotated[
        bool, _option("--predictions", None, "Show the prediction for each text, not the scores.")
    ] = False

    def __post_init__(self) -> None:
        from skstylo._shared.checks import check_choice

        check_choice(self.protocol, "--protocol", ("held_out", "paper"))
        check_choice(self.profile, "--profile", ("author", "text"))
        if self.neighbors > 1 and self.profile == "author":
            raise ValueError("--neighbors is a vote among texts, so it needs --profile text.")
        if self.folds not in ("auto", "all") and not (self.folds.isdecimal() and int(self.folds) >= 2):
            raise ValueError(f"--folds takes a whole number of 2 or more, or all; got {self.folds!r}.")
        if self.confusion and self.predictions:
            raise ValueError("--confusion and --predictions each replace the scores. Choose one.")

    def params(self, n_works: int) -> dict[str, Any]:
        """The arguments of ``pooled_predictions`` for a corpus of this size."""
        cv = int(self.folds) if self.folds.isdecimal() else None
        if self.folds == "auto" and self.protocol != "paper":
            cv = automatic_folds(n_works)
        return {
            "protocol": self.protocol,
            "profile": self.profile,
            "n_neighbors": self.neighbors,
            "cv": None if cv is None or cv >= n_works else cv,
        }


def evaluate(
    source: CorpusPath,
    sweep: Sweep,
    attribution: Attribution,
    counting: Counting,
    reading: Reading,
    output: Output,
    task: Annotated[
        str,
        Option("--task", metavar="NAME", help="attribution of held-out texts, or clustering by k-medoids."),
    ] = "attribution",
    sample_size: Annotated[
        int | None,
        Option("--sample-size", metavar="WORDS", min=1, help="Cut the texts into samples of this length."),
    ] = None,
    seed: Seed = 0,
    plot: Plot = None,
) -> None:
    """Which settings work here: how well each finds the known authors."""
    from skstylo._shared.checks import check_choice
    from skstylo.cli._inputs import load
    from skstylo.cli._results import prepare_plot, save_plot, settings_of, show
    from skstylo.cli._terminal import say
    from skstylo.evaluate import confusion_table, evaluate_clustering, pooled_predictions, score_predictions

    check_choice(task, "--task", ("attribution", "clustering"))
    params = sweep.params()
    _check_before_reading(task, params, attribution)
    prepare_plot(plot, output)

    corpus = load(source, reading)
    X, texts = _rows(corpus, counting, sample_size)
    rows = f"{len(texts):,} texts"
    if sample_size is not None:
        rows = f"{len(texts):,} samples of {sample_size:,} words from {texts['text'].nunique():,} texts"
    rows += f" by {texts['author'].nunique():,} authors"

    if task == "clustering":
        shown = scores = evaluate_clustering(X, texts["author"], **params, n_jobs=counting.jobs)
        say(f"Clustered {rows} by k-medoids, into as many clusters as authors.")
        if sample_size is not None:
            warn(
                "Samples of one text cluster together by its topic, which raises these scores. Attribution "
                "holds out whole texts, and is the fairer test of samples."
            )
    else:
        params |= attribution.params(texts["text"].nunique()) | {"random_state": seed}
        pooled = pooled_predictions(X, texts["author"], groups=texts["text"], **params, n_jobs=counting.jobs)
        say(f"Attributed {rows}. {_method(params, attribution.folds)}")
        shown = scores = score_predictions(pooled)
        if attribution.confusion:
            table = confusion_table(pooled)
            shown = table.rename_axis(columns=None).reset_index(allow_duplicates=True)
        elif attribution.predictions:
            shown = _named(pooled, texts)

    settings = settings_of(
        "evaluate", counting, reading, corpus=source, task=task, sample_size=sample_size, **params
    )
    show(shown, output, settings)
    if plot is not None:
        from skstylo.plot._confusion import confusion
        from skstylo.plot._curves import score_curves

        save_plot(confusion(table) if attribution.confusion else score_curves(scores), plot, output, settings)


def _check_before_reading(task: str, params: dict[str, Any], attribution: Attribution) -> None:
    from skstylo.evaluate._grid import Grid

    given = [f"--{f.name}" for f in fields(attribution) if getattr(attribution, f.name) != f.default]
    if task == "clustering" and given:
        raise ValueError(f"Only attribution takes {', '.join(given)}. Leave that out, or --task clustering.")
    grid = Grid(**params, purpose=task if task == "clustering" else attribution.protocol)
    if attribution.confusion and len(grid) > 1:
        raise ValueError(
            f"--confusion shows one setting, but these options make {len(grid)}. Give one value each to "
            "--delta, --mfw, --alpha and --scaling."
        )


def _rows(corpus: "Corpus", counting: Counting, sample_size: int | None) -> tuple[Any, "pd.DataFrame"]:
    """The counts of the texts or their samples, and each row's text, author and, for a sample, words."""
    import pandas as pd

    from skstylo.cli._inputs import count, make_counter

    texts = pd.DataFrame({"text": corpus.names, "author": corpus.require_authors()})
    if sample_size is None:
        return count(corpus, counting).X, texts
    if corpus.table is not None:
        raise ValueError(
            "A table is already counted, so --sample-size cannot apply. Give the folder of texts."
        )
    counter = make_counter(counting).fit(corpus.texts, names=corpus.names)
    samples = counter.transform_samples(corpus.texts, sample_size, short="skip", names=corpus.names)
    texts = texts.iloc[samples.groups].reset_index(drop=True)
    return samples.X, texts.assign(start=samples.starts, end=samples.ends)


def _named(pooled: "pd.DataFrame", texts: "pd.DataFrame") -> "pd.DataFrame":
    """The predictions under the texts' names. Each setting lists the rows in their order."""
    places = texts.drop(columns="author").iloc[pooled.index % len(texts)].reset_index(drop=True)
    return pooled.loc[:, :"protocol"].join(places).join(pooled[["author", "predicted"]])


def _method(params: dict[str, Any], folds: str) -> str:
    """What was done, in words."""
    split = "Leave-one-out, a whole text at a time"
    if params["cv"] is not None:
        hint = "; --folds all gives leave-one-out" if folds == "auto" else ""
        split = f"{params['cv']} folds of whole texts (seed {params['random_state']}{hint})"
    vote = "the nearest author's profile"
    if params["profile"] == "text":
        n = params["n_neighbors"]
        vote = "the nearest text" if n == 1 else f"a vote of the {n} nearest texts"
    learned = "Nothing was learned from the tested text."
    if params["protocol"] == "paper":
        learned = "The word list and the scaling come from the whole corpus, the tested text included."
    return f"{split}, by {vote}. {learned}"
