"""Who wrote each text, from its name, its folder or its header."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from skstylo._shared.phrases import some
from skstylo.io._notes import Notes

SCHEMES = ("auto", "filename", "underscore", "dots", "folder", "header", "metadata", "none")

_DOTS = re.compile(r"([^.]{2,})\.(.+)\.(\d{3,4})(?:[-–]\d{2,4})?")
_DASH = re.compile(" [-–—] ")
_NOT_AUTHORS = re.compile(
    r"(?i)\d+|the|an?|der|die|das|l[ae]s?|chapter|ch|part|book|vol|volume|text|doc|file|sample|letter|essay"
)


def from_names(names: Sequence[str], scheme: str) -> list[dict[str, str]]:
    """The author, title and year in each name: ``Author_Title``, ``Author.Title.Year`` or with a dash."""
    dotted = [_DOTS.fullmatch(name) for name in names]
    mostly_dotted = 2 * sum(found is not None and "_" not in found[1] for found in dotted) > len(names)
    parsed: list[dict[str, str]] = []
    for name, found in zip(names, dotted, strict=True):
        if scheme != "underscore" and found and (scheme == "dots" or mostly_dotted or "_" not in found[1]):
            parsed.append({"author": found[1], "title": found[2], "year": found[3]})
            continue
        dot_first = scheme != "underscore" and mostly_dotted and re.match(r"[^._]{2,}\.", name)
        author, gap, title = name.partition("." if scheme == "dots" or dot_first else "_")
        if not gap and scheme not in ("underscore", "dots") and (dash := _DASH.search(name)):
            author, gap, title = name.partition(dash[0])
        parsed.append({"author": author.strip(), "title": title.strip()} if gap and author.strip() else {})
    return parsed


def label(
    stems: Sequence[str],
    folders: Sequence[str | None],
    headers: Sequence[Mapping[str, str]],
    scheme: str,
    notes: Notes,
) -> list[dict[str, str]]:
    """The author, title and year of each text, where they are known."""
    named = from_names(stems, scheme)
    by_folder = scheme == "folder" or (scheme == "auto" and _folders_are_authors(folders, named, notes))
    headless = {_key(n["author"]) for n, h in zip(named, headers, strict=True) if n and not h.get("author")}
    records, from_header = [], []
    for stem, folder, header, parsed in zip(stems, folders, headers, named, strict=True):
        author, stated = parsed.get("author", ""), header.get("author", "")
        if scheme in ("metadata", "none"):
            author = ""
        elif scheme == "folder" or (by_folder and folder):
            author = folder or ""
        elif scheme == "header":
            author = stated
        # A name such as ENG18652_Carroll starts with no author: nothing else in the corpus bears it out.
        elif scheme == "auto" and stated and not (_agree(author, stated) or _key(author) in headless):
            author = stated
            from_header.append(stem)
        fitting = parsed if _key(author) == _key(parsed.get("author", "")) else {}
        records.append(
            {**fitting, **{key: value for key, value in header.items() if value}, "author": author}
        )
    if from_header:
        notes.tell(f"The author comes from the file's header for {some(from_header)}.{_offer_names(named)}")
    if from_header or scheme == "header":
        _warn_of_variants(sorted({record["author"] for record in records} - {""}), notes)
    return records


def unify(authors: Sequence[str | None], notes: Notes) -> list[str | None]:
    """Give spellings that differ only in case, spacing or Unicode form the most frequent of them."""
    tidied = [" ".join(unicodedata.normalize("NFC", author or "").split()) for author in authors]
    spellings: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for author in tidied:
        spellings[_key(author)][author] += 1
    chosen = {key: min(counts, key=lambda name: (-counts[name], name)) for key, counts in spellings.items()}
    for key, counts in spellings.items():
        if len(counts) > 1:
            notes.tell(f"Took {' and '.join(sorted(counts))} as one author, {chosen[key]}.")
    return [chosen[_key(author)] or None for author in tidied]


def _offer_names(named: Sequence[Mapping[str, str]]) -> str:
    return " To use the file names, pass --labels filename (labels=)." if all(named) else ""


def _key(author: str) -> str:
    return unicodedata.normalize("NFC", author).casefold()


def _parts(author: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W_]{2,}", _key(author)))


def _agree(first: str, second: str) -> bool:
    return bool(_parts(first)) and (_parts(first) <= _parts(second) or _parts(second) <= _parts(first))


def _folders_are_authors(
    folders: Sequence[str | None], named: Sequence[Mapping[str, str]], notes: Notes
) -> bool:
    """Tell ``Dickens/Bleak_House.txt`` from ``novels/Dickens_Bleak.txt``."""
    pairs = [(folder, _key(n.get("author", ""))) for folder, n in zip(folders, named, strict=True) if folder]
    if not pairs:
        return False
    prefixes = Counter(prefix for _, prefix in pairs if prefix and not _NOT_AUTHORS.fullmatch(prefix))
    recurring = sum(count for count in prefixes.values() if count > 1)
    distinct = {folder for folder, _ in pairs}
    if len({(folder, prefix) for folder, prefix in pairs}) == len(prefixes) == len(distinct) > 1:
        # Each folder has one prefix of its own, so both readings give the same groups.
        by_folder = not all(_agree(prefix, folder) for folder, prefix in pairs) and recurring < len(pairs)
        if not by_folder:
            return False
    elif len(distinct) == 1:
        by_folder = 2 * prefixes.total() <= len(pairs)
        if not by_folder and recurring:
            return False
    else:
        by_folder = len(prefixes) < 2 or 3 * recurring < 2 * len(pairs)
    if by_folder:
        message = f"The authors are the folders ({some(sorted(distinct), 5)}).{_offer_names(named)}"
    else:
        authors = sorted({n["author"] for n in named if n})
        message = (
            f"The authors come from the file names ({some(authors, 5)}), not from the folders. "
            "If each folder is an author, pass --labels folder (labels=)."
        )
    (notes.warn if prefixes else notes.tell)(message)
    return by_folder


def _warn_of_variants(authors: Sequence[str], notes: Notes) -> None:
    sharing: defaultdict[str, list[str]] = defaultdict(list)
    pairs = set()
    for author in authors:
        for part in _parts(author):
            pairs |= {(other, author) for other in sharing[part] if _agree(other, author)}
            sharing[part].append(author)
    if variants := sorted(f"{a!r} and {b!r}" for a, b in pairs if _key(a) != _key(b)):
        notes.warn(
            f"These are counted as different authors: {some(variants)}. "
            "If they are one, label the texts with --metadata (metadata=)."
        )
