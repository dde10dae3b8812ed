"""What a case still lacks for a verdict, in plain words."""

from collections import Counter
from dataclasses import dataclass

from skstylo._shared.phrases import plural, some
from skstylo.app._case import Case
from skstylo.identification import LEAST_AUTHORS

_SHORT = 500


@dataclass(frozen=True)
class Need:
    """Something that ``stops`` the run, or else only weakens its answer."""

    text: str
    stops: bool = False


def needs(case: Case) -> list[Need]:
    """Those that stop the run come first."""
    found = [] if case.model else _of_known(case)
    if not case.asked:
        found.append(Need("A text in question. Add one, or set a text in the list to “In question”.", True))
    for entries, called in ((case.known, "Known texts"), (case.asked, "Texts in question")):
        tables = dict.fromkeys(entry.drop.title for entry in entries if entry.drop.corpus.table is not None)
        if tables and any(entry.drop.corpus.table is None for entry in entries):
            said = f"{called} of one kind. Word counts ({some(tables)}) cannot be mixed with texts."
            found.append(Need(f"{said} Remove one or the other from the list.", True))
    if short := [entry.name for entry in case.asked if entry.words is not None and entry.words < _SHORT]:
        found.append(
            Need(f"Longer texts in question. Under {_SHORT} words, style says little: {some(short)}.")
        )
    return sorted(found, key=lambda need: not need.stops)


def _of_known(case: Case) -> list[Need]:
    if not case.known:
        return [Need("Texts by known authors: two authors at least, and better four or more.", True)]
    found = []
    if nameless := [entry.name for entry in case.known if entry.author is None]:
        found.append(
            Need(
                f"An author for {plural(len(nameless), 'known text')}: {some(nameless, 3)}. Type the name in "
                "the list, or leave the text out.",
                True,
            )
        )
    texts = Counter(entry.author for entry in case.known if entry.author is not None)
    if len(texts) == 1:
        found.append(Need(f"A second author. With {some(texts)} alone, there is nobody to compare.", True))
    elif 1 < len(texts) < LEAST_AUTHORS:
        found.append(
            Need(
                f"More authors. With fewer than four, the answer can choose among these {len(texts)}, but "
                "cannot say whether someone else wrote the text."
            )
        )
    if single := [author for author, n in texts.items() if n == 1]:
        found.append(
            Need(
                f"A second work by {some(single)}. With only one, an author’s habits cannot be told from "
                "the subject of that work, and cannot be tested."
            )
        )
    return found
