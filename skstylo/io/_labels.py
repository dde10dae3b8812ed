"""Who wrote each text, from its name, its folder or its header."""

import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import takewhile
from pathlib import Path

from skstylo._shared.phrases import some
from skstylo.io._discover import Found, clean_name
from skstylo.io._names import NOT_AUTHORS, RULES, from_names
from skstylo.io._notes import Notes

SCHEMES = ("auto", "filename", *RULES, "folder", "header", "metadata", "none")

# Folders that divide a corpus for a test, and are nobody's name.
_A_SET = re.compile(
    r"(?i)(?:.*[\W\d_])?(?:train(?:ing)?|test(?:ing)?|dev|val|valid|validation|held.?out|known|unknown"
    r"|eval|evaluation|questioned|disputed|reference|primary|secondary)(?:[\W_]?(?:set|data|texts|corpus))?[\W\d_]*"
)


def author_folders(files: Sequence[Found], scheme: str, notes: Notes) -> list[str | None]:
    """The folder that could name each file's author: the highest that is not shared, nor a set like train."""
    if scheme == "folder" and not any(file.folders for file in files):
        return [clean_name(Path(os.path.abspath(file.path)).parent.name) for file in files]
    routes = {file.folders for file in files}
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, zip(*routes, strict=False))))
    depth = max(map(len, routes))
    level = shared if depth > shared else max(0, shared - 1)

    def at(level: int) -> set[str]:
        return {route[level] for route in routes if len(route) > level}

    if at(level) and all(map(_A_SET.fullmatch, at(level))):
        if depth > level + 1 or scheme != "folder":
            level += 1
            while depth > level + 1 and len(at(level)) == 1:
                level += 1
    elif scheme in ("auto", "folder") and not all(map(_A_SET.fullmatch, at(level + 1))):
        above = Counter(
            name for _, name in {route[level : level + 2] for route in routes if route[level + 1 :]}
        )
        if len(above) > 1 and 2 * sum(count > 1 for count in above.values()) > len(above):
            notes.warn(
                f"Several of the folders {some(sorted(at(level)), 3)} hold the same subfolders "
                f"({some(sorted(above), 3)}). If those are the authors, name the folders above them one by "
                "one, in place of the folder that holds them all."
            )
    return [file.folders[level] if len(file.folders) > level else None for file in files]


def label(
    stems: Sequence[str],
    folders: Sequence[str | None],
    headers: Sequence[Mapping[str, str]],
    scheme: str,
    notes: Notes,
) -> list[dict[str, str]]:
    """The author, title and year of each text, where they are known."""
    on_names = Notes()
    named = from_names(stems, scheme, on_names)
    by_folder = scheme == "folder" or (scheme == "auto" and _folders_are_authors(folders, named, notes))
    headless = {_key(n["author"]) for n, h in zip(named, headers, strict=True) if n and not h.get("author")}
    records, from_header, from_name = [], [], 0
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
        else:
            from_name += bool(author)
        fitting = parsed if _key(author) == _key(parsed.get("author", "")) else {}
        records.append(
            {**fitting, **{key: value for key, value in header.items() if value}, "author": author}
        )
    if from_name > 1:
        notes.extend(on_names)
    if from_header:
        notes.tell(
            f"The author comes from the file's header for {some(from_header, 3)}.{_offer_names(named)}"
        )
    if from_header or scheme == "header":
        _warn_of_variants(sorted({record["author"] for record in records} - {""}), notes)
    return records


def unify(authors: Sequence[str | None], notes: Notes) -> list[str | None]:
    """Give spellings that differ only in case, spacing or Unicode form the most frequent of them."""
    tidy = {author: " ".join(unicodedata.normalize("NFC", author or "").split()) for author in set(authors)}
    spellings: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for author, count in Counter(authors).items():
        spellings[_key(tidy[author])][tidy[author]] += count
    chosen = {key: min(counts, key=lambda name: (-counts[name], name)) for key, counts in spellings.items()}
    for key, counts in spellings.items():
        if len(counts) > 1:
            notes.tell("Took as one author: {}.", f"{' and '.join(sorted(counts))} (as {chosen[key]})")
    final = {author: chosen[_key(tidied)] or None for author, tidied in tidy.items()}
    return [final[author] for author in authors]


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
    prefixes = Counter(prefix for _, prefix in pairs if prefix and not NOT_AUTHORS.fullmatch(prefix))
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
