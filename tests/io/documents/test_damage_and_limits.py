import os
import subprocess
import sys
import zipfile
from contextlib import suppress

import pytest
from document_files import conllu, docx, epub, odt, page, pdf, tei, zipped
from hypothesis import given, settings
from hypothesis import strategies as st

from skstylo.io._limits import Unreadable
from skstylo.io._notes import Notes
from skstylo.io.documents import Reading, _pdf, _rtf, _xml, read_texts, zip_of_texts

SPEECH = '<div><sp who="#a"><l>an <w>o<gap/>l</w><lb/>&eacute;<choice><sic>x</sic></choice></l></sp></div>'
SAMPLES = {
    "a.pdf": pdf(*[page("an owl sat by won-", "der", head="Birds", foot="1")] * 2, layers=0),
    "a.rtf": rb"{\rtf1\ansicpg1251\deff0{\fonttbl{\f0\fcharset128 A;}}\uc1 owl \'8e\'52\u1082?"
    rb"{\v x}{\pict\bin1 x}}",
    "a.odt": odt('<text:h text:outline-level="1">One</text:h><text:p>owl<text:s/>sat</text:p>'),
    "a.docx": docx('<w:p><w:pPr><w:outlineLvl w:val="0"/></w:pPr><w:r><w:t>owl</w:t></w:r></w:p>'),
    "a.epub": epub(
        '<p id="x">owl</p>', "hen", nav='<li><a href="0.xhtml#x">A</a><a href="1.xhtml">B</a></li>'
    ),
    "a.zip": {"Ann/1.txt": "owl", "Bob/2.md": "# hen"},
    "a.xml": f'<!DOCTYPE t [<!ENTITY e "x">]><teiCorpus>{tei(SPEECH) * 2}</teiCorpus>',
    "a.conllu": conllu(["# newdoc id = a", "1-2 al _", "1 a a", "2 el el SpaceAfter=No"]),
    "a.tess": "<verg. aen. 1.1>\tarma\n<verg. aen. 2.1>\tcano\n",
    "a.md": "---\na: b\n---\n# One\nowl[^1]^[x]\n\n[^1]: hen[^1]\n",
    "a.html": '<style>.a{display:none}</style><h1>One</h1><p class="a">owl</p>hen',
}
SCRAPS = st.binary(max_size=3) | st.sampled_from(
    [
        scrap.encode()
        for scrap in ("{", "}", "\\", "<", ">", "&x;", "\t", "\n", "-1", "9" * 12, "\ufdd0", "\ufdd01\ufdd1")
    ]
)
EDITS = st.lists(
    st.tuples(st.integers(0, 3000), st.sampled_from([0, 1, 5, 9999]), SCRAPS), min_size=1, max_size=3
)


def damaged(data, edits):
    data = data.encode() if isinstance(data, str) else data
    for place, length, scrap in edits:
        start = place % (len(data) + 1)
        data = data[:start] + scrap + data[start + length :]
    return data


@pytest.mark.parametrize("name", SAMPLES)
@settings(
    max_examples=int(os.environ.get("SKSTYLO_EXAMPLES", "60")), derandomize=True, deadline=None, database=None
)
@given(edits=EDITS, part=st.integers(0, 6), split=st.sampled_from([None, "speaker", "division"]))
def test_damaged_input_gives_text_or_our_own_error(name, edits, part, split):
    sample = SAMPLES[name]
    if isinstance(sample, dict):  # The damage is to one part, or to the container.
        parts = {key: damaged(v, edits) if row == part else v for row, (key, v) in enumerate(sample.items())}
        data = zipped(parts) if part < len(parts) else damaged(zipped(parts), edits)
    else:
        data = damaged(sample, edits)
    with suppress(Unreadable):
        archive = zip_of_texts(data, name)
        for member in archive.names if archive else [name]:
            for text in read_texts(
                archive.read(member) if archive else data, member, Reading(split=split), Notes()
            ):
                assert any(character.isalpha() for character in text.text)
                assert all(0 <= division.offset < len(text.text) for division in text.divisions)


@pytest.mark.parametrize(
    ("module", "limit", "name", "content", "message"),
    [
        (_pdf, "MAX_PDF_PAGES", "a.pdf", pdf(*[page("owl")] * 11), "11 pages, and the limit is 10"),
        (_pdf, "MAX_PDF_LENGTH", "a.pdf", pdf(page("an owl sat still")), "limit of 10 characters"),
        (_rtf, "MAX_RTF_LENGTH", "a.rtf", rb"{\rtf1 an owl sat still}", "limits for RTF"),
        (_xml, "MAX_TAGS", "a.odt", odt("<text:p>owl</text:p>" * 9), "limit of 10 tags"),
        (_xml, "MAX_TAGS", "a.html", "<p>owl</p>" * 9, "limit of 10 tags"),
    ],
    ids=range(5),
)
def test_input_past_a_limit_is_refused(refused, monkeypatch, module, limit, name, content, message):
    monkeypatch.setattr(module, limit, 10)
    refused(name, content, message)


CAPPED = """
import resource, sys
import psutil
from skstylo.exceptions import InputError
from skstylo.io import load_corpus
from skstylo.io.documents import _odt, _pdf, _rtf, _tei

for path, megabytes in zip(sys.argv[1::2], sys.argv[2::2]):
    cap = psutil.Process().memory_info().vms + int(float(megabytes) * 10**6)
    resource.setrlimit(resource.RLIMIT_AS, (cap, resource.RLIM_INFINITY))
    try:
        print(load_corpus(path, labels="none").texts[0].count("owl"))
    except InputError as error:
        print(error)
"""


def bomb(path, part):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.text")
        with archive.open(part, "w") as stream:
            for _ in range(501):
                stream.write(b" " * 10**6)
    return path


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces a cap on memory.")
def test_the_limits_hold_under_a_cap_on_memory(write, tmp_path):
    tagged = write("a.xml", tei("<p>" + '<w pos="N" lemma="a">owl</w><pc>’</pc>' * 80_000 + "</p>"))
    large = [write(f"large.{suffix}", "x") for suffix in ("pdf", "rtf", "conllu", "tess")]
    for path in large:
        os.truncate(path, 501 * 10**6)
    cases = [
        (tagged, 10 * tagged.stat().st_size / 10**6, "80000"),
        *((path, 50, "the limit is 500 MB") for path in large),
        (bomb(tmp_path / "a.zip", "a.txt"), 50, "unpacks to more than the limit of 500 MB"),
        (bomb(tmp_path / "a.odt", "content.xml"), 50, "unpacks to more than the limit of 500 MB"),
        (write("b.odt", odt("<a/>" * 5_000_001)), 200, "limit of 5,000,000 tags"),
        (write("a.pdf", pdf(b" " * 51 * 10**6)), 50, "unpacks to more than the limit of 50 MB"),
        (write("b.pdf", pdf(b" " * 51 * 10**6, layers=2)), 50, "unpacks to more than the limit of 50 MB"),
        (write("c.pdf", pdf(*[b""] * 10_001)), 50, "the limit is 10,000"),
        (write("a.rtf", rb"{\rtf1 " + b"{" * 10**6), 50, "limits for RTF"),
    ]
    arguments = [str(item) for path, megabytes, _ in cases for item in (path, megabytes)]
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, *arguments], capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, run.stderr
    for line, (_, _, expected) in zip(run.stdout.splitlines(), cases, strict=True):
        assert expected in line
