"""Formats that hold a word or a verse on each line: CoNLL-U and Tesserae's."""

import io
import re
from collections.abc import Iterator

from skstylo.io._limits import Unreadable
from skstylo.io._notes import Notes
from skstylo.io.documents._parts import division_mark

STARTS_AS_CONLLU = re.compile(r"(?:#[^\n]*\n|\n)*+1(?:-\d+)?(?:\t[^\t\n]+){9}\n")
_COLUMNS = ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"]
# Finnish and Estonian lemmas mark the seams of a compound, and German ones offer alternatives.
_NOT_THE_LEMMA = re.compile(r"(?<=[^ ])(?:[#_=](?=[^ ])|\|.+)")
_IDENTIFIER = re.compile(r"(\d{1,6})(?:([-.])(\d{1,6}))?")
_CITATION = re.compile(r"\s*<([^<>]*[\d.][^<>]*)>\s?")


def read_conllu(source: str, lemmas: bool, name: str, notes: Notes) -> str:
    """The sentences as they were written, or the lemmas of their words with a space after each."""
    text = io.StringIO()
    covered = words = missing = documents = 0
    stated = re.match(r"#\s*global\.columns\s*=(.*)", source)  # CoNLL-U Plus chooses its columns.
    columns = stated[1].split() if stated else _COLUMNS
    for number, line in enumerate(_lines(source), 1):
        if not line.strip():
            text.write("\n")
            covered = 0
            continue
        if line.startswith("#"):
            if found := re.match(r"#\s*newdoc\b(?:\s*id\s*=(.*))?", line):
                documents += 1
                text.write(division_mark(0, (found[1] or "").strip() or f"Document {documents}"))
            elif re.match(r"#\s*newpar\b", line):
                text.write("\n")
            continue
        fields = line.rstrip("\t ").split("\t")
        word = dict(zip(columns, fields, strict=False))
        if len(fields) != len(columns) or not (found := _IDENTIFIER.fullmatch(word.get("ID", "1"))):
            raise Unreadable(
                f"line {number:,} is not CoNLL-U, which has a word's number and nine more fields, with tabs "
                "between them. Mend that line."
            )
        form, lemma, misc = word.get("FORM", "_"), word.get("LEMMA", "_"), word.get("MISC", "").split("|")
        if "NewPar=Yes" in misc:
            text.write("\n\n")
        if found[2] == ".":  # An empty node stands for a word that was not written.
            continue
        if lemmas and not found[2]:
            is_missing = lemma in ("_", "", "<unknown>") and form != "_"
            words, missing = words + 1, missing + is_missing
            text.write(f"{form if is_missing else _NOT_THE_LEMMA.sub('', lemma)} ")
        elif not lemmas and (found[2] or int(found[1]) > covered):
            covered = int(found[3] or 0)  # "1-2 del" is written for the words "1 de" and "2 el".
            text.write(form if "SpaceAfter=No" in misc else f"{form} ")
    if missing > words / 2:
        raise Unreadable(
            "most of its words have no lemma. Parse it again, or leave out --lemmatize (lemmas=)."
        )
    if missing > words / 100:
        notes.warn("Words without a lemma were counted as written in {}.", f"{name} ({missing / words:.0%})")
    return text.getvalue().replace(" \n", "\n").strip()


def read_tesserae(source: str) -> str:
    """The lines without their citations. ``<verg. aen. 2.13>`` is in the division ``verg. aen. 2``."""
    text, book = io.StringIO(), ""
    for line in _lines(source):
        if citation := _CITATION.match(line):
            line = line[citation.end() :]
            place = re.fullmatch(r"(.*?\b\w+)(?:\.\d[\w-]*)+\s*", citation[1][:100])
            if place and place[1] != book:
                text.write(division_mark(0, book := place[1]))
        text.write(f"{line}\n")
    return text.getvalue().strip()


def _lines(source: str) -> Iterator[str]:
    """One line at a time, since a list of them all would take many times the file's size."""
    return (
        line[1] for line in re.finditer(r"([^\n]*)\n", source if source.endswith("\n") else source + "\n")
    )
