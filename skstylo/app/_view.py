"""What one tab is looking at. It lives in that tab's address, so a reload keeps it."""

from dataclasses import asdict, dataclass, fields, replace
from typing import Any
from urllib.parse import urlencode

from werkzeug.datastructures import MultiDict

STEPS = {"texts": "Texts", "answer": "Answer", "pictures": "Pictures", "downloads": "Downloads"}
PICTURES = {"tree": "Tree", "components": "Principal components", "rolling": "Rolling plot"}


@dataclass(frozen=True)
class View:
    """An empty string or 0 leaves the choice to the page."""

    step: str = "texts"
    # The text in question, its rival, and the authors who are no candidates.
    text: str = ""
    rival: str = ""
    without: tuple[str, ...] = ()
    # The page of the list of texts, or of the shaded text.
    page: int = 0
    picture: str = "tree"
    delta: str = "rank_turbulence"
    mfw: int = 1000
    # The rolling plot's Delta, if it is not to use the answer's model.
    method: str = ""
    window: int = 0

    @classmethod
    def of(cls, query: MultiDict[str, str]) -> "View":
        """Read an address. What makes no sense in it is ignored."""
        given: dict[str, Any] = {"without": tuple(query.getlist("without"))}
        for field in fields(cls):
            value = query.get(field.name, "")
            if field.type is str and value:
                given[field.name] = value
            elif field.type is int and value.isdecimal() and len(value) < 10:
                given[field.name] = int(value)
        for name, choices in (("step", STEPS), ("picture", PICTURES)):
            if given.get(name) not in choices:
                given.pop(name, None)
        return cls(**given)

    def link(self, **changes: Any) -> str:
        """The address of this view with some changes, from its first page."""
        usual, wanted = asdict(View()), asdict(replace(self, **{"page": 0, **changes}))
        return "?" + urlencode({name: value for name, value in wanted.items() if value != usual[name]}, True)

    def chosen(self, names: list[str]) -> str:
        """The text in question to show."""
        return self.text if self.text in names else names[0]

    def candidates(self, authors: list[str]) -> list[str] | None:
        """The candidates, or None if all the authors are."""
        kept = [author for author in authors if author not in self.without]
        return kept if 1 < len(kept) < len(authors) else None
