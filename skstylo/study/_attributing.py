"""Who wrote the texts in question?"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Unpack

import pandas as pd

from skstylo._shared.checks import as_list
from skstylo._shared.notes import naming, note
from skstylo.delta import DeltaName
from skstylo.study._base import question
from skstylo.study._deltas import DeltaOptions
from skstylo.study._identifying import Identifying
from skstylo.study._result import Result, beside

if TYPE_CHECKING:
    from skstylo.attribution import Attributor, RollingAttribution
    from skstylo.explain import Explanation
    from skstylo.identification import FeatureSet

SampleSize = int | Literal["auto"] | None


@dataclass(frozen=True, eq=False, repr=False)
class AttributionResult(Result):
    """The result of :meth:`Study.attribute`.

    Attributes
    ----------
    distances, calibration : DataFrame
        As in :class:`~skstylo.attribution.Attribution`.
    reasons : list of Explanation
        With ``why``, one for each text.
    """

    distances: pd.DataFrame
    calibration: pd.DataFrame
    reasons: list["Explanation"]

    def with_reasons(self, top: int = 10) -> pd.DataFrame:
        """The table with a row for each of a text's ``top`` tokens, if there are reasons."""
        return beside(self.table, [reasons.top(top) for reasons in self.reasons])

    def against(self, rival: str) -> pd.DataFrame:
        """The table with each margin over the ``rival``, or over the runner-up where the rival is nearest."""
        table = self.table.rename(columns={"runner_up": "rival"})
        beaten, margins = table["author"] != rival, self.distances[rival].to_numpy() - table["distance"]
        return table.assign(
            rival=table["rival"].mask(beaten, rival), margin=table["margin"].mask(beaten, margins)
        )


@dataclass(frozen=True, eq=False, repr=False)
class RollingResult(Result):
    """The result of :meth:`Study.roll`. Its ``table`` has a row for each window.

    Attributes
    ----------
    name : str
        The text's.
    rolled : RollingAttribution
    """

    name: str
    rolled: "RollingAttribution"

    @property
    def stretches(self) -> pd.DataFrame:
        """The runs of windows that have one author."""
        return self.rolled.stretches

    def plot(self, **options: Any) -> Any:
        """Draw the authors along the text. It takes the keywords of :func:`skstylo.plot.rolling`."""
        from skstylo.plot import rolling

        return rolling(self.rolled, **{"title": self.name, "settings": self.settings, **options})


class Attributing(Identifying):
    """The methods that set the texts in question against the known authors."""

    @question
    def attribute(
        self,
        delta: DeltaName = "whitened",
        *,
        sample_size: SampleSize = "auto",
        why: bool = False,
        rival: str | None = None,
        **options: Unpack[DeltaOptions],
    ) -> AttributionResult:
        """Give each text in question its nearest author under one Delta, with a verdict.

        Parameters
        ----------
        delta, sample_size, **options
            As for :class:`~skstylo.Attributor`.
        why : bool, default=False
            Also split each margin over the tokens.
        rival : str, optional
            Explain the margin over this author, in place of the runner-up. It implies ``why``.
        """
        self.corpus.require_authors()
        return self._attribute(self._delta(delta, options, attributing=True), sample_size, why, rival)

    def _attribute(
        self, params: dict[str, Any], sample_size: SampleSize, why: bool, rival: str | None = None
    ) -> AttributionResult:
        unknown = self._questioned()
        rival = None if rival is None else self._author(rival, "--rival (rival=)")
        attributor, asked = self._attributor(params, sample_size), self._material(self._asked)
        found = attributor.attribute(asked, names=unknown.names)
        reasons = []
        if why or rival is not None:
            from skstylo import explain

            reasons = explain.why(attributor, asked, rival=rival, names=unknown.names)
        settings = self._settings("attribute", **params, sample_size=sample_size, rival=rival)
        settings["calibration"] = found.calibration.to_dict("records")
        notes = [*found.notes, *self._against_labels(found.table["author"], "nearest")]
        return AttributionResult(
            found.table, settings, found.distances, found.calibration, reasons, notes=notes
        )

    @question
    def verify(
        self,
        delta: DeltaName = "rank_turbulence",
        *,
        authors: Sequence[str] | None = None,
        n_rounds: int = 100,
        random_state: int = 0,
        **options: Unpack[DeltaOptions],
    ) -> Result:
        """Score each text in question against each of ``authors``, by default all, by the impostors method.

        The other parameters are those of :class:`~skstylo.ImpostorsVerifier`.
        """
        from skstylo.attribution import ImpostorsVerifier

        unknown, params, counts = self._questioned(), self._delta(delta, options), self._counts()
        self.corpus.require_authors()
        verifier = ImpostorsVerifier(
            **params, n_rounds=n_rounds, random_state=random_state, n_jobs=self.n_jobs
        )
        authors = None if authors is None else as_list(authors)
        with naming(self.known.names):
            verifier.fit(counts.rows(self._labeled), self._candidates())
        with naming(unknown.names):
            scores = verifier.author_scores(counts.rows(self._asked), authors=authors)
        rows = [
            (name, (authors or verifier.classes_)[author], row[author])
            for name, row in zip(unknown.names, scores, strict=True)
            for author in (-row).argsort(kind="stable")
        ]
        advice = (
            "A true author scores near 1. So can a wrong one, if the text is short or the other authors are "
            "few: `skstylo attribute` says how reliable this corpus is at the text's length."
        )
        settings = self._settings("verify", **params, n_rounds=n_rounds, seed=random_state)
        return Result(pd.DataFrame(rows, columns=["text", "author", "score"]), settings, notes=[advice])

    @question
    def roll(
        self,
        delta: DeltaName = "whitened",
        *,
        text: str | None = None,
        window: int = 5000,
        step: int = 500,
        sample_size: SampleSize = "auto",
        identify: bool = False,
        features: "FeatureSet | None" = None,
        outside: float | None = None,
        **options: Unpack[DeltaOptions],
    ) -> RollingResult:
        """Attribute overlapping windows of one text in question.

        Parameters
        ----------
        delta, sample_size, **options
            As for :class:`~skstylo.Attributor`.
        text : str, optional
            Its name, if several are in question.
        window, step : int
            As for :func:`skstylo.attribution.roll`.
        identify : bool, default=False
            Ask the model of :meth:`identify`, with its ``features`` and ``outside``, in place of a Delta.
        """
        from skstylo.attribution import roll

        unknown, row = self._questioned(), self._one_text(text, "roll")
        self.corpus.require_authors()
        if self._is_table or hasattr(self._model, "n_features_in_"):
            raise ValueError("Rolling needs the texts themselves, and a table has none. Give the texts.")
        identify = identify or self._model is not None
        for_delta = {"delta": delta != "whitened", "sample_size": sample_size != "auto"}
        for_delta |= dict.fromkeys(options, True)
        self._check_method(identify, for_delta, {"features": features, "outside": outside is not None})
        (string,) = self._strings([self._asked[row]])
        model: Any
        if identify:
            model = self._identifier(features, outside)
            settings = self._identifier_settings("roll", model, window=window, step=step)
        else:
            params = self._delta(delta, options, attributing=True)
            model = self._attributor(params, sample_size)
            settings = self._settings("roll", **params, window=window, step=step, sample_size=sample_size)
        name, divisions = unknown.names[row], unknown.divisions[row] or None
        rolled = roll(model, string, window=window, step=step, divisions=divisions, name=name)
        source = settings.pop("unknown")
        settings |= {"text": source if len(unknown) == 1 else text}
        by_author = rolled.distances.add_prefix("distance_to_")
        if rolled.probabilities is not None:
            from skstylo.identification import NOT_COVERED

            by_author = rolled.probabilities.add_prefix("probability_of_")
            note(NOT_COVERED)
        return RollingResult(rolled.windows.join(by_author), settings, name, rolled)

    def _material(self, rows: Sequence[int]) -> Any:
        """Some texts as an attributor takes them: tokenized, or as rows of the table."""
        return self._counts().rows(rows) if self._is_table else self._tokens()[list(rows)]

    def _attributor(self, params: dict[str, Any], sample_size: SampleSize) -> "Attributor":
        from skstylo.attribution import Attributor

        authors = self._candidates()
        settings: dict[str, Any] = params | {"sample_size": sample_size}

        def fit() -> Attributor:
            for earlier, _ in self._memory["attributor"].values():
                return earlier.with_delta(**settings)
            model = Attributor(
                **settings, counter=None if self._is_table else self._counter, n_jobs=self.n_jobs
            )
            return model.fit(
                self._material(self._labeled), authors, names=self.known.names, groups=self.known.groups
            )

        return self._once("attributor", settings, fit)
