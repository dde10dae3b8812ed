"""The requests that change the desk. A mistake becomes a message on the page, and changes nothing."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from flask import Blueprint, abort, request
from werkzeug.exceptions import HTTPException

from skstylo._shared.checks import check_choice
from skstylo.app._desk import Desk, explained
from skstylo.app._texts import FEATURES
from skstylo.app._uploads import OverLimit
from skstylo.exceptions import InputError
from skstylo.text import Replacements

_MOST_FORM_BYTES = 10 * 10**6
_ARROW = re.compile(r"\t| *(?:→|->) *")


def actions(desk: Desk) -> Blueprint:
    """The routes."""
    routes = Blueprint("actions", __name__)
    deeds: dict[str, Callable[[Any], object]] = {
        "begin": lambda form: desk.uploads.begin([(str(name), int(size)) for name, size in form["files"]]),
        "abandon": lambda form: desk.uploads.abandon(int(form["drop"])),
        "read": lambda form: desk.read(int(form["drop"]), form["role"]),
        "relabel": lambda form: desk.relabel(int(form["drop"]), form["labels"]),
        "remove": lambda form: desk.remove(int(form["drop"])),
        "correct": lambda form: desk.correct(form["key"], form),
        "example": lambda form: desk.open_example(),
        "close-model": lambda form: desk.change(model=None),
        "settings": lambda form: _set(desk, form),
        "mend": lambda form: _set(desk, {"replace": f"{form['lines']}\n{desk.typed}".strip()}),
        "run": lambda form: _run(desk),
        "cancel": lambda form: desk.jobs.cancel(int(form["job"])),
        "clear": lambda form: desk.clear(),
        "dismiss": lambda form: None,
    }

    @routes.post("/do/<name>")
    def do(name: str) -> dict[str, Any]:
        if name not in deeds:
            abort(404)
        if (request.content_length or 0) > _MOST_FORM_BYTES or request.content_length is None:
            abort(413)
        form = request.get_json()
        # If a tab looked again after these, it would start the work that was just stopped.
        is_news = name not in ("abandon", "cancel")
        if is_news:
            desk.tell("")
        try:
            value = deeds[name](form)
        except (KeyError, TypeError, AttributeError):
            abort(400)
        except Exception as error:
            desk.tell(explained(error))
            return {"ok": False}
        if is_news:
            desk.touch()
        return {"ok": True, "value": value}

    @routes.put("/drops/<int:drop>")
    def upload(drop: int) -> tuple[dict[str, Any], int]:
        if request.content_length is None:
            abort(411)
        name = request.args.get("name", "")
        try:
            desk.uploads.store(drop, name, request.content_length, request.stream)
        except HTTPException:
            raise
        except (InputError, OSError) as error:
            saving = f"{name} could not be taken in ({error.strerror})." if isinstance(error, OSError) else ""
            desk.tell(saving or str(error))
            return {"ok": False}, 413 if isinstance(error, OverLimit) else 200
        return {"ok": True}, 200

    return routes


def _run(desk: Desk) -> None:
    if not desk.case.model:
        _pairs(desk.typed)  # The run must not go ahead without replacements that the page shows.
    desk.start_run()


def _set(desk: Desk, form: Mapping[str, str]) -> None:
    if "features" in form:
        check_choice(form["features"], "features", FEATURES)
        desk.set(features=form["features"])
    if "outside" in form:
        if not re.fullmatch(r"\d{1,2}(\.\d+)?", form["outside"]):
            raise InputError("The chance of someone else is a number from 0 to 99.")
        desk.set(outside=round(float(form["outside"]) / 100, 10))
    if "by_work" in form:
        desk.change(by_work=bool(form["by_work"]))
    if "replace" in form:
        desk.typed = form["replace"]
        desk.change(replace=_pairs(desk.typed))


def _pairs(typed: str) -> tuple[tuple[str, str], ...]:
    """The replacements that were typed, one a line or with semicolons between, as a warning lists them."""
    pairs = []
    for line in filter(str.strip, re.split(r"\n| ; ", typed)):
        old, *new = _ARROW.split(line.strip(" \r"), maxsplit=1)
        if not new:
            raise InputError(f"A replacement is written as old -> new, and “{line[:80]}” has no arrow.")
        pairs.append((old, new[0]))
    return tuple(Replacements(pairs).pairs)
