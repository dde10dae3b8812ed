import pytest
from made_up import AUTHORS, made_up_text

from skstylo import AuthorIdentifier


@pytest.fixture(scope="session")
def known():
    """Four texts of 2,000 words by each of six authors, and those authors."""
    pairs = [(author, title) for author in AUTHORS[:6] for title in "abcd"]
    return [made_up_text(*pair, 2000) for pair in pairs], [author for author, _ in pairs]


@pytest.fixture(scope="session")
def model(known):
    """Fitted on the known texts. Do not change it."""
    return AuthorIdentifier().fit(*known)
