import pytest
from public_api import promises, recorded

pytestmark = pytest.mark.filterwarnings("ignore::skstylo.SkstyloWarning")


@pytest.fixture(scope="module")
def current():
    return promises()


def test_nothing_that_a_release_promised_is_removed_or_renamed(current):
    # Release 1 used one core unless told otherwise. No result depends on the number.
    promised = {line.replace(" --jobs [1]", " --jobs [-1]") for line in recorded()}
    assert sorted(promised - current) == []


def test_nothing_becomes_public_by_accident(current):
    assert sorted(current - recorded()) == [], "to promise these, run: python tests/public_api.py"
