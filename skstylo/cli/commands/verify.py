"""``skstylo verify``."""

from typing import Annotated

from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import Delta, KnownPath, Seed, UnknownPaths, Usage
from skstylo.cli._outputs import Output


def verify(
    known: KnownPath,
    unknown: UnknownPaths,
    delta: Delta,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    authors: Annotated[
        list[str] | None,
        Usage("--author NAME", "Ask about this author only. It can be given several times."),
    ] = None,
    rounds: Annotated[int, Usage("--rounds N", "How often tokens and impostors are drawn.", min=1)] = 100,
    seed: Seed = 0,
) -> None:
    """Is it this author at all? The impostors method, for each known author in turn.

    The score is the share of rounds in which the author is nearer than all the impostors: a random half of
    the other authors' texts, on a random half of the tokens. A true author scores near 1.
    """
    study = open_study(known, unknown, counting, reading)
    output.show(study.verify(**delta.params(), authors=authors or None, n_rounds=rounds, random_state=seed))
