"""A plain, slow reading of the rules for tokens, against which the fast code is tested."""

import unicodedata
from collections import Counter

import pytest
import regex
from hypothesis import strategies as st

from skstylo._shared.letters import folds


class Plain:
    WORD = r"\p{L}[\p{L}\p{M}]*(?:׳[\p{L}\p{M}]+)*"

    # Every kind of character that normalizing moves, merges, splits or drops.
    TRICKY = (
        "aAbeEiI \t\n\r\xa0\u3000\x1c\x00.'’-_1²=<\xad\ufeff\u200c\u200dİıßẞſǅΣσςΟΑόЕёИйﬁﬃﬅﬓ\u212b\u1e9b"
        "\u0301\u0306\u0307\u0308\u030c\u0323\u0338\u0344\u0345J\u0915\u093c\u093f\u0958\u0f73\u2adc"
        "\u1112\u1161\u11ab한\u05d1\u05bc\ufb31\u0627\u0653\U00010400\U0001d15e\U00020000\U0001f600\ud800"
    )
    # What these are depends on their neighbors, by rules that test_folding.py tries.
    IN_CONTEXT = "¬·•‧Ŀŀϲ\u200b׳״\ufdd0\ufdd1\ufdd2"
    texts = st.text(st.sampled_from(TRICKY), max_size=40) | st.text(
        st.characters(exclude_characters=IN_CONTEXT), max_size=20
    )
    # Few words, some the start of others, so that n-grams repeat and their order is put to the test.
    prose = st.lists(
        st.sampled_from(["a", "A", "ab", "b,", "é", "e\u0301", "\n", "ﬁ", "fi!"]), max_size=25
    ).map(lambda words: " ".join([*words, "a b a ab b"]))

    @staticmethod
    def normalize(text, lowercase=True):
        text = regex.sub(r"(?<=[א-ת\ufb31]\p{M}*)['’](?=[א-ת\ufb31])", "׳", text)
        text = regex.sub(r"(?<=\p{L}[\p{M}]*)\xad[^\S\n\r]*[\n\r]\s*(?=\p{L})", "", text)
        # test_folding.py holds this table against Unicode's data.
        text = "".join(folds().get(character, character) for character in text)
        text = unicodedata.normalize("NFC", text)
        if lowercase:
            parts = regex.split(f"({Plain.WORD})", text.replace("İ", "i"))
            text = unicodedata.normalize("NFC", "".join(part.lower() for part in parts))
        return text

    @staticmethod
    def tokens(text, lowercase=True, analyzer="word", ngram_range=(1, 1), token_pattern=None):
        text = Plain.normalize(text, lowercase)
        if analyzer == "char":
            units, separator = " ".join(text.split()), ""
        else:
            units, separator = regex.findall(token_pattern or Plain.WORD, text), " "
        lengths = range(ngram_range[0], ngram_range[1] + 1)
        return Counter(separator.join(units[i : i + n]) for n in lengths for i in range(len(units) - n + 1))


@pytest.fixture(scope="session")
def plain():
    return Plain


@pytest.fixture(scope="session")
def counted():
    """The tokens of one text and their counts, by TokenCounter."""
    from skstylo.text import TokenCounter

    def counted(text, **options):
        counter = TokenCounter(**options)
        row = counter.fit_transform([text]).toarray()[0]
        return dict(zip(counter.get_feature_names_out()[:-1], row[:-1].tolist(), strict=True))

    return counted
