"""Rejoin the words that a printer broke at the end of a line or page."""

from collections import Counter

import regex

# Readers put these for breaks, until the words around them are known. XML forbids them in a text.
LINE, PAGE, WITHIN_WORD, LOST = "\x01", "\x02", "\x03", "\x04"
_MARKS = LINE + PAGE + WITHIN_WORD
HYPHENS = "-‐‑¬\xad⸗="
_BREAK = regex.compile(
    rf"(?<![\p{{L}}\p{{M}}{LOST}])([\p{{L}}\p{{M}}{LOST}]++)([{HYPHENS}]?)"
    rf"(\s*+(?:[\x01-\x03]\s*+)++)(?=([\p{{L}}\p{{M}}{LOST}]++))"
)
_WORD = regex.compile(r"[\p{L}\p{M}]+(?:-[\p{L}\p{M}]+)*")
_ENOUGH_HYPHENS = 8


def mend(text: str) -> str:
    """The text without marks for breaks. Where these leave it open, the text's own vocabulary decides."""
    if not any(mark in text for mark in _MARKS):
        return text
    doubtful = Counter(
        (m[1].lower(), m[2], m[4].lower()) for m in _BREAK.finditer(text) if m[2] or not m[3].strip(_MARKS)
    )
    known = Counter(word[0].lower() for word in _WORD.finditer(text)) if doubtful else Counter()
    known.subtract(half for left, _, right in doubtful.elements() for half in (left, right))
    splits_words = any(known[left + right] > 0 for left, _, right in doubtful)
    # A printer who breaks only compounds leaves halves that are words, and wholes that are not.
    halves = [(left, right) for left, hyphen, right in doubtful.elements() if hyphen]
    only_compounds = (
        len(halves) >= _ENOUGH_HYPHENS
        and sum(known[left + right] > 0 for left, right in halves) < len(halves) / 5
        and sum(known[right] > 0 for _, right in halves) > len(halves) / 2
    )

    def join(found: regex.Match[str]) -> str:
        left, hyphen, gap, right = found.groups()
        if WITHIN_WORD in gap or hyphen in ("¬", "\xad"):
            return left
        if "\n\n" in gap or (not hyphen and gap.strip(_MARKS)):
            return found[0]
        if left[-1].islower() and right[0].isupper():
            return left + (hyphen or "\n")
        first, second = left.lower(), right.lower()
        if hyphen and known[f"{first}-{second}"] > max(0, known[first + second]):
            return left + hyphen
        two_words = known[first] > 0 and known[second] > 0
        if hyphen and right in ("und", "oder") and known[first + second] <= 0:  # Ein- und Ausgang
            return f"{left}{hyphen} "
        if hyphen and only_compounds:
            return left + hyphen
        if known[first + second] > 0 and (hyphen or PAGE in gap or not two_words):
            return left
        if not hyphen:
            return left if PAGE in gap and not two_words else left + "\n"
        compound = two_words or (not splits_words and len(first) > 3 and known[first] > 0)
        return left + hyphen if compound else left

    mended, end = bytearray(), 0  # sub() would hold every piece as a string of its own.
    for found in _BREAK.finditer(text):
        mended += (text[end : found.start()] + join(found)).encode("utf-8", "surrogatepass")
        end = found.end()
    mended += text[end:].encode("utf-8", "surrogatepass")
    mended = mended.translate(bytes.maketrans(f"{LINE}{PAGE}".encode(), b"\n "), WITHIN_WORD.encode())
    return mended.decode("utf-8", "surrogatepass")
