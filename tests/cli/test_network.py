import io

import pandas as pd

from skstylo.io import read_settings


def test_the_edge_table_is_plain_csv_with_gephis_columns(run, novels, tmp_path):
    edges, picture = tmp_path / "edges.csv", tmp_path / "network.svg"
    assert run("network", novels, "--mfw", "300,400", "--output", edges, "--plot", picture).exit_code == 0
    assert edges.read_text(encoding="utf-8").startswith("Source,Target,Weight,Type\n")
    table = pd.read_csv(edges)
    # Twenty texts give 3 + 2 + 1 points at each of two lengths, all to their own author's other texts.
    assert table.Weight.sum() == 20 * 6 * 2
    assert (table.Source.str.split("_").str[0] == table.Target.str.split("_").str[0]).all()
    assert read_settings(edges)["mfw"] == [300, 400]
    assert "<!-- eliot_two -->" in picture.read_text(encoding="utf-8")


def test_the_whitened_delta_is_said_to_flatter(run, novels):
    assert "flatter" in run("network", novels, "--mfw", "100", "--delta", "whitened").stderr


def test_stylos_table_gives_stylos_edges(run, data):
    folder = data / "stylo" / "run"
    options = ["--delta", "burrows", "--mfw", 200, "--format", "csv"]
    ours = pd.read_csv(io.StringIO(run("network", folder / "table_with_frequencies.txt", *options).stdout))
    theirs = pd.read_csv(folder / "EDGES.csv").query("Source < Target")
    assert ours.to_numpy().tolist() == theirs.to_numpy().tolist()
