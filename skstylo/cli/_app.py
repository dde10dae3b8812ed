"""Assemble the commands, and turn a user's mistake into a message and exit status 2."""

import dataclasses
import functools
import gc
import importlib
import inspect
import os
import shlex
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer

from skstylo._version import __version__
from skstylo.cli._help import Command, Group
from skstylo.cli._loading import load_scikit_learn
from skstylo.cli._terminal import say, talking

COMMANDS = (
    "demo",
    "app",
    "identify",
    "attribute",
    "verify",
    "roll",
    "explain",
    "context",
    "zeta",
    "cluster",
    "consensus",
    "network",
    "evaluate",
    "count",
    "distances",
    "report",
)
# The options that name a file to save.
_SAVED = ("output", "plot", "newick", "save_wordlist", "save_model")


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        # A redirected stream on Windows defaults to a code page that cannot hold most scripts.
        if hasattr(stream, "reconfigure") and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # The libraries make very many long-lived objects, which the collector would keep walking: while
    # they load, and again at exit.
    gc.set_threshold(200_000)
    try:
        make_app()(prog_name="skstylo")
    finally:
        gc.freeze()


def make_app() -> typer.Typer:
    """The application, with every command."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        cls=Group,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_top_level)
    for name in COMMANDS:
        module = importlib.import_module(f"skstylo.cli.commands.{name}")
        app.command(name, cls=Command)(_command(getattr(module, name)))
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"skstylo {__version__}")
        raise typer.Exit


def _top_level(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Who wrote a text, what groups with what, and which words make the difference.

    A corpus is a folder of texts named like Author_Title.txt, or a table of counts or frequencies.
    Start with `skstylo demo`.
    """


def _check_files(options: dict[str, Any]) -> None:
    """Refuse, before the work starts, files that could not be saved."""
    from skstylo.io import check_writable

    path = options.get("output")
    if "plot" in options and path and path.suffix.lower() in (".png", ".svg", ".pdf"):
        raise ValueError(f"--output does not save pictures. Use --plot {shlex.quote(str(path))} instead.")
    paths = [options[name] for name in _SAVED if options.get(name) is not None]
    if len({path.expanduser().resolve() for path in paths}) < len(paths):
        raise ValueError("Two results would be saved under one name. Give each its own file.")
    for path in paths:
        check_writable(path, force=options["force"])


def _command(function: Callable[..., None]) -> Callable[..., None]:
    """Give typer each field of a dataclass parameter as an option, so that each is written once."""
    parameters = inspect.signature(function).parameters.values()
    groups: dict[str, Any] = {
        p.name: p.annotation for p in parameters if dataclasses.is_dataclass(p.annotation)
    }
    flat = [
        option.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for p in parameters
        for option in (inspect.signature(p.annotation).parameters.values() if p.name in groups else [p])
    ]

    @functools.wraps(function)
    def run(**options: Any) -> None:
        try:
            _check_files(options)
            load_scikit_learn()
            with talking():
                for name, group in groups.items():
                    fields = {field.name: options.pop(field.name) for field in dataclasses.fields(group)}
                    options[name] = group(**fields)
                function(**options)
                sys.stdout.flush()
        except BrokenPipeError:  # The reader, such as `head`, has all that it wants.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        except (ValueError, OSError, MemoryError, ImportError) as error:
            say(f"Error: {error or 'out of memory'}", style="red")
            raise typer.Exit(2) from error

    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {option.name: option.annotation for option in flat}
    return run
