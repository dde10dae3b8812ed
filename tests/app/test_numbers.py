"""The app against the commands."""

import io
import re
import shlex
import zipfile
from urllib.parse import quote

import pandas as pd
import pytest
from lxml import html
from made_up import made_up_text

from skstylo import AuthorIdentifier
from skstylo.datasets import load_federalist
from skstylo.study import _base

CELLS = "//*[@id='answers']//tbody/tr"


def same(downloaded, printed):
    assert printed.exit_code == 0, printed.stderr
    tables = pd.read_csv(io.BytesIO(downloaded)), pd.read_csv(io.StringIO(printed.stdout))
    assert len(tables[0])
    pd.testing.assert_frame_equal(*tables, rtol=1e-9)
    return tables[1]


@pytest.fixture
def repeated(run, tmp_path, monkeypatch):
    """Unpack the download, and type its command there."""

    def repeat(client, **query):
        folder = tmp_path / "unpacked"
        zipfile.ZipFile(io.BytesIO(client.download("repeat.zip", **query))).extractall(folder)
        typed = (folder / "command.txt").read_text(encoding="utf-8").strip()
        assert client.texts("//*[@id='command']", step="downloads", **query) == [typed]
        monkeypatch.chdir(folder)
        program, *words = shlex.split(typed)
        assert program == "skstylo"
        return same(client.download("answer.csv", **query), run(*words, "--format", "csv"))

    return repeat


def test_the_answer_and_the_tables_are_those_of_the_commands(ready, run, novels, letters):
    ready.do("run")
    ready.wait()
    csv = ("--format", "csv")
    table = same(ready.download("answer.csv"), run("identify", novels, letters, *csv))
    assert table["author"].tolist() == ["austen", "eliot"]
    for row, found in zip(ready.view(step="answer").xpath(CELLS), table.itertuples(), strict=True):
        name, verdict, author, probability, other, second = (cell.text_content() for cell in row)
        assert (name, verdict, author, second) == (found.text, found.verdict, found.author, found.runner_up)
        shown = [float(number.strip("<>%")) / 100 for number in (probability, other)]
        assert shown == pytest.approx([found.probability, found.someone_else], abs=0.001)

    chosen = run("identify", novels, letters, "--candidates", "austen,bronte,collins", *csv)
    same(ready.download("answer.csv", without=["dickens", "eliot"]), chosen)
    view, flags = {"delta": "burrows", "mfw": 150}, ("--delta", "burrows", "--mfw", 150, *csv)
    same(ready.download("distances.csv", **view), run("distances", novels, letters, *flags))
    same(ready.download("frequencies.csv", **view), run("count", novels, letters, *flags[2:]))
    rolling = ("roll", novels, letters / "joint.txt", "--window", 500, "--step", 50)
    same(ready.download("windows.csv", method="burrows", mfw=150), run(*rolling, *flags))
    same(ready.download("windows.csv"), run(*rolling, "--identify", *csv))


def test_the_command_repeats_a_run_with_corrections_and_settings(ready, repeated):
    ready.do("correct", key="1_0", role="out")
    ready.do("correct", key="1_19", role="asked")
    for row in range(4, 8):
        ready.do("correct", key=f"1_{row}", author="Brontë, O'Anne")
    ready.add({f"Hardy_Tess_Vol_{n}.txt": f"the {'and of ' * n}upon to " * 400 for n in (1, 2)})
    ready.do("settings", features="words", outside="35", replace="upon -> while")
    ready.do("run")
    ready.wait()
    assert repeated(ready, without="collins")["text"].tolist() == ["eliot_two", "joint", "letter"]
    (typed,) = ready.texts("//*[@id='command']", step="downloads")
    assert typed.endswith("--works work --replace replacements.txt --features words --outside 0.35")


def test_the_example_is_answered_as_in_python_and_its_command_repeats_it(client, repeated):
    client.do("example")
    client.wait()
    client.do("run")
    papers = load_federalist()
    known = papers.subset([author in ("Hamilton", "Jay", "Madison") for author in papers.authors])
    expected = (
        AuthorIdentifier()
        .fit(known.table, known.authors)
        .identify(papers.table.filter(like="Disputed", axis=0))
        .table
    )
    assert client.texts(f"{CELLS}/td[2]", step="answer") == expected["author"].tolist()
    assert repeated(client)["probability"].tolist() == pytest.approx(expected["probability"].tolist())


def test_a_saved_model_answers_as_its_texts_did(ready, letters, repeated):
    ready.do("run")
    before, model = ready.texts(CELLS, step="answer"), ready.download("model.skstylo")
    ready.do("clear")
    ready.add({"cut.skstylo": model[:200]}, "model")
    assert ready.texts("//*[@id='message']/p")[0].startswith("cut.skstylo")
    ready.add({"novels.skstylo": model}, "model")
    ready.add(letters, "asked")
    ready.do("run")
    assert ready.texts(CELLS, step="answer") == before != []
    repeated(ready)
    assert "saved model" in ready.texts("//*[@id='problem']", step="pictures")[0]
    assert ready.texts("//*[@id='stretches']/tbody//th", step="pictures", picture="rolling")[0] == "austen"


def test_other_choices_neither_fit_nor_count_again(ready, monkeypatch):
    ready.do("run")
    ready.wait()
    monkeypatch.setattr(AuthorIdentifier, "fit", None)
    monkeypatch.setattr(_base, "tokenize", None)
    assert "collins" in ready.texts("//*[@id='why']//h2", step="answer", rival="collins")[0]
    assert ready.texts(f"{CELLS}/td[2]", step="answer", without="eliot")[1] != "eliot"
    ready.do("settings", outside="50")
    ready.do("run")
    assert ready.texts("//*[@id='stale' or @id='message']", step="answer") == []
    assert (
        "Cosine Delta on 77 words"
        in ready.texts("//*[@id='setting']", step="pictures", delta="cosine", mfw=77)[0]
    )
    assert ready.view(step="pictures", picture="components", mfw=77).xpath("//g[@class='token']")


def test_the_shaded_pages_hold_the_whole_text_and_follow_its_hands(ready, letters):
    ready.do("run")
    view = {"step": "answer", "text": "joint", "rival": "dickens"}
    n_pages = len(ready.view(**view).xpath("//*[@id='text-pages']//option"))
    pages = [ready.view(**view, page=page).get_element_by_id("shaded") for page in range(n_pages)]
    assert (
        " ".join(page.text_content() for page in pages).split() == (letters / "joint.txt").read_text().split()
    )

    def lead(page):
        return len(page.xpath("span[starts-with(@class, 'for')]")) - len(
            page.xpath("span[starts-with(@class, 'against')]")
        )

    assert lead(pages[0]) > 0 > lead(pages[-1])


def test_a_word_is_counted_and_shown_in_its_sentences(ready, novels):
    texts = [path.read_text() for path in novels.glob("eliot_*")]
    found = html.fromstring(ready.request("GET", "passages?word=Upon&side=author%3Deliot").body.decode())
    count = sum(len(re.findall(r"(?i)\bupon\b", text)) for text in texts)
    assert found.findtext("p").startswith(f"{count} times, in 4 of 4 texts.")
    sentences = {line for text in texts for line in text.splitlines()}
    for line in found.xpath("//li"):
        line.remove(line.find("cite"))
    assert [line.text_content().strip() in sentences for line in found.xpath("//li")] == [True] * 5


def test_a_failed_run_gives_its_message_and_keeps_the_last_answer(ready, monkeypatch):
    def fail(*arguments, **options):
        raise MemoryError("Too many features for this computer.")

    ready.do("run")
    before = ready.texts(CELLS, step="answer")
    monkeypatch.setattr(AuthorIdentifier, "fit", fail)
    ready.do("remove", drop=2)
    ready.do("correct", key="1_0", role="asked")
    ready.do("run")
    assert ready.texts("//*[@id='message']/p", step="answer") == ["Too many features for this computer."]
    assert ready.texts(CELLS, step="answer", text="letter") == before != []
    assert ready.texts("//*[@id='stale']", step="answer")


def test_too_few_texts_for_a_test_give_an_author_and_no_probability(client):
    client.add({f"{author}_one.txt": made_up_text(author, "one", 1500) for author in ("eliot", "hardy")})
    client.add({"eliot_one.txt": made_up_text("hardy", "two", 1500) + " Xyzzy."}, "asked")
    client.do("run")
    (said,) = client.texts("//*[@id='in-words']", step="answer")
    assert said.startswith("It is nearest to hardy.")
    assert "%" not in said
    # The text in question bears the name of a known one, and must not be taken for it.
    side = html.fromstring(client.request("GET", "word?word=xyzzy").body).xpath("//section/@data-side")[0]
    assert b"<mark>Xyzzy</mark>" in client.request("GET", f"passages?word=xyzzy&side={quote(side)}").body
