"""The methods paragraph: what this run did, and nothing that it did not."""

from skstylo._shared.phrases import listed, plural
from skstylo._version import __version__
from skstylo.delta import Reference
from skstylo.pages._contents import Attributed, Contents, Curve
from skstylo.pages._measure import Measure
from skstylo.pages._references import REFERENCES
from skstylo.text import FrequencyVectorizer, TokenCounter

_WORDS = {
    None: "an unbroken run of letters",
    "contractions": "a run of letters with any apostrophes inside it",
    "letters": "a single letter",
}


class Methods:
    """The ``paragraph``, the ``definitions`` of the Deltas that it names, and the ``references`` of both."""

    def __init__(self, report: Contents) -> None:
        self._report = report
        self._cited: set[Reference] = set()
        self._measures: dict[str, Measure] = {}
        sentences = [self._corpus(), *self._identification(), self._counting()]
        if report.attributed is not None:
            sentences += self._attributions(report.attributed)
        if report.tree is not None or report.points is not None:
            sentences += self._pictures()
        if report.curves is not None:
            sentences.append(self._accuracy(report.curves))
        if report.pairs is not None:
            sentences.append(f"Authors’ mean profiles were compared by {self._using(report.pairs.measure)}.")
        if report.pairs is not None or report.attributed is not None:
            sentences.append(f"Distances were split into one contribution per token {self._cite('pronin')}.")
        self.paragraph = " ".join(sentences)
        self.definitions = " ".join(self._definition(measure) for measure in self._measures.values())
        self.references: list[Reference] = sorted(self._cited)

    def _cite(self, key: str) -> str:
        self._cited.add(REFERENCES[key])
        return f"({REFERENCES[key].citation})"

    def _using(self, measure: Measure, length: bool = True) -> str:
        self._measures.setdefault(measure.name, measure)
        details = [measure.length] * length + measure.details
        return measure.name + (f" ({', '.join(details)})" if details else "")

    def _corpus(self) -> str:
        report = self._report
        parts = [f"{plural(len(report.known), 'text')} by {plural(len(report.authors), 'author')}"] * bool(
            report.authors
        )
        if nameless := len(report.corpus) - len(report.known):
            parts.append(f"{plural(nameless, 'text')} without an author")
        if report.unknown is not None:
            parts.append(f"{plural(len(report.unknown), 'text')} in question")
        said = f"We analyzed {listed(parts)} with skstylo {__version__}."
        if report.federalist:
            said += (
                " The texts are the Federalist Papers (Project Gutenberg no. 1404) without their bylines, "
                f"under the standard labels {self._cite('mosteller')}."
            )
        return said

    def _identification(self) -> list[str]:
        if (found := self._report.identified) is None:
            return []
        tables = any(
            part is not None and part.table is not None
            for part in (self._report.corpus, self._report.unknown)
        )
        features = "the tokens of the table" if tables else f"its “{found.settings['features']}” features"
        said = [f"Authors were identified by skstylo’s AuthorIdentifier, on {features}."]
        if found.table["probability"].notna().any():
            prior = f"a prior chance of {found.settings['outside']:g} for someone else"
            outsiders = f" and then whole authors, with {prior}"
            said.append(
                "Its probabilities were calibrated on the known texts alone, leaving out works"
                f"{outsiders * bool(found.table['someone_else'].notna().any())}."
            )
        return [*said, "All other results come from Deltas."]

    def _counting(self) -> str:
        report = self._report
        parts = {"the corpus": report.corpus, "the texts in question": report.unknown}
        tables = [name for name, part in parts.items() if part is not None and part.table is not None]
        said = [f"Token counts or frequencies for {listed(tables)} were read from a table."] * bool(tables)
        counter = report.counter
        if any(part is not None and part.table is None for part in parts.values()):
            said.append(f"In the {'other ' * bool(tables)}texts we counted {self._tokens(counter)}.")
        if getattr(counter, "vocabulary", None) is not None:
            said.append("The word list was supplied; mfw is the number of tokens taken from its top.")
        elif report.corpus.table is not None and report.texts[0].length is None:
            said.append(
                "The table’s columns were taken as the word list; mfw is the number used, from the first."
            )
        else:
            said.append(
                "Each word list holds the mfw most frequent tokens, taken as shares of all tokens of a text."
            )
        if excluded := counter.exclude:
            length = " and of each text’s total" * isinstance(counter, TokenCounter)
            said.append(f"We kept {plural(len(excluded), 'token')} out of the word list{length}.")
        if counter.replace:
            said.append("Spellings were replaced before counting, as the settings list.")
        return " ".join(said)

    def _tokens(self, counter: TokenCounter | FrequencyVectorizer) -> str:
        low, high = counter.ngram_range
        annotated = self._report.reading.get("lemmas")
        unit = (
            "character"
            if counter.analyzer == "char"
            else "lemma"
            if counter.lemmatize or annotated
            else "word"
        )
        said = f"{unit}s" if high == 1 else f"{unit} {f'{low}- to ' * (low < high)}{high}-grams"
        said += ", in lower case" if counter.lowercase else ", keeping case"
        if counter.analyzer == "word":
            pattern = counter.token_pattern
            said += f"; a word is {_WORDS.get(pattern, f'a match of {pattern}')}"
        if counter.lemmatize == "ru":
            said += f", and its lemma is the first parse of pymorphy3 {self._cite('korobov')}"
        elif counter.lemmatize:
            said += ", and its lemma comes from a function that was supplied"
        elif annotated:
            said += "; each word was first replaced by its lemma in the CoNLL-U files"
        return said

    def _attributions(self, attributed: Attributed) -> list[str]:
        tests, size = attributed.calibration, self._report.arguments["sample_size"]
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
        report = self._report
        learned = ", with the word list from the corpus and the scaling from all the texts"
        made = [f"clustered by Ward’s linkage {self._cite('ward')}"] if report.tree is not None else []
        if report.points is not None:
            made.append(f"mapped by metric multidimensional scaling {self._cite('de_leeuw')}")
        return [
            f"Distances between whole texts were measured by {self._using(report.measure)}, without the "
            f"authors’ labels{learned * (report.unknown is not None)}.",
            f"The texts were then {listed(made)}.",
        ]

    def _accuracy(self, curves: list[Curve]) -> str:
        folds, seed = self._report.folds, self._report.arguments["random_state"]
        test = "leave-one-out" if folds is None else f"{folds}-fold cross-validation (seed {seed})"
        lengths = sorted({mfw for curve in curves for mfw in curve.scores["mfw"].tolist()})
        whole = "works" if self._report.known.groups else "texts"
        span = " to ".join(dict.fromkeys(f"{mfw:,}" for mfw in (lengths[0], lengths[-1])))
        return (
            f"The accuracy of {listed([self._using(curve.measure, length=False) for curve in curves])} at "
            f"mfw {span} was estimated by {test} on whole known {whole}, by the nearest profile, with the "
            "scaling and the profiles learned anew in each fold."
        )

    def _definition(self, measure: Measure) -> str:
        recipe = measure.space.recipe
        self._cited.update(recipe.cited)
        return recipe.describe(measure.params["scaling"])
