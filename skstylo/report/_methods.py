"""The methods paragraph: what this run did, and nothing that it did not."""

from skstylo._counted import Counter
from skstylo._shared.phrases import plural
from skstylo._version import __version__
from skstylo.preprocessing import RankTransformer, SimplexTransformer
from skstylo.report._counts import new_counter
from skstylo.report._references import DELTA_SOURCES, REFERENCES, Reference
from skstylo.report._settings import Measure, Origin
from skstylo.report._study import Attributed, Curve, Study

_METRICS = {
    "Burrows": "their mean absolute difference",
    "Quadratic": "Euclidean distance",
    "Cosine": "cosine distance",
    "JensenShannon": "Jensen-Shannon divergence",
    "RankTurbulence": "rank-turbulence divergence",
    "Eder": "their absolute differences, weighted by rank in the word list",
    "Manhattan": "the sum of their absolute differences",
    "MinMax": "min-max distance",
    "Hoover": "their positive and negative differences, weighed apart",
}
_STEPS = {
    "centered": "turned into z-scores",
    "uncentered": "divided by their standard deviations",
    "corpus": "whitened about the corpus mean with shrinkage",
    "authors": "whitened by their shrunken covariance within authors",
    RankTransformer: "ranked within each text or profile (values of 0 or less count as absent)",
    SimplexTransformer: "scaled to sum to 1",
}


class Methods:
    """The ``paragraph``, the ``definitions`` of the Deltas that it names, and the ``references`` of both."""

    def __init__(self, study: Study, origin: Origin) -> None:
        self._study = study
        self._cited: set[str] = set()
        self._measures: dict[str, Measure] = {}
        sentences = [self._corpus(origin), self._counting()]
        if study.attributed is not None:
            sentences += self._attributions(study.attributed)
        if study.tree is not None or study.points is not None:
            sentences += self._pictures()
        if study.curves is not None:
            sentences.append(self._accuracy(study.curves))
        if study.pairs is not None:
            sentences.append(f"Authors’ mean profiles were compared by {self._using(study.pairs.measure)}.")
        if study.pairs is not None or study.attributed is not None:
            sentences.append(f"Distances were split into one contribution per token {self._cite('pronin')}.")
        self.paragraph = " ".join(sentences)
        self.definitions = " ".join(self._definition(measure) for measure in self._measures.values())
        self.references: list[Reference] = sorted(REFERENCES[key] for key in self._cited)

    def _cite(self, *keys: str) -> str:
        self._cited.update(keys)
        return "(" + "; ".join(f"{REFERENCES[key].short} {REFERENCES[key].year}" for key in keys) + ")"

    def _using(self, measure: Measure, length: bool = True) -> str:
        self._measures.setdefault(measure.name, measure)
        details = [measure.length] * length + measure.details
        return measure.name + (f" ({', '.join(details)})" if details else "")

    def _corpus(self, origin: Origin) -> str:
        study = self._study
        parts = [f"{plural(len(study.known), 'text')} by {plural(len(study.authors), 'author')}"] * bool(
            study.authors
        )
        if nameless := len(study.corpus) - len(study.known):
            parts.append(f"{plural(nameless, 'text')} without an author")
        if study.unknown is not None:
            parts.append(f"{plural(len(study.unknown), 'text')} in question")
        said = f"We analyzed {_listed(parts)} with skstylo {__version__}."
        if origin.federalist:
            said += (
                " The texts are the Federalist Papers (Project Gutenberg no. 1404) without their bylines, "
                f"under the standard labels {self._cite('mosteller')}."
            )
        return said

    def _counting(self) -> str:
        study = self._study
        parts = {"the corpus": study.corpus, "the texts in question": study.unknown}
        tables = [name for name, part in parts.items() if part is not None and part.table is not None]
        said = [f"Token counts or frequencies for {_listed(tables)} were read from a table."] * bool(tables)
        counter = new_counter(study.settings)
        if any(part is not None and part.table is None for part in parts.values()):
            said.append(f"In the {'other ' * bool(tables)}texts we counted {self._tokens(counter)}.")
        if getattr(counter, "vocabulary", None) is not None:
            said.append("The word list was supplied; mfw is the number of tokens taken from its top.")
        elif study.corpus.table is not None and study.texts[0].length is None:
            said.append(
                "The table’s columns were taken as the word list; mfw is the number used, from the first."
            )
        else:
            said.append(
                "Each word list holds the mfw most frequent tokens, taken as shares of all tokens of a text."
            )
        if excluded := getattr(counter, "exclude", None):
            said.append(f"We kept {plural(len(excluded), 'token')} out of the word list.")
        return " ".join(said)

    def _tokens(self, counter: Counter) -> str:
        low, high = counter.ngram_range
        unit = "character" if counter.analyzer == "char" else "lemma" if counter.lemmatize else "word"
        said = f"{unit}s" if high == 1 else f"{unit} {f'{low}- to ' * (low < high)}{high}-grams"
        said += ", in lower case" if counter.lowercase else ", keeping case"
        if counter.analyzer == "word":
            pattern = counter.token_pattern
            said += f"; a word is {f'a match of {pattern}' if pattern else 'an unbroken run of letters'}"
        if counter.lemmatize == "ru":
            said += f", and its lemma is the first parse of pymorphy3 {self._cite('korobov')}"
        elif counter.lemmatize:
            said += ", and its lemma comes from a function that was supplied"
        return said

    def _attributions(self, attributed: Attributed) -> list[str]:
        tests, size = attributed.result.calibration, self._study.settings.sample_size
        source = "whole known texts"
        if attributed.sampled:
            length = "a length chosen to suit the text in question" if size == "auto" else f"{size:,} words"
            source = f"evenly spaced samples of the known texts, of {length}"
        said = [
            "Each text in question went to the author with the nearest mean profile by "
            f"{self._using(attributed.measure)}, learned from {source}."
        ]
        if tests["likely_above"].notna().any():
            said.append(
                "Verdicts rest on the nearest author’s lead over the others, with thresholds set by "
                "cross-validation on the known texts alone, leaving out works and then whole authors."
            )
        else:
            said.append("No thresholds for a verdict could be set, so every verdict is “uncertain”.")
        return said

    def _pictures(self) -> list[str]:
        study = self._study
        learned = ", with the word list from the corpus and the scaling from all the texts"
        made = [f"clustered by Ward’s linkage {self._cite('ward')}"] if study.tree is not None else []
        if study.points is not None:
            made.append(f"mapped by metric multidimensional scaling {self._cite('de_leeuw')}")
        return [
            f"Distances between whole texts were measured by {self._using(study.measure)}, without the "
            f"authors’ labels{learned * (study.unknown is not None)}.",
            f"The texts were then {_listed(made)}.",
        ]

    def _accuracy(self, curves: list[Curve]) -> str:
        folds, seed = self._study.folds, self._study.settings.random_state
        test = "leave-one-out" if folds is None else f"{folds}-fold cross-validation (seed {seed})"
        lengths = sorted({mfw for curve in curves for mfw in curve.scores["mfw"].tolist()})
        span = " to ".join(dict.fromkeys(f"{mfw:,}" for mfw in (lengths[0], lengths[-1])))
        return (
            f"The accuracy of {_listed([self._using(curve.measure, length=False) for curve in curves])} at "
            f"mfw {span} was estimated by {test} on whole known texts, by the nearest profile, with the "
            "scaling and the profiles learned anew in each fold."
        )

    def _definition(self, measure: Measure) -> str:
        space, sources = measure.space, self._cite(*DELTA_SOURCES[measure.params["delta"]])
        steps = ["square-rooted"] * space.recipe.roots
        steps += [
            _STEPS[key]
            for key in (space.scaling, space.recipe.whitening, space.recipe.last_step)
            if key in _STEPS
        ]
        steps.append(f"compared by {_METRICS[type(space.metric).__name__]}")
        said = f"In {measure.name}, relative frequencies are {_listed(steps)} {sources}."
        if space.needs_authors:
            said += (
                f" It is skstylo’s own use of within-class covariance normalization {self._cite('hatch')}, "
                "and is not part of Pronin and Kazartsev’s paper."
            )
            self._cite("pronin")
        return said


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
