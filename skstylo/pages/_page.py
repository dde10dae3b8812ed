"""Fill the templates. Everything that they print is escaped."""

import base64
import hashlib
from importlib import resources
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from skstylo._shared.phrases import listed, plural, rate, separator
from skstylo._version import __version__
from skstylo.cluster import Tree
from skstylo.explain import readable_token
from skstylo.pages import _answer, _curve, _map, _numbers, _record, _tree
from skstylo.pages._contents import Contents, TextEntry
from skstylo.pages._methods import Methods
from skstylo.pages._pairs import SHADES
from skstylo.pages._paths import without_folders

# As many as the style sheet has colors, and the templates shapes.
_COLORS, _SHAPES = 6, 5
_FEATURES = 10


def render(report: Contents) -> tuple[str, str]:
    """The report's first sentence, and its HTML."""
    script = _read("report.js")
    headline = _answer.headline(report)
    return headline, environment().get_template("report.html").render(
        report=report,
        identified=report.identified,
        cautions=report.cautions.get("identification", []),
        top=_FEATURES,
        passages=report.arguments.get("passages"),
        headline=headline,
        warnings=report.warnings,
        notes=report.notes,
        symbols=symbols(report.texts, report.tree),
        methods=Methods(report),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def render_identification(identified: Any, top: int) -> str:
    """A study's identification as a page of its own, with the texts if it has reasons."""
    headline = _answer.identification_headline(
        identified.table, len(identified.settings["candidates"] or identified.model.classes_)
    )
    return (
        environment()
        .get_template("identified.html")
        .render(
            identified=identified, headline=headline, cautions=identified.warnings, top=top, passages=True
        )
    )


def style_sheet() -> str:
    """The look of the report and of its parts."""
    return "".join(map(_read, ("page.css", "figures.css", "print.css")))


def _read(name: str) -> str:
    return (resources.files(__package__) / "templates" / name).read_text(encoding="utf-8")


def environment(*packages: str) -> Environment:
    """The report's templates and filters, and beside them the templates of other ``packages``."""
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(name) for name in (*packages, "skstylo.pages")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    environment.filters.update(
        {name: getattr(_numbers, name) for name in ("percent", "significant", "whole")},
        listed=listed,
        plural=plural,
        rate=rate,
        separator=separator,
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
    environment.globals.update(helpers, shades=SHADES, style=style_sheet(), version=__version__)
    return environment


def symbols(texts: list[TextEntry], tree: Tree | None) -> dict[str, tuple[int, int, int]]:
    """Each author's number, color and shape. Colors are dealt down the tree, so that neighbors differ."""
    order = range(len(texts)) if tree is None else tree.order.tolist()
    authors = dict.fromkeys(author for row in order if (author := texts[row].author) is not None)
    return {author: (number, number % _COLORS, number % _SHAPES) for number, author in enumerate(authors)}
