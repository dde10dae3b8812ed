"""The program that `_workbook` runs: it writes a workbook's cells to standard output, a block at a time.

It imports nothing from skstylo, so that it starts at once.
"""

import marshal
import re
import sys
from itertools import islice
from typing import Any

# calamine restores only the escapes up to _x00FF_. These are the other characters that XML forbids.
_ESCAPE = re.compile(r"_x(D[89A-F][0-9A-F]{2}|FFF[EF])_")
TOO_MANY_CELLS, PASSWORD, DAMAGED = 3, 4, 5


def _content(value: Any) -> str | float:
    if isinstance(value, str):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value) if "_x" in value else value
    if isinstance(value, bool):  # Excel turns the words true and false into truth values.
        return str(value).lower()
    if isinstance(value, int | float):
        return int(value) if isinstance(value, float) and value.is_integer() else value
    return str(value).removesuffix(" 00:00:00")


def _main(path: str, cells_left: int, only: str) -> int:
    from python_calamine import (
        CalamineError,
        CalamineWorkbook,
        PasswordError,
        SheetTypeEnum,
        SheetVisibleEnum,
    )

    try:
        with open(path, "rb") as stream:  # Given a path, calamine would trust the extension.
            try:
                book = CalamineWorkbook.from_filelike(stream)
            except CalamineError:  # Only then does it say why a file cannot be read.
                book = CalamineWorkbook.from_path(path)
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet or (only and about.name != only):
                continue
            sheet = book.get_sheet_by_name(about.name)
            if (cells_left := cells_left - sheet.height * sheet.width) < 0:
                return TOO_MANY_CELLS
            rows = sheet.iter_rows() if sheet.height else iter(())
            while block := list(islice(rows, 1 + 10_000 // max(1, sheet.width))):
                filled = [list(map(_content, row)) for row in block if row.count("") < len(row)]
                packed = marshal.dumps((about.name, about.visible == SheetVisibleEnum.Visible, filled))
                marshal.dump(packed, sys.stdout.buffer)  # As one string, it is read back in one call.
    except PasswordError:
        return PASSWORD
    except MemoryError:
        raise
    except BaseException as error:  # A panic in Rust is no Exception.
        return TOO_MANY_CELLS if "limit exceeded" in str(error) else DAMAGED
    return 0


if __name__ == "__main__":
    sys.exit(_main(sys.argv[1], int(sys.argv[2]), sys.argv[3]))
