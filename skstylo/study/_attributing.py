"""Who wrote the texts in question?"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, Unpack

import pandas as pd

from skstylo._shared.checks import check_choice
from skstylo._shared.notes import note
from skstylo._shared.phrases import plural, some
from skstylo.delta import DeltaName
from skstylo.io import Corpus
from skstylo.study._base import StudyBase, question
from skstylo.study._deltas import DeltaOptions
from skstylo.study._result import Result

if TYPE_CHECKING:
    from skstylo.attribution import Attributor, RollingAttribution
    from skstylo.explain import Explanation

SampleSize = int | Literal["auto"] | None


class IdentificationResult(Result):
    pass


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


def beside(table: pd.DataFrame, details: list[pd.DataFrame]) -> pd.DataFrame:
    """Each row of the table, repeated beside each row of its details."""
    if not details:
        return table
    rows = table.iloc[[row for row, frame in enumerate(details) for _ in range(len(frame))]]
    return rows.reset_index(drop=True).join(pd.concat(details, ignore_index=True))


class Attributing(StudyBase):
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
        notes = [*found.notes, *self._against_labels(found.table["author"])]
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
        verifier.fit(counts.rows(self._labeled), self._candidates())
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
        """
        from skstylo.attribution import roll

        unknown, params = self._questioned(), self._delta(delta, options, attributing=True)
        if text not in unknown.names and (text is not None or len(unknown) > 1):
            raise ValueError(
                f"roll takes one text, but {plural(len(unknown), 'text')} are in question: "
                f"{some(unknown.names)}. Name one file, or choose one with --text NAME (text=)."
            )
        self.corpus.require_authors()
        row = 0 if text is None else unknown.names.index(text)
        (string,) = self._strings([self._asked[row]])
        model = self._attributor(params, sample_size)
        rolled = roll(
            model,
            string,
            window=window,
            step=step,
            divisions=unknown.divisions[row] or None,
            name=unknown.names[row],
        )
        settings = self._settings("roll", **params, window=window, step=step, sample_size=sample_size)
        source = settings.pop("unknown")
        settings |= {"text": source if len(unknown) == 1 else text}
        table = rolled.windows.join(rolled.distances.add_prefix("distance_to_"))
        return RollingResult(table, settings, unknown.names[row], rolled)

    def _questioned(self) -> Corpus:
        if self.unknown is None:
            raise ValueError('No text is in question. Give some, as in Study("known", "unknown").')
        return self.unknown

    def _candidates(self) -> list[str]:
        """The author of each known text."""
        authors = self.known.require_authors()
        # A misspelled name shows here as one more candidate.
        works = [f"{author} ({n})" for author, n in sorted(Counter(authors).items())]
        note(f"{plural(len(works), 'candidate')}, with their known texts: {some(works, 30)}.")
        return authors

    def _author(self, name: str, option: str) -> str:
        """An author's name as the corpus spells it."""
        authors = sorted(set(self.known.require_authors()))
        alike = [author for author in authors if author.casefold() == name.strip().casefold()]
        if len(alike) != 1:
            check_choice(name, option, authors)
        return alike[0] if len(alike) == 1 else name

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

    def _against_labels(self, found: pd.Series) -> list[str]:
        """How the answers compare with the questioned texts' own labels, if all of those are candidates."""
        labels = self._questioned().authors
        if not set(labels) <= set(self.known.authors):
            return []
        right = sum(author == label for author, label in zip(found, labels, strict=True))
        return [
            f"The nearest author is the one in the text's own label for {right} of {len(labels)} "
            f"text{'s' * (len(labels) > 1)} in question."
        ]
