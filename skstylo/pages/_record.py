"""What a reader needs to repeat a run: the call, the settings and the versions."""

import math
import os
import platform
from collections.abc import Mapping
from importlib import metadata
from typing import Any

import numpy as np

from skstylo._version import __version__
from skstylo.pages._contents import Contents
from skstylo.pages._paths import without_folders

_PACKAGES = ("numpy", "scipy", "scikit-learn", "pandas", "numba", "regex")
_LEMMATIZER = ("pymorphy3", "pymorphy3-dicts-ru")
_IN_WORDS = {
    "features": "Features of the identifier",
    "outside": "Prior chance of someone else",
    "passages": "Show the texts in question",
    "delta": "Delta",
    "mfw": "Most frequent tokens",
    "culling": "Least share of texts with a token",
    "alpha": "α of rank turbulence",
    "scaling": "Scaling",
    "metric_params": "Other settings of the metric",
    "sample_size": "Words in a known sample",
    "random_state": "Seed",
    "analyzer": "Unit counted",
    "ngram_range": "Lengths of n-grams",
    "lowercase": "Lower case",
    "lemmatize": "Lemmas",
    "lemmas": "Lemmas from CoNLL-U",
    "token_pattern": "Pattern of a word",
    "vocabulary": "Word list",
    "exclude": "Stop list",
    "replace": "Replacements",
    "metadata": "Table of metadata",
    "labels": "Source of the authors",
    "groups": "Column of works",
    "encoding": "Encoding",
    "orientation": "Rows of a table",
    "skip_unreadable": "Skip unreadable files",
    "text_column": "Column of texts",
    "split": "Split by",
}


def versions(report: Contents) -> dict[str, str]:
    """The version of each package on which the numbers depend."""
    names = _PACKAGES + _LEMMATIZER * (report.counter.lemmatize == "ru")
    found = {name: metadata.version(name) for name in names}
    return {"skstylo": __version__, "Python": platform.python_version(), **found}


def settings_table(report: Contents) -> list[tuple[str, str, str]]:
    """Every setting that could change a number: in words, as its Python argument, and as it was given."""
    given = _arguments(report)
    if any(part is not None and part.table is None for part in (report.corpus, report.unknown)):
        counting = report.counter.get_params()
        given |= {f"counter.{name}" if name in given else name: value for name, value in counting.items()}
    given.pop("n_jobs", None)
    detected = {name: "auto" for name in ("encoding", "text_column") if report.reading.get(name, "") is None}
    settings = {**given, **report.reading, **detected}.items()
    return [
        (_IN_WORDS.get(name.removeprefix("counter."), name), name, _spoken(value)) for name, value in settings
    ]


def python_call(report: Contents) -> str:
    """The call that writes the report again, for a run that was started from Python."""
    arguments = ["corpus", '"report.html"', *["unknown=unknown"] * (report.unknown is not None)]
    arguments += [f"{name}={_literal(value)}" for name, value in _arguments(report).items()]
    imports = ["from skstylo.report import write_report"]
    if (counter := report.arguments["counter"]) is not None:
        kind, defaults = type(counter).__name__, type(counter)().get_params()
        params = {name: _literal(value) for name, value in counter.get_params().items() if name != "n_jobs"}
        changed = [f"{name}={value}" for name, value in params.items() if value != _literal(defaults[name])]
        arguments.append(f"counter={kind}({', '.join(changed)})")
        imports.insert(0, f"from skstylo import {kind}")
    return "\n".join([*imports, "", "write_report(", *(f"    {argument}," for argument in arguments), ")"])


def _arguments(report: Contents) -> dict[str, Any]:
    return {name: value for name, value in report.arguments.items() if name != "counter"}


def _spoken(value: Any) -> str:
    """A value for a reader who does not know Python."""
    if value is None or isinstance(value, bool):
        return {None: "none", True: "yes", False: "no"}[value]
    if isinstance(value, os.PathLike):
        return without_folders(os.fspath(value))
    if isinstance(value, tuple) and all(isinstance(item, int) for item in value):
        return " to ".join(map(str, dict.fromkeys(value)))
    if isinstance(value, float):
        return f"{value:.6g}"
    if hasattr(value, "columns"):
        return "a table in memory"
    return ("automatic" if value == "auto" else value) if isinstance(value, str) else _literal(value)


def _literal(value: Any) -> str:
    """Python's spelling of a value. A function goes by its name, since its ``repr`` may hold a path."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, os.PathLike):
        value = without_folders(os.fspath(value))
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
