"""The author's words in each document of a TEI file."""

import re

from skstylo.io._limits import Unreadable
from skstylo.io._notes import Notes
from skstylo.io._strings import LETTER, numbered_apart
from skstylo.io.documents._hyphens import mend
from skstylo.io.documents._markup import count_words, tell_left_out, tidy
from skstylo.io.documents._parts import Text, marks_in
from skstylo.io.documents._tei_elements import without_fragments
from skstylo.io.documents._tei_stream import ASIDE, END_OF_SPEECH, SPEECH, Document, Gatherer
from skstylo.io.documents._xml import check_entities, stream_xml

_SPEECH = re.compile(f"{SPEECH}([^{END_OF_SPEECH}]*){END_OF_SPEECH}")


def read_tei(source: str, by_speaker: bool, name: str, notes: Notes) -> list[Text]:
    """The body of each document, and what its header says of it."""
    gatherer = Gatherer(by_speaker)
    documents = stream_xml(source, gatherer)
    if gatherer.deleting:
        notes.warn("A <delSpan> has no end in {}, so its text was kept. Mend its spanTo.", name)
        documents = stream_xml(source, Gatherer(by_speaker, frozenset(gatherer.deleting)))
    documents = [document for document in documents if document.has_text or document.bodies]
    if not any(document.bodies for document in documents):
        raise Unreadable("this TEI document has no <body>. Put the text in <text><body>.")
    if len(documents) == 1:
        return [Text(_body(documents[0], name, notes), documents[0].header)]
    titles = [document.header.get("title", "")[:60].strip() for document in documents]
    if not all(titles) or len(set(titles)) < len(titles):
        titles = [d.identifier or titles[row] or str(row + 1) for row, d in enumerate(documents)]
    texts = []
    for document, work in zip(documents, numbered_apart(titles), strict=True):
        text = _body(document, f"{name}: {work}", notes)
        if LETTER.search(text):
            texts.append(Text(text, document.header, work=work))
        else:
            notes.warn("Skipped {}: a TEI document with no words in its body.", f"{name}: {work}")
    return texts


def _body(document: Document, name: str, notes: Notes) -> str:
    text = "".join(document.bodies)
    document.bodies.clear()
    kept = _asides_that_are_the_work(document, text)
    left_out = document.words_left_out + sum(
        count_words(a) for kind, a in document.asides if kind not in kept
    )
    asides = [aside if kind in kept else "" for kind, aside in document.asides]
    text = re.sub(f"{ASIDE}(\\d+){ASIDE}", lambda found: asides[int(found[1])], text)
    check_entities(text)
    # A novel may quote a scene; only a play consists of speeches.
    spoken = sum(len(speech[1].strip()) for speech in _SPEECH.finditer(text))
    if spoken > 4 * sum(document.narrative[kind] for kind in ("", *kept)):
        notes.tell("Read as a play, keeping only the speeches: {}.", name)
        stretches = enumerate(_SPEECH.split(text))
        text = "\n\n".join(stretch if row % 2 else marks_in(stretch) for row, stretch in stretches)
    if document.has_unidentified_speakers:
        notes.warn(
            "Speeches without a who attribute went by the speaker's name as printed, so one speaker may have "
            "several texts, in {}. Check the names.",
            name,
        )
    text = text.replace(SPEECH, "").replace(END_OF_SPEECH, "")
    text = mend(text)
    text = tidy(without_fragments(text))
    tell_left_out(left_out, text, name, notes)
    return text


def _asides_that_are_the_work(document: Document, text: str) -> set[str]:
    """A translation or a commentary is the work itself where there is no edition beside it."""
    kinds = {kind for kind, _ in document.asides}
    candidates = {"translation"} if "translation" in kinds else kinds
    length = sum(len(aside) for kind, aside in document.asides if kind in candidates)
    has_own_text = (document.narrative[""] or SPEECH in text) and len(text) > length / 10
    return set() if document.has_edition or has_own_text else candidates
