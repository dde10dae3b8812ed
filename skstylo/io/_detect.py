"""Choose among legacy code pages, or admit that the bytes do not decide.

chardet ranks the candidates. Its scores for related code pages lie close together, so the readings near the
top are then compared for what real text seldom has, such as a capital or a symbol inside a word.
"""

import re
from collections import Counter

import chardet
import regex

_COMMON = ("cp1252", "cp1251", "cp1250", "cp1253", "koi8-r", "cp932", "euc_jis_2004")
_LESS_COMMON = (
    *("iso8859-2", "iso8859-7", "iso8859-15", "koi8-u", "cp866", "iso8859-5", "mac-roman", "cp850"),
    *("cp437", "cp852", "mac-cyrillic", "mac-latin2", "mac-greek", "cp737", "shift_jis_2004"),
    # Without these, a text in another language would be forced into one of the code pages above.
    *("cp1254", "cp1257", "cp1255", "cp1256", "cp1258", "cp874", "gb18030", "big5hkscs", "cp949"),
)
_CANDIDATES = _COMMON + _LESS_COMMON
_SAMPLE_BYTES = 60_000
_SURE = 0.2  # A lower top score means too little text for chardet's ranking to rule anything out.
_NOISE = 0.06
_CLOSE = 0.8

_NOT_LATIN = r"[\p{Cyrillic}\p{Greek}\p{Hebrew}\p{Arabic}\p{Thai}]"
_SYMBOL = r"[[\p{S}\p{No}¶§†‡‰•ªº]--[\x00-\x7f´°\u3000-\uffef]]"
_ODD = regex.compile(
    rf"""(?V1x)
    [\x80-\x9f\u2550-\u259f\ue000-\uf8ff\uff61-\uff9f¤¦¨¯¸ƒˆ-˝]
    | (?<=\p{{Ll}})[\p{{Lu}}--A-Z] | [\p{{Ll}}--a-z](?=\p{{Lu}})
    | (?<=[A-Za-z]){_NOT_LATIN} | {_NOT_LATIN}(?=[A-Za-z])
    | [\p{{Han}}\p{{Hangul}}](?=[a-z]) | (?<=[a-z])[\p{{Han}}\p{{Hangul}}]
    | (?<=\p{{L}})(?:{_SYMBOL}|[‚„¡¿]) | {_SYMBOL}(?=\p{{L}}) | (?<=\p{{L}})[“”«»‹›°](?=\p{{Ll}})
    | [\p{{Latin}}--A-Za-z](?=[\p{{Latin}}--A-Za-z]{{3}}) | \p{{L}}(?<![A-Za-z])(?=[0-9])(?<=\p{{Latin}})
    """
)
# Western Europe as a whole, then Czech, Slovak, Polish, Hungarian, Croatian, Romanian, Turkish and Baltic.
_ALPHABETS = (
    *("àáâãåæçèêëìíîïñòóôõøùúûýÿœßðþ", "áčďěíňóřšťúůýž", "áčďíĺľňóôŕšťúýž", "ąćęłńóśźż", "áíóőúű"),
    *("čćđšž", "ăâîşţ", "âçğıîşû", "āąčēęėģīįķļņõšūųž"),
)
_ACCENTED = regex.compile(r"(?V1)[\p{Latin}--a-zäöüé]")
_WORD = regex.compile(r"[\p{L}\p{M}]+")


def likely_encodings(data: bytes) -> list[str]:
    """One encoding if the bytes decide, several that give different words if they do not, or none."""
    sample = _sample(data)
    scores = {
        found["encoding"]: found["confidence"]
        for found in chardet.detect_all(
            sample, ignore_threshold=True, include_encodings=_CANDIDATES, compat_names=False
        )
        if found["encoding"] in _CANDIDATES
    }
    best = max(scores.values(), default=0.0)
    floor = best * _CLOSE if best >= _SURE else 0.0
    oddities = {
        name: len(_ODD.findall(sample.decode(name)))
        for name in _CANDIDATES
        if scores.get(name, 0.0) >= floor and _decodes(data, name) and _decodes(sample, name)
    }
    fewest = min(oddities.values(), default=0)
    if not oddities or fewest > max(2, sum(byte > 127 for byte in sample) / 4):
        return []
    names = [name for name, count in oddities.items() if count == fewest]
    top = max(scores.get(name, 0.0) for name in names)
    share = _CLOSE if top >= _SURE else 0.3 if top >= _NOISE and len(sample) >= 8 else 0.0
    names = [name for name in names if scores.get(name, 0.0) >= top * share]
    strays = {name: _strays(sample.decode(name)) for name in names}
    names = [name for name in names if strays[name] <= 2 * min(strays.values())]
    # A rare code page needs evidence in its favour; a tie goes to the common one.
    common = max((scores.get(name, 0.0) for name in names if name in _COMMON), default=-1.0)
    names = [name for name in names if name in _COMMON or scores.get(name, 0.0) > common * 1.1]
    distinct: list[str] = []
    for name in names:
        if not any(same_words(sample, name, other) for other in distinct):
            distinct.append(name)
    return distinct


def same_words(data: bytes, first: str, second: str) -> bool:
    """Whether two encodings give the same words, whatever they make of the punctuation."""
    if first == second:
        return True
    sample = _sample(data)
    return _WORD.findall(sample.decode(first, "replace")) == _WORD.findall(sample.decode(second, "replace"))


def _strays(text: str) -> int:
    """How many accented letters lie outside the alphabet that suits the text best."""
    letters = Counter(_ACCENTED.findall(text.lower()))
    return letters.total() - max(sum(letters[letter] for letter in alphabet) for alphabet in _ALPHABETS)


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _sample(data: bytes) -> bytes:
    """Passages with bytes beyond ASCII, from all through the file: the first may come after many pages."""
    data = re.sub(rb"<[!-;=?-~][ -;=?-~]{0,200}>", b" ", data) if data.lstrip()[:1] == b"<" else data
    data = re.sub(rb"[0-9][0-9.,;\t ]{5,}+", b" ", data)  # The numbers of a table would drown its words.
    if len(data) <= _SAMPLE_BYTES:
        return data
    passages: list[bytes] = []
    end = position = 0
    step = len(data) // (_SAMPLE_BYTES // 200)
    high, gap = re.compile(rb"[\x80-\xff]"), re.compile(rb"[ \r\n]|\Z")
    while found := high.search(data, position):
        # Cutting at white space never splits a character of two bytes.
        start = max(end, *(data.rfind(space, end, max(0, found.start() - 80)) for space in (b" ", b"\n")))
        end = next(gap.finditer(data, min(len(data), found.start() + 120))).start()
        passages.append(data[start:end])
        position = max(end, found.start() + (step if len(passages) > 100 else 0))
    return b"".join(passages)
