"""Measure encoding detectors on UTF-8 texts, re-encoded in the legacy code pages of their language.

    python benchmarks/encoding_detectors.py $SKSTYLO_DATA [--every 4] [--also FOLDER cp1250,iso8859-2]

A reading is right if it gives the same words as the original. charset-normalizer is measured if installed.
"""

import argparse
import tempfile
import unicodedata
import warnings
from collections import Counter
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import chardet
import regex

from skstylo.exceptions import InputError
from skstylo.io import load_corpus

CODE_PAGES = {
    "refcor/English": ["cp1252", "mac-roman"],
    "refcor/French": ["cp1252", "iso8859-15", "mac-roman", "cp850"],
    "refcor/German": ["cp1252", "mac-roman", "cp850"],
    "russian": ["cp1251", "koi8-r", "cp866", "iso8859-5", "mac-cyrillic"],
}
LENGTHS = {"whole": None, "2,000 characters": 2000, "200 characters": 200}
WORD = regex.compile(r"[\p{L}\p{M}]+")


def with_skstylo(data: bytes) -> str | None:
    """The text as load_corpus reads it, or None if it asks for the encoding."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        Path(folder, "a.txt").write_bytes(data)
        try:
            return load_corpus(folder).texts[0]
        except InputError:
            return None


def with_chardet(data: bytes) -> str | None:
    """The text in chardet's first choice."""
    name = chardet.detect(data, prefer_superset=True)["encoding"]
    try:
        return data.decode(name) if name else None
    except UnicodeError:
        return None


def with_charset_normalizer(data: bytes) -> str | None:
    """The text in charset-normalizer's first choice."""
    from charset_normalizer import from_bytes

    best = from_bytes(data).best()
    return None if best is None else str(best)


def main() -> None:
    """Print, for each length and detector, how many files were read right, refused and misread."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--every", type=int, default=4, help="take every n-th novel")
    parser.add_argument("--also", nargs=2, action="append", default=[], metavar=("FOLDER", "ENCODINGS"))
    arguments = parser.parse_args()
    detectors: dict[str, Callable[[bytes], str | None]] = {"skstylo": with_skstylo, "chardet": with_chardet}
    if find_spec("charset_normalizer"):
        detectors["charset-normalizer"] = with_charset_normalizer
    jobs = [
        (path, names)
        for folder, names in CODE_PAGES.items()
        for path in sorted((arguments.data / folder).glob("*.txt"))[:: arguments.every]
    ]
    jobs += [(path, names.split(",")) for folder, names in arguments.also for path in Path(folder).iterdir()]
    tally: Counter[tuple[str, str, str]] = Counter()
    for path, names in jobs:
        whole = unicodedata.normalize("NFC", path.read_text("utf-8-sig"))
        for label, length in LENGTHS.items():
            text = whole[len(whole) // 2 :][:length] if length else whole
            for name in names:
                data = text.encode(name, "replace")
                if data.isascii():
                    continue
                truth = data.decode(name)
                for detector, read in detectors.items():
                    found = read(data)
                    right = found == truth or (found and WORD.findall(found) == WORD.findall(truth))
                    tally[label, detector, "right" if right else "misread" if found else "refused"] += 1
    print("| Length | Detector | Right | Refused | Misread |\n|---|---|--:|--:|--:|")
    for label in LENGTHS:
        for detector in detectors:
            counts = (str(tally[label, detector, outcome]) for outcome in ("right", "refused", "misread"))
            print(f"| {label} | {detector} | {' | '.join(counts)} |")


if __name__ == "__main__":
    main()
