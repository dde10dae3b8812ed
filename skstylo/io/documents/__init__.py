"""The texts in a file, whatever its format."""

from skstylo.io.documents._document import Reading as Reading
from skstylo.io.documents._document import read_texts as read_texts
from skstylo.io.documents._document import zip_of_texts as zip_of_texts
from skstylo.io.documents._parts import SPLITS as SPLITS
from skstylo.io.documents._parts import Division as Division
from skstylo.io.documents._parts import SplitBy as SplitBy
from skstylo.io.documents._parts import Text as Text
