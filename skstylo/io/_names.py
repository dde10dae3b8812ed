"""What the name of a text says: its author, title and year, and the work of which it is a part."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from skstylo._shared.phrases import some
from skstylo.io._notes import Notes

Parsed = dict[str, str]

NOT_AUTHORS = re.compile(
    r"(?i)\d+|the|an?|der|die|das|l[ae]s?|chapter|ch|part|book|vol|volume|text|doc|file|sample|letter|essay"
)
_DATED = re.compile(r"([^.]{2,})\.(.+)\.(\d{3,4})(?:[-–]\d{2,4})?")
_DOTTED = re.compile(r"(?!(?i:st|mrs?|dr|no)\.)([^.]*[^\W\d_][^\W_])\.(?=\S)(.*[^\W\d_].*)")
_DASH = re.compile(r" [-–—] |_[-–—]_|(?<=[^\W_])(?:--|__)(?=[^\W\d_])")
_PART = (
    r"(?:part|pt|book|bk|vol|volume|chapter|chap|ch|canto|act|liber|livre|tome|tomo|partie|parte|band|teil"
    r"|buch|kapitel|том|часть|глава|книга)[ ._-]*(?:\d+|(?<=[ ._-])[ivxlc]+)"
)
_PART_OF_A_WORK = re.compile(rf"(?i)(.*?[^\W_])(?:[ ._,(–—-]+{_PART}\)?)+")
_NUMBERED = re.compile(r"(.*?[^\W_])[ ._-]+(?:\d{1,3}|[IVXLC]+)")
_STARTS_A_TITLE = re.compile(r"[^._]+\.(?i:de|pro|in|ad|ab|ex|contra|the|an?|on|l[ae]s?|der|die|das|el|il)_")


def _split(name: str, gap: str) -> Parsed:
    author, found, title = name.partition(gap)
    return {"author": author.strip(), "title": title.strip()} if found and author.strip() else {}


def _by_dash(name: str) -> Parsed:
    return _split(name, dash[0]) if (dash := _DASH.search(name)) else {}


def _by_dots(name: str) -> Parsed:
    if dated := _DATED.fullmatch(name):
        return {"author": dated[1], "title": dated[2], "year": dated[3]}
    return _split(name, ".")


_READERS: dict[str, Callable[[str], Parsed]] = {
    "underscore": lambda name: _split(name, "_"),
    "dash": _by_dash,
    "dots": _by_dots,
}
_PATTERNS = {"underscore": "Author_Title", "dash": "Author - Title", "dots": "Author.Title"}
RULES = tuple(_READERS)


def from_names(names: Sequence[str], scheme: str, notes: Notes) -> list[Parsed]:
    """The author, title and year in each name: by the rule asked for, or the one that fits most names."""
    if scheme in RULES:
        return list(map(_READERS[scheme], names))
    readings = {rule: [_if_it_fits(name, rule) for name in names] for rule in RULES}
    titles = Counter(parsed.get("title") for parsed in readings["dots"] if "year" not in parsed)
    # What follows a dot in most names alike, as in Eliot_Romola.clean, is no title.
    if any(readings["underscore"]) and any(t and 2 * n > max(2, len(names)) for t, n in titles.items()):
        readings["dots"] = [parsed if "year" in parsed else {} for parsed in readings["dots"]]
    rule, rival = _choose(names, readings)
    chosen = [
        parsed or _exception(readings["dots"][i], readings["underscore"][i], readings["dash"][i])
        for i, parsed in enumerate(readings[rule])
    ]
    if len(names) > 1 and any(readings[rule]):
        said = f"The authors come from names of the form {_PATTERNS[rule]} ({_listed(chosen)})"
        if odd := [name for name, a, b in zip(names, readings[rule], chosen, strict=True) if b and not a]:
            said += f", and of another form in {some(odd, 3)}"
        if rival:
            notes.warn(
                f"{said}. If they are {_PATTERNS[rival]} ({_listed(readings[rival])}), "
                f"pass --labels {rival} (labels=)."
            )
        elif others := _likelier_authors(names, chosen):
            notes.warn(
                f"{said}. If they are {some(others, 3)}, rename the files Author - Title, or list them in a "
                "table with the columns file and author and pass it as --metadata (metadata=)."
            )
        else:
            notes.tell(f"{said}.")
    return chosen


def _likelier_authors(names: Sequence[str], chosen: Sequence[Parsed]) -> list[str]:
    """What recurs as authors do, in names such as 1863_Eliot_Romola, Romola_Eliot or Ann_Lee_Sea."""
    authors = [parsed.get("author", "") for parsed in chosen]
    titles = [re.split(r"_| - |(?<=[a-z])-", parsed.get("title", "")) for parsed in chosen]

    def is_word(part: str) -> bool:
        return re.fullmatch(r"[^\W\d_][\D]{2,}", part) is not None and not NOT_AUTHORS.fullmatch(part)

    def recur(values: Sequence[str]) -> bool:
        counts = Counter(values)
        return len(counts) > 1 and 2 * sum(n for n in counts.values() if n > 1) > len(names)

    if recur(authors):
        # Ann_Lee_Sea and Ann_Roe_Hill end in titles of their own, and Lee_Sea_1 and Lee_Hill_1 do not.
        rests = {"_".join(title[1:]) for title in titles if title[1:] and is_word(title[-1])}
        longer = [f"{author}_{title[0]}" for author, title in zip(authors, titles, strict=True)]
        split = len(rests) == len(names) and len(set(longer)) > len(set(authors))
        options = [longer] if split and all(is_word(title[0]) for title in titles) else []
    else:
        options = [parts for at in (0, -1) if all(map(is_word, parts := [title[at] for title in titles]))]
    return list(dict.fromkeys(next((option for option in options if recur(option)), [])))


def _if_it_fits(name: str, rule: str) -> Parsed:
    parsed = _READERS[rule](name)
    author = parsed.get("author", "")
    if rule == "underscore":
        dated = "." in author and _DATED.fullmatch(name)
        fits = not _DASH.search(author) and not (dated and "_" not in dated[1])
    elif rule == "dash":  # Eliot_Romola - Vol 1 has its author before the underscore.
        fits = "_" not in author or not re.fullmatch(rf"(?i){_PART}|\d+", parsed["title"])
    else:
        plain = _DOTTED.fullmatch(name) and not NOT_AUTHORS.fullmatch(author)
        fits = not _DASH.search(author) and bool("year" in parsed or plain)
    return parsed if fits else {}


def _exception(dots: Parsed, underscore: Parsed, dash: Parsed) -> Parsed:
    """The reading of a name that the folder's rule does not fit. A dot alone is too little to go by."""
    return dots if "year" in dots and "_" not in dots["author"] else underscore or dash


def _choose(names: Sequence[str], readings: dict[str, list[Parsed]]) -> tuple[str, str | None]:
    """The rule that fits the most names, and another if it may as well be meant and groups them otherwise."""
    fits = {rule: sum(map(bool, parsed)) for rule, parsed in readings.items()}
    if 2 * fits["dots"] <= len(names):
        readings["dots"] = [parsed if "year" in parsed else {} for parsed in readings["dots"]]
        fits["dots"] = sum(map(bool, readings["dots"]))
    sure = {
        "underscore": False,
        "dash": 2 * sum("_-_" in name for name in names) > len(names),
        "dots": all(
            "year" in parsed or re.search(rf"(?i)\.{_PART}$", name)
            for name, parsed in zip(names, readings["dots"], strict=True)
        )
        or any(map(_STARTS_A_TITLE.match, names)),
    }
    # Where two rules fit alike, authors are what comes back from name to name.
    recur = {rule: 2 * _recurring(parsed) >= len(names) for rule, parsed in readings.items()}
    recur["dots"] &= not any("_" in parsed.get("author", "") for parsed in readings["dots"])
    order = ("dash", "underscore", "dots") if recur["dash"] or not fits["underscore"] else RULES
    rule = max(order, key=lambda rule: (fits[rule], sure[rule], recur[rule]))
    for rival in RULES:
        pairs = {
            (a["author"], b["author"])
            for a, b in zip(readings[rule], readings[rival], strict=True)
            if a and b
        }
        differ = len(pairs) > min(len({a for a, _ in pairs}), len({b for _, b in pairs}))
        likely = fits[rival] == fits[rule] and not sure[rule] and (rival != "dots" or recur[rival])
        if differ and (likely or (rival == "dash" and sure[rival])):
            return rule, rival
    return rule, None


def _recurring(named: Sequence[Parsed]) -> int:
    return sum(count for count in Counter(p["author"] for p in named if p).values() if count > 1)


def _listed(named: Sequence[Parsed]) -> str:
    return some(dict.fromkeys(parsed["author"] for parsed in named if parsed), 3)


def works_of(names: Sequence[str], authors: Sequence[str | None], *, numbered: bool) -> list[str]:
    """Each work: the name without ``.part.1`` or ``Vol II`` or, if ``numbered``, a last number."""
    works = []
    for name, author in zip(names, authors, strict=True):
        found = _PART_OF_A_WORK.fullmatch(name) or (numbered and _NUMBERED.fullmatch(name))
        # Lee_Book_1 and Lee_Book_2 have no title in common.
        titled = found and found[1].rpartition("/")[2].casefold() != (author or "").casefold()
        works.append(found[1] if found and titled else name)
    return works
