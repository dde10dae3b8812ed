"""Rerun the commands that the manual shows, and renew their output and every picture.

Usage: python docs/refresh.py [--check]

A page's ``console`` blocks run in order, in an empty folder, and a note that the page has shown is not
repeated. A PNG file that a command saves, or the figure of a script in ``examples/``, goes to
``docs/pictures/``. ``--check`` writes nothing, and fails on stale output.
"""

import argparse
import contextlib
import difflib
import io
import os
import re
import runpy
import shlex
import shutil
import sys
import tempfile
import textwrap
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
from PIL import Image

from skstylo.cli._app import make_app

ROOT = Path(__file__).resolve().parents[1]
PICTURES = ROOT / "docs" / "pictures"
BLOCK = re.compile(r"(?<=^```console\n).*?(?=^```)", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n(?:(?!\$ ).*\n)*", re.M)
DECIMAL = re.compile(r"(\d+\.\d+)")


def printed(command: str) -> list[str]:
    """What a terminal shows for ``skstylo ...`` or ``python examples/...``."""
    program, *arguments = shlex.split(command.replace("\\\n", " "))
    screen = io.StringIO()
    with contextlib.redirect_stdout(screen), contextlib.redirect_stderr(screen):
        if program == "skstylo":
            status = make_app()(arguments, standalone_mode=False)
        else:
            status, script = 0, ROOT / arguments[0]
            runpy.run_path(str(script), run_name="__main__")
            plt.savefig(f"{script.stem}.png", dpi=200)
            plt.close("all")
    if status:
        sys.exit(f"{command}\n{screen.getvalue()}")
    return [line.rstrip() for line in screen.getvalue().splitlines() if not line.startswith("Compiling")]


def renewed(page: str) -> str:
    """The page, with what each of its commands prints now."""
    seen: set[str] = set()

    def run(found: re.Match[str]) -> str:
        lines = []
        for line in printed(found[1]):
            is_note = line.endswith((".", ")"))
            if not (is_note and line in seen):
                seen.add(line)
                lines += textwrap.wrap(line, 88, break_on_hyphens=False) if is_note else [line]
        return "".join(f"{line}\n" for line in [f"$ {found[1]}", *lines])

    return BLOCK.sub(lambda block: COMMAND.sub(run, block[0]), page)


def agree(shown: str, fresh: str) -> bool:
    """Whether two pages are equal, but for a last digit that another processor may round the other way."""
    old, new = DECIMAL.split(shown), DECIMAL.split(fresh)
    return old[::2] == new[::2] and all(
        abs(float(a) - float(b)) < 1.5 * 10 ** -len(a.partition(".")[2])
        for a, b in zip(old[1::2], new[1::2], strict=True)
    )


def keep(picture: Path) -> None:
    """Put a picture among the manual's, at the size of a screen."""
    with Image.open(picture) as image:
        image.thumbnail((1500, 1500), Image.Resampling.LANCZOS)
        image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(PICTURES / picture.name)


def photograph_the_app() -> None:
    texts = Path(os.environ.get("SKSTYLO_DATA", ""), "federalist")
    if texts.is_dir() and shutil.which("chromium"):
        runpy.run_path(str(ROOT / "docs/make_app_picture.py"))["main"](texts)
    else:
        print("The app's picture stays as it is: it needs Chromium and $SKSTYLO_DATA/federalist.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--check", action="store_true")
    checking, stale = parser.parse_args().check, 0
    matplotlib.use("Agg")
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            shown = page.read_text("utf-8")
            fresh = renewed(shown)
            if not checking:
                if fresh != shown:
                    page.write_text(fresh, "utf-8", newline="\n")
                for picture in Path().glob("*.png"):
                    keep(picture)
            elif not agree(shown, fresh):
                stale += 1
                lines = shown.splitlines(keepends=True), fresh.splitlines(keepends=True)
                sys.stdout.writelines(difflib.unified_diff(*lines, page.name, "printed now"))
    if not checking:
        photograph_the_app()
    if stale:
        print("Run python docs/refresh.py, and read the prose beside what it changes.")
    return int(stale > 0)


if __name__ == "__main__":
    sys.exit(main())
