"""Which settings find the known authors?"""

from collections.abc import Iterable
from dataclasses import dataclass
from inspect import signature
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from skstylo._shared.checks import as_list, check_choice
from skstylo._shared.folds import FOLDS, automatic_folds
from skstylo._shared.notes import naming, note, warn
from skstylo._shared.phrases import plural, some
from skstylo.delta import DeltaName, Scaling
from skstylo.study._base import question
from skstylo.study._identifying import Identifying
from skstylo.study._result import Result

if TYPE_CHECKING:
    from skstylo.identification import FeatureSet


@dataclass(frozen=True, eq=False, repr=False)
class EvaluationResult(Result):
    """The result of :meth:`Study.evaluate`. Its ``table`` has the scores of each setting.

    Attributes
    ----------
    predictions : DataFrame or None
        The author to whom each text or sample went under each setting. None for clustering.
    """

    predictions: pd.DataFrame | None

    @property
    def confusion(self) -> pd.DataFrame:
        """Whose texts went to whom, if one setting was tried."""
        from skstylo.evaluate import confusion_table

        if self.predictions is None:
            raise ValueError('Clustering attributes no text. Evaluate with task="attribution".')
        return confusion_table(self.predictions)

    def plot(self, kind: Literal["scores", "confusion"] = "scores", **options: Any) -> Any:
        """Draw the scores by mfw, or the confusion. It takes the keywords of :mod:`skstylo.plot`."""
        from skstylo.plot import confusion, score_curves

        check_choice(kind, "kind", ("scores", "confusion"))
        alone = {name: v[0] for name, v in self.settings.items() if isinstance(v, list) and len(v) == 1}
        options = {"settings": self.settings | (alone if kind == "confusion" else {}), **options}
        return (
            score_curves(self.table, **options) if kind == "scores" else confusion(self.confusion, **options)
        )


class Evaluating(Identifying):
    """The method that tests on the known texts alone."""

    @question
    def evaluate(
        self,
        delta: DeltaName | Iterable[DeltaName] = "rank_turbulence",
        *,
        mfw: int | Iterable[int | None] | None = 1000,
        alpha: float | Iterable[float] = 1 / 3,
        scaling: Scaling | Iterable[Scaling] = "auto",
        culling: float = 0.0,
        metric_params: dict[str, Any] | None = None,
        task: Literal["attribution", "clustering"] = "attribution",
        protocol: Literal["held_out", "paper"] = "held_out",
        profile: Literal["author", "text"] = "author",
        n_neighbors: int = 1,
        cv: int | Literal["auto"] | None = "auto",
        sample_size: int | None = None,
        random_state: int = 0,
        identify: bool = False,
        features: "FeatureSet | None" = None,
    ) -> EvaluationResult:
        """Score each combination of settings by how well it finds the authors of the corpus.

        Parameters
        ----------
        task : {"attribution", "clustering"}, default="attribution"
        cv : int, None or "auto", default="auto"
            A number of folds, or None for leave-one-out. ``"auto"`` is 10 folds above 200 works.
        sample_size : int, optional
            Test consecutive samples of this many words, or with ``identify`` up to ten from each text. A work
            is still held out whole.
        identify : bool, default=False
            Test the model of :meth:`identify`, with its ``features``, in place of a Delta.
        delta, mfw, alpha, scaling, culling, metric_params, protocol, profile, n_neighbors, random_state
            As for :func:`skstylo.evaluate.evaluate_attribution`.
        """
        from skstylo import evaluate

        check_choice(task, "--task (task=)", ("attribution", "clustering"))
        params: dict[str, Any] = {"delta": delta, "mfw": mfw, "alpha": alpha, "scaling": scaling}
        params = {name: as_list(value) for name, value in params.items()}
        params |= {"culling": culling, "metric_params": metric_params}
        asked = params | {"task": task, "protocol": protocol, "profile": profile, "n_neighbors": n_neighbors}
        defaults = signature(self.evaluate).parameters
        given = {name: as_list(value) != as_list(defaults[name].default) for name, value in asked.items()}
        self._check_method(identify, given, {"features": features})
        if identify:
            return self._evaluate_identifier(features or "standard", cv, sample_size, random_state)
        X, rows, tested = self._tested(sample_size)
        if task == "clustering":
            unused = [name for name in ("protocol", "profile", "n_neighbors") if given[name]]
            if listed := some(unused + ["cv"] * (cv != "auto")):
                warn(f"Clustering holds nothing out and takes no vote, so these are not used: {listed}.")
            works = self.known.groups if sample_size is None else None
            with naming(rows["text"]):
                scores = evaluate.evaluate_clustering(
                    X, rows["author"], **params, groups=works, n_jobs=self.n_jobs
                )
            joined = " The parts of each work were joined." * bool(works)
            note(f"Clustered {tested} by k-medoids, into as many clusters as authors.{joined}")
            if sample_size is not None:
                warn(
                    "Samples of one text cluster together by its topic, which raises these scores. "
                    "Attribution holds out whole texts, and is the fairer test of samples."
                )
            predictions = None
        else:
            folds = self._folds(None if cv == "auto" and protocol == "paper" else cv)
            params |= {"protocol": protocol, "profile": profile, "n_neighbors": n_neighbors}
            params |= {"cv": folds, "random_state": random_state}
            with naming(rows["text"]):
                pooled = evaluate.pooled_predictions(
                    X, rows["author"], groups=rows["work"], **params, n_jobs=self.n_jobs
                )
            note(f"Attributed {tested}. {self._held_out(folds, cv, random_state)}, {_method(params)}")
            scores = evaluate.score_predictions(pooled)
            # Each setting lists the rows in their order.
            places = rows.drop(columns=["author", "work"]).iloc[pooled.index % len(rows)]
            predictions = pooled.loc[:, :"protocol"].join(places.reset_index(drop=True))
            predictions = predictions.join(pooled[["author", "predicted"]])
        settings = self._settings("evaluate", task=task, sample_size=sample_size, **params)
        return EvaluationResult(scores, settings, predictions)

    def _evaluate_identifier(self, features: str, cv: Any, size: int | None, seed: int) -> EvaluationResult:
        from skstylo.evaluate import evaluate_identification, score_predictions
        from skstylo.identification import AuthorIdentifier

        authors, known = self.corpus.require_authors(), self.known
        # Each fold is a whole fit, so leave-one-out is for those who ask.
        folds = self._folds(FOLDS if cv == "auto" else cv)
        params: dict[str, Any] = {"features": features, "replace": self._counter.replace}
        test: dict[str, Any] = {"cv": folds, "sample_size": size, "random_state": seed}
        found = evaluate_identification(
            self._raw(self._labeled), authors, known.groups, known.names, **params, **test, n_jobs=self.n_jobs
        )
        note(
            f"Identified {self._in_words(found, size)}. {self._held_out(folds, cv, seed)}, among the known "
            "authors alone. Nothing was learned from the tested text."
        )
        setting = {"delta": "identify", "mfw": None, "alpha": None, "scaling": None, "protocol": "held_out"}
        predictions = pd.DataFrame(setting, index=found.index).join(found)
        settings = self._identifier_settings("evaluate", AuthorIdentifier(**params), **test)
        return EvaluationResult(
            score_predictions(predictions).assign(features=features), settings, predictions
        )

    def _tested(self, sample_size: int | None) -> tuple[Any, pd.DataFrame, str]:
        """The known texts or their samples: their counts, each one's text, author and work, and in words."""
        self.corpus.require_authors()
        counts, rows = self._samples(sample_size)
        known = rows["author"].notna().to_numpy()
        rows = rows.loc[known, ["text", "author", *["start", "end"] * bool(sample_size)]]
        rows = rows.assign(work=rows["text"].map(self._works())).reset_index(drop=True)
        return counts.rows(known.nonzero()[0].tolist()), rows, self._in_words(rows, sample_size)

    def _works(self) -> dict[str, str]:
        return dict(zip(self.known.names, self.known.groups or self.known.names, strict=True))

    def _in_words(self, rows: pd.DataFrame, sample_size: int | None) -> str:
        """Which texts a score is about."""
        tested = plural(rows["text"].nunique(), "text")
        if self.known.groups is not None:
            tested += f" in {plural(rows['text'].map(self._works()).nunique(), 'work')}"
        if sample_size is not None:
            tested = f"{len(rows):,} samples of {sample_size:,} {self._length_unit()} from {tested}"
        return f"{tested} by {plural(rows['author'].nunique(), 'author')}"

    def _folds(self, cv: int | str | None) -> Any:
        """A number of folds, or None for leave-one-out."""
        n_works = len(set(self._works().values()))
        folds = automatic_folds(n_works) if cv == "auto" else cv
        return None if isinstance(folds, int) and folds >= n_works else folds

    def _held_out(self, folds: int | None, asked: object, seed: int) -> str:
        whole = "whole text" if self.known.groups is None else "whole work"
        if folds is None:
            return f"Leave-one-out, a {whole} at a time"
        hint = "; --folds all gives leave-one-out" if asked == "auto" else ""
        return f"{folds} folds of {whole}s (seed {seed}{hint})"


def _method(params: dict[str, Any]) -> str:
    vote = "the nearest author's profile"
    if params["profile"] == "text":
        n = params["n_neighbors"]
        vote = "the nearest text" if n == 1 else f"a vote of the {n} nearest texts"
    if params["protocol"] == "paper":
        return (
            f"by {vote}. The word list and the scaling come from the whole corpus, the tested text included."
        )
    return f"by {vote}. Nothing was learned from the tested text."
