"""``skstylo explain``."""

import sys
import warnings
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from skstylo._shared.notes import warn
from skstylo.cli._options import (
    _DELTA,
    DELTA_NAMES,
    CorpusPath,
    Counting,
    Culling,
    Delta,
    MetricParams,
    Mfw,
    Output,
    Plot,
    Reading,
    Scaling,
    Seed,
    Top,
    parse_delta,
)
from skstylo.cli._terminal import say, table_text
from skstylo.cli.commands.context import SIDE, _find, _is_new, point_to_context, readable
from skstylo.exceptions import SkstyloWarning

if TYPE_CHECKING:
    import pandas as pd

    from skstylo.explain import ContributionExplainer, Explanation
    from skstylo.io import Corpus

_SUMMARY = ["jaccard_mean", "jaccard_sd"]


@dataclass(frozen=True)
class Deltas:
    """The Deltas to explain, each under the same settings."""

    delta: Annotated[
        str,
        Option(
            "--delta",
            metavar="LIST",
            help=f"{DELTA_NAMES}. Several, with commas between, or all, are drawn side by side.",
            rich_help_panel=_DELTA,
        ),
    ] = Delta.delta
    mfw: Mfw = Delta.mfw
    alpha: Annotated[
        str,
        Option(
            "--alpha",
            metavar="LIST",
            help="For rank turbulence, from 0 to inf. Several, as 1/12,1/3,1,5, are drawn side by side.",
            rich_help_panel=_DELTA,
        ),
    ] = Delta.alpha
    culling: Culling = Delta.culling
    scaling: Scaling = Delta.scaling
    metric_param: MetricParams = None

    def each(self, shared: bool) -> list[Delta]:
        """One Delta for each name, and for each alpha where it has one."""
        from skstylo.delta._space import DELTAS, DeltaSpace

        alphas, names = self.alpha.split(","), list(map(parse_delta, self.delta.split(",")))
        spaces = {name: DeltaSpace(name) for name in (DELTAS if names == ["all"] else names)}
        if shared and not all(space.metric.offset for space in spaces.values()):
            raise ValueError("Only a cosine-based Delta has shared habits. Add --delta cosine or whitened.")
        if len(alphas) > 1 and not any(space.uses_alpha for space in spaces.values()):
            raise ValueError(f"--alpha {self.alpha} would change nothing. Add rank_turbulence to --delta.")
        found: list[Delta] = []
        for name, space in spaces.items():
            for alpha in alphas if space.uses_alpha else alphas[:1]:
                delta = Delta(**asdict(replace(self, delta=name, alpha=alpha)))
                if all(delta.params() != other.params() for other in found):
                    found.append(delta)
        return found


@dataclass(frozen=True)
class _Result:
    """One Delta's explanation, the rows to list, and what ``--stability`` found."""

    explanation: "Explanation"
    table: "pd.DataFrame"
    intervals: "pd.DataFrame | None"
    checks: dict[str, "pd.DataFrame"]


def explain(
    source: CorpusPath,
    a: Annotated[str, Argument(metavar="A", help=f"{SIDE} Or the file of a new text.", show_default=False)],
    b: Annotated[str, Argument(metavar="B", help="The other side.", show_default=False)],
    deltas: Deltas,
    counting: Counting,
    reading: Reading,
    output: Output,
    top: Top = 30,
    shared: Annotated[
        bool, Option("--shared", help="List the habits that the sides share, under cosine or whitened.")
    ] = False,
    stability: Annotated[
        bool,
        Option(
            "--stability", help="Resample the texts, vary --mfw, and measure again without the top tokens."
        ),
    ] = False,
    standardize_on: Annotated[
        str | None,
        Option(
            "--standardize-on",
            metavar="TEXTS",
            help="Take the z-scores from these texts, written like a side; sides means A and B alone. "
            "By default, the whole corpus.",
            rich_help_panel=_DELTA,
        ),
    ] = None,
    seed: Seed = 0,
    plot: Plot = None,
) -> None:
    """Which tokens separate two authors or texts?

    To read a token in its passages, use `skstylo context`.
    """
    from skstylo.cli._inputs import load
    from skstylo.cli._results import prepare_plot, save_plot, settings_of
    from skstylo.explain import ContributionExplainer

    each = deltas.each(shared)
    prepare_plot(plot, output)
    corpus = load(source, reading)
    found = [_find(query, corpus, reading) for query in (a, b)]
    part = _part(standardize_on, corpus, [side for _, side in found])
    counted, sides = _count(corpus, counting, [side for _, side in found])
    names = _names(found, (a, b))
    results, labels = [], []
    for delta in each:
        explainer = ContributionExplainer(**delta.params(), n_jobs=counting.jobs).fit(
            counted.X,
            delta.authors_of(corpus) or corpus.authors,
            counted.token_names,
            names=corpus.names,
            standardize_on=part,
        )
        results.append(_explain(explainer, sides, names, top, shared, seed if stability else None))
        labels.append({"delta": explainer.delta, "alpha": getattr(explainer.metric_, "alpha", None)})

    settings = settings_of("explain", each[0], counting, reading, corpus=source, sides=[a, b], top=top)
    settings |= {"shared": shared, "standardize_on": standardize_on, "seed": seed if stability else None}
    if len(each) > 1:
        settings |= {name: [delta.params()[name] for delta in each] for name in ("delta", "alpha")}
    _show(results, labels, output, settings)
    if plot is not None:
        save_plot(_draw(results, top), plot, output, settings)
    if corpus.table is None and len(results[0].table):
        searchable = [
            query
            for query, (_, side) in zip((a, b), found, strict=True)
            if not _is_new(side) or side.table is None
        ]
        point_to_context(source, results[0].table["token"].iloc[0], searchable, counting, reading)


def _names(found: list[tuple[str, Any]], queries: tuple[str, str]) -> tuple[str, str]:
    (first, a), (second, b) = found
    if queries[0] == queries[1] or (not (_is_new(a) or _is_new(b)) and (a == b).all()):
        raise ValueError(f"{queries[0]} and {queries[1]} are the same texts. Give two different sides.")
    return queries if first == second else (first, second)


def _part(query: str | None, corpus: "Corpus", sides: list[Any]) -> Any:
    from skstylo.explain._names import select

    if query is None:
        return None
    if query != "sides":
        return select(query, corpus.names, corpus.authors, corpus.metadata)[1]
    if any(map(_is_new, sides)):
        raise ValueError("--standardize-on sides needs both sides in the corpus. Move the new text into it.")
    return sides[0] | sides[1]


def _count(corpus: "Corpus", counting: Counting, sides: list[Any]) -> tuple[Any, list[Any]]:
    """The counted corpus, and the sides with each new text as its row."""
    from skstylo.cli._inputs import count, count_both

    counted, rows = None, []
    for side in sides:
        if _is_new(side):
            counted, new = count_both(corpus, side, counting)
        rows.append(new.X if _is_new(side) else side)
    return counted or count(corpus, counting), rows


def _explain(
    explainer: "ContributionExplainer",
    sides: list[Any],
    names: tuple[str, str],
    top: int,
    shared: bool,
    seed: int | None,
) -> _Result:
    """Explain the distance, and check its stability if there is a seed."""
    from skstylo.explain._stability import TooFewTexts

    a, b = sides
    explanation = explainer.explain(a, b, sides=names)
    table = explanation.top(top, shared=shared)
    if seed is None:
        return _Result(explanation, table, None, {})
    with warnings.catch_warnings():
        # These would repeat what explain has said of the sides, under other names.
        warnings.filterwarnings("ignore", "(?s).*(in common|mirrors the other)", SkstyloWarning)
        checks = {"mfw": explainer.mfw_stability(a, b, k=top), "removal": explainer.removal(a, b)}
    try:
        intervals = explainer.bootstrap(a, b, k=top, random_state=seed, sides=names)
    except TooFewTexts as error:
        warn(f"{error} The other two checks follow.")
        return _Result(explanation, table, None, checks)
    table = table.merge(intervals[["token", "low", "high", "top_share", *_SUMMARY]], on="token", how="left")
    return _Result(explanation, table, intervals, {"bootstrap": intervals[_SUMMARY].head(1), **checks})


def _show(
    results: list[_Result], labels: list[dict[str, Any]], output: Output, settings: dict[str, Any]
) -> None:
    """Show the tokens and the figures beside them, and add those figures to the settings."""
    import pandas as pd

    from skstylo.cli._results import show

    records = [
        {"distance": result.explanation.distance}
        | {name: frame.to_dict("records") for name, frame in result.checks.items()}
        for result in results
    ]
    settings["results"] = [label | record for label, record in zip(labels, records, strict=True)]
    if output.is_for_reading:
        sys.stdout.write("\n".join(_report(result, settings["top"], output) for result in results))
        sys.stdout.flush()
        return
    table = pd.concat([result.table for result in results], ignore_index=True)
    if len(results) > 1:
        rows = [label for label, result in zip(labels, results, strict=True) for _ in result.table.index]
        table = table.join(pd.DataFrame(rows, columns=["delta", "alpha"]))
    show(table, output, settings)
    for result in results:
        say("\n\n".join([_headline(result.explanation), *map(str.rstrip, _checks(result, settings["top"]))]))


def _headline(explanation: "Explanation") -> str:
    a, b = explanation.sides
    return f"{a} (a) against {b} (b): distance {explanation.distance:#.4g} under {explanation.title}"


def _report(result: _Result, top: int, output: Output) -> str:
    table = readable(result.table.drop(columns=_SUMMARY, errors="ignore"), output)
    return "\n".join([table_text(table, _headline(result.explanation)), *_checks(result, top)])


def _checks(result: _Result, top: int) -> list[str]:
    titles = {
        "bootstrap": f"Overlap of the top {top} when the texts are resampled",
        "mfw": f"Overlap of the top {top} under other word lists",
        "removal": "The distance without the top k tokens",
    }
    return [table_text(frame, titles[name]) for name, frame in result.checks.items()]


def _draw(results: list[_Result], top: int) -> Any:
    from skstylo.plot._shift import word_shifts

    return word_shifts(
        {result.explanation.title: result.explanation for result in results},
        top=top,
        intervals={r.explanation.title: r.intervals for r in results if r.intervals is not None},
    )
