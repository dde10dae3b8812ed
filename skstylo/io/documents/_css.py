"""What a style sheet surely hides, and what it gives a line of its own. In doubt, text is shown."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from skstylo.io.documents._xml import Element, name_of

_HIDING = {"display": ("none",), "visibility": ("hidden", "collapse")}
_DECLARATION = re.compile(r"(?i)(?:^|;)\s*(display|visibility)\s*:\s*([\w-]+)([^;]*)")
_OWN_LINE = re.compile(r"block|list-item|table|flex|grid")
_NOT_RULES = re.compile(r"""(?s)/\*.*?(?:\*/|\Z)|<!--|-->|"[^"\n]*"|'[^'\n]*'""")
_INLINE = 1000  # The specificity of a style attribute, in identifiers.


class _Rule(NamedTuple):
    """A declaration for the last part of a selector. If the rest may not hold, it ``is_sure`` of nothing."""

    weight: tuple[bool, int, int, int, int]
    name: str
    value: str
    tag: str = ""
    marks: frozenset[str] = frozenset()
    is_sure: bool = True


class Styles:
    """The rules of a page's style sheets, each given with the media that it is for."""

    def __init__(self, sheets: list[tuple[str, str]]) -> None:
        self._rules: defaultdict[str, list[_Rule]] = defaultdict(list)
        for order, (selector, body, always) in enumerate(_rules(sheets)):
            subject = re.split(r"[\s>+~]+", re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", selector).strip())[-1]
            if re.search(r"::|:(?:before|after|first-l)", subject):
                continue
            tag = re.split(r"[.#:*]", subject)[0].lower()
            marks = re.findall(r"[.#][\w-]+", subject)
            is_sure = always and re.fullmatch(r"\w*\.[\w-]+", selector) is not None
            specificity = (
                selector.count("#"),
                len(re.findall(r"[.:\[]", selector)),
                len(re.findall(r"(?:^|[\s>+~])\w", selector)),
            )
            for name, value, important in _declarations(body):
                rule = _Rule((important, *specificity, order), name, value, tag, frozenset(marks), is_sure)
                self._rules[marks[0] if marks else tag].append(rule)

    def hide(self, element: Element) -> bool:
        """Whether the element and all that it holds are hidden on every screen and in every state."""
        rules = self._for(element)
        if element.get("hidden") not in (None, "until-found"):
            rules.append(_Rule((False, 0, 1, 0, -1), "display", "none"))
        if not rules:
            return False
        return _hides(rules, "display") or (
            _hides(rules, "visibility")
            and not any(
                rule.value == "visible" for inner in element.iterdescendants("*") for rule in self._for(inner)
            )
        )

    def give_a_line(self, element: Element) -> bool:
        """Verse is commonly styled as ``.poem span.i2``, and a needless break between lines is harmless."""
        return any(
            rule.name == "display"
            and _OWN_LINE.match(rule.value)
            and (rule.marks or rule.weight[1] == _INLINE)
            for rule in self._for(element)
        )

    def _for(self, element: Element) -> list[_Rule]:
        rules = [
            _Rule((important, _INLINE, 0, 0, order), name, value)
            for order, (name, value, important) in enumerate(_declarations(element.get("style", "")))
        ]
        if self._rules:
            tag = name_of(element).lower()
            marks = {f".{value}" for value in element.get("class", "").split()} | {f"#{element.get('id')}"}
            for key in ("", tag, *marks):
                rules += [r for r in self._rules.get(key, ()) if r.tag in ("", tag) and r.marks <= marks]
        return rules


def _hides(rules: list[_Rule], name: str) -> bool:
    rivals = [
        rule for rule in rules if rule.name == name and (rule.is_sure or rule.value not in _HIDING[name])
    ]
    return bool(rivals) and max(reversed(rivals), key=lambda rule: rule.weight).value in _HIDING[name]


def _declarations(body: str) -> Iterator[tuple[str, str, bool]]:
    for name, value, rest in _DECLARATION.findall(body):
        yield name.lower(), value.lower(), "important" in rest.lower()


def _rules(sheets: list[tuple[str, str]]) -> Iterator[tuple[str, str, bool]]:
    """Each selector, its declarations, and whether they hold for all media."""
    for css, media in sheets:
        on_screen = bool({"", "all", "screen"}.intersection(map(str.strip, media.lower().split(","))))
        depth, selectors = 0, ""
        for body, brace in re.findall(r"([^{}]*)([{}]|\Z)", _NOT_RULES.sub("", css)):
            if brace == "{":
                depth, selectors = depth + 1, body.rpartition(";")[2]
            elif brace == "}":
                if _DECLARATION.search(body):
                    for selector in filter(None, map(str.strip, selectors.split(","))):
                        yield selector, body, on_screen and depth == 1
                depth, selectors = max(0, depth - 1), ""
