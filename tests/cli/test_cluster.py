import io
import json
import shutil
import sys

import pandas as pd
import pytest

from skstylo.io import read_settings


def table_of(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout))


@pytest.fixture
def folder(novels, tmp_path):
    """Makes a corpus from pairs of a new name and a novel's."""

    def make(**sources):
        (tmp_path / "corpus").mkdir()
        for name, source in sources.items():
            shutil.copy(novels / f"{source}.txt", tmp_path / "corpus" / f"{name}.txt")
        return tmp_path / "corpus"

    return make


def test_the_clusters_are_the_authors(run, novels):
    result = run("cluster", novels, "--format", "csv")
    table = table_of(result)
    assert list(table.columns) == ["text", "author", "cluster", "medoid", "distance"]
    assert table.cluster.tolist() == [number for number in range(1, 6) for _ in range(4)]
    assert "against the authors: 1.000" in result.stderr
    distances = table_of(run("distances", novels, "--format", "csv")).set_index("text")
    assert table.distance.tolist() == [distances.loc[row.text, row.medoid] for row in table.itertuples()]


def test_a_text_without_an_author_is_clustered_and_left_out_of_the_score(run, folder):
    corpus = folder(a_1="austen_one", a_2="austen_two", b_1="eliot_one", b_2="eliot_two", c="eliot_four")
    result = run("cluster", corpus, "--format", "csv")
    assert table_of(result).cluster.tolist() == [1, 1, 2, 2, 2]
    assert "over the 4 texts that have one: 1.000" in result.stderr


@pytest.mark.parametrize(
    ("prefix", "message"), [("a_", "a is the only author"), ("a", "no text has an author")]
)
def test_without_two_authors_the_number_must_be_given(run, folder, tmp_path, prefix, message):
    corpus = folder(**{f"{prefix}1": "austen_one", f"{prefix}2": "austen_two", f"{prefix}3": "eliot_one"})
    refused = run("cluster", corpus)
    assert refused.exit_code == 2
    assert message in refused.stderr
    result = run("cluster", corpus, "--clusters", 2, "--format", "csv", "--plot", tmp_path / "tree.svg")
    assert table_of(result).cluster.tolist() == [1, 1, 2]
    assert "against the authors" not in result.stderr


def test_one_text_is_refused(run, folder):
    result = run("cluster", folder(a_1="austen_one"), "--clusters", 1)
    assert result.exit_code == 2
    assert "at least 2 texts" in result.stderr


def test_duplicates_are_named(run, folder):
    result = run("cluster", folder(a_1="austen_one", a_2="austen_one", b_1="eliot_one"))
    assert "distance 0 from each other: a_1 and a_2" in result.stderr


@pytest.mark.parametrize(("delta", "message"), [("whitened", "flatter"), ("hoover", "mean of the two")])
def test_a_deltas_caveat_is_said(run, novels, tmp_path, delta, message):
    result = run("cluster", novels, "--delta", delta, "--newick", tmp_path / "tree.nwk")
    assert result.exit_code == 0
    assert message in result.stderr


@pytest.mark.parametrize(("kind", "column"), [("tree", "cluster"), ("mds", "year"), ("heatmap", "genre")])
def test_each_picture_is_colored_by_its_column(run, novels, tmp_path, kind, column):
    names = sorted(path.name for path in novels.iterdir())
    metadata = pd.DataFrame(
        {"file": names, "year": [None, *range(1801, 1820)], "genre": ["saga", "farce"] * 10}
    )
    metadata.assign(author=[name.split("_")[0] for name in names]).to_csv(tmp_path / "meta.csv", index=False)
    picture = tmp_path / "picture.svg"
    options = ["--metadata", tmp_path / "meta.csv", "--plot-kind", kind, "--color-by", column]
    assert run("cluster", novels, "--plot", picture, *options).exit_code == 0
    svg = picture.read_text(encoding="utf-8")
    assert all(f"<!-- {word} -->" in svg for word in ("eliot_two", column))
    assert ("<!-- 1810 -->" in svg) == (column == "year")


def test_results_carry_their_settings_and_are_not_overwritten(run, novels, tmp_path):
    tree = tmp_path / "tree.nwk"
    result = run("cluster", novels, "--newick", tree, "--linkage", "average", "--format", "json")
    assert json.loads(result.stdout)["settings"]["n_clusters"] == 5
    assert read_settings(tree)["linkage"] == "average"
    saved = tree.read_text(encoding="utf-8")
    assert saved.count("'") == 40
    assert run("cluster", novels, "--newick", tree).exit_code == 2
    assert tree.read_text(encoding="utf-8") == saved
    assert run("cluster", novels, "--newick", tree, "--force").exit_code == 0
    assert tree.read_text(encoding="utf-8") != saved


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--clusters", 21], "more than the 20 texts"),
        (["--linkage", "wards"], "Did you mean 'ward'"),
        (["--plot-kind", "mds"], "Add --plot"),
        (["--color-by", "author"], "Add --plot"),
        (["--plot", "a.png", "--plot-kind", "tsne"], "'tree', 'mds'"),
        (["--plot", "a.png", "--plot-kind", "umap"], ".[umap]"),
        (["--plot", "a.png", "--color-by", "decade"], "--color-by must be one of"),
        (["--plot", "a.jpg"], ".png, .svg or .pdf"),
        (["--newick", "a.csv", "--output", "a.csv"], "under one name"),
    ],
)
def test_a_mistake_is_explained_and_leaves_no_file(run, novels, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "umap", None)
    result = run("cluster", novels, *options)
    assert (result.exit_code, result.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert message in result.stderr
