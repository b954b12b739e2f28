"""The commands about task tables."""

from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console

import ergobalance
from ergobalance.cli import output
from ergobalance.cli.options import Json, Source, option
from ergobalance.report.inspection import print_inspection
from ergobalance.report.text import literal


def inspect(
    source: Source,
    saved: Annotated[Path | None, option("--output", "FILE", "Save the problem as .json.")] = None,
    as_json: Json = False,
) -> None:
    """Show what is read from a file, and how."""
    inspection = source.read()
    if saved is not None:
        source.protect(saved)
        ergobalance.save_problem(inspection.problem, saved)
    if as_json:
        output.print_json(inspection.to_dict())
    else:
        print_inspection(inspection, Console())
    output.print_warnings(inspection.problem.warnings)


def template(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A new .xlsx or .csv file.")],
) -> None:
    """Write a starter table, with its columns explained."""
    ergobalance.write_template(file)
    Console().print(literal(f"Wrote {file}. Fill it in, then run ergobalance inspect on it."))
