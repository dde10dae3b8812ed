"""What people call the columns of their tables. All are spelled as `heading_key` gives them."""
# ruff: noqa: SIM905  (a list would take a line for each word)

import re
from collections.abc import Iterable, Sequence

NAME_HEADINGS = (
    "file filename files path text texts name document doc id textid docid "
    "datei dateiname fichier plik файл имяфайла"
).split()
AUTHOR_HEADINGS = (
    "author authorname authors autor autorin auteur autore автор συγγραφέας 著者 作者 verfasser writer "
    "creator label class"
).split()
TITLE_HEADINGS = "title titel titre tytuł название".split()
YEAR_HEADINGS = "year jahr année rok год referenceyear publicationyear".split()
TOKEN_HEADINGS = (
    "word words token tokens lemma feature features term ngram wort mot palabra parola słowo слово"
).split()
COUNT_HEADINGS = (
    "count counts n freq frequency occurrences tf anzahl häufigkeit fréquence effectif "
    "frecuencia частота value"
).split()
TEXT_HEADINGS = (
    "text texts fulltext body content contents tweet message msg review comment post article document doc "
    "sentence paragraph passage excerpt speech poem essay story lyrics transcript utterance "
    "texte contenu texto testo tekst inhalt текст κείμενο 文本 正文 内容 本文"
).split()

DATE_HEADINGS = (
    *YEAR_HEADINGS,
    *"published publication pubdate pubyear yearpublished firstpublished date written composed".split(),
    *"born birth died death decade erschienen erscheinungsjahr anno año ano дата".split(),
)
# Numbers about a text that stand beside its counts.
FACT_HEADINGS = (
    *DATE_HEADINGS,
    *"id textid docid index length size words tokens types wordcount nwords ntokens totalwords pages".split(),
    *"chapter chapters volume part sample century period age gender sex genre label class group fold".split(),
)
# Numbers about a post or a review.
POST_HEADINGS = (
    "likes shares retweets replies comments views votes upvotes downvotes ups downs score rating stars price "
    "favorites followers sentiment target timestamp"
).split()
# The columns of one list of words, as AntConc, WordSmith, Sketch Engine and Voyant save it.
STATISTIC_HEADINGS = (
    *COUNT_HEADINGS,
    *"rank range normfreq normrange relativefrequency relfreq rawfrequency freqpermillion".split(),
    *"texts dispersion percent docfreq docf arf trend keyness freqtar freqref rangetar rangeref".split(),
)
FUNCTION_WORDS = frozenset(
    "the and of to in that it was der die und das ich nicht de la le et les il que el di che en het "
    "nie się na и в не на что он και το να の に は".split()
)


def heading_key(heading: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", heading.lower())


def find_heading(wanted: str, headings: Sequence[str]) -> str | None:
    """The heading that a user means: the very one, or else one that differs in case or punctuation."""
    if wanted in headings:
        return wanted
    key = heading_key(wanted)
    return next((heading for heading in headings if key and heading_key(heading) == key), None)


def are_facts(headings: Sequence[str]) -> bool:
    """Whether most columns of numbers are headed as likes, years and ids are, and none as a common word."""
    known = {*FACT_HEADINGS, *POST_HEADINGS}
    facts = sum(
        heading_key(heading) in known
        or re.fullmatch(r"(?:n|num)_\w+|\w+[_.](?:id|count|utc)", heading) is not None
        for heading in headings
    )
    return 2 * facts > len(headings) and not count_function_words(headings)


def count_function_words(labels: Iterable[str]) -> int:
    """How many of the commonest words of several languages are among the labels."""
    return len(FUNCTION_WORDS.intersection(label.strip().lower() for label in labels))
