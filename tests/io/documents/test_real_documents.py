import shutil
import subprocess
from collections import Counter

import pytest
import regex
from document_files import OFFICE

from skstylo.io import load_corpus

pytestmark = pytest.mark.filterwarnings("ignore::skstylo.exceptions.SkstyloWarning")


def counts(text):
    return Counter(regex.findall(r"[\p{L}\p{M}]+", text))


@pytest.mark.parametrize(
    ("name", "opening", "ending"),
    [
        ("formats/persius.sat_lat.xml", "O curas hominum", "finitor acervi."),
        ("formats/sen.med_lat.xml", "Di coniugales", "qua veneris, deos."),
        ("formats/A07009.xml", "NOt marching now", "heauenly power permits."),
        ("formats/wasteland.epub", "The Waste Land", "shantih shantih"),
        ("formats/se-frankenstein.epub", "Frankenstein", "darkness and distance."),
        ("drama/henry-viii.xml", "I come no more", "bid ’em clap."),
        ("latin/known/vergil.aeneid.part.1.tess", "Arma virumque", 'fluctibus aestas."'),
    ],
)
def test_a_work_comes_from_its_first_words_to_its_last(data, name, opening, ending):
    text = load_corpus(data / "hard" / name).texts[0]
    assert text.startswith(opening)
    assert text.endswith(ending)


def test_medea_has_the_same_words_from_perseus_and_from_tesserae(data):
    paths = [data / "hard/formats/sen.med_lat.xml", data / "hard/latin/known/seneca.medea.tess"]
    perseus, tesserae = (counts(load_corpus(path).texts[0]) for path in paths)
    assert (perseus & tesserae).total() > 0.99 * max(perseus.total(), tesserae.total())


@pytest.mark.parametrize("folder", ["drama", "latin", "chinese", "formats"])
def test_every_hard_document_loads(data, folder):
    files = [path for path in (data / "hard" / folder).rglob("*.*") if path.suffix != ".csv"]
    assert len(load_corpus(data / "hard" / folder, labels="none")) == len(files)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed.")
def test_one_text_saved_by_libreoffice_gives_the_same_words(write, tmp_path):
    paragraphs = [
        f"The owl’s office had {'very ' * (n % 7)}fluffy café chairs, и кот спал, a self-made “cat” {n}."
        for n in range(200)
    ] + ["لا سلام على الولد"]
    body = "".join(f"<text:p>{paragraph}</text:p>" for paragraph in paragraphs)
    source = write(
        "a.fodt",
        f"""<?xml version="1.0" encoding="UTF-8"?>
        <office:document {OFFICE} office:mimetype="application/vnd.oasis.opendocument.text">
        <office:automatic-styles><style:page-layout style:name="L"/></office:automatic-styles>
        <office:master-styles><style:master-page style:name="Standard" style:page-layout-name="L">
        <style:header><text:p>A Book of Birds</text:p></style:header>
        <style:footer><text:p>Page <text:page-number/></text:p></style:footer></style:master-page>
        </office:master-styles><office:body><office:text>{body}</office:text></office:body></office:document>""",
    )
    office = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    for kind in ("pdf", "odt", "rtf"):
        subprocess.run([*office, "--convert-to", kind, source], cwd=tmp_path, check=True, capture_output=True)
        assert counts(load_corpus(tmp_path / f"a.{kind}").texts[0]) == counts(" ".join(paragraphs)), kind
