"""The `ergobalance` command: parse, call the library, print."""

import io
import sys
from typing import Annotated

import typer

from ergobalance import InputError, __version__
from ergobalance.cli import output, solving, tables
from ergobalance.cli.groups import expanded

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in solving.solve, solving.check, solving.size, tables.inspect, tables.template:
    app.command()(expanded(command))


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"ergobalance {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Balance an assembly line so that its worst ergonomic risk is as low as possible."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A legacy code page must not turn a task's name into a crash.
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="ergobalance")
    except InputError as error:
        output.print_error(error)
        sys.exit(output.BAD_INPUT)
