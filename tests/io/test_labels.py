import pickle

import pandas as pd
import pytest

from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import Corpus, load_corpus

PLAY = (
    "<TEI><teiHeader><titleStmt><author>{}</author></titleStmt></teiHeader><text><body>"
    "<div type='act' n='1'><sp who='#ann'><speaker>Ann</speaker><p>we went {}</p></sp></div>"
    "<div type='act' n='2'><sp who='#bob'><speaker>Bob</speaker><p>it is {}</p></sp></div>"
    "</body></text></TEI>"
)


@pytest.fixture
def load(write, tmp_path):
    def load(names, **options):
        for number, name in enumerate(names):
            write(f"corpus/{name}.txt", f"text number {number}")
        return load_corpus(tmp_path / "corpus", **options)

    return load


@pytest.mark.parametrize(
    ("authors", "rule"),
    [
        ({"george_eliot_-_romola": "george_eliot", "george_gissing_-_demos": "george_gissing"}, "r - T"),
        ({"Ann Lee - Book_1": "Ann Lee", "Ann Lee - Tales": "Ann Lee"}, "r - T"),
        ({"Ann Lee - Book_1": "Ann Lee", "Ann Lee - Book_2": "Ann Lee"}, "r - T"),
        ({"Ann_Lee - Sea": "Ann_Lee", "Ann_Lee - Hill": "Ann_Lee", "Poe - Bells": "Poe"}, "r - T"),
        ({"J.K. Roe - Sea": "J.K. Roe", "J.R. Lee - Hill": "J.R. Lee"}, "r - T"),
        (
            {
                "cicero.pro_milone": "cicero",
                "cicero.de_amicitia": "cicero",
                "seneca.de_ira": "seneca",
                "sallust.catilina": "sallust",
            },
            "r.T",
        ),
        ({"cicero.pro_milone": "cicero", "cicero.pro_archia": "cicero", "seneca.de_ira": "seneca"}, "r.T"),
        ({"valerius_flaccus.argonautica": "valerius_flaccus", "seneca.octavia": "seneca"}, "r.T"),
        ({"Ann_Lee.Sea.1852": "Ann_Lee", "Ann_Roe.Hill.1860": "Ann_Roe"}, "r.T"),
        ({"Lee_Sea - Vol 1": "Lee", "Lee_Hill - Vol 1": "Lee"}, "r_T"),
        ({"Lee_Sea.clean": "Lee", "Roe_Hill.clean": "Roe", "Beowulf.clean": None}, "r_T"),
        ({"St.John_Sea": "St.John", "St.Clair_Hill": "St.Clair", "Mrs. Dalloway": None}, "r_T"),
        ({"Lee_Sea": "Lee", "Roe_Mr.Gilfil": "Roe", "Poe - Bells": "Poe", "notes.old": None}, "r_T"),
    ],
    ids=range(13),
)
def test_one_rule_reads_a_folders_names_and_is_named(load, authors, rule):
    corpus = load(authors)
    assert dict(zip(corpus.names, corpus.authors, strict=True)) == authors
    assert f"form Autho{rule}itle" in corpus.notes[0]


def test_names_that_two_rules_group_differently_get_a_warning(load):
    names = ["ann.lee_1", "ann.lee_2", "ann.roe_1"]
    with pytest.warns(SkstyloWarning, match="--labels dots"):
        assert load(names).authors == ["ann.lee", "ann.lee", "ann.roe"]
    assert load(names, labels="dots").authors == ["ann"] * 3


@pytest.mark.parametrize(
    ("names", "others"),
    [
        (
            ["ann_lee_sea", "ann_lee_hill", "ann_roe_bells", "ann_roe_owls", "bob_poe_tales"],
            "ann_lee, ann_roe, bob_poe",
        ),
        (["1850_Lee_Sea", "1860_Lee_Hill", "1870_Roe_Bells"], "Lee, Roe"),
        (["Bells - Roe", "Hill - Lee", "Sea - Lee"], "Roe, Lee"),
    ],
)
def test_authors_that_stand_elsewhere_in_the_names_are_pointed_out(load, names, others):
    with pytest.warns(SkstyloWarning, match=f"If they are {others}, rename"):
        load(names)


@pytest.mark.parametrize("gap", ["--", "__"])
def test_a_doubled_sign_is_a_dash(load, gap):
    with pytest.warns(SkstyloWarning, match="--labels underscore"):
        corpus = load([f"ann_lee{gap}sea", f"ann_lee{gap}hill", f"ann_roe{gap}bells"])
    assert corpus.authors == ["ann_lee", "ann_lee", "ann_roe"]


@pytest.mark.parametrize(
    "sets", [("train", "test"), ("C50train", "C50test"), ("primary_set", "secondary_set")]
)
def test_the_sets_of_a_test_are_not_authors(load, sets):
    corpus = load([f"{sets[0]}/Ann/1", f"{sets[1]}/Ann/2", f"{sets[0]}/Bob/3", f"{sets[1]}/Bob/4"])
    assert dict(zip(corpus.names, corpus.authors, strict=True)) == dict(
        zip("1234", ["Ann", "Ann", "Bob", "Bob"], strict=True)
    )


def test_known_and_unknown_are_not_authors_unless_asked(load):
    assert load(["known/Lee_Sea", "unknown/letter"]).authors == ["Lee", None]
    assert load([], labels="folder").authors == ["known", "unknown"]


def test_subfolders_that_could_be_the_authors_get_a_warning(load):
    with pytest.warns(SkstyloWarning, match=r"early, late hold the same subfolders \(Ann, Bob\)"):
        load(["early/Ann/1", "late/Ann/2", "early/Bob/3", "late/Bob/4"])


def test_any_column_of_metadata_can_be_the_label(load):
    facts = pd.DataFrame({"file": ["Lee_a", "Roe_b"], "Gender": ["f", "m"], "decade": [1850, None]})
    corpus = load(facts["file"], metadata=facts, labels="gender")
    assert (corpus.authors, list(corpus.metadata["author"])) == (["f", "m"], ["Lee", "Roe"])
    assert corpus.labeled_by("decade").authors == ["1850", None]
    with pytest.raises(ValueError, match=r"'folder'.*'decade'; got 'decades'. Did you mean 'decade'"):
        load([], metadata=facts, labels="decades")
    with pytest.raises(InputError, match=r"no metadata named 'series'.*--works.*Gender, decade"):
        load([], metadata=facts, groups="series")


@pytest.mark.parametrize(
    ("parts", "work"),
    [
        (["lucan.bellum_civile.part.1", "lucan.bellum_civile.part.2"], "lucan.bellum_civile"),
        (["Lee_Sea Vol. II", "Lee_Sea Vol. I"], "Lee_Sea"),
        (["Lee - Sea (book 1)", "Lee - Sea, book 2, ch03"], "Lee - Sea"),
    ],
)
def test_parts_of_a_work_are_seen_and_grouped_only_when_asked(load, parts, work):
    corpus = load([*parts, "zoe_Hill"])
    assert corpus.groups is None
    assert any("--works work" in note for note in corpus.notes)
    grouped = load([], groups="work")
    assert grouped.groups == [work, work, "zoe_Hill"]
    assert grouped.subset([2, 0]).groups == ["zoe_Hill", work]


def test_bare_numbers_are_parts_only_when_asked_and_under_a_title(load):
    assert "work" not in load(["Lee_Sea_1", "Lee_Sea_2", "Roe_1", "Roe_2"]).metadata
    assert load([], groups="work").groups == ["Lee_Sea", "Lee_Sea", "Roe_1", "Roe_2"]


def test_numbered_parts_are_grouped_beside_volumes(load):
    names = ["Lee_Sea_1", "Lee_Sea_2", "Roe_Hill_Vol1", "Roe_Hill_Vol2"]
    assert load(names, groups="work").groups == ["Lee_Sea", "Lee_Sea", "Roe_Hill", "Roe_Hill"]


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_authors_and_works_that_carry_names_are_matched_by_them(kind):
    texts = {"x": "a b", "y": "c d", "z": "e f"}
    corpus = Corpus.from_texts(texts, kind({"y": "Roe", "x": "Lee"}), groups=kind({"z": "w", "y": "w"}))
    assert (corpus.authors, corpus.groups) == (["Lee", "Roe", None], ["x", "w", "w"])
    assert corpus.with_authors(kind({"z": "C", "y": "B", "x": "A"})).authors == ["A", "B", "C"]
    assert corpus.with_authors(pd.Series(["C", "B", "A"], index=[2, 1, 0])).authors == ["C", "B", "A"]


def test_a_text_with_no_value_is_a_work_of_its_own():
    frame = pd.DataFrame({"text": ["we went", "it is", "so be", "or not"], "thread": [7, 7, None, None]})
    assert load_corpus(frame, groups="thread").groups == ["7", "7", "row_3", "row_4"]


def test_the_parts_of_a_split_file_take_its_row_or_their_own(write, tmp_path):
    write("plays/one.xml", PLAY.format("Lee", "out", "so"))
    write("plays/two.xml", PLAY.format("Roe", "in", "not"))
    corpus = load_corpus(tmp_path / "plays", split="speaker", groups="work")
    assert (corpus.authors, corpus.groups) == (["Lee", "Lee", "Roe", "Roe"], ["one", "one", "two", "two"])
    facts = pd.DataFrame({"file": ["one.xml", "two", corpus.names[3]], "author": ["A", "B", "C"]})
    assert load_corpus(tmp_path / "plays", split="speaker", metadata=facts).authors == list("AABC")


def test_divisions_follow_their_texts(write):
    corpus = Corpus.from_texts(["plain"]).join(load_corpus(write("one.xml", PLAY.format("Lee", "out", "so"))))
    assert corpus.divisions[0] == ()
    play = corpus.subset([1])
    assert [play.texts[0][d.offset :].split()[0] for d in play.divisions[0]] == ["we", "it"]


def test_strings_make_a_corpus_that_can_be_corrected_and_joined():
    facts = pd.DataFrame({"year": [1850, 1860]}, index=[5, 9])
    known = Corpus.from_texts(
        ["a b", "c d"], ["Lee", "Roe"], names=["x", "y"], groups=["w", "w"], metadata=facts
    )
    both = known.join(Corpus.from_texts({"x": "e f"}))
    assert (both.names, both.authors) == (["x", "y", "x (2)"], ["Lee", "Roe", None])
    assert (both.groups, list(both.metadata["year"].fillna(0))) == (["w", "w", "x (2)"], [1850, 1860, 0])
    corrected = pickle.loads(pickle.dumps(both.with_authors({"y": None, "x (2)": " Lee"})))
    assert corrected.authors == list(corrected.metadata["author"]) == ["Lee", None, "Lee"]
    assert (list(corrected.texts), both.authors) == (["a b", "c d", "e f"], ["Lee", "Roe", None])


def test_tables_are_joined_by_token_and_never_with_texts():
    first, second = (load_corpus(pd.DataFrame({"text": ["A_1"], "the": [2], t: [1]})) for t in ("of", "owl"))
    assert first.join(second).table.to_dict("index") == {
        "A_1": {"the": 2, "of": 1, "owl": 0},
        "A_1 (2)": {"the": 2, "of": 0, "owl": 1},
    }
    with pytest.raises(InputError, match="cannot share a corpus with texts"):
        first.join(Corpus.from_texts(["owl"]))


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Corpus.from_texts("one text"), "list of one or more strings"),
        (lambda: Corpus.from_texts(pd.DataFrame({"text": ["a b"]})), "Pass its column of texts"),
        (lambda: Corpus.from_texts(["a", "b"], ["Lee"]), "authors has 1 value for 2 texts"),
        (lambda: Corpus.from_texts(["a"]).with_authors({"b": "Lee"}), "No text is named b"),
        (lambda: load_corpus(["one\ntext", "another"]), "Corpus.from_texts"),
    ],
)
def test_a_mistake_with_strings_is_named(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake()


@pytest.mark.filterwarnings("ignore::skstylo.exceptions.SkstyloWarning")
def test_the_books_of_latin_epics_are_grouped_into_their_works(data):
    corpus = load_corpus(data / "hard/latin", groups="work")
    assert set(corpus.authors) == {
        *("lucan", "ovid", "seneca", "statius", "vergil", "valerius_flaccus", "silius_italicus")
    }
    assert (len(corpus), len(set(corpus.groups))) == (28, 16)


@pytest.mark.filterwarnings("ignore::skstylo.exceptions.SkstyloWarning")
def test_chinese_chapters_take_their_authors_from_their_table(data):
    corpus = load_corpus(data / "hard/chinese", metadata=data / "hard/chinese/meta.csv")
    assert list(corpus.metadata["chapter"]) == list(map(int, corpus.names))
    assert [author == "曹雪芹" for author in corpus.authors] == [int(name) <= 80 for name in corpus.names]
