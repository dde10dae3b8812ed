"""The pages of ``--help``, with the options in sections and a line on each argument."""

import inspect
from operator import itemgetter
from typing import Any

import click

from skstylo.cli._options import Usage


class Command(click.Command):
    """A command with our page of help."""

    def __init__(self, usages: dict[str, Usage], *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._usages = usages

    def collect_usage_pieces(self: Any, ctx: Any) -> list[str]:
        arguments = [param.metavar for param in self.params if param.param_type_name == "argument"]
        return [*(["COMMAND"] if isinstance(self, Group) else arguments), "[OPTIONS]"]

    def format_help(self: Any, ctx: Any, formatter: Any) -> None:
        from rich.console import Console
        from rich.padding import Padding
        from rich.table import Table
        from rich.text import Text

        sections: dict[str, list[tuple[str, str]]] = {"Commands": [], "Arguments": [], "Options": []}
        for name, command in getattr(self, "commands", {}).items():
            sections["Commands"].append((name, _paragraphs(command.help)[0]))
        for param in self.get_params(ctx):
            if param.param_type_name == "argument":
                sections["Arguments"].append((param.metavar.strip("[]"), self._usages[param.name].help))
                continue
            typed = ", ".join(sorted(param.opts, key=lambda flag: flag[1] == "-") + param.secondary_opts)
            typed += "" if param.is_flag else f" {param.metavar}"
            default = "" if param.is_flag or param.default is None else f" Default: {param.default}."
            panel = self._usages[param.name].panel if param.name in self._usages else "Options"
            sections.setdefault(panel, []).append((typed, param.help + default))
        console = Console(highlight=False, markup=False)
        console.width = min(console.width, 110)
        console.print(f"Usage: {ctx.command_path} {' '.join(self.collect_usage_pieces(ctx))}\n", style="bold")
        console.print("\n\n".join(_paragraphs(self.help)))
        width = max(len(typed) for rows in sections.values() for typed, _ in rows)
        for heading, rows in filter(itemgetter(1), sections.items()):
            table = Table.grid(padding=(0, 2))
            table.add_column(style="cyan", min_width=width, no_wrap=True)
            table.add_column(overflow="fold")
            for row in rows:
                table.add_row(*map(Text, row))
            console.print(f"\n{heading}", style="bold")
            console.print(Padding(table, (0, 0, 0, 2), expand=False))


class Group(Command, click.Group):
    """The list of commands."""


def _paragraphs(text: str) -> list[str]:
    return [" ".join(paragraph.split()) for paragraph in inspect.cleandoc(text).split("\n\n")]
