"""The answer in plain words, and the evidence for one text."""

from typing import Any

from skstylo import pages
from skstylo.app._desk import Desk, Run
from skstylo.app._shading import shaded
from skstylo.app._view import View
from skstylo.identification import FAMILIES, LIKELY, NOT_COVERED, Evidence
from skstylo.study import IdentificationResult

_AUTHORS, _FEATURES = 5, 10


def identified(run: Run, view: View) -> IdentificationResult:
    """The answer among this view's candidates. Nothing is fitted again."""
    case = run.case
    candidates = view.candidates(case.authors)
    key = (run.settings, *(candidates or ()))
    return case.once(key, lambda: case.study.identify(**run.options, candidates=candidates))


def evidence(run: Run, view: View) -> Evidence:
    """Why the chosen text goes to its author, and not to the rival."""
    case = run.case
    text = view.chosen(case.asked_names)
    row = identified(run, view).table.iloc[case.asked_names.index(text)]
    rival = view.rival if view.rival in case.authors and view.rival != row["author"] else row["runner_up"]
    options = {"author": row["author"], "rival": rival, **run.features}
    return case.once((text, *options.items()), lambda: case.study.evidence(text, **options))


def answer(desk: Desk, view: View) -> dict[str, Any]:
    """What the template shows."""
    if desk.running or (run := desk.run) is None:
        return {}
    case, result = run.case, identified(run, view)
    candidates = view.candidates(case.authors) or case.authors
    place = case.asked_names.index(view.chosen(case.asked_names))
    rows = result.table.astype(object).where(result.table.notna(), None).to_dict("records")
    chances = (
        [] if result.probabilities is None else result.probabilities.iloc[place].nlargest(_AUTHORS).items()
    )
    why, name = evidence(run, view), case.asked_names[place]
    others = tuple(f"{other} " for other in case.asked_names if other != name)
    return {
        "result": result,
        "headline": pages.identification_headline(result.table, len(candidates)),
        "rows": rows,
        "row": rows[place],
        "candidates": candidates,
        "chances": list(chances),
        "likely": LIKELY,
        "not_covered": NOT_COVERED,
        "remarks": [note for note in result.notes if note not in (*result.warnings, NOT_COVERED)],
        "of_others": [said for said in result.warnings if said.startswith(others) and name not in said],
        "why": why,
        "shading": shaded(why, view.page),
        "features": why.top(_FEATURES),
        "n_features": _FEATURES,
        "families": FAMILIES,
    }
