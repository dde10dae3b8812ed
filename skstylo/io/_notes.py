"""Keep what is said while loading, and say it once the loading has succeeded."""

import logging
from collections.abc import Sequence

from skstylo._shared.warning import warn

_logger = logging.getLogger("skstylo")


class Notes:
    """Remarks in the order made. Those about many files name a few aloud and all in ``Corpus.notes``."""

    def __init__(self) -> None:
        self._remarks: dict[tuple[str, bool], list[str]] = {}

    def tell(self, message: str, about: object = None) -> None:
        """Record a fact. Files that share a message are listed where it says ``{}``."""
        self._add(message, False, about)

    def warn(self, message: str, about: object = None) -> None:
        """Record something that may make the result wrong."""
        self._add(message, True, about)

    def _add(self, message: str, risky: bool, about: object) -> None:
        files = self._remarks.setdefault((message, risky), [])
        if about is not None:
            files.append(str(about))

    def extend(self, other: "Notes") -> None:
        """Take over the remarks of another."""
        for remark, files in other._remarks.items():
            self._remarks.setdefault(remark, []).extend(files)

    def summary(self) -> str:
        """The remarks in one paragraph, for an error message."""
        return " ".join(_filled(message, files, 5) for (message, _), files in self._remarks.items())

    def publish(self) -> list[str]:
        """Warn or log each remark, and return them all in full."""
        for (message, risky), files in self._remarks.items():
            if risky:
                warn(_filled(message, files, 20))
            else:
                _logger.info("%s", _filled(message, files, 20))
        return [_filled(message, files, len(files)) for (message, _), files in self._remarks.items()]


def _filled(message: str, files: list[str], limit: int) -> str:
    return some(files, limit).join(message.rsplit("{}", 1)) if files else message


def some(items: Sequence[object], limit: int = 10) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(map(str, items[:limit]))
    return shown if len(items) <= limit else f"{shown} and {len(items) - limit:,} more"


def plural(number: int, noun: str) -> str:
    """``1 text`` or ``2 texts``."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
