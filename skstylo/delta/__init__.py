"""The Deltas: named recipes of transformers and a metric."""

import importlib
from typing import TYPE_CHECKING

from skstylo.delta._recipes import DELTAS, DeltaName, Scaling
from skstylo.delta._recipes import RECIPES as RECIPES
from skstylo.delta._recipes import SCALINGS as SCALINGS
from skstylo.delta._recipes import Recipe as Recipe
from skstylo.delta._recipes import alpha_text as alpha_text
from skstylo.delta._recipes import recipe_of as recipe_of
from skstylo.delta._recipes import resolve_auto as resolve_auto
from skstylo.delta._recipes import warn_of_percentages as warn_of_percentages
from skstylo.delta._sources import PRONIN as PRONIN
from skstylo.delta._sources import Reference as Reference

__all__ = ["DELTAS", "DeltaDistance", "DeltaName", "Scaling"]

if TYPE_CHECKING:
    from skstylo.delta._base import BaseDelta as BaseDelta
    from skstylo.delta._distance import DeltaDistance
    from skstylo.delta._held_out import HeldOut as HeldOut
    from skstylo.delta._profiles import AuthorProfiles as AuthorProfiles
    from skstylo.delta._profiles import Comparison as Comparison
    from skstylo.delta._space import DeltaSpace as DeltaSpace
else:
    # What computes is imported on first use, so that the table can be read without NumPy.
    _HOMES = {
        "AuthorProfiles": "_profiles",
        "BaseDelta": "_base",
        "Comparison": "_profiles",
        "DeltaDistance": "_distance",
        "DeltaSpace": "_space",
        "HeldOut": "_held_out",
    }

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__():
        return sorted({*globals(), *_HOMES})
