"""What ``cluster``, ``consensus`` and ``network`` share."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from skstylo.cli._options import _OUTPUT, Delta, Output
from skstylo.cli._ranges import MfwList, parse_mfw_list

if TYPE_CHECKING:
    import pandas as pd

    from skstylo.cluster import Tree
    from skstylo.io import Corpus

ColorBy = Annotated[
    str | None,
    Option(
        "--color-by",
        metavar="COLUMN",
        help="What colors the picture: a column of the metadata, such as year. By default the author.",
        rich_help_panel=_OUTPUT,
    ),
]
Linkage = Annotated[
    str,
    Option(
        "--linkage",
        metavar="NAME",
        help="How a tree joins groups: ward, ward_d (as in stylo), average, complete or single.",
    ),
]
Newick = Annotated[
    Path | None,
    Option("--newick", metavar="FILE", help="Save the tree in Newick format.", rich_help_panel=_OUTPUT),
]


@dataclass(frozen=True)
class DeltaOverMfw(Delta):
    """A Delta at several lengths of the word list."""

    mfw: MfwList = "100-1000:100"

    def __post_init__(self) -> None:
        self._at(parse_mfw_list(self.mfw)[0])

    def params(self) -> dict[str, Any]:
        """The arguments of ``consensus_tree`` and ``neighbor_network`` that describe the Delta."""
        return self._at(1).params() | {"mfw": parse_mfw_list(self.mfw)}

    def _at(self, length: int) -> Delta:
        options: dict[str, Any] = {**vars(self), "mfw": str(length)}
        return Delta(**options)


def check_outputs(
    output: Output, plot: Path | None, color_by: str | None, newick: Path | None = None
) -> None:
    """Refuse, before the work starts, files that could not be saved and options that would do nothing."""
    from skstylo.cli._results import prepare_plot

    if color_by is not None and plot is None:
        raise ValueError("--color-by colors a picture. Add --plot FILE, as --plot picture.png.")
    paths = [path.expanduser().resolve() for path in (output.output, plot, newick) if path is not None]
    if len(set(paths)) < len(paths):
        raise ValueError("Two results would be saved under one name. Give each its own file.")
    prepare_plot(plot, output)
    output.check_writable(newick)


def color_column(corpus: "Corpus", column: str | None, also: tuple[str, ...] = ()) -> "pd.Series | None":
    """The values that ``--color-by`` names. ``also`` lists the columns that the command makes itself."""
    import pandas as pd

    from skstylo._shared.checks import check_choice

    columns = {str(name): values.reset_index(drop=True) for name, values in corpus.metadata.items()}
    columns["author"] = pd.Series(corpus.authors, name="author", dtype=object)
    if column is None:
        return columns["author"] if any(corpus.authors) else None
    check_choice(column, "--color-by", [*columns, *also])
    values = columns[column]
    if values.isna().all():
        raise ValueError(f"No text has a value for --color-by {column}. Give the values in --metadata FILE.")
    if column != "author" and values.dtype.kind == "O":
        numbers = pd.to_numeric(values, errors="coerce")
        if numbers.count() == values.count():
            return numbers
    return values


def save_newick(tree: "Tree", path: Path, output: Output, settings: dict[str, Any]) -> None:
    """Save a tree, with its settings in a file beside it: Newick's comments trip many readers."""
    from skstylo.cli._terminal import say
    from skstylo.io.saving._atomic import side_path, write_together
    from skstylo.io.saving._provenance import side_file

    target, content = path.expanduser(), (tree.to_newick() + "\n").encode("utf-8", "backslashreplace")
    beside = side_file(content, settings, {"format": "newick"})
    write_together({target: content, side_path(target): beside}, output.force)
    say(f"Saved {path}")
