"""The folder of real corpora, of which a contributor may have only a part."""

from pathlib import Path

import pytest

# Each folder inside these has a source of its own.
_GROUPS = {"formats", "hard", "refcor", "short", "stylo"}


class DataFolder(type(Path())):
    """``data / name`` skips the test if the folder is missing. A file missing from its folder is a fault."""

    def __truediv__(self, name):
        __tracebackhide__ = True
        path = Path(self, name)
        folder = path.parent if path.suffix else path
        if not folder.is_dir():
            pytest.skip(f"needs the folder {folder}: docs/data.md says where to get it")
        return DataFolder(path) if path.name in _GROUPS else path
