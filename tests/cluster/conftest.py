import pytest

from skstylo import TokenCounter, load_corpus


@pytest.fixture(scope="session")
def counted_novels(novels):
    """The made-up novels' counts, names and authors. They use 600 different words."""
    corpus = load_corpus(novels)
    return TokenCounter().fit_transform(corpus.texts), corpus.names, corpus.authors
