"""Everything that a report shows."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from html import escape
from numbers import Integral
from typing import TYPE_CHECKING, Any, Unpack

import pandas as pd

from skstylo._shared.notes import collecting, naming, warn
from skstylo._shared.phrases import plural, some
from skstylo._shared.validation import Floats, on_arrays
from skstylo.delta import RECIPES, DeltaDistance, DeltaName
from skstylo.exceptions import InputError
from skstylo.preprocessing import MostFrequentWords
from skstylo.study._attributing import Attributing, SampleSize
from skstylo.study._base import question
from skstylo.study._checks import twins
from skstylo.study._deltas import DeltaOptions
from skstylo.study._evaluating import Evaluating
from skstylo.study._grouping import Grouping
from skstylo.study._identifying import IdentificationResult, check_identifier
from skstylo.study._result import Result, save_page

if TYPE_CHECKING:
    from skstylo.identification import FeatureSet
    from skstylo.pages import Attributed, Contents, Curve, Pairs

_REASONS = 12
_MFW = (50, 100, 200, 500, 1000, 2000, 3000)
# Beyond this a tree cannot be read, and its page cannot be mailed.
_MOST_DRAWN = 3000


@dataclass(frozen=True, eq=False, repr=False)
class Report(Result):
    """The result of :meth:`Study.report`. Its ``table`` lists the texts, with their lengths and checksums.

    Attributes
    ----------
    headline : str
        The sentence with which it opens.
    html : str
        The whole page.
    """

    headline: str
    html: str

    def save(self, path: str | os.PathLike[str], *, format: str | None = None, force: bool = False) -> None:
        """Save the page, under a name that ends in ``.html``."""
        save_page(self.html, path, format, force)

    def __repr__(self) -> str:
        return f"<Report: {self.headline}>"

    def _repr_html_(self) -> str:
        frame = 'title="Report" sandbox="allow-scripts" style="width:100%;height:80vh;border:0"'
        return f'<iframe {frame} srcdoc="{escape(self.html)}"></iframe>'


class _Gap(Exception):
    """A section cannot be made from this corpus."""


class Reporting(Attributing, Grouping, Evaluating):
    """The method that asks the other questions in turn."""

    @question
    def report(
        self,
        delta: DeltaName = "whitened",
        *,
        features: "FeatureSet | None" = None,
        outside: float | None = None,
        passages: bool = False,
        sample_size: SampleSize = "auto",
        random_state: int = 0,
        title: str = "Stylometric report",
        command: str | None = None,
        **options: Unpack[DeltaOptions],
    ) -> Report:
        """Make every section of the report that the corpus allows.

        Parameters
        ----------
        delta, features, outside, passages, sample_size, random_state, **options
            As for :func:`skstylo.report.write_report`.
        title : str, default="Stylometric report"
        command : str, optional
            The command that repeats the run. By default the page shows a call in Python.
        """
        from skstylo import cluster, pages

        attributing = self._delta(delta, options, attributing=True)
        # A Delta that learns from the labels would flatter them in a picture.
        comparing = self._delta(DeltaDistance().delta if RECIPES[delta].needs_authors else delta, options)
        leading = {"features": features or "standard", "outside": outside, "passages": passages}
        given = {"sample_size": sample_size != "auto", **leading, "features": features}
        if self.unknown is None and (name := next(filter(given.get, given), None)):
            flag = name.replace("_", "-")
            raise ValueError(f"--{flag} ({name}=) applies only to texts in question. Give some.")
        check_identifier(features, outside)
        if not isinstance(random_state, Integral) or not 0 <= random_state < 2**32:
            raise ValueError(
                "random_state must be a whole number from 0 to 2**32 - 1, so that a reader can repeat the "
                f"run; got {random_state!r}."
            )
        arguments = attributing | {"mfw": "auto", "culling": "auto", **options, "sample_size": sample_size}
        arguments |= {"random_state": random_state, "counter": self._given_counter}
        if self.unknown is not None:
            self._reader.keeps = True  # The identifier reads the same texts in its own way.
            arguments = leading | arguments
        report = self._contents(title, command, arguments, comparing)

        def attempt(section: str, make: Callable[[], Any]) -> Any:
            with collecting(forward=True) as said:
                try:
                    return make()
                except (_Gap, ValueError) as error:
                    # The settings are checked by now, so what is refused is a corpus that is too small. An
                    # attribution, which was asked for by name, fails as `skstylo attribute` does.
                    if isinstance(error, InputError) or (
                        section == "attributions" and type(error) is not _Gap
                    ):
                        raise
                    report.gaps[section] = str(error)
                finally:
                    new = [message for message in said.warnings if message not in report.warnings]
                    report.cautions.setdefault(section, []).extend(new)
                    report.map_notes += [n.message for n in said if section == "map" and not n.is_warning]

        report.identified = attempt("identification", lambda: self._identified(features, outside))
        if report.identified is not None:
            arguments["outside"] = report.identified.model.outside
        report.attributed = attempt("attributions", lambda: self._attributed(attributing, sample_size))
        distances = attempt("tree", lambda: self._drawn(comparing))
        if distances is None:
            report.gaps["map"] = report.gaps["tree"]
        else:
            report.tree = attempt("tree", lambda: cluster.linkage_tree(distances, self._names()))
            report.points = attempt("map", lambda: cluster.embed(distances))
        tested = [attributing, *[comparing] * (comparing != attributing)]
        report.curves = attempt("accuracy", lambda: [self._curve(each, random_state) for each in tested])
        report.pairs = attempt("authors", lambda: self._pairs(comparing))
        table = pd.DataFrame(report.texts).rename(columns={"name": "text", "length": "words"})
        settings = self._settings("report", **{k: v for k, v in arguments.items() if k != "counter"})
        return Report(table, settings, *pages.render(report))

    def _contents(
        self, title: str, command: str | None, arguments: dict[str, Any], comparing: dict[str, Any]
    ) -> "Contents":
        """What a report says of the corpus itself."""
        from skstylo.datasets import is_federalist
        from skstylo.pages import Contents, Measure, TextEntry

        with collecting(forward=True) as said:
            n_tokens = len(_word_list(self._counts().rows(self._own), comparing).columns_)
            if nameless := self._names([row for row in self._own if self.corpus.authors[row] is None]):
                warn(
                    f"No author is known for {plural(len(nameless), 'text')} of the corpus: "
                    f"{some(nameless, 20)}. Such texts appear only in the tree and the map. Give their "
                    "authors, or give them as unknown texts to have them attributed."
                )
        names = [name for part in self._corpora for name in part.names]
        checksums = [key for part in self._corpora for key in part.checksums]
        asked = [row >= len(self.corpus) for row in range(len(names))]
        return Contents(
            title=title,
            command=command,
            arguments=arguments,
            reading=self._reading,
            counter=self._counter,
            corpus=self.corpus,
            known=self.known,
            unknown=self.unknown,
            federalist=is_federalist(self.corpus),
            texts=list(map(TextEntry, names, self.texts["author"], self._lengths(), checksums, asked)),
            twins=[names[self._asked[row]] for row in twins(self.known, self.unknown)],
            unit=self._unit(),
            measure=Measure(comparing, n_tokens),
            folds=self._folds("auto"),
            notes=[message for message in self.notes if message not in self.warnings],
            cautions={"corpus": [*self.warnings, *said.warnings]},
        )

    def _two_authors(self, work: str) -> list[str]:
        authors = self.known.require_authors()
        if len(set(authors)) < 2:
            found = f"{authors[0]} is the only one" if authors else "no text has an author"
            raise _Gap(f"{work} takes at least two known authors, and {found}.")
        return authors

    def _identified(self, features: "FeatureSet | None", outside: float | None) -> IdentificationResult:
        if self.unknown is None:
            raise _Gap("No text was put in question, so no author is identified.")
        self._two_authors("An identification")
        with collecting(forward=True) as said:
            found = self._identify(features, outside, why=True)
        return replace(found, warnings=said.warnings)

    def _attributed(self, params: dict[str, Any], size: SampleSize) -> "Attributed":
        from skstylo.pages import Attributed, Measure

        if self.unknown is None:
            raise _Gap("No text was put in question, so nothing is attributed.")
        self._two_authors("An attribution")
        with collecting(forward=True) as said:
            found = self._attribute(params, size, why=True)
        whitens = RECIPES[params["delta"]].whitening is not None
        return Attributed(
            Measure(params, len(found.reasons[0].to_frame())),
            found.table,
            found.distances,
            found.calibration,
            said.warnings,
            [reasons.top(_REASONS) for reasons in found.reasons],
            sampled=not self._is_table and (whitens if size == "auto" else size is not None),
        )

    def _drawn(self, params: dict[str, Any]) -> Floats:
        n_texts = len(self.texts)
        if n_texts < 3:
            raise _Gap(
                f"It takes at least three texts to see what groups with what; this report has {n_texts}."
            )
        if n_texts > _MOST_DRAWN:
            raise _Gap(
                f"A report draws up to {_MOST_DRAWN:,} texts, and there are {n_texts:,}. "
                "The command skstylo cluster draws any number."
            )
        if self.unknown is None:
            return self._distances(params, None)[0]
        # The texts in question have no say in the word list.
        counts = self._counts()
        whole: dict[str, Any] = params | {"mfw": None, "culling": 0.0}
        with naming(self._names()):
            frequencies = _word_list(counts.rows(self._own), params).transform(counts.X)
            return on_arrays(DeltaDistance(**whole, n_jobs=self.n_jobs)).fit_transform(frequencies)

    def _curve(self, params: dict[str, Any], seed: int) -> "Curve":
        from skstylo.evaluate import pooled_predictions, score_predictions
        from skstylo.pages import Curve, Measure

        authors, table = self._two_authors("A test of accuracy"), self._counts().rows(self._labeled)
        available = len(_word_list(table, params | {"mfw": None}).columns_)
        used = min(params["mfw"] or available, available)
        tried: dict[str, Any] = params | {"mfw": sorted({used, *(min(mfw, available) for mfw in _MFW)})}
        tried |= {
            "groups": self.known.groups or self.known.names,
            "cv": self._folds("auto"),
            "random_state": seed,
        }
        with naming(self.known.names):
            pooled = self._once(
                "curve", tried, lambda: pooled_predictions(table, authors, **tried, n_jobs=self.n_jobs)
            )
        predictions = pooled[pooled["mfw"] == used].assign(text=self.known.names)
        return Curve(Measure(params, used), score_predictions(pooled), predictions)

    def _pairs(self, params: dict[str, Any]) -> "Pairs":
        from skstylo.explain import ContributionExplainer
        from skstylo.pages import Measure
        from skstylo.study._pairs import compare_authors

        authors, counts = self._two_authors("A heat map"), self._counts()

        def compare() -> "Pairs":
            explainer = ContributionExplainer(**params, n_jobs=self.n_jobs)
            explainer.fit(counts.rows(self._labeled), authors, counts.token_names, names=[""] * len(authors))
            return compare_authors(explainer, authors, Measure(params, len(explainer.tokens_)))

        with naming(self.known.names):
            return self._once("pairs", params, compare)


def _word_list(table: Any, params: dict[str, Any]) -> MostFrequentWords:
    """The word list that a Delta with these parameters takes from the table."""
    return on_arrays(MostFrequentWords(params["mfw"], culling=params["culling"])).fit(table)
