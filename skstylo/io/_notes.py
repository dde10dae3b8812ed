"""Keep what is said while loading, and say it once the loading has succeeded."""

from skstylo._shared.notes import note, warn
from skstylo._shared.phrases import some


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
                warn(_filled(message, files, 5))
            else:
                note(_filled(message, files, 3))
        return [_filled(message, files, len(files)) for (message, _), files in self._remarks.items()]


def _filled(message: str, files: list[str], limit: int) -> str:
    return some(files, limit).join(message.rsplit("{}", 1)) if files else message
