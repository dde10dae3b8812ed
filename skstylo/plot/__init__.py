"""Pictures of results. Each function takes ``ax=``, returns it, and never calls ``show()``."""

import importlib
import pkgutil
from typing import Any


def __getattr__(name: str) -> Any:
    if not name.startswith("_"):
        for found in pkgutil.iter_modules(__path__):
            module = importlib.import_module(f"{__name__}.{found.name}")
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'skstylo.plot' has no attribute {name!r}")
