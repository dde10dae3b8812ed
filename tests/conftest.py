import os
import shutil

import matplotlib
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from made_up import AUTHORS, made_up_text
from real_data import DataFolder

from skstylo import TokenCounter, load_corpus
from skstylo.cli._app import make_app

matplotlib.use("Agg")

# A first call may compile a kernel, so examples have no deadline.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=50, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of real corpora. ``data / name`` skips the test if that part of it is missing."""
    folder = os.environ.get("SKSTYLO_DATA")
    if not folder:
        pytest.skip("needs the real corpora: set SKSTYLO_DATA to their folder, as docs/data.md says")
    return DataFolder(folder)


@pytest.fixture(scope="session")
def browser():
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("needs Chromium: there is none on PATH")
    api = pytest.importorskip("playwright.sync_api", reason="needs playwright, which drives Chromium")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def run():
    """Run the command line in this process. The result has exit_code, stdout and stderr."""

    def invoke(*arguments):
        return CliRunner().invoke(make_app(), list(map(str, arguments)), catch_exceptions=False)

    return invoke


@pytest.fixture(scope="session")
def novels(tmp_path_factory):
    """A folder of made-up texts: four of 3,000 words by each of five authors. Do not write into it."""
    folder = tmp_path_factory.mktemp("novels")
    for author in AUTHORS[:5]:
        for title in ("one", "two", "three", "four"):
            (folder / f"{author}_{title}.txt").write_text(made_up_text(author, title, 3000), encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def counts(novels):
    """The sparse counts of the made-up novels, and their authors."""
    corpus = load_corpus(novels)
    return TokenCounter().fit_transform(corpus.texts), np.array(corpus.authors)


@pytest.fixture(scope="session")
def galbraith(data):
    """R stylo's table of percentages in 26 novels."""
    return pd.read_csv(data / "stylo/galbraith.csv", index_col=0, keep_default_na=False)
