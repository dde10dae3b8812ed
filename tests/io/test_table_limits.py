import io
import json
import subprocess
import sys
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from skstylo.exceptions import InputError
from skstylo.io import load_corpus

pytestmark = pytest.mark.filterwarnings("ignore::skstylo.exceptions.SkstyloWarning")

WORKBOOKS = Path(__file__).with_name("workbooks")
POSTS = pd.DataFrame({"author": ["Ann", "Bob"], "text": ['we "went", to\nthe sea', "it is so"], "n": [3, 5]})
UNDER_A_CAP = """
import resource, sys
from skstylo.exceptions import InputError
from skstylo.io import load_corpus
import psutil
cap = psutil.Process().memory_info().vms + 1500 * 10**6
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sys.argv[1:]:
    try:
        print(load_corpus(path))
    except InputError as error:
        print(error)
"""


def refusals(paths):
    """What loading each file says, in a process that may take 1.5 GB."""
    if sys.platform != "linux":
        pytest.skip("only Linux enforces a cap on memory")
    done = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, *paths], capture_output=True, check=True, text=True
    )
    return done.stdout.splitlines()


def repacked(content, member, change):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {
            name: change(archive.read(name)) if name == member else archive.read(name)
            for name in archive.namelist()
        }


def test_small_files_that_claim_huge_tables_are_refused(write, tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "far"
    book.save(tmp_path / "far.xlsx")
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["CA1000000"] = "far"
    book.save(tmp_path / "sparse.xlsx")
    endless = b'<table:table-row table:number-rows-repeated="1000000" '
    endless += b'><table:table-cell table:number-columns-repeated="16000" '
    endless += b'office:value-type="float" office:value="1"/>'
    ods = repacked(
        (WORKBOOKS / "counts.ods").read_bytes(),
        "content.xml",
        lambda xml: xml.replace(b"</table:table>", endless + b"</table:table-row></table:table>"),
    )
    with open(huge := tmp_path / "huge.csv", "wb") as stream:
        stream.truncate(2001 * 10**6)
    expected = {
        tmp_path / "far.xlsx": "stray cell",
        tmp_path / "sparse.xlsx": "limit of memory",
        write("repeats.ods", ods): "limit of",
        huge: "limit is 2,000 MB",
        write(
            "keys.jsonl", "{}\n" * 9000 + json.dumps(dict.fromkeys(range(20_000)))
        ): "limit is 100,000,000 cells",
        write("pairs.csv", "text,word,n\n" + "".join(f"t{i // 2},w{i},1\n" for i in range(20_000))): "cells",
        write("lines.csv", "text\n" + "a\n" * 20_000_001): "limit of 20,000,000 rows",
    }
    for said, (path, cause) in zip(refusals(expected), expected.items(), strict=True):
        assert said.startswith(str(path))
        assert cause in said


def test_parquet_files_that_unpack_past_the_limits_are_refused(tmp_path):
    arrow, parquet = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    same = arrow.DictionaryArray.from_arrays(np.zeros(5000, dtype=np.int8), ["so it is " * 100_000])
    parquet.write_table(arrow.table({"text": same}), tmp_path / "same.parquet", store_schema=False)
    zeros = arrow.array(np.zeros(21_000_000, dtype=bool))
    parquet.write_table(arrow.table({"n": zeros}), tmp_path / "rows.parquet")
    said = refusals([tmp_path / "same.parquet", tmp_path / "rows.parquet"])
    assert "unpacks to more than the limit" in said[0]
    assert "limit of 20,000,000 rows" in said[1]


@pytest.mark.parametrize("kind", ["texts", "counts", "turned"])
def test_a_csv_takes_less_than_ten_times_its_size(write, kind):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.poisson(0.3, (150, 3000))).add_prefix("w").rename("A_{}".format)
    if kind == "texts":
        frame = pd.DataFrame(
            {"author": "Ann", "text": [f"we went to sea, {i} times 🙂 " * 5 for i in range(3000)]}
        )
    path = write("t.csv", (frame.T if kind == "turned" else frame).to_csv())
    tracemalloc.start()
    try:
        assert len(load_corpus(path)) == len(frame)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 10 * path.stat().st_size


def sound(suffix):
    if suffix in ("xls", "ods"):
        return (WORKBOOKS / f"posts.{suffix}").read_bytes()
    if suffix == "parquet":
        pytest.importorskip("pyarrow")
        return POSTS.to_parquet(compression=None)
    return {
        "csv": POSTS.to_csv(),
        "tsv": "text\tword\tcount\nA_1\tthe\t5\nA_1\tof\t1\nB_1\tthe\t2\n",
        "jsonl": POSTS.to_json(orient="records", lines=True),
        "json": POSTS.to_json(orient="split"),
    }[suffix].encode()


def assert_sound_or_refused(path):
    try:
        corpus = load_corpus(path)
    except InputError as error:
        said = str(error)
    else:
        assert len(set(corpus.names)) == len(corpus.authors) == len(corpus.metadata) > 0
        assert corpus.table is not None or all(text.strip() for text in corpus.texts)
        return
    assert path.name in said


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("damaged")


@pytest.mark.parametrize("suffix", ["csv", "tsv", "json", "jsonl", "parquet", "xls", "ods"])
@settings(max_examples=25)
@given(data=st.data())
def test_a_damaged_table_gives_a_corpus_or_our_error(scratch, suffix, data):
    def damage(content):
        start = data.draw(st.integers(0, len(content)))
        junk = data.draw(
            st.binary(max_size=4) | st.sampled_from([b'"', b"\n", b",", b"[", b"{}", b"\xff" * 4])
        )
        return content[:start] + junk + content[start + data.draw(st.sampled_from([len(junk), 0, 10**6])) :]

    path = scratch / f"t.{suffix}"
    if suffix == "ods":
        with zipfile.ZipFile(path, "w") as archive:
            for name, part in repacked(sound(suffix), "content.xml", damage).items():
                archive.writestr(name, part)
    else:
        path.write_bytes(damage(sound(suffix)))
    assert_sound_or_refused(path)


KEYS = st.sampled_from(["text", "author", "word", "n", "id", "columns", "data", "index", "", "0"])
CELLS = (
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.sampled_from(["we went out", "the", "A_1", ""])
)


@settings(max_examples=200)
@given(
    document=st.recursive(
        CELLS,
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
        max_leaves=12,
    )
)
def test_any_json_gives_a_corpus_or_our_error(scratch, document):
    (scratch / "t.json").write_text(json.dumps(document))
    assert_sound_or_refused(scratch / "t.json")
