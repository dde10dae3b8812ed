"""A word in its sentences."""

import re
from typing import Any

from skstylo.app._case import Case
from skstylo.app._view import View
from skstylo.study import Study

_LINES, _WIDTH = 5, 170
_SENTENCE_END = re.compile(r"""(?<!\bMr)(?<!\bMrs)(?<!\b[DS][rt])(?<!\b[A-Z])[.!?…؟।]["'”’»)]*\s|[。！？]""")


def sides(case: Case, view: View, first: list[str]) -> list[tuple[str, str]]:
    """Where to look, as a column and a name: the text in question, the ``first`` authors, and the others."""
    found = []
    if case.asked:
        # Beside a known text of the same name, it goes by another.
        row = len(case.known) + case.asked_names.index(view.chosen(case.asked_names))
        found.append(("text", case.study.texts.index[row]))
    authors = [] if case.model else [name for name in (*first, *case.authors) if name in case.authors]
    return found + [("author", name) for name in dict.fromkeys(authors)]


def passages(case: Case, word: str, side: str) -> dict[str, Any]:
    """How often an author or a text has the word, and some of the sentences that hold it."""
    study = case.study
    if case.model and (asked := study.unknown):
        study = case.once("asked alone", lambda: Study(asked))
    result = study.context(word, side, limit=_LINES, width=_WIDTH)
    lines = [
        (line.text, _from_start(line.left), line.match, _to_end(line.right))
        for line in result.table.itertuples()
    ]
    said = result.notes[-1].removeprefix(side.partition("=")[2] + ": ")
    return {"lines": lines, "count": re.sub(r"; \d+ shown \(--limit\)|, in [01] of 1 texts", "", said)}


def _from_start(left: str) -> str:
    if ends := list(_SENTENCE_END.finditer(left)):
        return left[ends[-1].end() :]
    return left if len(left) < _WIDTH else "… " + left.split(" ", 1)[-1]


def _to_end(right: str) -> str:
    if end := _SENTENCE_END.search(right):
        return right[: end.end()]
    return right if len(right) < _WIDTH else right.rsplit(" ", 1)[0] + " …"
