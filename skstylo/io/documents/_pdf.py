"""The text layer of a PDF file."""

import ctypes
import math
import re
import threading
import unicodedata
import zlib
from collections import Counter
from contextlib import closing
from statistics import median_high

import pypdfium2 as pdfium
import regex

from skstylo._shared.phrases import some
from skstylo.io._limits import MAX_PDF_LENGTH, MAX_PDF_PAGES, MAX_PDF_STREAM_BYTES, MAX_TEXT_BYTES, Unreadable
from skstylo.io._notes import Notes
from skstylo.io._strings import LETTER
from skstylo.io.documents._hyphens import HYPHENS, LINE, mend
from skstylo.io.documents._markup import count_words, tell_left_out, tidy
from skstylo.io.documents._page_edges import Line, split_footnotes, without_running_heads

_PDFIUM = threading.Lock()  # The library is not thread-safe, even for different files.
# PDFium gives a hyphen at the end of a line as U+0002 or U+FFFE, with no line break after it.
_LINE = re.compile("[^\r\n\x02\ufffe]+[\x02\ufffe]?")
_NO_LETTER = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd]")
_LIGATURE = re.compile("[\ufb00-\ufb06]")
_UNSPACED = regex.compile(r"[\p{Han}\u3000-\u30ff\uff00-\uffef]")
_ALEF_LAM = re.compile("[آأإا]ل")
_SHAPED = re.compile("[\u0600-\u06ff\u0900-\u109f\u1780-\u17ff]{3}")  # Arabic, and South and Southeast Asia.
_STREAM = re.compile(rb"(?<!end)stream\r?\n?")
_OCR = "Run it through OCR, as with ocrmypdf, and check the result."
_BLEED = 10  # Points by which a line may start outside its page.
_STEP = 4096  # Bytes, which unpack to at most 4 MB.


def read_pdf(data: bytes, name: str, notes: Notes) -> str:
    """The text of the pages without running heads, page numbers, footnotes and line-end hyphens."""
    _check_unpacked_size(data)
    with _PDFIUM:
        pages, pictured = _pages(data)
    bodies, footnotes = split_footnotes(without_running_heads(pages))
    # Libraries stamp the same line on every scanned page.
    stamps = Counter(line for page in pictured for line in bodies[page])
    own = {page: "".join(line for line in bodies[page] if stamps[line] == 1) for page in pictured}
    scanned = [page + 1 for page, words in own.items() if len(LETTER.findall(words)) < 20]
    text = "".join(map(_joined, bodies))
    if len(scanned) > len(pages) / 2 or not LETTER.search(text):
        raise Unreadable(f"it is a scan, or has no text layer on most of its pages. {_OCR}")
    if text.count("\ufffd") > len(text) / 20:
        raise Unreadable(f"its fonts do not say which letters they draw. {_OCR}")
    if "\ufffd" in text:
        notes.warn(
            "Some signs have no letter in the fonts of {}, which may split words. Check the text.", name
        )
    if sum(1 for _ in _SHAPED.finditer(text, 0, 100_000)) > min(len(text), 100_000) / 50:
        notes.warn(
            "PDF often garbles scripts whose letters combine, as in {}. Check the text.",
            name,
        )
    if scanned:
        notes.warn(
            "Pages with a picture and no text were left out of {}. If they are scans, run OCR.",
            f"{name} (page {some(scanned, 3)})",
        )
    notes.tell("Read as PDF, without what looks like running heads, page numbers and footnotes: {}.", name)
    tell_left_out(count_words(" ".join(footnotes)), text, name, notes)
    text = _LIGATURE.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    return tidy(mend(text))


def _joined(lines: list[str]) -> str:
    """A page's lines, with marks for :func:`mend`. A full line of Chinese or Japanese runs on."""
    full, parts = 0.8 * median_high(list(map(len, lines)) or [0]), []
    for line in lines:
        if line[-1] in HYPHENS and regex.match(r"[\p{L}\p{M}]", line[-2:-1]):
            parts.append(line + LINE)
        else:
            parts.append(line if len(line) >= full and _UNSPACED.match(line[-1]) else f"{line}\n")
    return "".join(parts)


def _pages(data: bytes) -> tuple[list[list[Line]], list[int]]:
    """The lines of each page, and the pages that have a picture."""
    pages, pictured, length = [], [], 0
    try:
        with closing(pdfium.PdfDocument(data)) as document:
            if len(document) > MAX_PDF_PAGES:
                raise Unreadable(
                    f"it has {len(document):,} pages, and the limit is {MAX_PDF_PAGES:,}. Split it."
                )
            for number in range(len(document)):
                with closing(document[number]) as page, closing(page.get_textpage()) as layer:
                    length += layer.count_chars()
                    if length > MAX_PDF_LENGTH:
                        raise Unreadable(
                            f"it has more than the limit of {MAX_PDF_LENGTH:,} characters. Split it."
                        )
                    pages.append(_lines(layer, *page.get_bbox()))
                    if len(pages[-1]) < 8 and any(page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE])):
                        pictured.append(number)
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower():
            raise Unreadable("it has a password. Save a copy without one.") from None
        raise Unreadable("this PDF is damaged or cut short. Save or download it again.") from None
    return pages, pictured


def _lines(layer: pdfium.PdfTextPage, left: float, bottom: float, right: float, top: float) -> list[Line]:
    """PDFium also gives the text that has been cropped away, such as the other half of a spread."""
    count = layer.count_chars()
    text = layer.get_text_range(0, count, errors="replace") if count > 0 else ""
    lines, offset, end = [], 0, 0
    x, y = ctypes.c_double(), ctypes.c_double()
    for found in _LINE.finditer(text):
        if words := found[0].strip():
            start = found.start() + found[0].index(words[0])
            offset, end = offset + len(text[end:start].encode("utf-16-le")) // 2, start
            index = pdfium.raw.FPDFText_GetCharIndexFromTextIndex(layer, offset)
            pdfium.raw.FPDFText_GetCharOrigin(layer, index, x, y)
            is_turned = abs(math.sin(pdfium.raw.FPDFText_GetCharAngle(layer, index))) > 0.9
            words = _with_lam_alef(words, layer, offset)
            words = _NO_LETTER.sub("\ufffd", re.sub("[\x02\ufffe]", "-", words))
            # Symbol fonts draw bullets and ornaments, which are no part of a word.
            words = re.sub(r"(?<!\S)\ufffd(?!\S)", " ", words).strip()
            if (
                words
                and left - _BLEED <= x.value <= right + _BLEED
                and bottom - _BLEED <= y.value <= top + _BLEED
            ):
                size = median_high(_size(layer, index + len(words) * quarter // 4) for quarter in (1, 2, 3))
                lines.append(Line(words, x.value if is_turned else y.value, size))
    return lines


def _size(layer: pdfium.PdfTextPage, index: int) -> float:
    """The size at which a character is drawn. Spaces that PDFium has put in have none, so the next counts."""
    index += pdfium.raw.FPDFText_IsGenerated(layer, index) == 1
    matrix = pdfium.raw.FS_MATRIX()
    pdfium.raw.FPDFText_GetMatrix(layer, index, matrix)
    return float(pdfium.raw.FPDFText_GetFontSize(layer, index)) * math.hypot(matrix.c, matrix.d)


def _with_lam_alef(words: str, layer: pdfium.PdfTextPage, offset: int) -> str:
    """PDFium reverses the two letters of this Arabic ligature. It is known by their sharing one box."""

    def ordered(pair: re.Match[str]) -> str:
        start = offset + len(words[: pair.start()].encode("utf-16-le")) // 2
        first, second = (
            pdfium.raw.FPDFText_GetCharIndexFromTextIndex(layer, at) for at in (start, start + 1)
        )
        is_ligature = min(first, second) >= 0 and layer.get_charbox(first) == layer.get_charbox(second)
        return pair[0][::-1] if is_ligature else pair[0]

    return _ALEF_LAM.sub(ordered, words)


def _check_unpacked_size(data: bytes) -> None:
    """PDFium unpacks a stream whole, so each is first measured. Pictures are never unpacked."""
    total = 0
    for stream in _STREAM.finditer(data):
        entry = data[max(0, stream.start() - 1000) : stream.start()].rpartition(b" obj")[2]
        if not re.search(rb"/Subtype\s*/Image|/Type\s*/EmbeddedFile", entry):
            size = _unpacked_size(
                memoryview(data)[stream.end() :], max(1, len(re.findall(rb"/Fl(?:ateDecode)?\b", entry)))
            )
            total += size
            if size > MAX_PDF_STREAM_BYTES or total > MAX_TEXT_BYTES:
                raise Unreadable(
                    f"it unpacks to more than the limit of {MAX_PDF_STREAM_BYTES / 10**6:,.0f} MB "
                    f"for a page or font, or {MAX_TEXT_BYTES / 10**6:,.0f} MB in all. "
                    "Split it, or save it as plain text."
                )


def _unpacked_size(packed: memoryview, layers: int) -> int:
    """The size of a stream that may have been packed more than once, as far as the limit."""
    inflater, size, parts = zlib.decompressobj(), 0, []
    try:
        for start in range(0, len(packed), _STEP):
            part = inflater.decompress(packed[start : start + _STEP])
            size += len(part)
            parts += [part] if layers > 1 else []
            if inflater.eof or size > MAX_PDF_STREAM_BYTES:
                break
    except zlib.error:  # It is not packed, or PDFium will stop here too.
        pass
    if layers > 1 and 0 < size <= MAX_PDF_STREAM_BYTES:
        return max(size, _unpacked_size(memoryview(b"".join(parts)), layers - 1))
    return size
