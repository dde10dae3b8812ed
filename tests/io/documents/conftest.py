import pytest

from skstylo.exceptions import InputError
from skstylo.io._discover import found_file
from skstylo.io._files import check_files
from skstylo.io._notes import Notes
from skstylo.io._texts import LazyTexts


@pytest.fixture
def read(write):
    """Each text of a file by name, as the text and what is known of it."""

    def read(name, content, **options):
        checked = check_files([found_file(write(name, content))], None, [], False, Notes(), **options)
        texts = LazyTexts([text.place for text in checked], None)
        return {known.name: (text, known) for known, text in zip(checked, texts, strict=True)}

    return read


@pytest.fixture
def refused(words):
    def refused(name, content, message, **options):
        with pytest.raises(InputError, match=f"{name}: .*{message}"):
            words(name, content, **options)

    return refused
