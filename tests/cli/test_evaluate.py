import io
import shutil

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import confusion_matrix
from sklearn.model_selection import LeaveOneGroupOut, LeaveOneOut, cross_val_predict

from skstylo import DELTAS, DeltaClassifier, TokenCounter, load_corpus
from skstylo.evaluate import evaluate_attribution
from skstylo.io import read_settings


@pytest.fixture
def csv(run):
    def read(*arguments):
        result = run("evaluate", *arguments, "--format", "csv")
        assert result.exit_code == 0, result.stderr
        return pd.read_csv(io.StringIO(result.stdout)), result.stderr

    return read


def test_the_lists_make_a_grid_whose_scores_are_the_classifiers(csv, novels, counts):
    table, said = csv(novels, "--delta", "burrows,Rank-Turbulence", "--mfw", "4-8:4", "--alpha", "1/12,inf")
    assert list(table) == ["delta", "mfw", "alpha", "scaling", "protocol", "accuracy", "balanced_accuracy"]
    assert table["alpha"].fillna(-1).tolist() == pytest.approx([-1, -1, 1 / 12, 1 / 12, np.inf, np.inf])
    for row in table.fillna(1).itertuples():
        model = DeltaClassifier(row.delta, mfw=row.mfw, alpha=row.alpha)
        right = cross_val_predict(model, *counts, cv=LeaveOneOut()) == counts[1]
        assert row.accuracy == pytest.approx(right.mean())
    assert "20 texts by 5 authors. Leave-one-out" in said


def test_clustering_scores_all_the_deltas_that_do_not_know_the_answer(csv, novels):
    table, said = csv(novels, "--task", "clustering", "--delta", "all", "--mfw", "200,all")
    assert list(table) == ["delta", "mfw", "alpha", "scaling", "ari"]
    assert table["delta"].unique().tolist() == [name for name in DELTAS if name != "whitened"]
    assert table.query("delta == 'cosine'")[["mfw", "ari"]].to_numpy().tolist() == [[200, 1], [600, 1]]
    assert "Left out of the sweep: The whitened" in said


def test_clustering_samples_warns_that_their_text_holds_them_together(csv, novels):
    _, said = csv(novels, "--task", "clustering", "--mfw", 50, "--sample-size", 1500)
    assert "Warning: Samples of one text cluster together" in said


def test_the_papers_protocol_the_vote_the_folds_and_the_seed_are_used_and_said(csv, novels, counts):
    flags = ["--protocol", "paper", "--profile", "text", "--neighbors", 4, "--folds", 3, "--seed", 7]
    table, said = csv(novels, "--mfw", "3-12:3", "--scaling", "none,centered", *flags)
    options = {"protocol": "paper", "profile": "text", "n_neighbors": 4, "cv": 3, "random_state": 7}
    expected = evaluate_attribution(*counts, mfw=[3, 6, 9, 12], scaling=["none", "centered"], **options)
    pd.testing.assert_frame_equal(table, expected)
    assert "3 folds of whole texts (seed 7), by a vote of the 4 nearest texts" in said
    assert "the tested text included" in said


def test_samples_are_held_out_with_their_text_and_named_by_it(csv, novels):
    corpus = load_corpus(novels)
    samples = TokenCounter().fit(corpus.texts).transform_samples(corpus.texts, 1000)
    authors, model = np.repeat(corpus.authors, 3), DeltaClassifier("cosine", mfw=10)
    expected = cross_val_predict(model, samples.X, authors, groups=samples.groups, cv=LeaveOneGroupOut())
    table, said = csv(novels, "--delta", "cosine", "--mfw", "10,20", "--sample-size", 1000, "--predictions")
    assert list(table)[4:] == ["protocol", "text", "start", "end", "author", "predicted"]
    assert table["text"].tolist() == np.repeat(corpus.names, 3).tolist() * 2
    assert table["start"].tolist() == [0, 1000, 2000] * 40
    assert table["predicted"][:60].tolist() == expected.tolist()
    assert "60 samples of 1,000 words from 20 texts" in said


def test_the_confusion_table_has_a_row_for_each_true_author(csv, novels, counts, tmp_path):
    table, _ = csv(novels, "--mfw", 4, "--confusion", "--plot", tmp_path / "confusion.svg")
    predicted = cross_val_predict(DeltaClassifier(mfw=4), *counts, cv=LeaveOneOut())
    assert list(table) == ["author", *table["author"]]
    assert table.iloc[:, 1:].to_numpy().tolist() == confusion_matrix(counts[1], predicted).tolist()
    assert "Attributed to" in (tmp_path / "confusion.svg").read_text(encoding="utf-8")


def test_a_large_corpus_gets_ten_folds_unless_told_otherwise(csv, tmp_path):
    counts = np.random.default_rng(0).poisson(50, (202, 6))
    names = [f"{'ab'[n % 2]}_{n}" for n in range(202)]
    pd.DataFrame(counts, pd.Index(names, name="text"), ["the", "and", "of", "to", "in", "he"]).to_csv(
        tmp_path / "t.csv"
    )
    options = [tmp_path / "t.csv", "--delta", "minmax", "--mfw", 6]
    assert "10 folds of whole texts (seed 0; --folds all gives leave-one-out)" in csv(*options)[1]
    assert "Leave-one-out" in csv(*options, "--folds", "all")[1]
    assert "Leave-one-out" in csv(*options, "--protocol", "paper")[1]


def test_the_result_and_the_curves_are_saved_with_their_settings(run, novels, tmp_path):
    files = ["--output", tmp_path / "scores.json", "--plot", tmp_path / "curves.png"]
    assert run("evaluate", novels, "--mfw", "10,20", "--folds", 4, *files).exit_code == 0
    settings = read_settings(tmp_path / "scores.json")
    assert "'cv': 4" in str(settings)
    assert "'mfw': [10, 20]" in str(settings)
    assert (tmp_path / "curves.png").read_bytes().startswith(b"\x89PNG")
    assert run("evaluate", novels, *files).exit_code == 2


def test_one_text_for_each_author_is_an_error_that_says_how_many_are_needed(run, novels, tmp_path):
    for name in ("austen_one.txt", "eliot_one.txt"):
        shutil.copy(novels / name, tmp_path)
    result = run("evaluate", tmp_path)
    assert result.exit_code == 2
    assert "at least 4 texts" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--task cluster", "Did you mean 'clustering'"),
        ("--task clustering --folds 3 --confusion", "Only attribution takes --folds, --confusion"),
        ("--task clustering --delta whitened", "learns from the authors"),
        ("--protocol paper --delta whitened", "learns from the authors"),
        ("--delta burrows,cosin", "Did you mean 'cosine'"),
        ("--mfw 10,x", "--mfw takes"),
        ("--alpha 1,,2", "--alpha takes"),
        ("--folds 1", "--folds takes"),
        ("--neighbors 4", "needs --profile text"),
        ("--confusion --mfw 10,20", "these options make 2"),
        ("--confusion --predictions", "Choose one"),
        ("--plot curves.gif", ".png, .svg or .pdf"),
    ],
)
def test_a_mistake_is_refused_before_the_corpus_is_read(run, tmp_path, arguments, message):
    result = run("evaluate", tmp_path / "missing", *arguments.split())
    assert result.exit_code == 2
    assert message in result.stderr
