"""Keep what the library says during a run, and take the user's folders out of it."""

import logging
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from skstylo._shared.notes import warn
from skstylo.exceptions import SkstyloWarning

_ROOT = re.compile(r"""(?<![^\s('"\[=])(?:/|~[/\\]|[A-Za-z]:[/\\]|\\\\|(?:\.\.[/\\])+)""")
_FOLDERS = re.compile(r"(?:[^\s/\\]+[/\\])*")
_SEPARATOR = re.compile(r"[/\\]")
_LONGEST_PATH = 1024


class Warnings:
    """Each distinct warning of a run, with the sections that raised it."""

    def __init__(self) -> None:
        self.sections: dict[str, list[str]] = {}

    def of(self, section: str) -> list[str]:
        """The warnings that one section raised."""
        return [message for message, sections in self.sections.items() if section in sections]

    @contextmanager
    def during(self, section: str) -> Iterator[None]:
        """Keep the warnings of the enclosed work, whatever the user's filters; then pass each on, once."""
        caught: list[warnings.WarningMessage] = []
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", SkstyloWarning)
                yield
        finally:
            for warning in caught:
                message = str(warning.message)
                if not issubclass(warning.category, SkstyloWarning):
                    warnings.warn_explicit(
                        warning.message, warning.category, warning.filename, warning.lineno
                    )
                    continue
                if message not in self.sections:
                    warn(message)
                self.sections.setdefault(message, []).append(section)


@contextmanager
def overheard() -> Iterator[list[str]]:
    """The notes that the enclosed work logs. The user's log gets no more of them than it asked for."""
    logger = logging.getLogger("skstylo")
    own_level, level = logger.level, logger.getEffectiveLevel()
    notes: list[str] = []

    def keep(record: logging.LogRecord) -> bool:
        notes.append(record.getMessage())
        return record.levelno >= level

    logger.setLevel(min(level, logging.INFO))
    logger.addFilter(keep)
    try:
        yield notes
    finally:
        logger.removeFilter(keep)
        logger.setLevel(own_level)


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
