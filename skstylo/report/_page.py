"""Fill the templates. Everything that they print is escaped."""

import base64
import hashlib
from importlib import resources
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from skstylo._shared.phrases import plural
from skstylo._version import __version__
from skstylo.explain._names import readable_token
from skstylo.report import _answer, _curve, _map, _numbers, _record, _tree
from skstylo.report._methods import Methods
from skstylo.report._pairs import SHADES
from skstylo.report._remarks import without_folders
from skstylo.report._settings import Origin
from skstylo.report._study import Study

# As many as the style sheet has colors, and the templates shapes.
_COLORS, _SHAPES = 6, 5


def render(study: Study, origin: Origin) -> tuple[str, str]:
    """The report's first sentence, and its HTML."""
    files = resources.files(__package__) / "templates"
    script, *styles = (
        (files / name).read_text(encoding="utf-8")
        for name in ("report.js", "page.css", "figures.css", "print.css")
    )
    headline = _answer.headline(study)
    loaded = [*study.corpus.notes, *(study.unknown.notes if study.unknown is not None else [])]
    warned = list(dict.fromkeys([*origin.warnings, *study.warnings.sections]))
    return headline, _environment().get_template("report.html").render(
        study=study,
        origin=origin,
        version=__version__,
        headline=headline,
        warnings=warned,
        notes=[note for note in dict.fromkeys(loaded) if note not in warned],
        symbols=_symbols(study),
        methods=Methods(study, origin),
        style="".join(styles),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("skstylo.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    environment.filters.update(
        {name: getattr(_numbers, name) for name in ("percent", "rate", "significant", "whole")},
        plural=plural,
        token=readable_token,
        without_folders=without_folders,
    )
    helpers: dict[str, Any] = {
        "answer": _answer,
        "curve": _curve,
        "map": _map,
        "record": _record,
        "tree": _tree,
    }
    environment.globals.update(helpers, shades=SHADES)
    return environment


def _symbols(study: Study) -> dict[str, tuple[int, int, int]]:
    """Each author's number, color and shape. Colors are dealt down the tree, so that neighbors differ."""
    order = range(len(study.texts)) if study.tree is None else study.tree.order.tolist()
    authors = dict.fromkeys(author for row in order if (author := study.texts[row].author) is not None)
    return {author: (number, number % _COLORS, number % _SHAPES) for number, author in enumerate(authors)}
