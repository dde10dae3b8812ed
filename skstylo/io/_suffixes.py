"""What a file's extension says that it holds."""

import os
from collections.abc import Sequence

MARKDOWN = (".md", ".markdown")
HTML = (".html", ".htm", ".xhtml")
XML = (".xml", ".tei", ".fb2")
PACKED = (".fb2.zip", ".epub", ".docx", ".odt", ".zip")
TEXT_SUFFIXES = (*PACKED, ".txt", ".text", ".pdf", ".rtf", ".conllu", ".tess", *MARKDOWN, *HTML, *XML)
TABLE_SUFFIXES = (
    *(".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"),
    *(".json", ".jsonl", ".ndjson", ".parquet", ".pq"),
)

_REMEDIES = {
    ".doc .dot .pages .wpd .wps .sxw .abw .fodt": "open it in Word or LibreOffice and save it as .docx",
    ".mobi .azw .azw3 .lit": "convert it to EPUB, as with Calibre",
    ".gz .bz2 .xz .zst .7z .rar .tar .tgz": "unpack it",
    ".jpg .jpeg .png .tif .tiff .djvu": "run it through OCR if it is a scan",
    ".numbers .fods .feather .arrow .pkl .pickle .rds .rda .rdata .sav .dta .sqlite .db": "save it as .csv",
    ".tex .latex .ltx .rst .adoc .asciidoc .org .textile .wiki .mediawiki .rmd .qmd .ipynb .typ": (
        "convert it to plain text, as with pandoc --to plain"
    ),
    ".vrt .vert .conll .conllx .conllup .cha .eaf .textgrid": "export it as CoNLL-U or as plain text",
    ".eml .emlx .mbox .msg": "save the text of each message, without headers and quoted replies, as .txt",
    ".mht .mhtml .webarchive .warc": "open it in a browser and save it as HTML",
    ".sgm .sgml": "convert it to TEI XML or plain text",
    ".srt .vtt .ass": "save its lines, without numbers and times, as .txt",
    ".ps .xps": "convert it to PDF",
    ".ppt .pptx .odp .yaml .yml .toml .bib .svg": "save its text as .txt",
}
CONVERSIONS = {suffix: remedy for suffixes, remedy in _REMEDIES.items() for suffix in suffixes.split()}


def split_suffix(filename: str) -> tuple[str, str]:
    """A file's name and its known extension. The last part of ``Author.Title.1852`` is no extension."""
    lowered = filename.lower()
    suffix = next((s for s in (*TEXT_SUFFIXES, *TABLE_SUFFIXES) if lowered.endswith(s)), "")
    return filename[: len(filename) - len(suffix)], suffix


def without_suffixes(names: Sequence[str]) -> list[str]:
    """Names of files as names of texts, unless only their extensions tell them apart."""
    bare = [stem if suffix in TEXT_SUFFIXES else stem + suffix for stem, suffix in map(split_suffix, names)]
    return bare if len(set(bare)) == len(set(names)) and all(bare) else list(names)


def refusal(filename: str) -> str | None:
    """Why a file is not read, and the remedy, if its extension is that of another format."""
    remedy = CONVERSIONS.get(os.path.splitext(filename)[1].lower())
    return remedy and f"not a format that skstylo reads. To use it, {remedy}."
