"""``skstylo consensus``."""

import sys
from typing import TYPE_CHECKING, Annotated

from typer import Option

from skstylo.cli._grouping import (
    ColorBy,
    DeltaOverMfw,
    Linkage,
    Newick,
    check_outputs,
    color_column,
    save_newick,
)
from skstylo.cli._options import CorpusPath, Counting, Output, Plot, Reading

if TYPE_CHECKING:
    import pandas as pd

    from skstylo.cluster import Tree

MinSupport = Annotated[
    float,
    Option(
        "--min-support",
        metavar="SHARE",
        help="Keep the groups found in at least this share of the trees, from 0.5 (a majority) to 1.",
    ),
]


def consensus(
    source: CorpusPath,
    delta: DeltaOverMfw,
    counting: Counting,
    reading: Reading,
    output: Output,
    linkage: Linkage = "ward",
    min_support: MinSupport = 0.5,
    plot: Plot = None,
    color_by: ColorBy = None,
    newick: Newick = None,
) -> None:
    """One tree of the groups that survive changes in the length of the word list.

    The result is in Newick format. With --format, or a table's name for --output, it is a row for each group.
    """
    from skstylo import plot as pictures
    from skstylo._shared.checks import check_choice
    from skstylo.cli._inputs import count, load
    from skstylo.cli._results import save_plot, settings_of, show
    from skstylo.cluster import consensus_tree
    from skstylo.cluster._consensus import check_min_support
    from skstylo.cluster._tree import LINKAGES

    check_choice(linkage, "--linkage", LINKAGES)
    check_min_support(min_support)
    check_outputs(output, plot, color_by, newick)
    corpus = load(source, reading)
    colors, authors = color_column(corpus, color_by), delta.authors_of(corpus)
    tree = consensus_tree(
        count(corpus, counting).X,
        corpus.names,
        y=authors,
        method=linkage,
        min_support=min_support,
        n_jobs=counting.jobs,
        **delta.params(),
    )
    settings = settings_of(
        "consensus", delta, counting, reading, corpus=source, linkage=linkage, min_support=min_support
    )
    if plot is not None:
        save_plot(pictures.dendrogram(tree, color_by=colors), plot, output, settings | {"color_by": color_by})
    if newick is not None:
        save_newick(tree, newick, output, settings)
    if output.format or (
        output.output and output.output.suffix.lower() in (".csv", ".tsv", ".json", ".xlsx")
    ):
        show(_groups(tree), output, settings)
    elif output.output is not None:
        save_newick(tree, output.output, output, settings)
    else:
        sys.stdout.write(tree.to_newick() + "\n")


def _groups(tree: "Tree") -> "pd.DataFrame":
    """A row for each group but the root."""
    import pandas as pd

    assert tree.support is not None
    rows = [(s, len(texts), "; ".join(texts)) for s, texts in zip(tree.support, tree.groups, strict=True)]
    return pd.DataFrame(rows[:-1], columns=["support", "n_texts", "texts"])
