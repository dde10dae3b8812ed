"""The answer in plain words."""

from dataclasses import dataclass

import pandas as pd

from skstylo._shared.phrases import some
from skstylo.pages._contents import Attributed, Contents

VERDICTS = ("likely", "uncertain", "none")


@dataclass(frozen=True)
class Finding:
    """The texts, each with its row, that share a verdict and a nearest author."""

    verdict: str
    author: str
    texts: list[tuple[int, str]]


def findings(table: pd.DataFrame) -> list[Finding]:
    """The attributions in groups: the surest first, and then the largest."""
    groups: dict[tuple[str, str], list[tuple[int, str]]] = {}
    for row, found in enumerate(table.itertuples()):
        key = (found.verdict, "" if found.verdict == "none" else found.author)
        groups.setdefault(key, []).append((row, found.text))
    unsorted = (Finding(*key, texts) for key, texts in groups.items())
    return sorted(unsorted, key=lambda finding: (VERDICTS.index(finding.verdict), -len(finding.texts)))


def headline(report: Contents) -> str:
    """The one sentence that a reader would quote."""
    if report.answer is not None:
        if report.twins:
            return (
                f"{report.twins[0] if len(report.twins) == 1 else 'More than one text in question'} is also "
                "among the known texts, so its attribution proves nothing."
            )
        return identification_headline(report.answer.table, len(report.authors))
    if report.unknown is not None:
        return "No attribution is possible: it takes texts by at least two known authors."
    if report.curves is not None:
        n_texts, n_wrong = len(report.curves[0].predictions), len(report.curves[0].misses)
        right = f"{n_texts - n_wrong:,} of the {n_texts:,}" if n_wrong else f"all {n_texts:,}"
        return f"The most frequent {report.unit} point to the right author for {right} known texts."
    if report.tree is not None:
        return f"These {len(report.texts):,} texts can be grouped by style, but no attribution can be tested."
    return "This corpus allows no conclusion about authorship."


def identification_headline(table: pd.DataFrame, n_authors: int) -> str:
    """A sentence that claims no more than the table's verdicts."""
    groups = findings(table)
    sizes = {v: sum(len(group.texts) for group in groups if group.verdict == v) for v in VERDICTS}
    n_texts, first = sum(sizes.values()), groups[0]
    one = n_texts == 1
    subject = first.texts[0][1] if one else f"{_all(n_texts).capitalize()} texts in question"
    if len(groups) == 1 and first.verdict == "likely":
        return f"{subject} {'was' if one else 'were'} likely written by {first.author}."
    if len(groups) == 1 and first.verdict == "none":
        if n_authors == 1:
            return f"{subject} {'does' if one else 'do'} not match {table['author'].iloc[0]}."
        return f"{subject} {'matches' if one else 'match'} none of the {n_authors:,} candidates."
    if len(groups) == 1:
        return f"{subject} {'is' if one else 'are'} nearest to {first.author}, but the verdict is uncertain."
    if sizes["likely"] == n_texts:
        return f"{subject} have a likely author."
    if sizes["uncertain"] == n_texts:
        if 2 * len(first.texts) <= n_texts:
            return f"The authorship of {subject[0].lower()}{subject[1:]} is uncertain."
        return (
            f"{len(first.texts):,} of the {n_texts:,} texts in question are nearest to {first.author}, "
            "but every verdict is uncertain."
        )
    phrases = {
        "likely": ("has a likely author", "have a likely author"),
        "uncertain": ("is uncertain", "are uncertain"),
        "none": ("matches none of the candidates", "match none of the candidates"),
    }
    *most, last = (f"{_spelled(n)} {phrases[verdict][n > 1]}" for verdict, n in sizes.items() if n)
    return f"Of the {_spelled(n_texts)} texts in question, {', '.join(most)} and {last}."


def meaning(table: pd.DataFrame) -> str:
    """What the probabilities of an identification are, and what they leave out."""
    if table["probability"].isna().all():
        return "The known texts are too few for a test, so there are no probabilities."
    said = "The percentages are probabilities, from a test on the known texts. "
    if table["someone_else"].isna().all():
        said += "They hold only if a candidate wrote the text, which these known texts are too few to check. "
    said += "They do not cover imitation, another genre or another edition."
    if unusual := some(table["text"][(table["typicality"] == 0) & (table["verdict"] == "likely")], 10):
        said += f" Take care with {unusual}: all the author’s known works fit better, as with an imitation."
    return said


def agreement(identified: pd.DataFrame, attributed: Attributed) -> str:
    """Whether the Delta names the same authors, and whether it rules out any that the identifier finds."""
    ours, theirs = (
        table.assign(found=table["verdict"] != "none") for table in (identified, attributed.table)
    )
    same = (ours["author"] == theirs["author"]) | ~(ours["found"] | theirs["found"])
    opposed = {"likely", "none"}
    others = [
        f"{row.text} ({f'nearest to {row.author}' if row.found else 'none of the candidates'})"
        for row, agrees, verdict in zip(theirs.itertuples(), same, ours["verdict"], strict=True)
        if not agrees or {verdict, row.verdict} == opposed
    ]
    said, n_texts = f"A second opinion ({attributed.measure.name})", len(ours)
    if not others:
        return f"{said} agrees{f' on {_all(n_texts)} texts' * (n_texts > 1)}."
    rest = f"agrees on {n_texts - len(others):,} of the {n_texts:,} texts, and " * (len(others) < n_texts)
    return f"{said} {rest}disagrees on {some(others, 10)}."


def _all(number: int) -> str:
    return "both" if number == 2 else f"all {_spelled(number)}"


def _spelled(number: int) -> str:
    words = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    return words[number - 1] if number <= len(words) else f"{number:,}"
