import pytest
from real_data import DataFolder


@pytest.fixture
def some(tmp_path):
    (tmp_path / "short/c50").mkdir(parents=True)
    return DataFolder(tmp_path)


@pytest.mark.parametrize(
    ("reach", "missing"),
    [
        (lambda data: data / "russian", "russian"),
        (lambda data: data / "sociolit/TfMatrixRU.json", "sociolit"),
        (lambda data: data / "short/pan18", "pan18"),
        (lambda data: data / "short" / "pan19" / "collection-info.json", "pan19"),
    ],
)
def test_a_missing_folder_skips_and_is_named(some, reach, missing):
    with pytest.raises(pytest.skip.Exception, match=f"needs the folder .*{missing}: docs/data.md"):
        reach(some)


def test_nothing_else_skips(some, tmp_path):
    try:
        assert some / "short" / "c50" == tmp_path / "short/c50"
        assert not (some / "short/c50/mistyped.txt").exists()
    except pytest.skip.Exception as skipped:
        pytest.fail(f"skipped: {skipped}")
