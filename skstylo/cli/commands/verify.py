"""``skstylo verify``."""

from typing import Annotated

from typer import Option

from skstylo.cli._options import Counting, Delta, KnownPath, Output, Reading, Seed, UnknownPaths
from skstylo.cli._terminal import say


def verify(
    known_path: KnownPath,
    unknown_paths: UnknownPaths,
    delta: Delta,
    counting: Counting,
    reading: Reading,
    output: Output,
    authors: Annotated[
        list[str] | None,
        Option("--author", metavar="NAME", help="Ask about this author only. It can be given several times."),
    ] = None,
    rounds: Annotated[int, Option("--rounds", min=1, help="How often tokens and impostors are drawn.")] = 100,
    seed: Seed = 0,
) -> None:
    """Is it this author at all? The impostors method, for each known author in turn.

    The score is the share of rounds in which the author is nearer than all the impostors: a random half of
    the other authors' texts, on a random half of the tokens. A true author scores near 1.
    """
    import pandas as pd

    from skstylo.attribution import ImpostorsVerifier
    from skstylo.cli._inputs import count_both, load_both
    from skstylo.cli._results import settings_of, show

    known, unknown = count_both(*load_both(known_path, unknown_paths, reading), counting)
    verifier = ImpostorsVerifier(**delta.params(), n_rounds=rounds, random_state=seed, n_jobs=counting.jobs)
    scores = verifier.fit(known.X, known.corpus.require_authors()).author_scores(unknown.X, authors=authors)
    rows = [
        (name, (authors or verifier.classes_)[author], row[author])
        for name, row in zip(unknown.corpus.names, scores, strict=True)
        for author in (-row).argsort(kind="stable")
    ]
    settings = settings_of(
        "verify",
        delta,
        counting,
        reading,
        known=known_path,
        unknown=unknown_paths,
        n_rounds=rounds,
        seed=seed,
    )
    show(pd.DataFrame(rows, columns=["text", "author", "score"]), output, settings)
    say(
        "A true author scores near 1. So can a wrong one, if the text is short or the other authors are few: "
        "`skstylo attribute` says how reliable this corpus is at the text's length."
    )
