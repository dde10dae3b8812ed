"""What is checked on every corpus, the texts in question included."""

from skstylo._shared.copies import find_twins
from skstylo._shared.notes import warn
from skstylo._shared.phrases import some
from skstylo.io import Corpus
from skstylo.text import TokenizedTexts


def twins(known: Corpus, unknown: Corpus | None) -> dict[str, str]:
    """The texts in question that are known ones too: by their bytes or, in a table, by their names."""
    if unknown is None:
        return {}
    as_files = known.table is None and unknown.table is None
    found = find_twins(*(part.checksums if as_files else part.names for part in (unknown, known)))
    return {unknown.names[new]: known.names[old] for new, old in found.items()}


def warn_of_twins(known: Corpus, unknown: Corpus | None) -> None:
    """Name the texts in question that are known ones too."""
    if named := [
        name if name == twin else f"{name} (as {twin})" for name, twin in twins(known, unknown).items()
    ]:
        warn(
            f"Also among the known texts: {some(named, 20)}. A text that is compared with itself proves "
            "nothing, so move it out of the known corpus."
        )


def check_texts(kept: TokenizedTexts, authors: list[str | None], n_own: int) -> None:
    """Warn of spellings that split the texts."""
