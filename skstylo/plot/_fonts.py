"""Finding installed fonts that have the letters of a picture."""

import contextlib
import dataclasses
import difflib
import functools
import os
import threading
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import regex
from matplotlib import font_manager, ft2font, get_data_path, rcParams
from matplotlib.font_manager import FontProperties, findfont, fontManager
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from skstylo._shared.notes import warn
from skstylo._shared.phrases import some

# For each script: a font to install, and its Debian package.
_TO_INSTALL = {
    **dict.fromkeys(("Han", "Hiragana", "Katakana", "Hangul"), ("Noto Sans CJK", "fonts-noto-cjk")),
    **{
        script: (f"Noto Sans {script}", "fonts-noto-core")
        for script in ("Arabic", "Hebrew", "Devanagari", "Bengali", "Tamil", "Telugu", "Thai", "Ethiopic")
    },
}
# Chinese, Japanese and Korean share characters, and write them differently.
_EAST_ASIAN = {
    r"[\p{Hiragana}\p{Katakana}]": (
        "Noto Sans CJK JP",
        "Noto Sans JP",
        "Hiragino Sans",
        "Yu Gothic",
        "Meiryo",
    ),
    r"\p{Hangul}": ("Noto Sans CJK KR", "Noto Sans KR", "Apple SD Gothic Neo", "Malgun Gothic"),
    r"\p{Han}": ("Noto Sans CJK SC", "Noto Sans SC", "PingFang SC", "Hiragino Sans GB", "Microsoft YaHei"),
}
_UNSEEN = regex.compile(r"[\p{Default_Ignorable_Code_Point}\p{Cc}\s]")
_JOINED = regex.compile(r"[\p{Arabic}\p{Hebrew}\p{Syriac}\p{Nko}]")
_SHAPED = regex.compile(r"[\p{Bidi_Class=R}\p{Bidi_Class=AL}\u0900-\u0DFF\p{Tibetan}\p{Myanmar}\p{Khmer}]")
_registering = threading.Lock()


class Fonts:
    """The font asked for, or matplotlib's, followed by those that supply the letters it lacks."""

    def __init__(self, font: str | os.PathLike[str] | None, words: Iterable[str]) -> None:
        asked = find_font(font)
        self.families: list[str] = [asked] if asked else list(rcParams["font.family"])
        written = "".join(words)
        letters = set(_UNSEEN.sub("", written))
        lacking = letters.difference(*(_letters_in(_file_of(family), letters) for family in self.families))
        # Letters join only within one font, so a script that the first has in part goes whole to another.
        self._joining: list[str] = []
        if any(map(_JOINED.match, lacking)):
            joined = set(filter(_JOINED.match, letters))
            self._joining, unfound = _covering(joined, written, self.families[0])
            lacking -= joined - unfound
        spare, lacking = _covering(lacking, written, self.families[0])
        self.families += self._joining + spare
        if lacking:
            _warn_of_boxes(lacking)
            # Unless it is asked for by name, matplotlib warns of each box that it takes from this font.
            self.families += [family for family in _installed(False) if family.startswith("Last Resort")]
        _stand_in_for_weights(self.families)
        if _SHAPED.search(written) and not shapes_text():
            warn(
                "This matplotlib cannot join Arabic, write from right to left or shape Indic scripts, "
                'so such words are drawn wrongly. Run: pip install "matplotlib>=3.11"'
            )

    def families_for(self, text: str) -> list[str]:
        """The fonts to try for this text, in order."""
        if self._joining and _JOINED.search(text):
            return list(dict.fromkeys(self._joining + self.families))
        return self.families

    def width(self, text: str, size: float, weight: str = "normal") -> float:
        """The width of a line of text in points."""
        font = FontProperties(family=self.families_for(text), size=size, weight=weight)
        return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] if text else 0.0


def shapes_text() -> bool:
    """Whether matplotlib lays text out with libraqm, as it does from release 3.11."""
    return hasattr(ft2font, "__libraqm_version__")


def has_postscript_outlines(text: Text) -> bool:
    """Whether any of its letters comes from a font with CFF outlines, as Noto's for Chinese have."""
    letters = set(text.get_text() or "0")
    for path in map(_file_of, text.get_fontfamily()):
        if (found := _letters_in(path, letters)) and _is_cff(path):
            return True
        letters -= found
    return False


@functools.cache
def _is_cff(path: str) -> bool:
    with open(path, "rb") as file:
        head = file.read(16)
        if head.startswith(b"ttcf"):  # A collection, whose header ends with the place of its first font.
            file.seek(int.from_bytes(head[12:]))
            head = file.read(4)
    return head.startswith(b"OTTO")


def find_font(font: str | os.PathLike[str] | None) -> str | None:
    """The family that a user means by a name or a file."""
    if font is None:
        return None

    name = os.fspath(font) if isinstance(font, os.PathLike) else str(font)
    if Path(name).suffix.lower() in (".ttf", ".otf", ".ttc"):
        return _register_file(os.path.abspath(os.path.expanduser(name)))
    if name.lower() in font_manager.font_family_aliases:
        return name.lower()
    for refresh in (False, True):
        families = {family.casefold(): family for family in _installed(refresh)}
        if name.casefold() in families:
            return families[name.casefold()]
    close = difflib.get_close_matches(name.casefold(), families, n=3)
    raise ValueError(
        f"No font named {name!r} is installed. As font (--font), give serif, a .ttf or .otf file, "
        f"or an installed font, such as {some([families[key] for key in close] or ['DejaVu Serif'])}."
    )


@functools.cache
def _register_file(path: str) -> str:
    try:
        with _registering:
            fontManager.addfont(path)
        return font_manager.ttfFontProperty(FT2Font(path)).name
    except (OSError, RuntimeError):
        raise ValueError(
            f"Cannot read {path} as a font. As font (--font), give a .ttf or .otf file, or a font's name."
        ) from None


def _installed(refresh: bool) -> dict[str, str]:
    """A file of each family. ``refresh`` adds those installed after matplotlib made its list."""
    if refresh:
        with _registering:
            listed = {entry.fname for entry in fontManager.ttflist}
            for path in sorted(set(font_manager.findSystemFonts()) - listed):
                # matplotlib's own scan also passes over whatever it cannot read.
                with contextlib.suppress(Exception):
                    fontManager.addfont(path)
    entries = sorted(fontManager.ttflist, key=lambda entry: entry.style == "normal" and entry.weight == 400)
    if os.getenv("MPL_IGNORE_SYSTEM_FONTS"):
        entries = [entry for entry in entries if Path(entry.fname).is_relative_to(get_data_path())]
    return {entry.name: entry.fname for entry in entries if os.path.exists(entry.fname)}


def _stand_in_for_weights(families: list[str]) -> None:
    """List a font of one weight as normal and as bold too, or matplotlib logs a line for each size."""
    with _registering:
        for family in families:
            entries = [entry for entry in fontManager.ttflist if entry.name == family]
            if len(weights := {entry.weight for entry in entries}) == 1:
                for weight in {400, 700} - weights:
                    fontManager.ttflist += [dataclasses.replace(entry, weight=weight) for entry in entries]


def _covering(letters: set[str], written: str, beside: str) -> tuple[list[str], set[str]]:
    """A few families that have these letters between them, and the letters that no font has."""
    chosen: list[str] = []
    for refresh in (False, True):
        if not letters:
            break
        files, found = _installed(refresh), {}
        for family in _by_preference(files, written, beside):
            found[family] = _letters_in(files[family], letters)
            if found[family] == letters:
                break
        while letters and found:
            family = max(found, key=lambda name: len(found[name] & letters))
            if not found[family] & letters:
                break
            chosen.append(family)
            letters = letters - found[family]
    return chosen, letters


def _by_preference(families: Iterable[str], written: str, beside: str) -> list[str]:
    """The fonts of the text's language first, then plain ones, with serifs if ``beside`` has them."""
    serif = regex.search(r"(?<!sans.?)serif|times|georgia|garamond|palatino", beside, regex.IGNORECASE)
    kind = "Serif" if serif else "Sans"
    native = next((names for script, names in _EAST_ASIAN.items() if regex.search(script, written)), ())
    first = [*(name.replace("Sans", kind) for name in native), *native, f"DejaVu {kind}"]
    first += ["Noto Naskh Arabic"] if serif else []

    def rank(family: str) -> tuple[Any, ...]:
        place = first.index(family) if family in first else len(first)
        return place, not family.startswith(f"Noto {kind}"), "Mono" in family, len(family), family

    # These two have a placeholder, or a picture that cannot be scaled, for a letter.
    return sorted((name for name in families if not regex.search("Last ?Resort|Color Emoji", name)), key=rank)


def _file_of(family: str) -> str:
    return findfont(FontProperties(family=[family]))


def _letters_in(path: str, letters: set[str]) -> set[str]:
    try:
        font = FT2Font(str(path))
    except (OSError, RuntimeError):
        return set()
    return {letter for letter in letters if font.get_char_index(ord(letter))}


def _warn_of_boxes(letters: set[str]) -> None:
    written = "".join(sorted(letters))
    needed = [font for script, font in _TO_INSTALL.items() if regex.search(rf"\p{{{script}}}", written)]
    fonts, packages = (dict.fromkeys(part) for part in zip(*needed or [("Noto", "fonts-noto")], strict=True))
    warn(
        f"No installed font has {some(written)}, so they are drawn as boxes. Install {' and '.join(fonts)} "
        f"(on Debian or Ubuntu: apt install {' '.join(packages)}), or give a font file as font (--font)."
    )
