import pytest

from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import load_corpus

TEXTS = {
    "de": "Über den Dächern hörte man früh die Vögel, und die Straße lag still. Später kam der Müller.",
    "fr": "Le garçon était déjà près de la fenêtre, où sa sœur répétait à voix basse la leçon de l'été.",
    "en": "She said “no” to the café – it wasn’t worth £5, and the naïve waiter knew it as well as she did.",
    "pl": "Wczoraj wieczorem szliśmy wzdłuż rzeki, a księżyc świecił tak jasno, że widać każdą gałąź.",
    "cs": "Když přišel večer, děti už spaly a stařeček ještě dlouho četl u okna, než zhasl svíčku.",
    "ru": "Вечером мы вышли к реке. Яков долго молчал, а потом сказал, что завтра уедет и не вернётся.",
    "el": "Το βράδυ κατεβήκαμε στο λιμάνι και περιμέναμε το πλοίο. Άργησε πολύ, αλλά κανείς δεν έφυγε.",
    "ja": "夕方になると、私たちは川のそばを歩いた。父は何も言わずに、遠くの山をいつまでも見ていた。",
}
LEGACY = [
    *[("de", name) for name in ("cp1252", "mac-roman", "cp850")],
    *[("fr", name) for name in ("cp1252", "iso8859-15")],
    ("en", "cp1252"),
    *[(language, name) for language in ("pl", "cs") for name in ("cp1250", "iso8859-2")],
    *[("ru", name) for name in ("cp1251", "koi8-r", "cp866", "iso8859-5", "mac-cyrillic")],
    *[("el", name) for name in ("cp1253", "iso8859-7")],
    *[("ja", name) for name in ("shift_jis", "euc_jp")],
]


@pytest.mark.parametrize(("language", "encoding"), LEGACY)
def test_a_legacy_code_page_is_detected_and_named(write, language, encoding):
    text = (TEXTS[language] + "\n") * 3
    with pytest.warns(SkstyloWarning, match=r"Not UTF-8.*a_1\.txt"):
        corpus = load_corpus(write("a_1.txt", text.encode(encoding)))
    assert corpus.texts[0] == text


@pytest.mark.parametrize("language", ["en", "ru", "ja"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_unicode_is_read_with_or_without_a_mark(write, language, mark, encoding):
    corpus = load_corpus(write("a_1.txt", (mark + TEXTS[language]).encode(encoding)))
    assert corpus.texts[0] == TEXTS[language]
    assert any("Not UTF-8" in note for note in corpus.notes) == (encoding != "utf-8")


def test_iso_2022_is_not_taken_for_ascii(write):
    assert load_corpus(write("a.txt", TEXTS["ja"].encode("iso2022_jp"))).texts[0] == TEXTS["ja"]


def test_a_stated_encoding_leaves_the_utf8_files_alone(write, tmp_path):
    write("a_1.txt", "Да, конечно.".encode("cp1251"))
    write("b_1.txt", TEXTS["ru"])
    assert list(load_corpus(tmp_path, encoding="cp1251").texts) == ["Да, конечно.", TEXTS["ru"]]


def test_a_stated_encoding_that_does_not_fit_is_questioned(write):
    with pytest.warns(SkstyloWarning, match="more like koi8-r"):
        load_corpus(write("a.txt", TEXTS["ru"].encode("koi8-r")), encoding="cp1251")


def test_a_toss_up_names_the_file_and_the_option(write):
    path = write("a_1.txt", b"\xe0")  # à, а, ŕ or ΰ
    with pytest.raises(InputError, match=r"a_1\.txt.*--encoding"):
        load_corpus(path)
    assert load_corpus(path, encoding="cp1252").texts[0] == "à"


def test_an_accent_far_into_a_file_decides(write):
    text = "It was a long and plain road. " * 10_000 + "At last the café, and a naïve crêpe."
    with pytest.warns(SkstyloWarning, match="cp1252"):
        assert load_corpus(write("a.txt", text.encode("cp1252"))).texts[0] == text


@pytest.mark.parametrize("encoding", [None, "cp1251"])
@pytest.mark.parametrize("tail", [b"\xd0", (TEXTS["ru"] * 5).encode("cp1251")])
def test_damaged_or_mixed_utf8_is_refused_with_its_line(write, encoding, tail):
    with pytest.raises(InputError, match="line 2 is not valid utf-8"):
        load_corpus(write("a.txt", TEXTS["ru"].encode() + b"\n" + tail), encoding=encoding)


@pytest.mark.parametrize(
    "text",
    [
        "caf\ufffd au lait",
        "un cafÃ© et un thÃ©",
        *(t.encode().decode("latin-1") for t in ("a—b—c", "привет, товарищ")),
        "привет, товарищ".encode().decode("cp1251"),
    ],
)
def test_damage_from_an_earlier_conversion_is_pointed_out(write, text):
    with pytest.warns(SkstyloWarning, match="earlier conversion"):
        assert load_corpus(write("a.txt", text)).texts[0] == text


def test_a_declared_encoding_is_used(words):
    page = f'<html><meta charset="koi8-r"><p>{TEXTS["ru"]}</p></html>'.encode("koi8-r")
    assert words("a.html", page, encoding="cp1251").startswith("Вечером мы вышли")


@pytest.mark.parametrize("name", ["cp9999", "zip", ""])
def test_an_unknown_encoding_is_refused(write, name):
    with pytest.raises(InputError, match="not an encoding"):
        load_corpus(write("a.txt", "owl"), encoding=name)


def test_line_endings_do_not_change_a_text(write):
    assert load_corpus(write("a.txt", "one\r\ntwo\rthree\n")).texts[0] == "one\ntwo\nthree\n"
