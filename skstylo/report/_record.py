"""What a reader needs to repeat a run: the call, the settings and the versions."""

import math
import platform
from collections.abc import Mapping
from importlib import metadata
from typing import Any

import numpy as np

from skstylo._version import __version__
from skstylo.report._counts import new_counter
from skstylo.report._settings import Origin, Settings
from skstylo.report._study import Study

_PACKAGES = ("numpy", "scipy", "scikit-learn", "pandas", "numba", "regex")
_LEMMATIZER = ("pymorphy3", "pymorphy3-dicts-ru")


def versions(study: Study) -> dict[str, str]:
    """The version of each package on which the numbers depend."""
    names = _PACKAGES + _LEMMATIZER * (new_counter(study.settings).lemmatize == "ru")
    found = {name: metadata.version(name) for name in names}
    return {"skstylo": __version__, "Python": platform.python_version(), **found}


def settings_table(study: Study, origin: Origin) -> dict[str, str]:
    """Every setting that could change a number, as it was given, under the name of its Python argument."""
    given = _arguments(study.settings)
    if any(part is not None and part.table is None for part in (study.corpus, study.unknown)):
        counting = new_counter(study.settings).get_params()
        given |= {f"counter.{name}" if name in given else name: value for name, value in counting.items()}
    given.pop("n_jobs", None)
    return {name: _literal(value) for name, value in {**given, **origin.reading}.items()}


def python_call(study: Study) -> str:
    """The call that writes the report again, for a run that was started from Python."""
    arguments = ["corpus", '"report.html"', *["unknown=unknown"] * (study.unknown is not None)]
    arguments += [f"{name}={_literal(value)}" for name, value in _arguments(study.settings).items()]
    imports = ["from skstylo.report import write_report"]
    if (counter := study.settings.counter) is not None:
        kind, defaults = type(counter).__name__, type(counter)().get_params()
        params = {name: _literal(value) for name, value in counter.get_params().items() if name != "n_jobs"}
        changed = [f"{name}={value}" for name, value in params.items() if value != _literal(defaults[name])]
        arguments.append(f"counter={kind}({', '.join(changed)})")
        imports.insert(0, f"from skstylo import {kind}")
    return "\n".join([*imports, "", "write_report(", *(f"    {argument}," for argument in arguments), ")"])


def _arguments(settings: Settings) -> dict[str, Any]:
    return {name: value for name, value in vars(settings).items() if name not in ("counter", "n_jobs")}


def _literal(value: Any) -> str:
    """Python's spelling of a value. A function goes by its name, since its ``repr`` may hold a path."""
    if isinstance(value, np.generic):
        value = value.item()
    if callable(value):
        return getattr(value, "__name__", type(value).__name__).replace("<lambda>", "lemmatize")
    if isinstance(value, float) and math.isinf(value):
        return 'float("inf")'
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key!r}: {_literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, str | tuple) or not np.iterable(value):
        return repr(value)
    items = sorted(value) if isinstance(value, set | frozenset) else value
    return f"[{', '.join(map(_literal, items))}]"
