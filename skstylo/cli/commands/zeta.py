"""``skstylo zeta``."""

from dataclasses import dataclass
from typing import Annotated

from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import Questioned, Top, Usage
from skstylo.cli._outputs import PICTURE, Output, Picture, with_rates
from skstylo.cli._terminal import table_text
from skstylo.cli.commands.context import SideA, SideB, TextsPath, point_to_context, side


@dataclass(frozen=True)
class ZetaPicture(Picture):
    """The tokens, or the segments."""

    plot_kind: Annotated[
        str | None,
        Usage(
            "--plot-kind NAME",
            "words (the default), or segments by their share of each side's markers.",
            PICTURE,
            choices=("words", "segments"),
        ),
    ] = None
    questioned: Questioned = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.questioned and self.plot_kind != "segments":
            raise ValueError("--questioned draws texts among the segments. Add --plot-kind segments.")


def zeta(
    source: TextsPath,
    a: SideA,
    b: SideB,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    picture: ZetaPicture,
    sample_size: Annotated[int, Usage("--sample-size N", "The words in a segment.", min=1)] = 3000,
    top: Top = 30,
) -> None:
    """Which tokens does one group of texts prefer and the other avoid?

    Craig's Zeta is the share of A's segments that hold a token, less the share of B's.
    """
    study = open_study(source, picture.questioned, counting, reading)
    result = study.zeta(side(study, a), side(study, b), size=sample_size, top=top)
    output.show(result, reading=table_text(with_rates(result.table)))
    picture.save(result, output, kind=picture.plot_kind or "words")
    point_to_context(result, source, [a, b], counting, reading)
