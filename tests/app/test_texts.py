"""What the first step shows of the files, and how it takes corrections."""

import io
import zipfile

import pytest
from made_up import made_up_text

from skstylo import InputError, load_corpus

MESSAGE, NEEDS = "//*[@id='message']/p", "//*[@id='needs']//li"


def rows(client, **query):
    """Each text's name, length, author and role."""
    return [
        (
            row.findtext("th/bdi"),
            row.findtext("td"),
            "".join(row.xpath(".//input/@value")),
            row.xpath(".//option[@selected]/@value")[0],
        )
        for row in client.view(**query).xpath("//table[contains(@class, 'entries')]/tbody/tr")
    ]


def authors(client):
    return [author for _, _, author, _ in rows(client)]


def test_each_text_has_its_author_length_and_opening_words(client):
    client.add(
        {"Lear_Owl.txt": "The owl and the pussycat went to sea.", "Poe_Raven.txt": "Once upon a midnight"}
    )
    client.add({"anon.txt": "Who knows?"}, "asked")
    assert rows(client) == [
        ("anon", "2", "", "asked"),
        ("Lear_Owl", "8", "Lear", "known"),
        ("Poe_Raven", "4", "Poe", "known"),
    ]
    assert client.texts("//*[@class='first-words']")[1] == "The owl and the pussycat went to sea. …"


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"all/Lear/owl.txt": "One.", "all/Poe/raven.txt": "Two."}, ["Lear", "Poe"]),
        ({"/Lear/owl.txt": "One.", "/Poe/raven.txt": "Two."}, ["Lear", "Poe"]),
        ({"Lear/owl.txt": "One.", "Lear/cat.txt": "Two."}, ["Lear", "Lear"]),
        (
            {"a.txt": "One.", "b.txt": "Two.", "who.csv": "file,author\na.txt,Lear\nb.txt,Poe"},
            ["Lear", "Poe"],
        ),
        ({"posts.csv": "author,text\nLear,the owl went to sea\nPoe,once upon a midnight"}, ["Lear", "Poe"]),
    ],
)
def test_authors_come_from_folders_and_tables(client, files, expected):
    client.add(files)
    assert authors(client) == expected


def test_a_zip_is_read_and_its_names_lead_nowhere(client, tmp_path):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("../../../Lear_Owl.txt", "The owl.")
        archive.writestr("Poe_Raven.txt", "The raven.")
    client.add({"poems.zip": content.getvalue()})
    assert authors(client) == ["Lear", "Poe"]
    assert [path.name for path in tmp_path.rglob("*") if path.is_file()] == ["poems.zip"]


def test_authors_are_corrected_one_by_one_or_all_at_once(client):
    drop = client.add({"Lear/Poe_One.txt": "One.", "Eliot/Poe_Two.txt": "Two.", "Eliot/Poe_Six.txt": "Six."})
    client.do("relabel", drop=drop, labels="filename")
    assert authors(client) == ["Poe"] * 3
    client.do("relabel", drop=drop, labels="folder")
    assert authors(client) == ["Eliot", "Eliot", "Lear"]
    client.do("correct", key=f"{drop}_2", author="  eliot ")
    assert authors(client) == ["Eliot"] * 3
    client.do("correct", key=str(drop), author="Anon")
    assert authors(client) == ["Anon"] * 3


def test_it_says_what_is_lacking_and_does_not_run_without_it(client):
    def lacking():
        return [need.split(".")[0].split(":")[0] for need in client.texts(NEEDS)]

    drop = client.add({"Lear_Owl.txt": "The owl.", "Lear_Cat.txt": "The cat.", "raven.txt": "The raven."})
    assert lacking() == ["An author for 1 known text", "A second author", "A text in question"]
    assert client.do("run") == {"ok": False}
    client.do("correct", key=f"{drop}_2", author="Poe")
    client.add({"anon.txt": "Who knows?"}, "asked")
    assert lacking() == ["More authors", "A second work by Poe", "Longer texts in question"]
    assert client.view().get_element_by_id("run").get("data-do") == "run"


def test_a_warning_stands_beside_its_text_until_that_is_left_out(client):
    text = made_up_text("eliot", "one", 600)
    client.add({"Eliot_One.txt": text, "Hardy_One.txt": made_up_text("hardy", "one", 600)})
    drop = client.add({"anonymous.txt": text}, "asked")
    beside = "//tr[th/bdi='{}']//*[@class='warning']"
    assert "Also among the known texts" in client.texts(beside.format("anonymous"))[0]
    assert client.texts(beside.format("Hardy_One")) == []
    client.do("correct", key=f"{drop}_0", role="out")
    assert client.texts("//*[@class='warning']") == []


def test_spellings_that_split_the_corpus_are_mended_by_one_button(client):
    words = ["have", "love", "give", "ever", "never", "over", "even", "leave", "live", "every"]
    files = {}
    for number, author in enumerate(["austen", "bronte", "eliot", "hardy"] * 2):
        added = " ".join(words * 12).replace("v", "uv"[number % 2])
        files[f"{author}_{number}.txt"] = f"{made_up_text(author, str(number), 3000)} {added}"
    client.add(files)
    (lines,) = client.view().xpath("//button[@data-do='mend']/@data-lines")
    client.do("mend", lines=lines)
    assert client.texts("//*[@class='warning']") == []
    assert client.texts("//textarea") == [" ".join(lines.split())]


@pytest.mark.parametrize(
    ("name", "content"), [("a.docx", b"PK\x03\x04 cut"), ("a.doc", b"old"), ("a.txt", b"")]
)
def test_a_bad_file_gives_the_librarys_message_and_nothing_is_lost(client, tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError) as refusal:
        load_corpus(tmp_path / name)
    client.add({"Lear_Owl.txt": "The owl."})
    client.add({name: content})
    assert client.texts(MESSAGE) == [str(refusal.value).replace(str(tmp_path / name), name)]
    assert authors(client) == ["Lear"]
    assert [path.name for path in client.stored()] == ["Lear_Owl.txt"]


def test_a_bad_file_among_good_ones_is_named_and_skipped(client):
    client.add({"Lear_Owl.txt": "The owl.", "Poe_Raven.docx": b"PK\x03\x04 cut"})
    assert authors(client) == ["Lear"]
    assert client.texts("//*[@class='warning']")[0].startswith("Skipped Poe_Raven.docx: ")


def test_a_file_is_not_added_twice(client):
    client.add({"Lear_Owl.txt": "The owl."})
    client.add({"Lear_Owl.txt": "The owl.", "Poe_Raven.txt": "The raven."})
    assert authors(client) == ["Lear", "Poe"]
    assert client.texts(MESSAGE)[0].startswith("Already here, and not added again: Lear_Owl.")


def test_a_long_list_comes_in_pages(client):
    client.add(
        {
            "posts.csv": "author,text\n"
            + "".join(f"a{n},we went to sea {'and back ' * n}\n" for n in range(170))
        }
    )
    assert [len(rows(client, page=page)) for page in (0, 1, 99)] == [150, 20, 20]


@pytest.mark.parametrize(
    "form", [{"outside": "100"}, {"features": "x"}, {"replace": "a b"}, {"replace": "/(/ -> b"}]
)
def test_a_wrong_setting_is_refused_in_words(client, form):
    client.add({"Lear_Owl.txt": "The owl."})
    assert client.do("settings", **form) == {"ok": False}
    assert "went wrong" not in client.texts(MESSAGE)[0]
    assert client.view().get_element_by_id("outside").get("value") == "20"


def test_no_run_starts_while_the_replacements_hold_a_mistake(ready):
    ready.do("settings", replace="upon while")
    assert ready.do("run") == {"ok": False}
    assert "has no arrow" in ready.texts(MESSAGE)[0]
    assert ready.texts("//textarea") == ["upon while"]


@pytest.mark.parametrize("step", ["texts", "answer", "pictures", "downloads", "nonsense"])
def test_every_step_of_an_empty_desk_has_a_page(client, step):
    page = client.view(step=step, mfw="many", page="-1", picture="x")
    assert len(page.xpath("//h1")) == 1
    assert page.xpath("//*[@id='failed']") == []


def test_texts_that_join_the_example_are_told_apart_from_its_counts(client):
    client.do("example")
    client.wait()
    client.add({"mine.txt": "Who knows?"}, "asked")
    assert client.texts(NEEDS)[0].startswith("Texts in question of one kind. Word counts (The disputed")
    assert "Give only one kind" in client.texts("//*[@id='problem']", step="pictures", picture="rolling")[0]
    assert client.texts("//h1", step="downloads") == ["Take it with you"]
