"""``skstylo cluster``."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

from skstylo._shared.notes import warn
from skstylo.cli._grouping import ColorBy, Linkage, Newick, check_outputs, color_column, save_newick
from skstylo.cli._options import _OUTPUT, CorpusPath, Counting, Delta, Output, Plot, Reading, Seed
from skstylo.cli._terminal import say

if TYPE_CHECKING:
    import pandas as pd

    from skstylo.io import Corpus
    from skstylo.metrics._base import Floats

Clusters = Annotated[
    int | None,
    Option("--clusters", metavar="N", min=1, help="How many clusters. By default, as many as authors."),
]
PlotKind = Annotated[
    str | None,
    Option(
        "--plot-kind",
        metavar="NAME",
        help="What --plot draws: tree (the default), mds or umap (maps), or heatmap.",
        rich_help_panel=_OUTPUT,
    ),
]


def cluster(
    source: CorpusPath,
    delta: Delta,
    counting: Counting,
    reading: Reading,
    output: Output,
    clusters: Clusters = None,
    linkage: Linkage = "ward",
    plot: Plot = None,
    plot_kind: PlotKind = None,
    color_by: ColorBy = None,
    newick: Newick = None,
    seed: Seed = 0,
) -> None:
    """What groups with what: clusters, a tree, a map or a heat map.

    The table splits the texts by k-medoids, and gives each text's distance to the medoid, the most central
    text of its cluster. The tree is built separately, from the same distances.
    """
    from skstylo import plot as pictures
    from skstylo._shared.checks import check_choice, import_extra
    from skstylo.cli._inputs import count, load
    from skstylo.cli._results import save_plot, settings_of, show
    from skstylo.cluster import embed, linkage_tree
    from skstylo.cluster._matrix import check_enough, warn_of_duplicates
    from skstylo.cluster._sweep import warn_if_flattered
    from skstylo.cluster._tree import LINKAGES
    from skstylo.delta import DeltaDistance

    kind = plot_kind or "tree"
    check_choice(kind, "--plot-kind", ("tree", "mds", "umap", "heatmap"))
    check_choice(linkage, "--linkage", LINKAGES)
    if plot_kind is not None and plot is None:
        raise ValueError(f"--plot-kind chooses a picture. Add --plot FILE, as --plot {kind}.png.")
    check_outputs(output, plot, color_by, newick)
    if kind == "umap":
        import_extra("umap", "umap")

    corpus = load(source, reading)
    check_enough(len(corpus), 2, "Clustering")
    n_clusters = _n_clusters(corpus, clusters)
    colors = None if color_by == "cluster" else color_column(corpus, color_by, also=("cluster",))
    authors, params = delta.authors_of(corpus), delta.params()
    warn_if_flattered(params["delta"])
    distances = DeltaDistance(**params, n_jobs=counting.jobs).fit_transform(
        count(corpus, counting).X, authors
    )
    warn_of_duplicates(distances, corpus.names)
    table = _partition(corpus, distances, n_clusters)
    if color_by == "cluster":
        colors = table["cluster"].astype("category")

    settings = settings_of("cluster", delta, counting, reading, corpus=source, n_clusters=n_clusters)
    if newick is not None or (plot is not None and kind in ("tree", "heatmap")):
        tree = linkage_tree(distances, corpus.names, method=linkage)
    if plot is not None:
        if kind == "tree":
            picture = pictures.dendrogram(tree, color_by=colors)
        elif kind == "heatmap":
            picture = pictures.heatmap(distances, corpus.names, order=tree.order, color_by=colors)
        else:
            points = embed(distances, method=kind, random_state=seed)
            picture = pictures.text_map(points, names=corpus.names, color_by=colors)
        drawn = {"plot_kind": kind, "color_by": color_by, "linkage": linkage, "random_state": seed}
        save_plot(picture, plot, output, settings | drawn)
    if newick is not None:
        save_newick(tree, newick, output, settings | {"linkage": linkage})
    show(table, output, settings)
    _say_agreement(table)
    if plot is not None and kind == "tree":
        say("The clusters come from k-medoids. The tree is built separately, and can disagree with them.")


def _n_clusters(corpus: "Corpus", asked: int | None) -> int:
    if asked is not None:
        if asked > len(corpus):
            raise ValueError(f"--clusters {asked} is more than the {len(corpus)} texts. Ask for fewer.")
        return asked
    authors = set(corpus.authors) - {None}
    if len(authors) < 2:
        found = f"{authors.pop()} is the only author" if authors else "no text has an author"
        raise ValueError(
            f"By default there are as many clusters as authors, but {found}. Say how many, as --clusters 2."
        )
    if len(authors) == len(corpus):
        warn("Each text has its own author, and so its own cluster. Ask for fewer with --clusters.")
    return len(authors)


def _partition(corpus: "Corpus", distances: "Floats", n_clusters: int) -> "pd.DataFrame":
    import pandas as pd

    from skstylo.cluster import KMedoids

    model = KMedoids(n_clusters, metric="precomputed", max_iter=300 + 10 * n_clusters).fit(distances)
    medoids = model.medoid_indices_[model.labels_]
    return pd.DataFrame(
        {
            "text": corpus.names,
            "author": pd.Series(corpus.authors, dtype=object),
            "cluster": pd.factorize(model.labels_)[0] + 1,
            "medoid": [corpus.names[medoid] for medoid in medoids],
            "distance": distances[range(len(medoids)), medoids],
        }
    )


def _say_agreement(table: "pd.DataFrame") -> None:
    from sklearn.metrics import adjusted_rand_score

    known = table.dropna(subset="author")
    if known.empty:
        return
    # With one author, or one text each, the index is 0 or 1 whatever the texts are like.
    if not 1 < known["author"].nunique() < len(known):
        say("No adjusted Rand index: it needs two authors or more, and several texts by one of them.")
        return
    score = adjusted_rand_score(known["author"].factorize()[0], known["cluster"])
    which = "" if len(known) == len(table) else f", over the {len(known)} texts that have one"
    say(f"Adjusted Rand index (ARI) against the authors{which}: {score:.3f} (1 is a perfect match, 0 chance)")
