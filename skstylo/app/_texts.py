"""The first step: what was read, with each warning beside the texts that it names."""

import re
from collections import defaultdict
from itertools import groupby
from typing import Any

from skstylo.app._case import ROLES, Entry
from skstylo.app._desk import Desk
from skstylo.app._drops import LABELS
from skstylo.app._uploads import limits
from skstylo.app._view import View
from skstylo.app._wording import is_named

FEATURES = {
    "standard": "Words, punctuation and letters. Right for most printed texts.",
    "words": "Words alone. For texts that an editor punctuated, or from different editions.",
    "typed": "Also spacing and other habits of typing. For texts that their authors typed.",
}
_PAGE = 150
# A warning that names more texts than this stands once, above the list, and they point to it.
_FEW = 2
_SHORTENED = re.compile(r" and [\d,]+ more\b|<TAB>")


def texts(desk: Desk, view: View) -> dict[str, Any]:
    """What the template shows."""
    case, (checked, warnings) = desk.case, desk.checked
    # The few texts in question come first. A text keeps its place when its role changes.
    entries = sorted(case.entries, key=lambda entry: entry.first_role != "asked")
    n_pages = max(1, -(-len(entries) // _PAGE))
    page = min(view.page, n_pages - 1)
    shown = entries[page * _PAGE : (page + 1) * _PAGE]

    beside: defaultdict[str, list[str | int]] = defaultdict(list)
    general: list[str] = []
    scopes: list[tuple[list[str], list[Entry]]] = [
        ([text for text, risky in drop.said if risky], [e for e in entries if e.drop is drop])
        for drop in case.drops
    ]
    for messages, scope in [*scopes, (warnings, [entry for entry in entries if entry.role != "out"])]:
        for message in messages:
            # A flag on only those that a shortened list names would seem to clear the others.
            named = [] if _SHORTENED.search(message) else [e for e in scope if is_named(e.name, message)]
            if named and all(entry.role == "out" for entry in named):
                continue
            in_place = 0 < len(named) <= _FEW and all(entry in shown for entry in named)
            if not in_place:
                general.append(message)
            for entry in named:
                beside[entry.key].append(message if in_place else len(general))
    return {
        "groups": [(drop, list(own)) for drop, own in groupby(shown, lambda entry: entry.drop)],
        "page": page,
        "n_pages": n_pages,
        "beside": beside,
        "flagged": [e for e in shown if any(isinstance(said, str) for said in beside.get(e.key, ()))],
        "warnings": general,
        "checking": checked is not case and bool(case.known),
        "limits": limits(),
        "roles": ROLES,
        "labels": LABELS,
        "features": FEATURES,
    }
