"""Read tables of texts, of their tokens and of facts about them, and word lists."""

from skstylo.io.tables._cells import as_fact as as_fact
from skstylo.io.tables._counts import TokenTable as TokenTable
from skstylo.io.tables._delimited import looks_like_table as looks_like_table
from skstylo.io.tables._frames import is_frame as is_frame
from skstylo.io.tables._headings import find_heading as find_heading
from skstylo.io.tables._match import match_tables as match_tables
from skstylo.io.tables._match import stack_tables as stack_tables
from skstylo.io.tables._metadata import Alias as Alias
from skstylo.io.tables._metadata import join_metadata as join_metadata
from skstylo.io.tables._metadata import standardized as standardized
from skstylo.io.tables._metadata import typed as typed
from skstylo.io.tables._orientation import ORIENTATIONS as ORIENTATIONS
from skstylo.io.tables._read import read_table as read_table
from skstylo.io.tables._text_rows import TextTable as TextTable
from skstylo.io.tables._wordlist import read_wordlist as read_wordlist
from skstylo.io.tables._wordlist import write_wordlist as write_wordlist
