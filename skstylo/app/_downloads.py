"""The files that can be saved. Each is what the library itself would write."""

import io
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from skstylo.app._answer import evidence, identified
from skstylo.app._desk import Desk, Run
from skstylo.app._pictures import drawn, found
from skstylo.app._repeating import MODEL, command, inputs
from skstylo.app._view import PICTURES, View
from skstylo.exceptions import InputError
from skstylo.study import Result


def offers(desk: Desk, view: View) -> dict[str, Any]:
    """What the template shows."""
    return {"command": desk.run and command(desk.run, view)}


def _run(desk: Desk) -> Run:
    if desk.run is None:
        raise InputError("There is no answer yet. Press “Find the author” first.")
    return desk.run


def _saved(desk: Desk, name: str, save: Callable[[Path], object]) -> bytes:
    with TemporaryDirectory(dir=desk.uploads.root) as folder:
        save(Path(folder, name))
        return Path(folder, name).read_bytes()


def _report(desk: Desk, view: View) -> bytes:
    run = _run(desk)
    made = run.case.study.report(**run.options, command=command(run, view, "report"))
    return _saved(desk, "report.html", made.save)


def _shaded(desk: Desk, view: View) -> bytes:
    run = _run(desk)
    candidates = view.candidates(run.case.authors)
    rival = view.rival if view.rival in run.case.authors else None
    made = run.case.study.identify(**run.options, candidates=candidates, why=True, rival=rival)
    return _saved(desk, "shaded.html", made.save)


def _model(desk: Desk, view: View) -> bytes:
    return _saved(desk, MODEL, identified(_run(desk), View()).model.save)


def _repeat(desk: Desk, view: View) -> bytes:
    run, content = _run(desk), io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("command.txt", command(run, view) + "\n")
        for name, text in inputs(run):
            archive.writestr(name, text.encode(errors="backslashreplace"))
        if run.case.model:
            archive.writestr(MODEL, _model(desk, view))
    return content.getvalue()


def _probabilities(desk: Desk, view: View) -> Result:
    result = identified(_run(desk), view)
    if result.probabilities is None:
        raise InputError("There are no probabilities: the known texts are too few to test the method.")
    table = result.probabilities.reset_index(drop=True)
    table.insert(0, "text", result.table["text"].tolist(), allow_duplicates=True)
    return Result(table, result.settings)


def _evidence(desk: Desk, view: View) -> Result:
    run = _run(desk)
    why = evidence(run, view)
    compared = {"text": view.chosen(run.case.asked_names), "author": why.author, "rival": why.rival}
    return Result(why.to_frame(), identified(run, view).settings | compared)


_TABLES: dict[str, Callable[[Desk, View], Result]] = {
    "answer": lambda desk, view: identified(_run(desk), view),
    "probabilities": _probabilities,
    "evidence": _evidence,
    "frequencies": lambda desk, view: desk.case.study.count(view.mfw),
    "distances": lambda desk, view: desk.case.study.distances(view.delta, mfw=view.mfw),  # type: ignore[arg-type]
    "windows": lambda desk, view: found(Run(desk.case, desk.settings), view, "rolling"),
}


def _table(name: str, desk: Desk, view: View) -> bytes:
    return _saved(desk, name, _TABLES[Path(name).stem](desk, view).save)


def _picture(kind: str, format: str, desk: Desk, view: View) -> bytes:
    return drawn(desk.case, found(Run(desk.case, desk.settings), view, kind), format)


FILES: dict[str, Callable[[Desk, View], bytes]] = {
    "report.html": _report,
    "shaded.html": _shaded,
    MODEL: _model,
    "repeat.zip": _repeat,
    **{f"{n}.{end}": partial(_table, f"{n}.{end}") for n in _TABLES for end in ("xlsx", "csv")},
    **{f"{k}.{end}": partial(_picture, k, end) for k in PICTURES for end in ("png", "svg", "pdf")},
}
