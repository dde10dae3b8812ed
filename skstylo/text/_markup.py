"""Find markup that was left in a text, and would be counted as its words."""

from typing import NamedTuple

import regex

from skstylo.text._replacements import Replacements


class Markup(NamedTuple):
    """A kind of markup."""

    name: str
    sign: str
    """What a text must hold for the pattern to be worth trying."""
    pattern: str
    remedy: str


_DELETE = "To delete them, give replace (--replace) the line {line}"
_TAGS, _TAG = "Part-of-speech tags", r"(?-i:[A-Z][A-Z0-9$:]{0,7})"
MARKUP = (
    Markup(
        "Character entities",
        "&",
        r"&(?:[a-z][a-z0-9]{1,30}|#x[0-9a-f]+);",
        "Decode the texts with html.unescape, or save them as .html. " + _DELETE,
    ),
    Markup(
        "Tags in angle brackets",
        "<",
        r"<(?<!<<)/?\p{L}[^<>\n]{0,200}>",
        "Give the files their own ending, such as .html, .xml or .tess. " + _DELETE,
    ),
    Markup(_TAGS, "_", rf"_(?<=[^\s_]_)(?<!_\S*_){_TAG}(?!\w)", _DELETE),
    Markup(_TAGS, "/", rf"/(?<=[^\s/<\[]/)(?<!/\S*/)(?:{_TAG}|[a-z][a-z$*-]{{1,5}})(?![\w/])", _DELETE),
    Markup(_TAGS, "|", rf"\|(?<=[^\s|]\|)(?:[^\s|]{{1,30}}\|)?{_TAG}(?!\w)\S*", _DELETE),
    Markup(_TAGS, "\t", rf"\t(?<=\S\t)(?:[^\t\n]{{1,30}}\t)?{_TAG}(?![^\t\n]).*", _DELETE),
    Markup(
        "References in square brackets",
        "[",
        r"\[(?:(?:\p{L}{1,12}\.? ?){1,3}\d[\d.:]*|(?:illustration|sidenote)(?::[^\]]{0,200})?)\]",
        _DELETE,
    ),
    Markup("Templates in braces", "{{", r"\{\{[^{}]{1,300}\}\}", _DELETE),
    Markup(
        "Quoted-printable codes",
        "=",
        r"(?-i:=[C-F][0-9A-F](?:=[89AB][0-9A-F])+)",
        "Decode them with quopri. " + _DELETE,
    ),
    Markup("Links", "http", r"https?://\S+", _DELETE),
    Markup("Links", "www.", r"www\.(?<!/www\.)\S+", _DELETE),
    Markup("Backslash commands", "\\", r"\\(?:(?-i:[a-z]{2,}(?=[{\[])|u[0-9a-fA-F]{4}|[nrt]))", _DELETE),
    Markup("Forum tags", "[/", r"\[/?(?:[bisu]|quote|url|img|color|size|code)(?:=[^\]]*)?\]", _DELETE),
)
_PATTERNS = [regex.compile(kind.pattern, regex.IGNORECASE) for kind in MARKUP]
# Of a long text, this many stretches of this length are looked at.
_STRETCHES, _LENGTH = 8, 2000
# The share of a text's characters above which markup is more than a citation, if it is found several times
# and if it is found once.
_SHARE, _SHARE_ALONE, _SEVERAL = 0.003, 0.1, 5


def find_markup(text: str, replacements: Replacements) -> list[tuple[Markup, str]]:
    """The kinds of markup that are common in a text after its replacements, each with an example."""
    if len(text) > _STRETCHES * _LENGTH:
        starts = ((2 * k + 1) * len(text) // (2 * _STRETCHES) - _LENGTH // 2 for k in range(_STRETCHES))
        text = "\n".join(text[start : start + _LENGTH] for start in starts)
    if replacements and any(kind.sign in text for kind in MARKUP):
        text = replacements.apply(text)
    found = []
    for kind, pattern in zip(MARKUP, _PATTERNS, strict=True):
        if kind.sign in text and (hits := pattern.findall(text)):
            share = sum(map(len, hits)) / len(text)
            # A few tags in running text are names, such as ``MAX_SIZE``. A tagger leaves one on every word.
            tagger = kind.name == _TAGS
            if share > (_SHARE if len(hits) >= _SEVERAL and not tagger else _SHARE_ALONE):
                found.append((kind, hits[0]))
    return found
