"""One file to one text, whatever its format."""

import hashlib
import re
from pathlib import Path
from typing import NamedTuple

from skstylo.io._decode import declared_encoding, decode, report
from skstylo.io._limits import MAX_TEXT_BYTES, OLD_OFFICE, ZIP, Archive, Unreadable, read_bytes
from skstylo.io._notes import Notes
from skstylo.io.documents._wrappers import unwrap

_MARKDOWN = (".md", ".markdown")
_HTML = (".html", ".htm", ".xhtml")
_XML = (".xml", ".tei", ".fb2")
TEXT_SUFFIXES = (".fb2.zip", ".txt", ".text", ".epub", ".docx", *_MARKDOWN, *_HTML, *_XML)
TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".json")

_WORD_PROCESSOR = "open it in Word or LibreOffice and save it as .docx"
CONVERSIONS = {
    ".pdf": "convert it to plain text, as with pdftotext, and remove running heads and hyphenation",
    **dict.fromkeys((".doc", ".rtf", ".odt", ".pages", ".wpd"), _WORD_PROCESSOR),
    **dict.fromkeys((".mobi", ".azw", ".azw3", ".lit"), "convert it to EPUB, as with Calibre"),
    **dict.fromkeys((".zip", ".gz", ".bz2", ".xz", ".7z", ".rar", ".tar", ".tgz"), "unpack it"),
    **dict.fromkeys(
        (".jpg", ".jpeg", ".png", ".tif", ".tiff", ".djvu"), "run it through OCR if it is a scan"
    ),
    **dict.fromkeys((".xls", ".ods", ".numbers"), "save it as .xlsx or .csv"),
}
_SIGNATURES = {
    b"%PDF-": ".pdf",
    b"{\\rtf": ".rtf",
    OLD_OFFICE: ".doc",
    b"\x1f\x8b": ".gz",
    b"\x89PNG": ".png",
}
_STARTS_AS_MARKUP = re.compile(
    r"(?i)\s*<(?:\?xml\s|!DOCTYPE\s|(?:html|TEI|TEI\.2|teiCorpus|FictionBook)[\s>])"
)
_LETTER = re.compile(r"[^\W\d_]")


class Document(NamedTuple):
    """A file's text, its header's author, title and year, and the checksum of its bytes."""

    text: str
    header: dict[str, str]
    checksum: str


def split_suffix(filename: str) -> tuple[str, str]:
    """A file's name and its known extension. The last part of ``Author.Title.1852`` is no extension."""
    suffix = next((s for s in (*TEXT_SUFFIXES, *TABLE_SUFFIXES) if filename.lower().endswith(s)), "")
    return filename[: len(filename) - len(suffix)], suffix


def read_document(path: Path, encoding: str | None, notes: Notes) -> Document:
    """Read a file by what it holds, which is not always what its extension says."""
    data = read_bytes(path, MAX_TEXT_BYTES)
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
    if not _LETTER.search(text):
        raise Unreadable("it holds no words. Remove it, or put its text back.")
    return Document(text, header, hashlib.sha256(data).hexdigest())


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
    if suffix in _MARKDOWN:
        from skstylo.io.documents._html import read_markdown

        return read_markdown(text), {}
    if suffix not in _HTML + _XML:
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

    if suffix in _HTML or re.search(r"(?i)<(?:!DOCTYPE\s+)?html[\s>]", text[:1000]):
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
