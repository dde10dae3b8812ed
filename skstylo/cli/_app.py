"""Assemble the commands, and turn a user's mistake into a message and exit status 2."""

import dataclasses
import gc
import importlib
import inspect
import os
import shlex
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args, get_origin

import click

from skstylo._shared.checks import check_choice
from skstylo._version import __version__
from skstylo.cli._help import Command, Group
from skstylo.cli._loading import load_scikit_learn
from skstylo.cli._options import Usage
from skstylo.cli._terminal import say, talking

_ABOUT = """Who wrote a text, what groups with what, and which words make the difference.

A corpus is a folder of texts named like Author_Title.txt, or a table of counts or frequencies.
Start with `skstylo demo`.
"""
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
    gc.set_threshold(1_000_000)
    # Until it has freed a larger one, glibc hands each freed block back, and pays for its pages again.
    bytes(30 * 2**20)
    try:
        make_app()(prog_name="skstylo")
    finally:
        gc.freeze()


def make_app() -> click.Group:
    """The application, with every command."""
    app = Group({}, help=_ABOUT, context_settings={"help_option_names": ["-h", "--help"]})
    for name in COMMANDS:
        app.add_command(_command(getattr(importlib.import_module(f"skstylo.cli.commands.{name}"), name)))
    return click.version_option(__version__, message="skstylo %(version)s", help="Show the version.")(app)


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


def _command(function: Callable[..., None]) -> Command:
    """Make each field of a dataclass parameter an option, so that each is written once."""
    own = inspect.signature(function).parameters.values()
    groups: dict[str, Any] = {p.name: p.annotation for p in own if dataclasses.is_dataclass(p.annotation)}
    flat = [
        each
        for p in own
        for each in (inspect.signature(p.annotation).parameters.values() if p.name in groups else [p])
    ]
    usages: dict[str, Usage] = {p.name: p.annotation.__metadata__[0] for p in flat}

    def run(**given: Any) -> None:
        options = {name: (list(v) or None) if isinstance(v, tuple) else v for name, v in given.items()}
        try:
            for name, usage in usages.items():
                if usage.choices and options[name] is not None:
                    check_choice(options[name], usage.flags[0], usage.choices)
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
        except KeyboardInterrupt:
            raise click.exceptions.Exit(130) from None
        except (ValueError, OSError, MemoryError, ImportError) as error:
            say(f"Error: {error or 'out of memory'}", style="red")
            raise click.exceptions.Exit(2) from error

    params = list(map(_parameter, flat))
    return Command(usages, function.__name__, callback=run, params=params, help=function.__doc__)


def _parameter(parameter: inspect.Parameter) -> click.Parameter:
    """An argument or an option, from its type (``X``, ``list[X]``, or either ``| None``) and its usage."""
    kind, usage = get_args(parameter.annotation)
    kind = kind if get_origin(kind) in (None, list) else get_args(kind)[0]
    if several := get_origin(kind) is list:
        (kind,) = get_args(kind)
    given: dict[str, Any] = {"type": kind if kind in (Path, int, float, bool) else str}
    if usage.min is not None:
        given["type"] = click.IntRange(usage.min, usage.max)
        given["type"].name = "integer"
    if not usage.flags:
        required, nargs = parameter.default is parameter.empty, -1 if several else 1
        return click.Argument([parameter.name], required, metavar=usage.typed, nargs=nargs, **given)
    given |= {"is_flag": True} if kind is bool else {"metavar": usage.typed.split()[1], "multiple": several}
    return click.Option([*usage.flags, parameter.name], default=parameter.default, help=usage.help, **given)
