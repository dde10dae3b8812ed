"""Write results whole, with the settings that made them."""

from skstylo.io.saving._archive import read_model_file as read_model_file
from skstylo.io.saving._archive import save_model_file as save_model_file
from skstylo.io.saving._atomic import SIDE_SUFFIX as SIDE_SUFFIX
from skstylo.io.saving._atomic import check_writable as check_writable
from skstylo.io.saving._atomic import save_bytes as save_bytes
from skstylo.io.saving._atomic import side_path as side_path
from skstylo.io.saving._format import format_table as format_table
from skstylo.io.saving._format import unguard as unguard
from skstylo.io.saving._provenance import SETTINGS_SHEET as SETTINGS_SHEET
from skstylo.io.saving._provenance import provenance as provenance
from skstylo.io.saving._save import save_table as save_table
from skstylo.io.saving._save import save_with_settings as save_with_settings
from skstylo.io.saving._settings import check_record as check_record
from skstylo.io.saving._settings import parse_json as parse_json
from skstylo.io.saving._settings import read_settings as read_settings
from skstylo.io.saving._settings import read_side_file as read_side_file
from skstylo.io.saving._settings import workbook_settings as workbook_settings
