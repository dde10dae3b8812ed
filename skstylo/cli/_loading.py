"""Load scikit-learn without the parts of SciPy and NumPy that it imports and seldom uses."""

import importlib
import sys
from types import ModuleType
from typing import Any

_DEFERRED = ("scipy.stats", "scipy.special", "numpy.f2py", "numpy.testing")


class _StandIn(ModuleType):
    """Satisfies an ``import``, and gives way to the real module if anything is asked of it."""

    def __getattr__(self, name: str) -> Any:
        self.leave()
        return getattr(importlib.import_module(self.__name__), name)

    def leave(self) -> None:
        package, _, own = self.__name__.partition(".")
        for place, key in ((sys.modules, self.__name__), (vars(sys.modules[package]), own)):
            if place.get(key) is self:
                del place[key]


def load_scikit_learn() -> None:
    """Each package still loads its part for whoever calls it."""
    stand_ins = [_StandIn(name) for name in _DEFERRED if name not in sys.modules]
    for module in stand_ins:
        package, _, own = module.__name__.partition(".")
        vars(importlib.import_module(package))[own] = sys.modules[module.__name__] = module
    try:
        importlib.import_module("sklearn.base")
    finally:
        for module in stand_ins:
            module.leave()
