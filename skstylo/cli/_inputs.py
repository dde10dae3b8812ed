"""From the paths and options on a command line to a study."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from skstylo.cli._options import Usage
from skstylo.cli._parsing import parse_ngrams
from skstylo.cli._repeating import flags
from skstylo.exceptions import InputError

if TYPE_CHECKING:
    from skstylo.study import Study

_READING, _COUNTING = "Reading files", "Counting"
Replace = Annotated[
    Path | None,
    Usage(
        "--replace FILE",
        "Replace before counting. Each line has the old word, a tab and the new one; /old/ is a pattern.",
        _COUNTING,
    ),
]
Jobs = Annotated[int, Usage("--jobs N", "How many cores to use; -1 for all.", _COUNTING)]


@dataclass(frozen=True)
class ReadingOptions:
    """The arguments of ``load_corpus``."""

    add: Annotated[
        list[Path] | None,
        Usage("--add PATH", "Another folder or file of the corpus. It can be given several times.", _READING),
    ] = None
    metadata: Annotated[
        Path | None,
        Usage(
            "--metadata FILE",
            "A table (CSV, TSV, XLSX) of file names, authors and any other columns.",
            _READING,
        ),
    ] = None
    labels: Annotated[
        str,
        Usage(
            "--labels NAME",
            "Where the authors come from: auto, filename, underscore (Author_Title), dots "
            "(Author.Title.Year), folder, header (of TEI, FB2 or EPUB), metadata or none. Or any column of "
            "the metadata, such as gender, to study that in place of the author.",
            _READING,
        ),
    ] = "auto"
    works: Annotated[
        str | None,
        Usage(
            "--works COLUMN",
            "The column that names each text's work. A work stays on one side of every test.",
            _READING,
        ),
    ] = None
    split: Annotated[
        str | None,
        Usage(
            "--split BY",
            "Make a text of each speaker of a TEI play (speaker), or of each act or chapter (division).",
            _READING,
        ),
    ] = None
    text_column: Annotated[
        str | None,
        Usage("--text-column NAME", "The column of texts, in a table with a text in each row.", _READING),
    ] = None
    encoding: Annotated[
        str | None,
        Usage(
            "--encoding NAME",
            "The encoding of the files that are not Unicode, such as cp1251. Detected by default.",
            _READING,
        ),
    ] = None
    orientation: Annotated[
        str, Usage("--orientation NAME", "What the rows of a table are: auto, texts or tokens.", _READING)
    ] = "auto"
    skip_unreadable: Annotated[
        bool, Usage("--skip-unreadable", "Go on without the files that cannot be read.", _READING)
    ] = False

    def params(self) -> dict[str, Any]:
        """The arguments of ``Study`` that say how files are read."""
        return {"groups" if name == "works" else name: v for name, v in asdict(self).items() if name != "add"}


@dataclass(frozen=True)
class CountingOptions:
    """What counts as a token."""

    keep_case: Annotated[bool, Usage("--keep-case", "Count The and the apart.", _COUNTING)] = False
    lemmatize: Annotated[
        str | None,
        Usage(
            "--lemmatize NAME",
            "Count lemmas: ru for Russian, or conllu for those in CoNLL-U files.",
            _COUNTING,
        ),
    ] = None
    ngrams: Annotated[str, Usage("--ngrams N", "Count n-grams of a length, as 2 or 3-5.", _COUNTING)] = "1"
    chars: Annotated[bool, Usage("--chars", "Count characters instead of words.", _COUNTING)] = False
    token_pattern: Annotated[
        str | None,
        Usage(
            "--token-pattern REGEX",
            "What a word is: contractions (don't is one), letters (each is one), or a regular expression.",
            _COUNTING,
        ),
    ] = None
    wordlist: Annotated[
        Path | None,
        Usage(
            "--wordlist FILE",
            "Count these tokens, one a line and in this order, instead of the most frequent.",
            _COUNTING,
        ),
    ] = None
    exclude: Annotated[
        Path | None,
        Usage(
            "--exclude FILE",
            "A stop list, one token a line. Rates are then shares of the other tokens.",
            _COUNTING,
        ),
    ] = None
    replace: Replace = None
    jobs: Jobs = -1

    def __post_init__(self) -> None:
        if self.jobs == 0:
            raise ValueError("--jobs takes a number of cores, or -1 for all; got 0.")
        if self.lemmatize not in (None, "ru", "conllu"):
            raise ValueError(f"--lemmatize takes ru or conllu; got {self.lemmatize!r}.")
        parse_ngrams(self.ngrams)

    def counter(self) -> Any:
        """The unfitted counter that the options describe."""
        from skstylo.io import read_wordlist
        from skstylo.text import FrequencyVectorizer, Replacements, TokenCounter

        params: dict[str, Any] = {
            "lowercase": not self.keep_case,
            "analyzer": "char" if self.chars else "word",
            "ngram_range": parse_ngrams(self.ngrams),
            "token_pattern": self.token_pattern,
            "lemmatize": "ru" if self.lemmatize == "ru" else None,
            "exclude": self.exclude and read_wordlist(self.exclude),
            "replace": self.replace and Replacements(self.replace).pairs,
        }
        if self.wordlist is None:
            return TokenCounter(**params)
        return FrequencyVectorizer(None, vocabulary=read_wordlist(self.wordlist), **params)


def open_study(
    source: Path | list[Path], unknown: list[Path] | None, counting: CountingOptions, reading: ReadingOptions
) -> "Study":
    """Read the corpus and any texts in question."""
    from skstylo.study import AlreadyCounted, Study

    given = [word for word in flags(counting) if word.startswith("--")]
    paths = [*(source if isinstance(source, list) else [source]), *(reading.add or [])]
    try:
        return Study(
            paths[0] if len(paths) == 1 else paths,
            unknown or None,
            counter=counting.counter() if given else None,
            n_jobs=counting.jobs,
            lemmas=counting.lemmatize == "conllu",
            **reading.params(),
        )
    except AlreadyCounted:
        raise InputError(
            f"A table is already counted, so {', '.join(given)} cannot apply. Give the folder of texts."
        ) from None
