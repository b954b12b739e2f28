"""The commands about task tables."""

from pathlib import Path

import click

import ergobalance
from ergobalance.cli import options, output
from ergobalance.cli.source import Source


@click.command()
@options.source
@options.option("--output FILE", "Save the problem as .json.", "saved", type=options.PATH)
@options.option("--save-mapping FILE", "Save the reading options as .toml.", type=options.PATH)
@options.as_json
def inspect(source: Source, saved: Path | None, save_mapping: Path | None, as_json: bool) -> None:
    """Show what is read from a file, and how."""
    inspection = source.read(save_mapping)
    if saved is not None:
        source.protect(saved)
        ergobalance.save_problem(inspection.problem, saved)
    if as_json:
        output.print_json(inspection.to_dict())
    else:
        from ergobalance.report.terminal.inspection import print_inspection

        print_inspection(inspection)
        if inspection.problem.people:
            from ergobalance.report.terminal.people_read import print_people

            print_people(inspection.problem)
    output.print_warnings(inspection.warnings)
    if save_mapping is not None:
        output.say(f"Wrote {save_mapping}. Give it to any command with --mapping.")


@click.command()
@click.argument("file", type=options.PATH)
def template(file: Path) -> None:
    """Write a starter table, as .xlsx or .csv."""
    ergobalance.write_template(file)
    output.say(f"Wrote {file}. Fill it in, then run ergobalance inspect on it.")
