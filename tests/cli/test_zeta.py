import pytest


@pytest.fixture
def folder(tmp_path):
    texts = {"abe_1": "oak elm " * 10, "bea_1": "yew elm " * 30, "zed_1": "ash elm " * 5 + "elm elm " * 5}
    for name, text in texts.items():
        (tmp_path / f"{name}.txt").write_text(text, encoding="utf-8")
    return tmp_path


def test_two_groups_as_a_table_and_a_chart(run, folder):
    result = run(
        "zeta", folder, "abe,bea", "Zed", "--sample-size", 2, "--format", "csv", "--plot", folder / "z.svg"
    )
    assert result.stdout.splitlines() == [
        "token,zeta,side,share_a,share_b",
        "yew,0.75,abe + bea,0.75,0.0",
        "ash,-0.5,zed,0.0,0.5",
        "oak,0.25,abe + bea,0.25,0.0",
        "elm,0.0,,1.0,1.0",
    ]
    assert "40 segments of 2 words" in result.stderr
    assert "preferred by" in (folder / "z.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("sides", "message"),
    [
        (["abe", "zed"], "No text of abe fills a segment of 3,000 words: the longest has 20"),
        (["abe,bea", "bea"], "bea_1 is on both sides"),
        (["abe", "zedd"], "Did you mean 'zed'?"),
    ],
)
def test_mistakes_exit_with_a_remedy(run, folder, sides, message):
    result = run("zeta", folder, *sides)
    assert result.exit_code == 2
    assert message in result.stderr


def test_upon_marks_hamilton_as_mosteller_and_wallace_found(run, data):
    result = run("zeta", data / "federalist", "Hamilton", "Madison", "--sample-size", 900, "--format", "csv")
    assert result.stdout.splitlines()[1].split(",")[:3:2] == ["upon", "Hamilton"]
