"""Turn bytes into text without dropping or replacing any of them."""

import codecs
import re
from typing import Literal, NamedTuple

from skstylo.exceptions import InputError
from skstylo.io._limits import Unreadable
from skstylo.io._notes import Notes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Browsers decode these as the right-hand encodings, which Python keeps apart from them.
_SUPERSETS = {"shift_jis": "cp932", "gbk": "gb18030"}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SURELY_UTF8 = re.compile(
    rb"\xe2\x80[\x93\x94\x98-\x9e\xa6]|[a-z]\xc3[\x9f-\xbf]|[a-z][\xc4\xc5][\x80-\xbf][a-z]"
    rb"|(?:[\xce-\xd1][\x80-\xbf]){5}|(?:\xe3[\x81-\x83][\x80-\xbf]){3}"
)
_TWICE_ENCODED = re.compile(
    # Each choice starts with a plain letter, which is ten times quicker to search for.
    "â€[™œ”“˜]|â\x80[\x93-\xa6]|Ã(?<=[a-z]Ã)[¡-¿Ÿ]|"
    + "|".join(f"{first}[^\x00-\x7f](?:[ÐÑ][^\x00-\x7f]){{3}}" for first in "ÐÑ")
    + "".join(f"|{first}[^\x00-\x7fА-я](?:[РС][^\x00-\x7fА-я]){{3}}" for first in "РС")
)


class Decoded(NamedTuple):
    """A text, its encoding, and how that encoding was known."""

    text: str
    encoding: str
    basis: Literal["evident", "stated", "detected"]
    rival: str | None = None


def check_encoding(encoding: str | None) -> None:
    """Refuse a name that is not that of a text encoding."""
    if encoding is not None and _codec(encoding) is None:
        raise InputError(
            f"{encoding!r} is not an encoding. Give --encoding (encoding=) a name such as "
            "cp1252, cp1250, cp1251, koi8-r, cp1253 or shift_jis."
        )


def declared_encoding(data: bytes) -> str | None:
    """The encoding named by an XML declaration or an HTML ``<meta>`` element."""
    found = re.search(rb"(?i)<(?:\?xml[^>]*encoding|meta[^>]*charset)\s*=\s*[\"']?([\w.:-]+)", data[:4096])
    return found[1].decode() if found else None


def decode(data: bytes, encoding: str | None = None, declared: str | None = None) -> Decoded:
    """Decode by a byte-order mark, as UTF-8, as ``declared`` in the file or asked for, or by detection.

    Unicode comes first because it proves itself, so ``encoding`` cannot garble the UTF-8 files of a folder.
    """
    for mark, name in _MARKS:
        if data.startswith(mark):
            return Decoded(_strictly(data[len(mark) :], name).lstrip("\ufeff"), name, "evident")
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError:
        text = None
    if text is not None and not _is_binary(text):
        if "\x1b" in text and re.search(r"\x1b\$[B@]", text):
            return Decoded(_strictly(data, "iso2022_jp_ext"), "iso-2022-jp", "evident")
        return Decoded(text, "utf-8", "evident")
    asked = _codec(encoding)
    if wide := _wide(data, asked):
        return wide
    if _is_binary(data[:4096].decode("latin-1")):
        raise Unreadable(
            "it does not hold text. If it is UTF-16, say so with --encoding utf-16-le (encoding=); "
            "otherwise open it in the program that made it and save it as plain text."
        )
    if _is_partly_utf8(data) or asked in ("utf-8", "utf-8-sig"):
        _strictly(data, "utf-8")
    return _legacy(data, asked, _codec(declared))


def report(decoded: Decoded, label: object, notes: Notes) -> None:
    """Say that a file was not UTF-8, or that its text was damaged before it came here."""
    if decoded.rival:
        notes.warn(
            f"Read as {decoded.encoding}, as stated, but more like {decoded.rival}: {{}}. "
            "Check the text, or save it as UTF-8.",
            label,
        )
    elif decoded.basis == "detected":
        notes.warn(
            f"Not UTF-8, and read as {decoded.encoding}: {{}}. If that is wrong, "
            "pass --encoding (encoding=).",
            label,
        )
    elif decoded.encoding != "utf-8":
        notes.tell(f"Not UTF-8, and read as {decoded.encoding}: {{}}.", label)
    if "\ufffd" in decoded.text:
        notes.warn(
            "An earlier conversion left \ufffd in place of some characters, which splits words, in {}. "
            "Convert the original again.",
            label,
        )
    if len(_TWICE_ENCODED.findall(decoded.text, 0, 5000)) >= 2:
        notes.warn(
            "An earlier conversion garbled letters (as in Ã© for é) in {}. Convert the original again.", label
        )


def _codec(name: str | None) -> str | None:
    """Python's name for an encoding. As in browsers, Latin-1 and the like stand for their supersets."""
    if not name or not isinstance(name, str):
        return None
    import webencodings

    found = _python_codec(name)
    if not (found or "").startswith("utf") and (
        web := webencodings.lookup(found or "") or webencodings.lookup(name)
    ):
        found = _python_codec(web.codec_info.name) or found
    return _SUPERSETS.get(found or "", found)


def _python_codec(name: str) -> str | None:
    try:
        b"text".decode(name, "ignore")  # Refuses codecs that are not for text, such as zip.
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        return None


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise Unreadable(
            f"byte 0x{data[error.start]:02X} in line {line:,} is not valid {encoding}. The file is damaged, "
            "mixes encodings, or needs another --encoding (encoding=). Mend that line and save it as UTF-8."
        ) from None


def _attempt(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None


def _is_binary(text: str) -> bool:
    head = text[:4096]
    controls = len(_CONTROL.findall(head))
    return controls > 1 and controls > len(head) / 25


def _wide(data: bytes, asked: str | None) -> Decoded | None:
    """UTF-16 or UTF-32 without a mark, known by its spaces, line breaks or kana in the right byte order."""
    if asked and re.fullmatch(r"utf-(16|32)-[lb]e", asked):
        return Decoded(_strictly(data, asked), asked, "stated")
    scores = {}
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        head = data[:65536].decode(name, "replace")
        if head.count("\ufffd") > 1 + len(head) / 100 or _is_binary(head):
            continue
        # A byte code page has no zeros, so it gives no ASCII here, and kana only where it has "0".
        common = len(re.findall(r"[\t\n -~]", head)) + len(re.findall(r"[\u3041-\u309f]", head))
        if common > len(head) / 10 and (b"\0" in data or common > len(head) / 3):
            scores[name] = common / len(head)
    if not scores:
        return None
    best = max(scores, key=scores.__getitem__)
    return Decoded(_strictly(data, best), best, "evident")


def _is_partly_utf8(data: bytes) -> bool:
    """Whether a code page would garble stretches that are plainly UTF-8."""
    valid = data.decode("utf-8", "ignore")
    if len(valid) - len(valid.encode("ascii", "ignore")) > 3 * (len(data) - len(valid.encode())):
        return True
    return _SURELY_UTF8.search(data) is not None and any(
        _SURELY_UTF8.search(line) and _attempt(line, "utf-8") for line in data.splitlines()
    )


def _legacy(data: bytes, asked: str | None, declared: str | None) -> Decoded:
    from skstylo.io._detect import likely_encodings, same_words

    likely = likely_encodings(data)
    names = [name for name in (declared, asked) if name and not name.startswith("utf")]
    readings = {name: text for name in names if (text := _attempt(data, name)) is not None}
    for name, text in readings.items():
        if not likely or any(same_words(data, name, other) for other in likely):
            return Decoded(text, name, "stated")
    if asked in names:
        return Decoded(_strictly(data, asked), asked, "stated", likely[0] if likely else None)
    if declared in readings:
        return Decoded(readings[declared], declared, "stated", likely[0])
    if len(likely) == 1:
        return Decoded(_strictly(data, likely[0]), likely[0], "detected")
    doubt = f"could be {' or '.join(likely[:3])}" if likely else "cannot be told"
    raise Unreadable(
        f"it is not UTF-8, and its encoding {doubt}. Name it, as in --encoding "
        f"{likely[0] if likely else 'cp1252'} (encoding=), or save the file as UTF-8."
    )
