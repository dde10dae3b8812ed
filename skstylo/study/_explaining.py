"""Which tokens separate two groups of texts?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from skstylo._shared.checks import as_list, check_choice
from skstylo._shared.notes import collecting, naming, note, send, warn
from skstylo.delta import RECIPES, DeltaName, DeltaSpace, Scaling
from skstylo.study._base import question
from skstylo.study._counts import Counts, matched
from skstylo.study._result import Result
from skstylo.study._sides import Selection, SideLike, Sides, typed

if TYPE_CHECKING:
    from skstylo.explain import ContributionExplainer, Explanation, ZetaScores

_SUMMARY = ["jaccard_mean", "jaccard_sd"]


@dataclass(frozen=True)
class Explained:
    """One Delta's ``explanation``, the rows to list, and what the checks of stability found."""

    label: dict[str, Any]
    explanation: "Explanation"
    table: pd.DataFrame
    intervals: pd.DataFrame | None
    checks: dict[str, pd.DataFrame]

    @property
    def headline(self) -> str:
        """The sides and their distance."""
        found = self.explanation
        a, b = found.sides
        return f"{a} (a) against {b} (b): distance {found.distance:#.4g} under {found.title}"


@dataclass(frozen=True, eq=False, repr=False)
class ExplanationResult(Result):
    """The result of :meth:`Study.explain`.

    Attributes
    ----------
    parts : list
        One for each Delta, with its ``explanation``, ``table``, ``headline`` and ``checks`` of stability.
    """

    parts: list[Explained]

    def plot(self, **options: Any) -> Any:
        """Draw the word shifts side by side. It takes the keywords of :func:`skstylo.plot.word_shifts`."""
        from skstylo.plot import word_shifts

        return word_shifts(
            {part.explanation.title: part.explanation for part in self.parts},
            intervals={p.explanation.title: p.intervals for p in self.parts if p.intervals is not None},
            **{"top": self.settings["top"], "settings": self.settings, **options},
        )


@dataclass(frozen=True, eq=False, repr=False)
class ZetaResult(Result):
    """The result of :meth:`Study.zeta`, with the ``scores`` of all tokens."""

    scores: "ZetaScores"

    def plot(self, kind: Literal["words", "segments"] = "words", **options: Any) -> Any:
        """Draw the tokens, or the segments by their markers. It takes the keywords of :mod:`skstylo.plot`."""
        from skstylo.plot import word_shift, zeta_segments

        check_choice(kind, "kind", ("words", "segments"))
        if kind == "segments":
            return zeta_segments(self.scores, **{"settings": self.settings, **options})
        return word_shift(self.scores, **{"top": self.settings["top"], "settings": self.settings, **options})


class Explaining(Sides):
    """The methods that compare two sides, token by token."""

    @question
    def explain(
        self,
        a: SideLike,
        b: SideLike,
        delta: DeltaName | Iterable[DeltaName] = "rank_turbulence",
        *,
        mfw: int | None = 1000,
        alpha: float | Iterable[float] = 1 / 3,
        culling: float = 0.0,
        scaling: Scaling = "auto",
        metric_params: dict[str, Any] | None = None,
        top: int = 30,
        shared: bool = False,
        stability: bool = False,
        standardize_on: str | None = None,
        random_state: int = 0,
    ) -> ExplanationResult:
        """Split the distance between two sides over the tokens.

        Parameters
        ----------
        a, b
            As for :meth:`select`.
        delta, mfw, alpha, culling, scaling, metric_params
            As for :class:`~skstylo.ContributionExplainer`. Several Deltas or alphas are explained in turn.
        top : int, default=30
        shared : bool, default=False
            List the habits that the sides share, under a cosine-based Delta.
        stability : bool, default=False
            Resample the texts under ``random_state``, vary ``mfw``, and measure without the top tokens.
        standardize_on : str, optional
            Take the z-scores from this side, or with ``"sides"`` from ``a`` and ``b``.
        """
        common = {"mfw": mfw, "culling": culling, "scaling": scaling, "metric_params": metric_params}
        each = [self._delta(name, {**common, "alpha": value}) for name, value in _pairs(delta, alpha, shared)]
        first, second = self._side(a), self._side(b)
        queries = typed([a, b])
        if queries[0] == queries[1] or (first.mask.any() and (first.mask == second.mask).all()):
            raise ValueError(f"{queries[0]} and {queries[1]} are the same texts. Give two different sides.")
        names = (queries[0], queries[1]) if first.name == second.name else (first.name, second.name)
        counts, sides = self._compared(first, second)
        part = self._standard(standardize_on, first, second)
        seed = random_state if stability else None
        parts = [
            _explain(self._explainer(params, counts, part), sides, names, top, shared, seed)
            for params in each
        ]

        settings = self._settings("explain", **each[0], sides=queries, top=top, shared=shared)
        settings |= {"standardize_on": standardize_on, "seed": seed}
        settings["results"] = [
            {**one.label, "distance": one.explanation.distance}
            | {name: frame.to_dict("records") for name, frame in one.checks.items()}
            for one in parts
        ]
        table = pd.concat([one.table for one in parts], ignore_index=True)
        if len(parts) > 1:
            settings |= {name: [params[name] for params in each] for name in ("delta", "alpha")}
            labels = [one.label for one in parts for _ in one.table.index]
            table = table.join(pd.DataFrame(labels, columns=["delta", "alpha"]))
        return ExplanationResult(table, settings, parts, notes=[one.headline for one in parts])

    @question
    def zeta(self, a: SideLike, b: SideLike, *, size: int = 3000, top: int = 30) -> ZetaResult:
        """Score the tokens of two sides by Craig's Zeta, in segments of ``size`` words.

        The texts in question take no part in the scores, and appear in the plot of segments.
        """
        from skstylo.explain import zeta

        first, second = self._side(a), self._side(b)
        if (common := first.mask & second.mask).any():
            raise ValueError(
                f"{self.texts.index[common.argmax()]} is on both sides. "
                "Give two groups with no text in common."
            )
        (in_a, names_a), (in_b, names_b) = map(self._texts_of, (first, second))
        queries = typed([a, b])
        asked = [row for row in self._asked if not (first.mask[row] or second.mask[row])]
        self._check()
        groups: list[Any] = [in_a, in_b, self._strings(asked)]
        if first.new is None and second.new is None and not self._is_table:
            groups = [self._tokens()[rows] for rows in (first.rows, second.rows, asked)]
        scores = zeta(
            *groups[:2],
            size=size,
            counter=self._counter,
            sides=(queries[0], queries[1]) if first.name == second.name else (first.name, second.name),
            names=[*names_a, *names_b, *self._names(asked)],
            questioned=groups[2] if asked else None,
        )
        n_a, n_b = scores.n_segments
        segments = f"segments of {size:,} {self._length_unit()}"
        note(f"{first.name} (a) has {n_a:,} {segments}, and {second.name} (b) has {n_b:,}.")
        settings = self._settings("zeta", sides=queries, size=size, top=top, n_segments=scores.n_segments)
        return ZetaResult(scores.top(top), settings, scores)

    def _compared(self, *sides: Selection) -> tuple[Counts, list[Any]]:
        """The counts of the corpus, and each side as a mask of it or else as rows under its columns."""
        counts, n_own = self._counts(), len(self.corpus)
        own, found = Counts(counts.rows(self._own), counts.counter), []
        for side in sides:
            if side.new is None:
                found.append(counts.rows(side.rows) if side.mask[n_own:].any() else side.mask[:n_own])
            elif counts.counter is not None and side.new.table is None:
                found.append(counts.counter.transform(side.new.texts, names=side.new.names))
            else:
                table, rows = matched(self.corpus, side.new, self._counter)
                own = Counts(table, None)
                found.append(rows)
        return own, found

    def _standard(self, query: str | None, a: Selection, b: Selection) -> Any:
        """The mask of the texts from which the scaling is learned."""
        if query is None:
            return None
        chosen = [a, b] if query == "sides" else [self._side(query)]
        if any(side.new is not None or side.mask[len(self.corpus) :].any() for side in chosen):
            raise ValueError(
                f"--standardize-on {query} needs both sides in the corpus. Move the new text into it."
            )
        return np.any([side.mask[: len(self.corpus)] for side in chosen], axis=0)

    def _explainer(self, params: dict[str, Any], counts: Counts, part: Any = None) -> "ContributionExplainer":
        from skstylo.explain import ContributionExplainer

        corpus = self.corpus
        authors = corpus.require_authors() if RECIPES[params["delta"]].needs_authors else corpus.authors
        explainer = ContributionExplainer(**params, n_jobs=self.n_jobs)
        columns = None if counts.counter is not None else hash(tuple(counts.X.columns))
        with naming(corpus.names):
            return self._once(
                "explainer",
                (params, columns, None if part is None else part.tolist()),
                lambda: explainer.fit(
                    counts.X,
                    authors,
                    counts.token_names,
                    names=corpus.names,
                    standardize_on=part,
                    groups=corpus.groups,
                ),
            )


def _pairs(delta: Any, alpha: Any, shared: bool) -> list[tuple[DeltaName, float]]:
    """Each Delta, with each alpha if it has one."""
    alphas, spaces = list(dict.fromkeys(as_list(alpha))), {name: DeltaSpace(name) for name in as_list(delta)}
    if not (alphas and spaces):
        raise ValueError("delta and alpha each take one value or a list of them; got an empty list.")
    if shared and not all(space.metric.constant_term for space in spaces.values()):
        raise ValueError("Only a cosine-based Delta has shared habits. Add --delta cosine or whitened.")
    if len(alphas) > 1 and not any(space.uses_alpha for space in spaces.values()):
        raise ValueError("Several values of --alpha would change nothing. Add rank_turbulence to --delta.")
    return [
        (name, value) for name, space in spaces.items() for value in alphas[: None if space.uses_alpha else 1]
    ]


def _explain(
    explainer: "ContributionExplainer",
    sides: Sequence[Any],
    names: tuple[str, str],
    top: int,
    shared: bool,
    seed: int | None,
) -> Explained:
    """Explain the distance, and check its stability if there is a seed."""
    from skstylo.explain import TooFewTexts

    a, b = sides
    label = {"delta": explainer.delta, "alpha": getattr(explainer.metric_, "alpha", None)}
    explanation = explainer.explain(a, b, sides=names)
    table = explanation.top(top, shared=shared)
    if seed is None:
        return Explained(label, explanation, table, None, {})
    with collecting() as said:
        checks = {"mfw": explainer.mfw_stability(a, b, k=top), "removal": explainer.removal(a, b)}
    for each in said:
        # These would repeat what explain has said of the sides, under other names.
        if "in common" not in each.message and "mirrors the other" not in each.message:
            send(each)
    try:
        intervals = explainer.bootstrap(a, b, k=top, random_state=seed, sides=names)
    except TooFewTexts as error:
        warn(f"{error} The other two checks follow.")
        return Explained(label, explanation, table, None, checks)
    table = table.merge(intervals[["token", "low", "high", "top_share", *_SUMMARY]], on="token", how="left")
    return Explained(
        label, explanation, table, intervals, {"bootstrap": intervals[_SUMMARY].head(1), **checks}
    )
