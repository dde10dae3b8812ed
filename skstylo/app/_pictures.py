"""The tree, the principal components and the rolling plot. The study counts once for them all."""

from threading import Lock
from typing import Any

from lxml import etree
from markupsafe import Markup

from skstylo import pages
from skstylo.app._case import Case
from skstylo.app._desk import Desk, Run
from skstylo.app._view import View
from skstylo.delta import RECIPES
from skstylo.exceptions import InputError

_MOST_DRAWN = 3000
_WINDOWS = (5000, 3000, 2000, 1000, 500, 200)
# matplotlib's fonts and their caches are shared by all threads.
_drawing = Lock()


def window_of(case: Case, view: View) -> int:
    """The rolling plot's window. By default it is a round number, of which the text holds five."""
    if view.window or not case.asked:
        return view.window or _WINDOWS[0]
    names = case.asked_names
    length = case.asked[names.index(view.chosen(names))].words or 0
    return next((window for window in _WINDOWS if 5 * window <= length), _WINDOWS[-1])


def found(run: Run, view: View, kind: str) -> Any:
    """The result that a picture shows."""
    case = run.case
    options: dict[str, Any]
    if kind == "rolling":
        if not case.asked:
            raise InputError("The rolling plot follows one text in question, and there is none yet.")
        window = window_of(case, view)
        options = {"text": view.chosen(case.asked_names), "window": window, "step": max(1, window // 10)}
        options |= (
            {"delta": view.method, "mfw": view.mfw} if view.method else {"identify": True, **run.options}
        )
        return case.once((kind, *options.items()), lambda: case.study.roll(**options))
    if case.model:
        raise InputError("This picture needs the known texts, and a saved model does not hold them.")
    if len(case.study.texts) > _MOST_DRAWN:
        raise InputError(
            f"The page draws up to {_MOST_DRAWN:,} texts. The command skstylo cluster draws more."
        )
    if kind == "components":
        return case.once((kind, view.mfw), lambda: case.study.principal_components(view.mfw))
    options = {"delta": view.delta, "mfw": view.mfw, "n_clusters": 1}
    return case.once((kind, *options.items()), lambda: case.study.cluster(**options))


def drawn(case: Case, result: Any, format: Any) -> bytes:
    """The file of a picture."""

    def draw() -> bytes:
        from skstylo.plot import render

        with _drawing:
            return render(result.plot(pyplot=False), format, settings=result.settings)

    return case.once((result, format), draw)


def picture(desk: Desk, view: View) -> dict[str, Any]:
    """What the template shows."""
    run = Run(desk.case, desk.settings)
    result = found(run, view, view.picture)
    if view.picture != "tree":
        return {"result": result, "svg": _inline(drawn(run.case, result, "svg"))}
    n_known = len(run.case.known)
    texts = [
        pages.TextEntry(name, author, None, "", row >= n_known)
        for row, (name, author) in enumerate(zip(result.texts.index, result.texts["author"], strict=True))
    ]
    # While each author can have a symbol of their own, it is the one that the other pictures give them.
    alphabetical = sorted(texts, key=lambda text: (text.author or "").casefold())
    symbols = pages.symbols(*((alphabetical, None) if len(run.case.authors) <= 5 else (texts, result.tree)))
    return {"result": result, "leaves": texts, "symbols": symbols}


def deltas(*, rolling: bool) -> dict[str, str]:
    """The Deltas by name. One that learns from the authors would flatter them in a tree."""
    titles = {name: recipe.title for name, recipe in RECIPES.items() if rolling or not recipe.needs_authors}
    return {name: title[0].upper() + title[1:] for name, title in titles.items()}


def _inline(svg: bytes) -> Markup:
    """A picture as part of the page, so that its words can be clicked."""
    root = etree.fromstring(
        svg, etree.XMLParser(remove_comments=True, resolve_entities=False, huge_tree=True)
    )
    etree.strip_elements(root, "{*}style", "{*}metadata")
    del root.attrib["height"]
    width = root.attrib.pop("width")
    root.set("style", f"min-width:calc(0.8 * {width});max-width:calc(1.15 * {width})")
    return Markup(etree.tostring(root, encoding="unicode"))
