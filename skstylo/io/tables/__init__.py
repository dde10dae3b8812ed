"""Read tables of texts, of their tokens and of facts about them, and word lists."""

from skstylo.io.tables._counts import read_counts as read_counts
from skstylo.io.tables._delimited import looks_like_table as looks_like_table
from skstylo.io.tables._match import match_tables as match_tables
from skstylo.io.tables._match import stack_tables as stack_tables
from skstylo.io.tables._metadata import join_metadata as join_metadata
from skstylo.io.tables._metadata import standardized as standardized
from skstylo.io.tables._metadata import typed as typed
from skstylo.io.tables._orientation import ORIENTATIONS as ORIENTATIONS
from skstylo.io.tables._wordlist import read_wordlist as read_wordlist
from skstylo.io.tables._wordlist import write_wordlist as write_wordlist
