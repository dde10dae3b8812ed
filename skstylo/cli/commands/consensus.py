"""``skstylo consensus``."""

import sys
from typing import Annotated

from skstylo._shared.checks import check_choice
from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import (
    CorpusPaths,
    DeltaOverMfw,
    LinkageOption,
    Newick,
    Questioned,
    SamplesOption,
    Usage,
)
from skstylo.cli._outputs import Output, PictureOfTexts, is_table
from skstylo.cli._terminal import say


def consensus(
    source: CorpusPaths,
    delta: DeltaOverMfw,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    picture: PictureOfTexts,
    linkage: LinkageOption = "ward",
    min_support: Annotated[
        float,
        Usage(
            "--min-support SHARE",
            "Keep the groups found in at least this share of the trees, from 0.5 (a majority) to 1.",
        ),
    ] = 0.5,
    questioned: Questioned = None,
    sample_size: SamplesOption = None,
    newick: Newick = None,
) -> None:
    """One tree of the groups that survive changes in the length of the word list.

    The result is in Newick format. With --format, or a table's name for --output, it is a row for each group.
    """
    from skstylo.cluster import LINKAGES, check_min_support

    check_choice(linkage, "--linkage", LINKAGES)
    check_min_support(min_support)
    result = open_study(source, questioned, counting, reading).consensus(
        **delta.params(), linkage=linkage, min_support=min_support, sample_size=sample_size
    )
    picture.save(result, output)
    as_table = output.format or is_table(output.output)
    for path in filter(None, [newick, None if as_table else output.output]):
        result.save_tree(path, force=output.force)
        say(f"Saved {path}")
    if as_table:
        output.show(result)
    elif output.output is None:
        sys.stdout.write(result.tree.to_newick() + "\n")
