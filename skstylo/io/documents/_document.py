"""One file to its texts, whatever its format. Each reader is imported when a file first needs it."""

import re
from typing import NamedTuple

from skstylo.io._decode import declared_encoding, decode, report
from skstylo.io._limits import MAX_TEXT_BYTES, OLD_OFFICE, ZIP, Archive, Unreadable
from skstylo.io._notes import Notes
from skstylo.io._strings import LETTER, with_line_feeds
from skstylo.io._suffixes import CONVERSIONS, HTML, MARKDOWN, PACKED, XML, refusal, split_suffix
from skstylo.io.documents._lines import STARTS_AS_CONLLU, read_conllu, read_tesserae
from skstylo.io.documents._parts import SplitBy, Text, resolve
from skstylo.io.documents._wrappers import unwrap

_SIGNATURES = {
    OLD_OFFICE: ("an old or password-protected Office", ".doc"),
    b"\x1f\x8b": ("a GZ", ".gz"),
    b"\x89PNG": ("a PNG", ".png"),
    b"%!PS": ("a PostScript", ".ps"),
}
_OPENINGS = {
    ".tex": re.compile(r"(?:\s|%.*\n)*+\\(?:documentclass|documentstyle|chapter|section|begin|input)\b"),
    ".eml": re.compile(
        r"(?i)(?:From .*\n)?(?=(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?"
        r"(?:MIME-Version|Message-ID|Received|Content-Type):)"
    ),
    ".vrt": re.compile(r"(?:<[^\n]*>\n)*+(?:[^\s<]+(?:\t\S+)+\n){3}"),
    ".srt": re.compile(r"\s*(?:1\n[\d:,.]+ --> |WEBVTT)"),
    ".json": re.compile(r'\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:'),
}
_REMEDIES = {**CONVERSIONS, ".json": "rename it to .json, and name it in place of the folder"}
_STARTS_AS_MARKUP = re.compile(
    r"(?i)\s*<(?:\?xml\s|!DOCTYPE\s|(?:html|TEI|TEI\.2|teiCorpus|FictionBook)[\s>])"
)
_NO_LEMMAS = (
    "it is not CoNLL-U, so it has no lemmas to read. Parse it, as with UDPipe or Stanza, and name only the "
    ".conllu files, or leave out --lemmatize conllu (lemmas=)."
)
_CANNOT_SPLIT = {
    "speaker": "Kept whole, since only TEI with speeches has speakers to split by: {}.",
    "division": "Kept whole, with no acts, chapters or headings to split by: {}.",
}


class Reading(NamedTuple):
    """How files are to be read."""

    encoding: str | None = None
    split: SplitBy | None = None
    lemmas: bool = False


def zip_of_texts(data: bytes, filename: str) -> Archive | None:
    """The archive, if the file is a zip that stands for a folder and not for one book."""
    if split_suffix(filename)[1] != ".zip" or not data.startswith(ZIP):
        return None
    archive = Archive(data, MAX_TEXT_BYTES)
    return None if _book_format(archive) else archive


def read_texts(
    data: bytes, name: str, reading: Reading, notes: Notes, outer: Archive | None = None
) -> list[Text]:
    """Read a file by what it holds, which is not always what its extension says.

    ``outer`` is the zip that the file came from.
    """
    suffix = split_suffix(name)[1]
    if not data:
        raise Unreadable("it is empty. Remove it, or put its text back.")
    if reason := refusal(name):
        raise Unreadable(f"it is {reason}")
    for signature, (kind, real) in _SIGNATURES.items():
        if data.startswith(signature):
            raise Unreadable(f"it is {kind} file. To use it, {CONVERSIONS[real]}.")
    is_pdf = data.startswith(b"%PDF-") or (suffix == ".pdf" and b"%PDF-" in data[:1024])
    is_rtf = re.match(rb"(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*\{\\rtf", data[:1024].replace(b"\0", b""))
    if reading.lemmas and (is_pdf or is_rtf or data.startswith(ZIP)):
        raise Unreadable(_NO_LEMMAS)
    if is_pdf:
        from skstylo.io.documents._pdf import read_pdf

        works = [Text(read_pdf(data, name, notes), {})]
    elif is_rtf:
        from skstylo.io.documents._rtf import read_rtf

        works = [Text(read_rtf(data, name, notes), {})]
    elif data.startswith(ZIP):
        works = _from_archive(Archive(data, MAX_TEXT_BYTES, outer), reading, name, notes)
    elif suffix in (*PACKED, ".pdf", ".rtf"):
        raise Unreadable(f"it is not a real {suffix} file. Save it again, or give it its true extension.")
    else:
        works = _from_characters(data, suffix, reading, name, notes)
    texts = []
    for work in works:
        parts = resolve(work._replace(text=unwrap(work.text, name, notes)), reading.split)
        if reading.split and not parts[0].part:
            notes.warn(_CANNOT_SPLIT[reading.split], f"{name}: {work.work}" if work.work else name)
        texts += [part for part in parts if LETTER.search(part.text)]
    if not texts:
        raise Unreadable("it holds no words. Remove it, or put its text back.")
    return texts


def _book_format(archive: Archive) -> str | None:
    if "META-INF/container.xml" in archive.names:
        return "epub"
    if "_rels/.rels" in archive.names or "word/document.xml" in archive.names:
        return "docx"
    return (
        "odt"
        if "content.xml" in archive.names and {"mimetype", "META-INF/manifest.xml"} & archive.names
        else None
    )


def _from_archive(archive: Archive, reading: Reading, name: str, notes: Notes) -> list[Text]:
    from skstylo.io.documents._docx import read_docx
    from skstylo.io.documents._epub import read_epub
    from skstylo.io.documents._odt import read_odt

    kind = _book_format(archive) or ("odt" if split_suffix(name)[1] == ".odt" else None)
    if kind == "epub":
        return [read_epub(archive, reading.encoding, name, notes)]
    if kind:
        return [Text((read_docx if kind == "docx" else read_odt)(archive), {})]
    books = [part for part in archive.names if part.lower().endswith(".fb2") and "__MACOSX" not in part]
    if len(books) != 1:
        raise Unreadable("it is a ZIP archive, but not an EPUB, DOCX, ODT or single FB2 book. Unpack it.")
    return _from_characters(archive.read(books[0]), ".fb2", reading, name, notes)


def _from_characters(data: bytes, suffix: str, reading: Reading, name: str, notes: Notes) -> list[Text]:
    decoded = decode(data, reading.encoding, declared_encoding(data))
    report(decoded, name, notes)
    text = with_line_feeds(decoded.text)
    del decoded
    if suffix == ".conllu" or STARTS_AS_CONLLU.match(text):
        if suffix != ".conllu":
            notes.tell("Read as CoNLL-U, despite the extension: {}.", name)
        return [Text(read_conllu(text, reading.lemmas, name, notes), {})]
    if reading.lemmas:
        raise Unreadable(_NO_LEMMAS)
    if suffix == ".tess":
        return [Text(read_tesserae(text), {})]
    if suffix not in (*MARKDOWN, *HTML, *XML):
        if not _STARTS_AS_MARKUP.match(text):
            _check_plain(text[:5000], suffix, name, notes)
            return [Text(text, {}, is_plain=True)]
        notes.tell("Read as HTML or XML, despite the extension: {}.", name)
    return _from_markup(text, suffix, reading, name, notes)


def _check_plain(opening: str, suffix: str, name: str, notes: Notes) -> None:
    """A name that ends in .txt says that the file is prose, so there other formats get only a warning."""
    for real, pattern in _OPENINGS.items():
        if pattern.match(opening):
            if not suffix:
                raise Unreadable(f"it is a {real} file by its content. To use it, {_REMEDIES[real]}.")
            notes.warn(
                f"The markup of a {real} file will be counted as words in {{}}. "
                f"To avoid that, {_REMEDIES[real]}.",
                name,
            )
    if len(re.findall(r"</(?:p|div|span|l|i|em|hi)>", opening)) > 2 or re.match(
        r"(?s)\s*<(\w+)[ >].*</\1>", opening
    ):
        notes.warn("Tags will be counted as words in {}. If it is a web page, rename it to .html.", name)


def _from_markup(source: str, suffix: str, reading: Reading, name: str, notes: Notes) -> list[Text]:
    from skstylo.io.documents._fb2 import read_fb2
    from skstylo.io.documents._html import read_html, read_markdown
    from skstylo.io.documents._markup import tell_left_out
    from skstylo.io.documents._tei import read_tei
    from skstylo.io.documents._tei_elements import ROOTS
    from skstylo.io.documents._xml import parse_xml, root_name

    root = root_name(source)
    is_page = root not in (*ROOTS, "FictionBook") and re.search(
        r"(?i)<(?:!DOCTYPE\s+)?html[\s>]", source[:1000]
    )
    if suffix in (*MARKDOWN, *HTML) or is_page:
        text, left_out = read_markdown(source) if suffix in MARKDOWN else read_html(source)
        tell_left_out(left_out, text, name, notes)
        return [Text(text, {})]
    if root == "FictionBook":
        return [read_fb2(source, name, notes)]
    if root in ROOTS:
        return read_tei(source, reading.split == "speaker", name, notes)
    if not root:
        parse_xml(source)  # Its message gives the line.
    raise Unreadable(
        f"it is XML, but its root <{root}> is not that of TEI, FB2 or XHTML. "
        "Convert it to one of those, or to plain text."
    )
