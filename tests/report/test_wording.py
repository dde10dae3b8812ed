from types import SimpleNamespace

import pandas as pd
import pytest

from skstylo._shared.phrases import rate
from skstylo.pages._answer import agreement, identification_headline
from skstylo.pages._numbers import percent, significant
from skstylo.pages._paths import without_folders


def verdicts(rows):
    table = pd.DataFrame([row.split(":") for row in rows.split()], columns=["verdict", "author"])
    return table.assign(text="t" + table.index.astype(str))


@pytest.mark.parametrize(
    ("rows", "sentence"),
    [
        ("likely:A", "t0 was likely written by A."),
        ("none:A", "t0 matches none of the 5 candidates."),
        ("none:A none:B", "Both texts in question match none of the 5 candidates."),
        ("likely:A likely:B likely:A", "All three texts in question have a likely author."),
        ("uncertain:A uncertain:B", "The authorship of both texts in question is uncertain."),
        (
            "uncertain:B uncertain:A uncertain:A",
            "2 of the 3 texts in question are nearest to A, but every verdict is uncertain.",
        ),
        (
            "uncertain:A likely:A likely:A",
            "Of the three texts in question, two have a likely author and one is uncertain.",
        ),
    ],
)
def test_the_headline_claims_no_more_than_the_verdicts(rows, sentence):
    assert identification_headline(verdicts(rows), 5) == sentence


@pytest.mark.parametrize(
    ("ours", "theirs", "sentence"),
    [
        ("likely:A", "uncertain:A", "agrees."),
        ("none:A", "none:B", "agrees."),
        ("likely:A", "none:A", "disagrees on t0 (none of the candidates)."),
        ("none:A", "likely:A", "disagrees on t0 (nearest to A)."),
        (
            "likely:A likely:B",
            "likely:A likely:C",
            "agrees on 1 of the 2 texts, and disagrees on t1 (nearest to C).",
        ),
    ],
)
def test_the_second_opinion_says_where_it_differs(ours, theirs, sentence):
    delta = SimpleNamespace(table=verdicts(theirs), measure=SimpleNamespace(name="X"))
    assert agreement(verdicts(ours), delta) == f"A second opinion (X) {sentence}"


def test_rounding_never_claims_all_or_none():
    assert [percent(share) for share in (0, 0.0004, 0.9996, 1)] == ["0%", "<0.1%", ">99.9%", "100%"]
    assert [rate(share) for share in (0, 1e-7, 4e-6, 0.1234)] == ["0", "<0.01", "0.04", "1,234"]
    assert [significant(value, like=0.8) for value in (0.0459, 0.00004)] == ["0.046", "0.0000400"]


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("Skipped /home/jo/a.pdf, /home/jo/b/c.pdf: no.", "Skipped a.pdf, c.pdf: no."),
        (r"Read C:\Users\jo\t.csv and \\server\jo\u.csv.", "Read t.csv and u.csv."),
        ("In '~/jo/t.csv' (../../jo/u.csv)", "In 't.csv' (u.csv)"),
        ("lines: /v/<TAB>u ; /j/<TAB>i in /home/jo/a.txt", "lines: /v/<TAB>u ; /j/<TAB>i in a.txt"),
        ("Skipped novels/a.pdf", "Skipped novels/a.pdf"),
        ("α = 1/3 and/or </script>, '/' or / alone", "α = 1/3 and/or </script>, '/' or / alone"),
    ],
)
def test_only_the_folders_of_outside_paths_are_dropped(message, shown):
    assert without_folders(message) == shown


def test_the_only_candidate_is_named():
    assert identification_headline(verdicts("none:A"), 1) == "t0 does not match A."
