"""The text of an RTF file (version 1.9.1).

striprtf does the reading. It would count hidden and deleted text and the addresses of links, and misread
bytes that are not escaped, so the file is first rewritten without them.
"""

import re

from striprtf.striprtf import rtf_to_text

from skstylo.io._limits import MAX_RTF_LENGTH, MAX_XML_DEPTH, Unreadable
from skstylo.io._notes import Notes
from skstylo.io.documents._markup import tidy

_TOKEN = re.compile(
    rb"\\(bin|v|deleted|plain|deff|column|softline|lbr|(?:nest)?cell|zwn?j|mac|pca?|upr|ud|shp|shptxt"
    rb"|\*\\shpinst)(?![a-zA-Z])(-?\d{1,10})? ?|\\[\\{}]"
    rb"|\{\s*(\\\*\s*)?\\(pict|objdata|fldinst|listtext|themedata|datastore|ud)(?![a-zA-Z])|[{}]"
)
# Within hidden text, the control words stay, apart from those that stand for characters.
_SHOWN = re.compile(
    rb"(?s)(\\\*|\\(?!u-?\d|(?:par|line|tab|[lr](?:dbl)?quote|e[mn]dash|bullet)\b)[a-zA-Z]+-?\d* ?)"
    rb"|\\'..|\\[a-zA-Z]+-?\d* ?|\\.|[^\\]+"
)
_FONT = re.compile(rb"\\f\d+(?![^;{}]*\\fcharset)(?=[^;{}]*[;{])")
_SAME_AS = {
    b"column": rb"\par ",
    b"softline": rb"\line ",
    b"lbr": rb"\line ",
    b"cell": rb"\par ",
    b"nestcell": rb"\par ",
    b"zwnj": rb"{\uc0\u8204}",
    b"zwj": rb"{\uc0\u8205}",
    b"shp": b"{}",
    rb"*\shpinst": b"{}",
    b"shptxt": rb"\par ",
    b"mac": rb"\ansicpg10000 ",
    b"pc": rb"\ansicpg437 ",
    b"pca": rb"\ansicpg850 ",
}


def read_rtf(data: bytes, name: str, notes: Notes) -> str:
    """The main text with tracked changes accepted, without footnotes, comments and running heads."""
    source, is_whole = _simplified(_in_ascii(data))
    # Word gives a drop cap a paragraph of its own.
    source = re.sub(rb"(?s)(\\dropcapt[12].{0,2000}?)\\par(?![a-z]) ?", rb"\1{}", source)
    if not is_whole:
        notes.warn("Some text may be missing from {}, which is cut short or damaged. Save it again.", name)
    # striprtf would give a font that names no character set that of the next font.
    table = re.search(rb"(?s)\\fonttbl.*?;\s*\}\s*(?:\}|(?!\{|\\f\d))", source)
    if table:
        source = source[: table.start()] + _FONT.sub(b"", table[0]) + source[table.end() :]
    # Python has no "cp10000".
    encoding = "mac-roman" if rb"\ansicpg10000" in source[:500] else "cp1252"
    source = source.replace(rb"\ansicpg10000", b"")
    escaped = re.sub(rb"[\x80-\xff]", lambda byte: b"\\'%02x" % byte[0][0], source).decode("ascii")
    try:
        text = rtf_to_text(escaped, encoding)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16")  # RTF writes emoji as two halves.
    except (ValueError, LookupError, TypeError, OverflowError):
        raise Unreadable(
            "its characters cannot be decoded. Open it in Word or LibreOffice and save it as .docx."
        ) from None
    return tidy(text.replace("\r", "\n").replace("\t", " ").replace("\0", ""))


def _in_ascii(data: bytes) -> bytes:
    """RTF knows no UTF-8 or UTF-16, but scripts and text editors save it so."""
    try:
        text = data.decode("utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError:
        return data
    if len(text) > MAX_RTF_LENGTH or "\\bin" in text:
        return text.encode()
    return re.sub("[^\0-\x7f]+", lambda run: _escaped(run[0]), text).encode()


def _escaped(letters: str) -> str:
    return "{\\uc0" + "".join(f"\\u{ord(letter)}" for letter in letters) + "}"


def _simplified(data: bytes) -> tuple[bytes, bool]:
    """The file without what is not its visible text, and whether its braces close where it ends."""
    kept = bytearray()
    states: list[frozenset[bytes]] = []
    hiding: frozenset[bytes] = frozenset()  # "v" for hidden, "deleted", and "group" for what is no text.
    usual_font, position = b"", max(0, data.find(b"{"))
    while token := _TOKEN.search(data, position):
        if b"group" not in hiding:
            stretch = data[position : token.start()]
            kept += (
                _SHOWN.sub(lambda found: found[1] + b"{}" if found[1] else b"", stretch)
                if hiding
                else stretch
            )
        position = token.end()
        word, number, _, group = token.groups()
        addition = b""
        if token[0].startswith(b"{"):
            # \upr holds its text twice: in a code page, and then under \ud in Unicode.
            inner = hiding | {b"group"} if group or b"upr" in hiding else hiding
            states.append(hiding)
            addition, hiding = b"{", hiding - {b"upr"} if group == b"ud" else inner
        elif token[0] == b"}":
            addition, hiding = b"}", states.pop() if states else hiding
        elif word == b"bin":
            position += max(0, int(number or 0))
        elif word in (b"v", b"deleted", b"upr"):
            addition, hiding = b"{}", hiding - {word} if number == b"0" else hiding | {word}
        elif word == b"plain":
            addition, hiding = usual_font or b"{}", hiding - {b"v", b"deleted"}
        elif word == b"deff":
            addition = usual_font = b"\\f%s " % (number or b"0")
        elif not hiding:
            addition = _SAME_AS.get(word, token[0]) if word else token[0]
        kept += addition
        if len(kept) > MAX_RTF_LENGTH or len(states) > MAX_XML_DEPTH:
            raise Unreadable(
                f"it is past the limits for RTF: {MAX_RTF_LENGTH / 10**6:,.0f} MB without its pictures, and "
                f"{MAX_XML_DEPTH} groups within one another. Save it as .docx or plain text."
            )
        if not states:
            return bytes(kept), b"\\par" not in data[position:]
    if len(kept) + len(data) - position > MAX_RTF_LENGTH:
        raise Unreadable(f"it is cut short, and past the limit of {MAX_RTF_LENGTH / 10**6:,.0f} MB for RTF.")
    return bytes(kept) + (b"" if hiding else data[position:]) + b"}", False
