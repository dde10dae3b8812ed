"""Who wrote the texts in question, with what probability, and why?"""

import copy
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from skstylo._shared.checks import check_choice
from skstylo._shared.notes import muted, note
from skstylo._shared.phrases import plural, some
from skstylo._shared.tables import holds_counts
from skstylo._shared.wordlist import UNSEEN
from skstylo.exceptions import InputError
from skstylo.io import Corpus
from skstylo.study._base import StudyBase, question
from skstylo.study._counts import under_columns
from skstylo.study._result import Result, beside, is_page, save_page
from skstylo.text import EditionCheck, TokenCounter

if TYPE_CHECKING:
    from skstylo.identification import AuthorIdentifier, Evidence, FeatureSet


@dataclass(frozen=True, eq=False, repr=False)
class IdentificationResult(Result):
    """The result of :meth:`Study.identify`. With no text in question, its ``table`` lists the authors.

    Attributes
    ----------
    probabilities, calibration : DataFrame
        As in :class:`~skstylo.identification.Identification`.
    reasons : list of Evidence
        With ``why``, one for each text.
    model : AuthorIdentifier
        The fitted model, which can be saved.
    """

    probabilities: pd.DataFrame | None
    calibration: pd.DataFrame
    reasons: list["Evidence"]
    model: "AuthorIdentifier"

    def with_reasons(self, top: int = 10) -> pd.DataFrame:
        """The table with a row for each of a text's strongest features, if there are reasons."""
        return beside(self.table, [evidence.top(top) for evidence in self.reasons])

    def probability_of(self, authors: Iterable[str]) -> list[float]:
        """For each text, the probability of the author who is given for it."""
        if self.probabilities is None:
            raise ValueError("There are no probabilities. They take two works by each of two authors.")
        return [self.probabilities[author].iloc[row] for row, author in enumerate(authors)]

    def to_html(self, top: int = 10) -> str:
        """A whole page. With ``reasons`` it holds the texts, each sentence shaded by whom it speaks for."""
        from skstylo.pages import render_identification

        if "text" not in self.table:
            raise ValueError("A page shows the texts in question. Give some, or leave out --output.")
        return render_identification(self, top)

    def save(self, path: str | os.PathLike[str], *, format: str | None = None, force: bool = False) -> None:
        """Save the table with its settings or, under a name that ends in ``.html``, the page."""
        if is_page(path):
            save_page(self.to_html(self.settings["top"]), path, format, force)
        else:
            super().save(path, format=format, force=force)

    def _repr_html_(self) -> str:
        top = self.settings["top"]
        return super()._repr_html_() + "".join(evidence.to_html(top) for evidence in self.reasons)


class Identifying(StudyBase):
    """The methods that ask an ``AuthorIdentifier``, and what all questions of authorship share."""

    @question
    def identify(
        self,
        *,
        features: "FeatureSet | None" = None,
        outside: float | None = None,
        candidates: Sequence[str] | None = None,
        why: bool = False,
        rival: str | None = None,
        top: int = 10,
    ) -> IdentificationResult:
        """Give each text in question its most probable author. Of the counter, only ``replace`` applies.

        Parameters
        ----------
        features, outside : optional
            As for :class:`~skstylo.AuthorIdentifier`, whose defaults hold, or those of a fitted model.
        candidates : list of str, optional
            The authors who may have written them. The other known authors count as someone else.
        why : bool, default=False
            Also split each margin over the features and the sentences.
        rival : str, optional
            Explain the margin over this author, in place of the runner-up. It implies ``why``.
        top : int, default=10
            How many features a page lists.
        """
        self.corpus.require_authors()
        return self._identify(features, outside, candidates, why, rival, top)

    def _identify(
        self,
        features: "FeatureSet | None",
        outside: float | None,
        candidates: Sequence[str] | None = None,
        why: bool = False,
        rival: str | None = None,
        top: int = 10,
    ) -> IdentificationResult:
        if isinstance(candidates, str):
            raise TypeError(f"candidates must be a list of names, such as [{candidates!r}, ...].")
        why = why or rival is not None
        if self.unknown is None and (why or candidates):
            self._questioned()
        candidates = candidates and [self._author(name, "--candidates (candidates=)") for name in candidates]
        rival = None if rival is None else self._author(rival, "--rival (rival=)")
        model = self._identifier(features, outside)
        settings = self._identifier_settings("identify", model, candidates=candidates, rival=rival, top=top)
        if self.unknown is None:
            self._check_spellings()
            authors = pd.DataFrame({"author": model.classes_, "works": model.n_works_})
            return IdentificationResult(authors, settings, None, pd.DataFrame(), [], model)
        found = model.identify(self._raw(self._asked), names=self.unknown.names, candidates=candidates)
        reasons = [
            self._evidence(
                model, row, answer.author, answer.runner_up if rival in (None, answer.author) else rival
            )
            for row, answer in enumerate(found.table.itertuples() if why else [])
        ]
        settings["calibration"] = found.calibration.to_dict("records")
        notes = [*found.notes, *self._against_labels(found.table["author"], "most probable")]
        return IdentificationResult(
            found.table, settings, found.probabilities, found.calibration, reasons, model, notes=notes
        )

    def evidence(
        self,
        text: str | None = None,
        *,
        features: "FeatureSet | None" = None,
        author: str | None = None,
        rival: str | None = None,
    ) -> "Evidence":
        """Explain the text in question of this name, as :meth:`skstylo.AuthorIdentifier.explain` does."""
        with self._turn():
            row = self._one_text(text, "evidence")
            author, rival = author and self._author(author, "author"), rival and self._author(rival, "rival")
            return self._evidence(self._identifier(features), row, author, rival)

    def _evidence(self, model: "AuthorIdentifier", row: int, author: Any, rival: Any) -> "Evidence":
        raw, name = self._raw([self._asked[row]]), self._questioned().names[row]
        with muted():  # The answer has had these warnings.
            text = raw if isinstance(raw, pd.DataFrame) else raw[0]
            return model.explain(text, author, None if pd.isna(rival) else rival, name=name)

    def _identifier(self, features: "FeatureSet | None", outside: float | None = None) -> "AuthorIdentifier":
        from skstylo.identification import AuthorIdentifier

        check_identifier(features, outside)
        if (model := self._model) is None:
            authors, known = self._candidates(), self.known
            new = AuthorIdentifier(features or "standard", replace=self._counter.replace, n_jobs=self.n_jobs)
            model = self._once(
                "identifier",
                new.features,
                lambda: new.fit(self._raw(self._labeled), authors, groups=known.groups, names=known.names),
            )
        elif features not in (None, model.features):
            raise ValueError(
                f"The model has learned the {model.features} features, so --features (features=) cannot "
                "change them. Give the known texts in its place."
            )
        # A copy shares what was fitted.
        return copy.copy(model).set_params(outside=model.outside if outside is None else outside)

    def _check_spellings(self) -> None:
        """Warn of editions among the known texts, which an identifier does only when it is asked."""
        if self._model is None and not self._is_table:
            with muted():  # The identifier reads in its own way, so advice on counting would not apply.
                counts, words = self._tokens()[self._labeled].word_counts()
            EditionCheck.fit(counts, words, self.known.names).warn()

    def _check_method(self, identify: bool, of_delta: dict[str, Any], of_identifier: dict[str, Any]) -> None:
        """Refuse the settings of the method that is not used. Each is true if it was given."""
        counting, plain = self._counter.get_params(), TokenCounter().get_params()
        of_counter = {name: value != plain.get(name) for name, value in counting.items()}
        of_counter |= dict.fromkeys(("replace", "n_jobs", "mfw", "culling"), False)
        unused = of_counter | of_delta if identify else of_identifier
        if given := some(name for name, is_given in unused.items() if is_given):
            raise ValueError(
                f"With --identify (identify=True) no Delta is used, so these cannot apply: {given}."
                if identify
                else f"Only the identifier takes {given}. Add --identify (identify=True)."
            )

    def _identifier_settings(self, command: str, model: Any, **others: Any) -> dict[str, Any]:
        """The settings of a run, without those of the counter, which an identifier does not use."""
        unused = self._counter.get_params()
        settings = {name: value for name, value in self._settings(command).items() if name not in unused}
        return settings | {name: getattr(model, name) for name in ("features", "outside", "replace")} | others

    def _raw(self, rows: Sequence[int]) -> Any:
        """Some texts as an identifier takes them: as strings, or as rows of the table."""
        columns = getattr(self._model, "feature_names_in_", None)
        if columns is not None:
            return under_columns(self._questioned(), list(columns), self._counter).iloc[list(rows)]
        if not self._is_table:
            return self._strings(rows)
        if self._model is not None:
            raise InputError("The model has learned from texts, and cannot read a table. Give the texts.")
        table = self._counts().rows(rows)
        # A model that is saved needs a place for the tokens that only later texts will have.
        return (
            table.assign(**{UNSEEN: 0}) if UNSEEN not in table and holds_counts(table.to_numpy()) else table
        )

    def _questioned(self) -> Corpus:
        if self.unknown is None:
            raise ValueError(
                'No text is in question. Give some after the known ones, as in Study("known", "unknown").'
            )
        return self.unknown

    def _one_text(self, name: str | None, method: str) -> int:
        """The place of a text in question. The only one needs no name."""
        names = self._questioned().names
        if name not in names and (name is not None or len(names) > 1):
            raise ValueError(
                f"{method} takes one text, but {plural(len(names), 'text')} are in question: {some(names)}. "
                "Name one file, or choose one with --text NAME (text=)."
            )
        return 0 if name is None else names.index(name)

    def _candidates(self) -> list[str]:
        """The author of each known text."""
        authors = self.known.require_authors()
        # A misspelled name shows here as one more candidate.
        works = [f"{author} ({n})" for author, n in sorted(Counter(authors).items())]
        note(f"{plural(len(works), 'candidate')}, with their known texts: {some(works, 30)}.")
        return authors

    def _author(self, name: str, option: str) -> str:
        """An author's name as the corpus spells it."""
        alike = [author for author in self.authors if str(author).casefold() == str(name).strip().casefold()]
        if len(alike) != 1:
            check_choice(name, option, list(map(str, self.authors)))
        return alike[0] if len(alike) == 1 else name

    def _against_labels(self, found: pd.Series, chosen: str) -> list[str]:
        """How the answers compare with the questioned texts' own labels, if all of those are candidates."""
        labels = self._questioned().authors
        if not set(labels) <= set(self.authors):
            return []
        right = sum(author == label for author, label in zip(found, labels, strict=True))
        return [
            f"The {chosen} author is the one in the text's own label for {right} of "
            f"{plural(len(labels), 'text')} in question."
        ]


def check_identifier(features: str | None, outside: float | None) -> None:
    """Refuse a mistyped setting before anything is fitted."""
    from skstylo.identification import FEATURE_SETS

    check_choice(features or "standard", "--features (features=)", FEATURE_SETS)
    if outside is not None and not 0 <= outside < 1:
        raise ValueError(f"--outside (outside=) is a chance from 0 to under 1, such as 0.2; got {outside}.")
