import pytest

from skstylo.exceptions import InputError
from skstylo.io._discover import found_file
from skstylo.io._files import check_files
from skstylo.io._notes import Notes
from skstylo.io._texts import LazyTexts
from skstylo.io.documents import Reading


@pytest.fixture
def read(write):
    """Each text of a file by name, as the text and what is known of it."""

    def read(name, content, **options):
        checked = check_files([found_file(write(name, content))], Reading(**options), [], False, Notes())
        texts = LazyTexts([text.place for text in checked])
        return {known.name: (text, known) for known, text in zip(checked, texts, strict=True)}

    return read


@pytest.fixture
def refused(words):
    def refused(name, content, message, **options):
        with pytest.raises(InputError, match=f"{name}: .*{message}"):
            words(name, content, **options)

    return refused
