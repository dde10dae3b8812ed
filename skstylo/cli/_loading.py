"""Load scikit-learn without the part of SciPy that takes most of the time."""

import importlib
import sys
from types import ModuleType
from typing import Any

_STATS = "scipy.stats"


class _StandIn(ModuleType):
    """Satisfies ``import scipy.stats``, and gives way to the real module if anything is asked of it."""

    def __getattr__(self, name: str) -> Any:
        if sys.modules.get(_STATS) is self:
            del sys.modules[_STATS]
        return getattr(importlib.import_module(_STATS), name)


def load_scikit_learn() -> None:
    """Its base imports ``scipy.stats`` for one function. SciPy still loads that for whoever calls it."""
    if _STATS in sys.modules:
        return
    sys.modules[_STATS] = stand_in = _StandIn(_STATS)
    try:
        importlib.import_module("sklearn.base")
    finally:
        if sys.modules.get(_STATS) is stand_in:
            del sys.modules[_STATS]
