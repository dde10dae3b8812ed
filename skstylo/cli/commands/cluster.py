"""``skstylo cluster``."""

from dataclasses import dataclass
from typing import Annotated

from skstylo._shared.checks import check_choice, import_extra
from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import (
    CorpusPaths,
    Delta,
    LinkageOption,
    Newick,
    Questioned,
    SamplesOption,
    Seed,
    Usage,
)
from skstylo.cli._outputs import PICTURE, Output, PictureOfTexts
from skstylo.cli._terminal import say

_MATRICES = ("correlation", "covariance")


@dataclass(frozen=True)
class ClusterPicture(PictureOfTexts):
    """One of the pictures of a whole corpus."""

    plot_kind: Annotated[
        str | None,
        Usage(
            "--plot-kind NAME",
            "tree (the default), mds or umap (maps), heatmap, or pca (principal components, with no Delta).",
            PICTURE,
            choices=("tree", "mds", "umap", "heatmap", "pca"),
        ),
    ] = None
    pca: Annotated[
        str | None,
        Usage("--pca NAME", "For pca: correlation (the default) or covariance.", PICTURE, choices=_MATRICES),
    ] = None
    loadings: Annotated[
        int | None, Usage("--loadings N", "For pca: how many tokens to draw. By default 20.", PICTURE, min=0)
    ] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.plot_kind != "pca" and (self.pca, self.loadings) != (None, None):
            raise ValueError("--pca and --loadings are about principal components. Add --plot-kind pca.")
        if self.plot_kind == "umap":
            import_extra("umap", "umap")


def cluster(
    source: CorpusPaths,
    delta: Delta,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    picture: ClusterPicture,
    clusters: Annotated[
        int | None, Usage("--clusters N", "How many clusters. By default, as many as authors.", min=1)
    ] = None,
    linkage: LinkageOption = "ward",
    questioned: Questioned = None,
    sample_size: SamplesOption = None,
    newick: Newick = None,
    seed: Seed = 0,
) -> None:
    """What groups with what: clusters, a tree, a map, a heat map or principal components.

    The table splits the texts by k-medoids, and gives each text's distance to the medoid, the most central
    text of its cluster. The tree is built separately, from the same distances.
    """
    from skstylo.cluster import LINKAGES

    check_choice(linkage, "--linkage", LINKAGES)
    study = open_study(source, questioned, counting, reading)
    result = study.cluster(**delta.params(), n_clusters=clusters, linkage=linkage, sample_size=sample_size)
    kind = picture.plot_kind or "tree"
    if kind == "pca":
        top = 20 if picture.loadings is None else picture.loadings
        picture.save(result, output, kind=kind, matrix=picture.pca or "correlation", top=top)
    else:
        picture.save(result, output, kind=kind, random_state=seed)
    if newick is not None:
        result.save_tree(newick, force=output.force)
        say(f"Saved {newick}")
    output.show(result)
    if picture.plot is not None and kind == "tree":
        say("The clusters come from k-medoids. The tree is built separately, and can disagree with them.")
