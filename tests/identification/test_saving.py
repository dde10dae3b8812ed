import contextlib
import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up import AUTHORS, made_up_text

from skstylo import AuthorIdentifier, InputError

pytestmark = pytest.mark.filterwarnings("ignore::skstylo.SkstyloWarning")

NEW = [made_up_text(author, "new", 600) for author in AUTHORS[4:7]]
SAMPLES = Path(__file__).parents[1] / "io/saved/model-1"
SAMPLE = SAMPLES / "texts.skstylo"


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewritten(folder, changes):
    """The sample, with some parts replaced. None removes one."""
    with zipfile.ZipFile(
        path := folder / "changed.skstylo", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        for name, content in (parts_of(SAMPLE) | changes).items():
            if content is not None:
                archive.writestr(name, content)
    return path


def npy(array):
    np.save(stream := io.BytesIO(), array)
    return stream.getvalue()


def record(**changes):
    return {"model.json": json.dumps(json.loads(parts_of(SAMPLE)["model.json"]) | changes)}


def test_a_saved_model_gives_the_same_answers_in_a_new_process(model, tmp_path):
    model.save(tmp_path / "m.skstylo")
    script = (
        "import json, sys, skstylo; model = skstylo.AuthorIdentifier.load(sys.argv[1]);"
        "print(model.identify(json.load(sys.stdin)).table.to_csv(), end='')"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", script, tmp_path / "m.skstylo"], input=json.dumps(NEW), text=True
    )
    assert printed == model.identify(NEW).table.to_csv()
    loaded = AuthorIdentifier.load(tmp_path / "m.skstylo")
    assert loaded.get_params() == model.get_params()
    assert loaded.explain(NEW[0]).to_html() == model.explain(NEW[0]).to_html()


def test_a_model_of_a_table_keeps_its_columns_and_its_numbered_authors(tmp_path):
    table = pd.DataFrame(np.random.default_rng(0).poisson(20, (8, 5)), columns=list("abcde"))
    model = AuthorIdentifier(outside=0.4).fit(table, [1, 2] * 4)
    model.save(tmp_path / "m.skstylo")
    loaded = AuthorIdentifier.load(tmp_path / "m.skstylo")
    pd.testing.assert_frame_equal(loaded.identify(table + 1).table, model.identify(table + 1).table)
    with pytest.raises(ValueError, match="feature names"):
        loaded.predict(table[list("edcba")])


def test_a_model_holds_no_passage_and_no_path(known, tmp_path):
    names = [tmp_path / f"{number}.txt" for number in range(8)]
    AuthorIdentifier().fit(known[0][:8], known[1][:8], names=names).save(tmp_path / "m.skstylo")
    content = b"".join(parts_of(tmp_path / "m.skstylo").values())
    assert str(tmp_path).encode() not in content
    assert " ".join(known[0][0].split()[1:4]).encode() not in content


def test_a_file_is_not_replaced_by_accident(model, tmp_path):
    (tmp_path / "m.skstylo").write_text("mine")
    with pytest.raises(InputError, match="already exists"):
        model.save(tmp_path / "m.skstylo")
    assert (tmp_path / "m.skstylo").read_text() == "mine"


def test_the_sample_of_format_1_gives_the_answers_that_it_gave_when_it_was_saved():
    expected = pd.read_csv(SAMPLES / "answers.csv")
    found = AuthorIdentifier.load(SAMPLE).identify(expected["text"], names=expected["text"]).table
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, atol=1e-4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (lambda: record(model_format=2, skstylo_version="9.0"), "format 2 by skstylo 9.0.*Upgrade"),
        (lambda: {"model.json": None}, "no model of skstylo's"),
        (lambda: {"model.json": "{"}, "not valid JSON"),
        (lambda: {"model.json": " " * 50_000_001}, "over the limit of 50 MB"),
        (lambda: record(authors=["one"]), "damaged"),
        (lambda: {"rates.npy": None}, "damaged.*lacks 'rates'"),
        (lambda: {"rates.npy": npy(np.array([print], dtype=object))}, "no array of numbers"),
        (
            lambda: {"rates.npy": npy(np.zeros(1)).replace(b"(1,), }" + b" " * 12, b"(1000000000000,), }")},
            "damaged",
        ),
        (lambda: {"grams/0.npy": npy(np.array([[10**6]], dtype=np.int32))}, "damaged"),
        (lambda: {"floors.npy": npy(np.full(4, np.nan))}, "damaged"),
    ],
)
def test_a_damaged_or_newer_model_is_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        AuthorIdentifier.load(rewritten(tmp_path, changes()))


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"", "no model"), (b"\x80\x04pickle", "no model"), (SAMPLE.read_bytes()[:5000], "cut short")],
    ids=["empty", "pickle", "cut"],
)
def test_another_kind_of_file_is_refused(tmp_path, content, message):
    (tmp_path / "m.skstylo").write_bytes(content)
    with pytest.raises(InputError, match=message):
        AuthorIdentifier.load(tmp_path / "m.skstylo")


def test_an_oversized_file_is_refused_unread(tmp_path):
    with open(tmp_path / "m.skstylo", "wb") as file:
        file.truncate(2001 * 10**6)
    with pytest.raises(InputError, match="limit is 2,000 MB"):
        AuthorIdentifier.load(tmp_path / "m.skstylo")


@given(st.data())
def test_a_model_with_a_changed_part_answers_or_is_refused(tmp_path_factory, data):
    parts = parts_of(SAMPLE)
    name = data.draw(st.sampled_from(sorted(parts)))
    content = bytearray(parts[name])
    content[data.draw(st.integers(0, len(content) - 1))] = data.draw(st.integers(0, 255))
    with contextlib.suppress(InputError):
        model = AuthorIdentifier.load(rewritten(tmp_path_factory.mktemp("model"), {name: bytes(content)}))
        assert model.identify(["The sea, and the wind upon it."]).table["author"][0] in model.classes_
