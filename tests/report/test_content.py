"""The numbers and the sentences of a report are those of the library's own routes."""

import hashlib
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from made_up import made_up_text
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform
from sklearn.metrics import balanced_accuracy_score
from sklearn.model_selection import LeaveOneOut, cross_val_predict

import skstylo
from skstylo import (
    DELTAS,
    Attributor,
    AuthorIdentifier,
    Corpus,
    DeltaClassifier,
    DeltaDistance,
    FrequencyVectorizer,
    InputError,
    SkstyloWarning,
    load_corpus,
)
from skstylo.cluster import embed
from skstylo.datasets import load_federalist
from skstylo.report import write_report

SECTIONS = [
    "corpus",
    "identification",
    "attributions",
    "tree",
    "map",
    "accuracy",
    "authors",
    "record",
    "methods",
]


@pytest.fixture(scope="module")
def burrows(report_on, known):
    return report_on(known, delta="burrows", mfw=20)


@pytest.fixture(scope="module")
def burrows_distances(counts):
    return DeltaDistance("burrows", mfw=20).fit_transform(counts[0])


@pytest.mark.filterwarnings("ignore::skstylo.SkstyloWarning")
def test_it_opens_with_the_identifiers_answer_and_has_every_section(report, known, unknown):
    assert report.headline.startswith("Of the three texts in question, ")
    assert report.root.xpath("//section/@id") == SECTIONS
    assert report.gaps == {}
    found = AuthorIdentifier().fit(known.texts, known.authors).identify(unknown.texts, unknown.names).table
    for cells, row in zip(report.rows("//*[@id='identified']"), found.itertuples(), strict=True):
        assert [cells[i] for i in (0, 1, 3, 6)] == [row.text, row.author, row.runner_up, row.verdict]
        assert float(cells[2].strip("<>%")) == pytest.approx(100 * row.probability, abs=0.1)
    findings = report.texts("//ul[@class='findings']/li/div")
    assert f"By eliot: letter ({found['probability'][0]:.1%})" in findings
    assert findings[-1] == f"None of the candidates: tract ({found['someone_else'][2]:.1%})"
    assert report.text("agreement") == "A second opinion (whitened Delta) agrees on all three texts."
    assert "Too few words to judge scrap" in report.text("attributions")


@pytest.mark.filterwarnings("ignore:Too few words")
def test_attributions_and_calibration_are_the_attributors(report, known, unknown):
    result = Attributor().fit(known.texts, known.authors).attribute(unknown.texts, names=unknown.names)
    shown = report.rows("//*[@id='verdicts']")
    for cells, row in zip(shown, result.table.itertuples(), strict=True):
        assert [cells[i] for i in (0, 1, 3, 5)] == [row.text, row.author, row.runner_up, row.verdict]
        assert [float(cells[2]), float(cells[4])] == pytest.approx([row.distance, row.margin], abs=5e-4)
    (cells,) = report.rows("//*[@id='calibration']")
    expected = result.calibration.loc[0, ["accuracy", "likely_for_authors", "likely_for_strangers"]]
    assert [float(cell[:-1]) for cell in cells[2:]] == pytest.approx(list(100 * expected), abs=0.051)


def test_a_words_rate_in_the_text_is_its_share_of_all_words(report, unknown):
    words = re.findall("[a-z]+", unknown.texts[0].lower())
    rows = report.rows("(//details[@class='why'])[1]")
    assert len(rows) == 12
    for token, _, _, rate, *_ in rows:
        assert float(rate.replace(",", "")) == pytest.approx(1e4 * words.count(token) / len(words), rel=0.02)


def test_each_section_names_its_delta_and_the_pictures_never_learn_from_labels(report, report_on, known):
    (attributing,), *others = (
        report.texts(f"//*[@id='{name}']/p[@class='setting']")
        for name in ("attributions", "tree", "map", "authors")
    )
    assert attributing.startswith("Whitened Delta, mfw ")
    assert all(setting.startswith("Rank-turbulence Delta, mfw 600") for (setting,) in others)

    relabeled = known.subset(slice(None))
    relabeled.authors = list("abcd" * 5)
    pages = [report_on(corpus, mfw=50) for corpus in (known, relabeled)]
    for xpath in ("//*[@id='tree']//table//bdi/text()", "//*[@id='map']//use/@transform"):
        assert pages[0].root.xpath(xpath) == pages[1].root.xpath(xpath) != []


def test_the_tree_has_scipys_groups_and_heights(burrows, burrows_distances, known):
    linkage = hierarchy.linkage(squareform(burrows_distances, checks=False), "ward")
    leaves = burrows.texts("//*[@id='tree']//table//bdi")
    assert sorted(leaves) == known.names
    for node in hierarchy.to_tree(linkage, rd=True)[1]:
        rows = [leaves.index(known.names[text]) for text in node.pre_order()]
        assert max(rows) - min(rows) == len(rows) - 1
    paths = "".join(burrows.root.xpath("//*[@id='tree']//table//path/@d"))
    uprights = sorted({int(a) for a, b in re.findall(r"M(\d+) \S+?L(\d+)", paths) if a == b})
    depths = 1000 - 990 * linkage[:, 2] / linkage[-1, 2]
    assert uprights == sorted(set(np.rint(depths).astype(int).tolist()))


@pytest.mark.parametrize("sheet", ["wide", "narrow"])
def test_the_map_has_one_scale_for_both_axes(burrows, burrows_distances, sheet):
    marks = burrows.root.xpath(f"//figure[@class='map {sheet}']//use")
    drawn = pdist([list(map(float, re.findall(r"[\d.]+", mark.get("transform"))[:2])) for mark in marks])
    true = pdist(embed(burrows_distances))
    assert drawn == pytest.approx(true * drawn.max() / true.max(), abs=0.3)
    assert re.search(r"off by \d+%", burrows.text("map"))


def test_accuracy_is_that_of_leave_one_out(report_on, known, counts):
    page = report_on(known, delta="burrows", mfw=2)
    predicted = cross_val_predict(DeltaClassifier("burrows", mfw=2), *counts, cv=LeaveOneOut())
    wrong = [[n, a, p] for n, a, p in zip(known.names, known.authors, predicted, strict=True) if a != p]
    assert wrong
    assert page.rows("//*[@id='misses']") == wrong
    assert f"for {20 - len(wrong)} of the 20 known texts" in page.headline
    mfw, score, _ = page.texts("//tr[@class='chosen']/td")
    assert (mfw, float(score[:-1])) == (
        "2",
        pytest.approx(100 * balanced_accuracy_score(counts[1], predicted)),
    )


def test_the_heat_map_holds_burrows_delta_between_mean_profiles(burrows, known):
    table = FrequencyVectorizer(20).fit_transform(known.texts)
    profiles = pd.DataFrame((table - table.mean(0)) / table.std(0, ddof=1)).groupby(known.authors).mean()
    rows = burrows.rows("//*[@id='heat']")
    order = [row[0] for row in rows]
    shown = np.array([[float(cell or 0) for cell in row[1:]] for row in rows])
    assert shown == pytest.approx(squareform(pdist(profiles.loc[order], "cityblock")) / 20, abs=5e-4)


def test_it_ends_with_versions_and_the_checksum_of_each_file(report, novels):
    listed = {row[0]: row[-1] for row in report.rows("//details[@class='checksums']")}
    assert len(listed) == 23
    for file in novels.iterdir():
        assert listed[file.stem] == hashlib.sha256(file.read_bytes()).hexdigest()
    versions = dict(report.rows("//*[@id='versions']"))
    assert (versions["skstylo"], versions["numpy"]) == (skstylo.__version__, np.__version__)


def test_the_printed_call_writes_the_same_file_again(report_on, known, unknown, tmp_path, monkeypatch):
    counter = FrequencyVectorizer(vocabulary=["the", "of", "upon", "while", "her"], lowercase=False)
    options = {"delta": "rank_turbulence", "alpha": np.inf, "metric_params": {"convention": "dodds"}}
    first = report_on(known, unknown=unknown, counter=counter, sample_size=1000, **options)
    assert "samples of the known texts, of 1,000 words" in first.text("paragraph")
    monkeypatch.chdir(tmp_path)
    with pytest.warns(SkstyloWarning):
        exec(first.root.get_element_by_id("command").text, {"corpus": known, "unknown": unknown})
    assert (tmp_path / "report.html").read_bytes() == first.path.read_bytes()


def test_the_methods_cite_only_what_was_used(report, burrows):
    def cited(page):
        return [entry.split(",")[0] for entry in page.texts("//ul[@class='references']/li")]

    assert cited(burrows) == ["Burrows", "De Leeuw", "Pronin", "Ward"]
    assert "whiten" not in burrows.text("methods")
    assert "in question" not in burrows.text("methods")
    assert cited(report) == ["Burrows", "De Leeuw", "Dodds", "Hatch", "Pronin", "Smith", "Ward"]
    assert "not part of Pronin and Kazartsev’s paper" in report.text("methods")
    assert "arXiv:2604.19499" in report.text("methods")


@pytest.mark.parametrize("delta", DELTAS)
def test_every_delta_fills_every_section(report_on, known, unknown, delta):
    page = report_on(known.subset([0, 1, 4, 5, 8, 9]), unknown=unknown.subset([1]), delta=delta, mfw=30)
    assert page.gaps == {}
    assert page.text("methods").count("relative frequencies are") == 1 + (delta == "whitened")
    assert not re.search(r"\b(nan|None|inf)\b", " ".join(page.text(name) for name in SECTIONS[2:7]))


@pytest.mark.parametrize(
    ("rows", "gaps", "words"),
    [
        ([0], {"attributions", "tree", "map", "accuracy", "authors"}, "at least three texts"),
        ([0, 1, 2], {"attributions", "accuracy", "authors"}, "austen is the only one"),
        ([0, 4, 8], {"accuracy"}, "single work"),
    ],
)
def test_a_small_corpus_gets_notes_and_keeps_its_other_sections(report_on, known, unknown, rows, gaps, words):
    page = report_on(known.subset(rows), unknown=unknown.subset([0]))
    absent = {"identification"} if "attributions" in gaps else set()
    assert page.root.xpath("//section/@id") == [name for name in SECTIONS if name not in absent]
    assert set(page.gaps) == gaps
    assert words in " ".join(page.gaps.values())
    assert "likely" not in page.headline
    assert ("leave-one-out" in page.text("methods"), "Ward" in page.text("methods")) == (False, len(rows) > 1)


def test_a_large_corpus_is_told_what_was_left_out(report_on, known, monkeypatch):
    monkeypatch.setattr("skstylo.study._reporting._MOST_DRAWN", 10)
    monkeypatch.setattr("skstylo._shared.folds.MOST_ONE_BY_ONE", 10)
    monkeypatch.setattr("skstylo.study._pairs._MOST_AUTHORS", 3)
    page = report_on(known.subset([0, 1, 4, 5, *range(8, 20)]), delta="cosine", random_state=7)
    assert set(page.gaps) == {"attributions", "tree", "map"}
    assert {row[0] for row in page.rows("//*[@id='heat']")} == {"collins", "dickens", "eliot"}
    assert "leaves out 2" in page.text("authors")
    assert "10-fold cross-validation (seed 7)" in page.text("methods")


def test_texts_without_authors_are_drawn_but_are_no_candidates(report_on, novels, known, unknown):
    page = report_on(load_corpus(novels, labels="none"))
    assert set(page.gaps) == {"attributions", "accuracy", "authors"}
    assert len(page.texts("//*[@id='tree']//table//bdi")) == 20

    partly = known.subset(slice(None))
    partly.authors = [None if author == "eliot" else author for author in known.authors]
    page = report_on(partly, unknown=unknown.subset([0]), delta="cosine")
    assert "No author is known for 4 texts" in page.text("corpus")
    assert "eliot" not in page.text("verdicts") + page.text("heat")
    assert "eliot_one" in page.text("tree")


def test_a_text_among_the_known_ones_is_not_announced_as_a_finding(report_on, known):
    page = report_on(known, unknown=known.subset([3]), delta="cosine")
    assert page.headline == "austen_two is also among the known texts, so its attribution proves nothing."
    assert "tree" not in page.gaps


def test_texts_can_be_compared_with_a_table(report_on, tmp_path):
    papers = load_federalist()
    row = papers.table.loc["Madison_10"]
    (tmp_path / "paper.txt").write_text(" ".join(np.repeat(row.index, row)), encoding="utf-8")
    others = papers.subset([n != "Madison_10" and n.startswith(("Jay", "Madison")) for n in papers.names])
    page = report_on(others, unknown=load_corpus(tmp_path), delta="cosine", mfw=200)
    model = DeltaClassifier("cosine", mfw=200).fit(others.table, others.authors)
    (distances,) = model.author_distances(row.to_frame().T)
    nearest = model.classes_[distances.argmin()]
    assert page.rows("//*[@id='verdicts']")[0][1] == nearest
    assert page.rows("//*[@id='identified']")[0][1] == "Madison"
    assert float(page.rows("//*[@id='verdicts']")[0][2]) == pytest.approx(distances.min(), abs=5e-4)
    assert "only if a candidate wrote the text" in page.text("answer")
    assert "The corpus is a table of counts" in page.text("corpus")


def test_warnings_reach_both_the_page_and_the_caller_without_folders(novels, tmp_path):
    folder = tmp_path / "Jane Doe" / "secret drafts"
    shutil.copytree(novels, folder)
    (folder / "scan.png").write_bytes(b"\x89PNG")
    (folder / "hardy_only.txt").write_text(made_up_text("hardy", "only", 3000), encoding="utf-8")
    with pytest.warns(SkstyloWarning, match="secret drafts"):
        corpus = load_corpus(folder)
    with pytest.warns(SkstyloWarning, match="cannot be attributed correctly") as caught:
        write_report(corpus, tmp_path / "r.html", mfw=30)
    source = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert len(caught) == 1
    assert "cannot be attributed correctly" in source
    assert "Skipped scan.png" in source
    assert not re.search(f"Jane|Doe|secret|{re.escape(tmp_path.name)}", source)


def test_mistakes_are_refused_and_write_nothing(known, novels, tmp_path):
    path = tmp_path / "r.html"
    for corpus, options, error, words in [
        (novels, {}, TypeError, "load_corpus"),
        (known, {"unknown": ["some text"]}, TypeError, "unknown must be a Corpus"),
        (known, {"delta": "burows"}, ValueError, "Did you mean 'burrows'"),
        (known, {"mfw": 0}, ValueError, "mfw"),
        (known, {"random_state": None}, ValueError, "repeat"),
        (known, {"sample_size": 500}, ValueError, "only to texts in question"),
        (load_federalist(), {"counter": FrequencyVectorizer()}, ValueError, "already counted"),
    ]:
        with pytest.raises(error, match=words):
            write_report(corpus, path, **options)
    assert not path.exists()
    path.write_text("mine")
    with pytest.raises(InputError, match="already exists"):
        write_report(known, path)
    assert path.read_text() == "mine"


def test_it_leads_with_the_delta_and_says_why_if_the_identifier_cannot_learn(
    report_on, known, unknown, monkeypatch
):
    def refuse(*arguments, **options):
        raise ValueError("Nothing to learn from.")

    monkeypatch.setattr(AuthorIdentifier, "fit", refuse)
    page = report_on(known, unknown=unknown.subset([0]), delta="cosine", mfw=100)
    assert page.gaps == {"identification": "Nothing to learn from."}
    assert page.texts("//ul[@class='findings']/li/div") == ["By eliot: letter"]
    assert "AuthorIdentifier" not in page.text("methods")


def test_texts_in_question_are_drawn_under_the_word_list_of_the_corpus(report_on, known):
    odd = Corpus.from_texts({"odd": made_up_text("eliot", "odd", 500) + " xyzzy" * 30_000})
    page = report_on(known, unknown=odd, delta="burrows", mfw=5)
    table = FrequencyVectorizer(5).fit(known.texts).transform([*known.texts, *odd.texts])
    true = pdist(embed(squareform(pdist(table / table.std(0, ddof=1), "cityblock"))))
    marks = page.root.xpath("//figure[@class='map wide']//use")
    drawn = pdist([list(map(float, re.findall(r"[\d.]+", mark.get("transform"))[:2])) for mark in marks])
    assert np.sort(drawn) == pytest.approx(np.sort(true) * drawn.max() / true.max(), abs=0.5)
