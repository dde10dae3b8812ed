"""One file to one text, whatever its format."""

import re
from pathlib import Path
from typing import NamedTuple

from skstylo.io._decode import declared_encoding, decode, report
from skstylo.io._limits import MAX_TEXT_BYTES, OLD_OFFICE, ZIP, Archive, Unreadable
from skstylo.io._notes import Notes
from skstylo.io._suffixes import CONVERSIONS, HTML, MARKDOWN, XML, split_suffix
from skstylo.io._suffixes import TABLE_SUFFIXES as TABLE_SUFFIXES
from skstylo.io._suffixes import TEXT_SUFFIXES as TEXT_SUFFIXES
from skstylo.io.documents._parts import LETTER, Split, Text
from skstylo.io.documents._wrappers import unwrap

_SIGNATURES = {
    OLD_OFFICE: ".doc",
    b"\x1f\x8b": ".gz",
    b"\x89PNG": ".png",
}
_STARTS_AS_MARKUP = re.compile(
    r"(?i)\s*<(?:\?xml\s|!DOCTYPE\s|(?:html|TEI|TEI\.2|teiCorpus|FictionBook)[\s>])"
)


class Reading(NamedTuple):
    """How files are to be read."""

    encoding: str | None = None
    split: Split | None = None
    lemmas: bool = False


def is_zip_of_texts(data: bytes, filename: str) -> bool:
    """Whether a file is a zip that stands for a folder."""
    return False


def read_texts(
    data: bytes, path: Path, reading: Reading, notes: Notes, outer: Archive | None = None
) -> list[Text]:
    """Read a file by what it holds, which is not always what its extension says."""
    encoding = reading.encoding
    if not data:
        raise Unreadable("it is empty. Remove it, or put its text back.")
    for signature, real in _SIGNATURES.items():
        if data.startswith(signature):
            kind = "an old or password-protected Office" if real == ".doc" else f"a {real[1:].upper()}"
            raise Unreadable(f"it is {kind} file. To use it, {CONVERSIONS[real]}.")
    label, suffix = str(path), split_suffix(path.name)[1]
    if data.startswith(ZIP):
        text, header = _from_archive(Archive(data, MAX_TEXT_BYTES), encoding, label, notes)
    elif suffix in (".epub", ".docx", ".fb2.zip"):
        raise Unreadable(f"it is not a real {suffix} file. Save it again, or give it its true extension.")
    else:
        text, header = _from_bytes(data, suffix, encoding, label, notes)
    text = unwrap(text, label, notes)
    if not LETTER.search(text):
        raise Unreadable("it holds no words. Remove it, or put its text back.")
    return [Text(text, header, is_plain=suffix in ("", ".txt", ".text"))]


def _from_archive(
    archive: Archive, encoding: str | None, label: str, notes: Notes
) -> tuple[str, dict[str, str]]:
    from skstylo.io.documents._books import read_docx, read_epub

    if "META-INF/container.xml" in archive.names:
        return read_epub(archive, encoding, label, notes)
    if "_rels/.rels" in archive.names or "word/document.xml" in archive.names:
        return read_docx(archive), {}
    books = [name for name in archive.names if name.lower().endswith(".fb2") and "__MACOSX" not in name]
    if len(books) != 1:
        raise Unreadable("it is a ZIP archive, but not an EPUB, a DOCX or a single FB2 book. Unpack it.")
    return _from_bytes(archive.read(books[0]), ".fb2", encoding, label, notes)


def _from_bytes(
    data: bytes, suffix: str, encoding: str | None, label: str, notes: Notes
) -> tuple[str, dict[str, str]]:
    decoded = decode(data, encoding, declared_encoding(data))
    report(decoded, label, notes)
    text = decoded.text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in decoded.text else decoded.text
    if suffix in MARKDOWN:
        from skstylo.io.documents._html import read_markdown

        return read_markdown(text), {}
    if suffix not in HTML + XML:
        if not _STARTS_AS_MARKUP.match(text):
            if len(re.findall(r"</(?:p|div|span|l|i|em|hi)>", text[:5000])) > 2:
                notes.warn(
                    "Tags will be counted as words in {}. If it is a web page, rename it to .html.", label
                )
            return text, {}
        notes.tell("Read as HTML or XML, despite the extension: {}.", label)
    return _from_markup(text, suffix, label, notes)


def _from_markup(text: str, suffix: str, label: str, notes: Notes) -> tuple[str, dict[str, str]]:
    from skstylo.io.documents._books import read_fb2
    from skstylo.io.documents._html import read_html
    from skstylo.io.documents._markup import name_of, parse_xml
    from skstylo.io.documents._tei import read_tei

    if suffix in HTML or re.search(r"(?i)<(?:!DOCTYPE\s+)?html[\s>]", text[:1000]):
        return read_html(text), {}
    root = parse_xml(text)
    if name_of(root) == "FictionBook":
        return read_fb2(root)
    if name_of(root) not in ("TEI", "TEI.2", "teiCorpus"):
        raise Unreadable(
            f"it is XML, but its root <{name_of(root)}> is not that of TEI, FB2 or XHTML. "
            "Convert it to one of those, or to plain text."
        )
    text, header, is_play = read_tei(root)
    if is_play:
        notes.tell("Read as a play, keeping only the speeches: {}.", label)
    return text, header
