"""The library's messages, with the page's own controls where they name an option of the commands."""

import re
from pathlib import Path

from skstylo.app._drops import LABELS

_LONG = 300
_IN_PYTHON = re.compile(r" \((?:[a-z_]+=(?:True)?|--[a-z-]+(?: \w+)?|in Python, [^()]*\([^()]*\))\)")
_ON_THE_PAGE = [
    *((rf"pass --labels {name}\b", f"choose “{said}” under “Correct all”") for name, said in LABELS.items()),
    (r"label the texts with --metadata", "give them the same name in the list"),
    (
        r"pass it as --metadata; to use its counts or texts, name it in place of the folder",
        "add it together with the texts, as the only table",
    ),
    (r"pass --works work", "leave “Keep the parts of a work together” on in the settings"),
    (r"(?:--features |features=[\"'])(\w+)[\"']?", r"the setting “\1”"),
    (r"give (?:replace|--replace) a file with these lines", "put these under “Replacements” in the settings"),
    (r"with (?:replace|--replace)\b", "with the setting “Replacements”"),
    (r"<TAB>", " → "),
]


def plain(message: str, folder: Path) -> str:
    """A message without the temporary ``folder``, and with advice that can be followed on the page."""
    within = re.escape(str(folder)) + r"[/\\]\d+"
    message = re.sub(within, "What you added", re.sub(within + r"[/\\]", "", message))
    message = _IN_PYTHON.sub("", message)
    for option, control in _ON_THE_PAGE:
        message = re.sub(option, control, message)
    return message


def folded(message: str) -> tuple[str, str]:
    """A long message's first sentence, and the rest."""
    first, *rest = re.split(r"(?<=\.) (?=[A-Z])", message, maxsplit=1)
    return (first, rest[0]) if rest and len(message) > _LONG else (message, "")


def mending(message: str) -> str:
    """The replacements that a warning of spellings proposes, as they are typed in the settings."""
    pairs = re.findall(r"(?:: | ; )(\S+)<TAB>(\S*)", message)
    return "\n".join(f"{old} -> {new}" for old, new in pairs)


def is_named(name: str, message: str) -> bool:
    """Whether a message is about this text. A name such as ``1`` or ``the`` counts only as a file's."""
    after = r"\.[^\W\d]" if len(name) < 4 or name.isdecimal() else r"(?![\w-])"
    return name in message and re.search(rf"(?<![\w-]){re.escape(name)}{after}", message) is not None
