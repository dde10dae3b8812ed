"""The requests that show something. The page is an empty frame, which its script fills from ``/view``."""

from collections.abc import Callable
from functools import partial
from io import BytesIO
from typing import Any

from flask import Flask, Response, abort, jsonify, request, send_file

from skstylo import pages
from skstylo._version import __version__
from skstylo.app import _answer, _downloads, _pictures, _texts, _wording
from skstylo.app._actions import actions
from skstylo.app._case import Case
from skstylo.app._desk import Desk, Run, explained
from skstylo.app._needs import needs
from skstylo.app._passages import passages, sides
from skstylo.app._view import PICTURES, STEPS, View

# For each step, what the progress bar says, and what finds its content.
_WORK: dict[str, tuple[str | None, Callable[[Desk, View], dict[str, Any]]]] = {
    "texts": (None, _texts.texts),
    "answer": ("Weighing the evidence", _answer.answer),
    "pictures": ("Drawing", _pictures.picture),
    "downloads": (None, _downloads.offers),
}


def make_site(desk: Desk) -> Flask:
    """The whole app, unguarded."""
    site = Flask("skstylo.app")
    site.register_blueprint(actions(desk))
    templates = pages.environment("skstylo.app")
    templates.filters["plain"] = tidy = partial(_wording.plain, folder=desk.uploads.root)
    templates.filters["pairs"] = lambda names: [(name, name) for name in names]
    templates.globals.update(
        version=__version__, steps=STEPS, pictures=PICTURES, drawing=_pictures, wording=_wording
    )

    def attempt(title: str | None, owner: str | None, work: Callable[[], Any]) -> tuple[Any, str]:
        """What the work gives, or else why not."""
        try:
            with desk.jobs.doing(desk.jobs.add(title, owner)):
                return work(), ""
        except Exception as error:
            return None, tidy(explained(error))

    def render(name: str, **context: Any) -> bytes:
        return templates.get_template(f"app/{name}.html").render(context).encode(errors="replace")

    def case_of(view: View) -> Case:
        return run.case if (run := desk.run) and view.step == "answer" else desk.case

    @site.get("/")
    def frame() -> bytes:
        return render("frame")

    @site.get("/report.css")
    def style() -> Response:
        return Response(pages.style_sheet(), mimetype="text/css")

    @site.get("/state")
    def state() -> dict[str, Any]:
        return {"version": desk.version, "job": desk.jobs.shown(), "busy": desk.jobs.busy}

    @site.get("/view")
    def show() -> bytes:
        view, version = View.of(request.args), desk.version
        # Read at one moment, so that a change in another tab cannot fall between two parts of the page.
        now = desk.snapshot()
        title, work = _WORK[view.step]
        found, problem = attempt(title, request.args.get("tab"), lambda: work(now, view))
        context = {"desk": now, "case": now.case, "view": view, "seen": version, "problem": problem}
        context |= {"stale": now.run not in (None, Run(now.case, now.settings)), "needs": needs(now.case)}
        return render("view", **context | (found or {}))

    @site.get("/word")
    def word() -> bytes:
        view = View.of(request.args)
        case = case_of(view)
        where, _ = attempt(None, None, lambda: sides(case, view, request.args.getlist("first")))
        return render("word", word=request.args["word"], sides=where or [], case=case)

    @site.get("/passages")
    def lines() -> bytes:
        case, word, side = case_of(View.of(request.args)), request.args["word"], request.args["side"]
        found, problem = attempt(None, None, lambda: passages(case, word, side))
        return render("passages", problem=problem, of_text=side.startswith("text="), **found or {})

    @site.get("/download/<name>")
    def download(name: str) -> Response:
        if name not in _downloads.FILES:
            abort(404)
        view, now = View.of(request.args), desk.snapshot()
        content, problem = attempt(f"Making {name}", None, lambda: _downloads.FILES[name](now, view))
        if problem:
            return jsonify(problem=problem)
        return send_file(BytesIO(content), "application/octet-stream", True, name)

    return site
