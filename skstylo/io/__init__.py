"""Read texts, tables and word lists, and save results."""

from skstylo.io._corpus import Corpus
from skstylo.io._load import load_corpus
from skstylo.io.saving._atomic import check_writable, save_bytes
from skstylo.io.saving._format import format_table
from skstylo.io.saving._provenance import provenance, read_settings
from skstylo.io.saving._save import save_table
from skstylo.io.tables._match import match_tables
from skstylo.io.tables._wordlist import read_wordlist, write_wordlist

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
