"""Read texts, tables and word lists, and save results."""

from skstylo.io._corpus import Corpus
from skstylo.io._load import load_corpus
from skstylo.io._load import load_for_counting as load_for_counting
from skstylo.io._suffixes import TABLE_SUFFIXES as TABLE_SUFFIXES
from skstylo.io.saving import SIDE_SUFFIX as SIDE_SUFFIX
from skstylo.io.saving import check_writable, format_table, provenance, read_settings, save_bytes, save_table
from skstylo.io.saving import read_model_file as read_model_file
from skstylo.io.saving import save_model_file as save_model_file
from skstylo.io.saving import save_with_settings as save_with_settings
from skstylo.io.tables import match_tables, read_wordlist, write_wordlist

__all__ = [
    "Corpus",
    "check_writable",
    "format_table",
    "load_corpus",
    "match_tables",
    "provenance",
    "read_settings",
    "read_wordlist",
    "save_bytes",
    "save_table",
    "write_wordlist",
]
