"""``skstylo zeta``."""

from typing import Annotated

from typer import Argument, Option

from skstylo.cli._options import Counting, Output, Plot, Reading, Top
from skstylo.cli._terminal import say
from skstylo.cli.commands.context import SIDE, TextsPath, point_to_context, readable


def zeta(
    source: TextsPath,
    a: Annotated[str, Argument(metavar="A", help=SIDE, show_default=False)],
    b: Annotated[str, Argument(metavar="B", help="The other side.", show_default=False)],
    counting: Counting,
    reading: Reading,
    output: Output,
    size: Annotated[int, Option("--sample-size", metavar="N", min=1, help="The words in a segment.")] = 3000,
    top: Top = 30,
    plot: Plot = None,
) -> None:
    """Which tokens does one group of texts prefer and the other avoid?

    Craig's Zeta is the share of A's segments that hold a token, less the share of B's.
    """
    from skstylo import explain
    from skstylo.cli._inputs import load, make_counter
    from skstylo.cli._results import prepare_plot, save_plot, settings_of, show
    from skstylo.explain._names import select

    prepare_plot(plot, output)
    corpus = load(source, reading)
    (name_a, in_a), (name_b, in_b) = (
        select(x, corpus.names, corpus.authors, corpus.metadata) for x in (a, b)
    )
    if (common := in_a & in_b).any():
        raise ValueError(
            f"{corpus.names[common.argmax()]} is on both sides. Give two groups with no text in common."
        )
    first, second = corpus.subset(in_a.nonzero()[0]), corpus.subset(in_b.nonzero()[0])
    scores = explain.zeta(
        first.texts,
        second.texts,
        size=size,
        counter=make_counter(counting),
        sides=(a, b) if name_a == name_b else (name_a, name_b),
        names=[*first.names, *second.names],
    )
    settings = settings_of(
        "zeta",
        counting,
        reading,
        corpus=source,
        sides=[a, b],
        size=size,
        top=top,
        n_segments=scores.n_segments,
    )
    table, (n_a, n_b) = scores.top(top), scores.n_segments
    say(f"{name_a} (a) has {n_a:,} segments of {size:,} words, and {name_b} (b) has {n_b:,}.")
    show(readable(table, output), output, settings)
    if plot is not None:
        from skstylo.plot._shift import word_shift

        save_plot(word_shift(scores, top=top), plot, output, settings)
    if len(table):
        point_to_context(source, table["token"].iloc[0], [a, b], counting, reading)
