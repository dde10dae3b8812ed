import io
import warnings
import zipfile

import pytest
import regex

from skstylo.exceptions import SkstyloWarning
from skstylo.io import load_corpus


@pytest.fixture(autouse=True)
def _unexpected_warnings_fail(request):
    with warnings.catch_warnings():
        if not request.node.get_closest_marker("filterwarnings"):
            warnings.simplefilter("error", SkstyloWarning)
        yield


@pytest.fixture
def write(tmp_path):
    """Write text, bytes, or a dictionary of parts as a ZIP container, and give the path."""

    def write(name, content):
        if isinstance(content, dict):
            stream = io.BytesIO()
            with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
                for part, text in content.items():
                    archive.writestr(part, text)
            content = stream.getvalue()
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def words(write):
    """The words that a file gives, with a space between them."""

    def words(name, content, **options):
        return " ".join(
            regex.findall(r"[\p{L}\p{M}]+", load_corpus(write(name, content), **options).texts[0])
        )

    return words
