"""Take the user's folders out of what a page repeats."""

import os
import re

# A line for --replace, such as /v/<TAB>u, is no path.
_ROOT = re.compile(r"""(?<![^\s('"\[=])(?!/\S+/<TAB>)(?:/|~[/\\]|[A-Za-z]:[/\\]|\\\\|(?:\.\.[/\\])+)""")
_FOLDERS = re.compile(r"(?:[^\s/\\]+[/\\])*")
_SEPARATOR = re.compile(r"[/\\]")
_LONGEST_PATH = 1024


def without_folders(message: str) -> str:
    """The message with each path that starts outside the working folder cut down to its last name."""
    kept, position = [], 0
    while root := _ROOT.search(message, position):
        end = _end_of_folders(message, root)
        # A lone slash is punctuation, or a token.
        kept.append(message[position : root.end() if message[root.start() : end] == "/" else root.start()])
        position = end
    return "".join(kept) + message[position:]


def _end_of_folders(message: str, root: re.Match[str]) -> int:
    # Only the disk can tell where a folder with spaces in its name ends.
    end = root.end()
    for separator in _SEPARATOR.finditer(message, end, end + _LONGEST_PATH):
        if not os.path.isdir(os.path.expanduser(message[root.start() : separator.end()])):
            break
        end = separator.end()
    rest = _FOLDERS.match(message, end)
    return rest.end() if rest else end
