"""Send a result to standard output or to files, with the settings that made it."""

import sys
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from skstylo._shared.phrases import rate
from skstylo.cli._options import RESULTS, Usage
from skstylo.cli._terminal import say, table_text, tell

if TYPE_CHECKING:
    import pandas as pd

    from skstylo.study import Result

PICTURE = "The picture"
Force = Annotated[bool, Usage("--force", "Replace existing files.", RESULTS)]


@dataclass(frozen=True)
class Output:
    """Where the result goes, and in what form."""

    format: Annotated[
        str | None,
        Usage(
            "--format NAME",
            "table, csv, tsv, json or stylo. By default a table, or what the name of --output implies.",
            RESULTS,
            choices=("table", "csv", "tsv", "json", "stylo"),
        ),
    ] = None
    output: Annotated[
        Path | None,
        Usage(
            "--output FILE",
            "Save the result with its settings: .csv, .tsv, .json, .xlsx, or .txt for stylo's format.",
            RESULTS,
        ),
    ] = None
    force: Force = False

    def __post_init__(self) -> None:
        if self.format is not None and self.is_page:
            raise ValueError(f"{self.output} names a web page, which has no --format. Leave that out.")

    @property
    def is_for_reading(self) -> bool:
        """Whether the result goes to a person, and not to a file or a program."""
        return self.output is None and self.format in (None, "table")

    @property
    def is_page(self) -> bool:
        """Whether ``--output`` names a web page."""
        from skstylo.study import is_page

        return self.output is not None and is_page(self.output)

    def save_page(self, result: "Result") -> None:
        """Save a result that is a page, and tell its notes."""
        result.save(str(self.output), force=self.force)
        tell(result.notes)
        say(f"Saved {self.output}")

    def show(self, result: "Result", table: "pd.DataFrame | None" = None, reading: str | None = None) -> None:
        """Print or save a result's table or another, and tell its notes. A person gets any ``reading``."""
        from skstylo.io import format_table, save_table

        table = result.table if table is None else table
        if self.output is not None:
            format = None if self.format == "table" else self.format
            save_table(table, self.output, format=format, settings=result.settings, force=self.force)
            say(f"Saved {self.output}")
        elif self.is_for_reading:
            sys.stdout.write(table_text(table) if reading is None else reading)
        else:
            sys.stdout.write(format_table(table, str(self.format), settings=result.settings))
        sys.stdout.flush()
        tell(result.notes)


@dataclass(frozen=True)
class Picture:
    """The picture that ``--plot`` asks for. The other fields are keywords of a result's ``plot``."""

    plot: Annotated[Path | None, Usage("--plot FILE", "Save a picture: .png, .svg or .pdf.", PICTURE)] = None
    title: Annotated[str | None, Usage("--title TEXT", "Its title.", PICTURE)] = None
    size: Annotated[
        str | None, Usage("--size WxH", "Its size: 6x4 in inches, 16x10cm or 170x120mm.", PICTURE)
    ] = None
    font: Annotated[str | None, Usage("--font NAME", "An installed font, or a font's file.", PICTURE)] = None
    grayscale: Annotated[bool, Usage("--grayscale|--greyscale", "Use no color.", PICTURE)] = False
    caption: Annotated[bool, Usage("--caption/--no-caption", "State the settings under it.", PICTURE)] = True

    def __post_init__(self) -> None:
        given = self._given()
        if self.plot is None:
            if given:
                flag = "--" + next(iter(given)).replace("_", "-").replace("caption", "no-caption")
                raise ValueError(f"{flag} is about a picture. Add --plot FILE, as --plot picture.png.")
            return
        from skstylo.plot import check_options, picture_format

        picture_format(self.plot)
        check_options(**{name: given[name] for name in ("title", "size", "font") if name in given})

    def _given(self) -> dict[str, Any]:
        defaults = {field.name: field.default for field in fields(self)}
        return {
            name: v for name, v in asdict(self).items() if name != "plot" and v != defaults[name] and v != []
        }

    def save(self, result: Any, output: Output, **others: Any) -> None:
        """Draw and save the result's picture, if one was asked for."""
        if self.plot is not None:
            from skstylo.plot import save

            options = self._keywords() | others
            picture = result.plot(**options, pyplot=False)
            save(picture, self.plot, settings=result.settings | self._given() | others, force=output.force)
            say(f"Saved {self.plot}")

    def _keywords(self) -> dict[str, Any]:
        """Those of the given options that ``plot`` takes under their own names."""
        shared = {field.name for field in fields(PictureOfTexts)}
        return {name: value for name, value in self._given().items() if name in shared}


@dataclass(frozen=True)
class PictureOfTexts(Picture):
    """A picture in which each text has a place."""

    color_by: Annotated[
        str | None,
        Usage(
            "--color-by COLUMN",
            "What colors the texts: a column of the metadata, such as year. By default the author.",
            PICTURE,
        ),
    ] = None
    label_by: Annotated[
        str | None,
        Usage("--label-by COLUMN", "What labels the texts, such as title. By default their names.", PICTURE),
    ] = None


def is_table(path: str | Path | None) -> bool:
    """Whether this is a path, and names a table."""
    return isinstance(path, Path) and path.suffix.lower() in (".csv", ".tsv", ".json", ".xlsx")


def with_rates(table: "pd.DataFrame", **headings: str) -> "pd.DataFrame":
    """A table of tokens for reading: edge spaces show, and frequencies become rates at its end."""
    from skstylo.explain import readable_token

    shown = table.drop(columns=list(headings)).assign(token=table["token"].map(readable_token))
    for column, name in headings.items():
        shown.insert(shown.shape[1], f"in {name}", table[column].map(rate), allow_duplicates=True)
    return shown


def about_rates(result: "Result") -> str:
    """The unit of :func:`with_rates`, which is also that of ``context``."""
    return f"Rates are per 10,000 {result.settings['unit']}, on average over the texts."
