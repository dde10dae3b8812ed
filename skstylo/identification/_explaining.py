"""Split a margin over the features of a text, and over its sentences."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import regex
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.validation import Floats, Indices
from skstylo.identification._evidence import LEVELS, Evidence
from skstylo.identification._learning import Learned
from skstylo.identification._model import norms
from skstylo.identification._reading import Tokens, read_one
from skstylo.identification._space import Rows
from skstylo.identification._wording import family_of, in_plain_words, word_of

Pair = tuple[int, int]

# A full stop after an initial or a title, as in Mrs., ends no sentence.
_SENTENCE_END = regex.compile(
    r"""[.!?…؟।](?<!\b(?:\p{Lu}|Mr|Mrs|Ms|Dr|St|Mme|Mlle)\.)["'”’»)\]]*\s+(?!\p{Ll})(?=\S)"""
    r"""|[。！？]+[」』”’]*\s*|\n[^\S\n]*\n\s*"""
)
# Verse and unpunctuated text are cut further, at the first of these that leaves short enough stretches.
_WEAKER_ENDS = [regex.compile(end) for end in (r"[;:；]\s+", r"\n\s*", r"(?s).{150}\S{0,50}\s*")]
_LONGEST = 600


def explain_text(
    learned: Learned, codes: Pair, authors: list[Any], name: str, rows: Rows, tokens: Tokens, text: str
) -> Evidence:
    """The evidence of a text whose parts have the counts ``rows``."""
    counting, columns = learned.counting, learned.model.space.columns
    assert counting is not None
    parts, totals = tokens.cut(counting.part_size), np.zeros(len(columns))
    by_token = np.zeros(len(tokens.numbers))
    places = list(counting.features.places(tokens, parts))
    for start in range(0, len(parts), 50):
        wanted = np.arange(start, min(start + 50, len(parts)))
        present, absent = _contributions(learned, codes, rows, wanted)
        totals += present.sum(axis=0)
        # The uses of a feature share what they add to its absence, and the words share all the absences.
        each_use = np.zeros((len(wanted), rows.counts.shape[1]))
        each_use[:, columns] = present - absent
        each_use /= np.maximum(1, rows.counts[wanted].toarray())
        for part, token, column in places:
            own = slice(*np.searchsorted(part, [start, wanted[-1] + 1]))
            np.add.at(by_token, token[own], each_use[part[own] - start, column[own]])
        for row, of_absences in enumerate(absent.sum(axis=1), start):
            own = slice(parts.starts[row], parts.ends[row])
            by_token[own] += tokens.is_word[tokens.numbers[own]] * of_absences / parts.words[row]
    features = list(counting.features.take(columns))
    frame = pd.DataFrame(
        [(in_plain_words(*one), family_of(*one), word_of(*one)) for one in features],
        columns=["feature", "family", "word"],
    )
    starts = read_one(text, counting.name, counting.replace)[2].astype(np.int64)
    starts = counting.replace.original_spans(text, starts, starts + 1)[0]
    sentences = _sentences(text, starts, by_token, tokens.is_word[tokens.numbers], authors)
    frame = _features(learned, codes, authors, rows, frame, totals)
    return Evidence(name, authors[0], authors[1], frame, sentences, text)


def explain_row(
    learned: Learned, codes: Pair, authors: list[Any], name: str, rows: Rows, words: NDArray | None
) -> Evidence:
    """The evidence of one row of a table, whose columns are ``words``."""
    columns = learned.model.space.columns
    named = [f"x{column}" for column in columns] if words is None else words[columns]
    frame = pd.DataFrame({"feature": named, "family": "tokens", "word": named})
    totals = _contributions(learned, codes, rows, np.arange(1))[0][0]
    frame = _features(learned, codes, authors, rows, frame, totals)
    return Evidence(name, authors[0], authors[1], frame, None, None)


def _contributions(learned: Learned, codes: Pair, rows: Rows, wanted: Indices) -> tuple[Floats, Floats]:
    """What each feature adds to the margin in some parts, and what it would add if they lacked it."""
    space, weights = learned.model.space, learned.model.weights[list(codes)].astype(np.float64)
    # An offset makes up for chance, to which each feature adds by the square of its weight.
    offsets = learned.model.offsets[list(codes), None] * weights**2 / norms(weights)[:, None] ** 2
    vectors = space.vectors(rows, wanted)
    empty = Rows(sparse.csr_matrix(rows.counts.shape, dtype=rows.counts.dtype), rows.lengths, rows.are_counts)
    shares = (rows.lengths[wanted] / rows.lengths.sum() / norms(vectors))[:, None]
    weight, offset = weights[0] - weights[1], offsets[0] - offsets[1]
    return shares * (weight * vectors + offset), shares * (weight * space.vectors(empty, wanted) + offset)


def _features(
    learned: Learned, codes: Pair, authors: list[Any], rows: Rows, frame: pd.DataFrame, totals: Floats
) -> pd.DataFrame:
    uses = np.ones(len(rows.lengths)) @ rows.counts
    frame = frame.assign(
        contribution=totals,
        rate_text=10_000 * uses[learned.model.space.columns] / rows.lengths.sum(),
        rate_author=learned.rates[codes[0]].astype(np.float64),
        rate_rival=learned.rates[codes[1]].astype(np.float64),
    )
    # What reads the same is one row, with the rates of its commonest reading.
    frame = frame.iloc[np.argsort(-frame["rate_author"] - frame["rate_rival"], kind="stable")]
    rules = dict.fromkeys(frame.columns.drop(["feature", "family"]), "first") | {"contribution": "sum"}
    frame = frame.groupby(["feature", "family"], sort=False, as_index=False).agg(rules)
    frame = frame.sort_values(
        "contribution", key=lambda values: -values.abs(), kind="stable", ignore_index=True
    )
    sizes, for_author = frame["contribution"].abs(), frame["contribution"] >= 0
    frame["side"] = np.array(authors[::-1], dtype=object)[for_author.astype(int)]
    frame["share"] = (sizes / sizes.groupby(for_author).transform("sum")).fillna(0)
    order = ["feature", "family", "side", "contribution", "share", "rate_text", "rate_author", "rate_rival"]
    return frame[[*order, "word"]]


def _sentences(
    text: str, starts: NDArray, by_token: Floats, is_word: NDArray, authors: list[Any]
) -> pd.DataFrame:
    edges = sorted({0, len(text), *(end.end() for end in _SENTENCE_END.finditer(text))})
    for pattern in _WEAKER_ENDS:
        long = [(start, end) for start, end in pairwise(edges) if end - start > _LONGEST]
        edges = sorted({*edges, *(end.end() for span in long for end in pattern.finditer(text, *span))})
    sentence, size = np.searchsorted(edges, starts, side="right") - 1, len(edges) - 1
    sums, words = np.bincount(sentence, by_token, size), np.bincount(sentence, is_word, size)
    # Chance alone makes a sum grow with the root of its length.
    strengths = sums / np.sqrt(np.maximum(1, words))
    top = np.quantile(np.abs(strengths), 0.95) or 1.0
    return pd.DataFrame(
        {
            "start": edges[:-1],
            "end": edges[1:],
            "contribution": sums,
            "side": np.array(authors, dtype=object)[(sums < 0).astype(int)],
            "level": np.round(LEVELS * strengths / top).clip(-LEVELS, LEVELS).astype(int),
        }
    )
