"""The command that opens the editor."""

from pathlib import Path
from typing import Any

import click

import ergobalance
from ergobalance import InputError
from ergobalance.cli import options, output, solving
from ergobalance.cli.options import option
from ergobalance.cli.output import Outputs
from ergobalance.cli.source import Source
from ergobalance.model.options import SolveOptions


@click.command()
@option("--port N", "The port on this computer: by default, a free one.", type=int, default=0)
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@options.flags(SolveOptions)
@options.optional_source
@solving.model_file
@options.line_outputs
def edit(source: Source, export_model: Path | None, outputs: Outputs, **given: Any) -> None:
    """Move tasks in the browser, see the risk, and optimise the rest.

    It takes the flags of solve. Save writes the --output files, or else downloads a workbook.
    """
    outputs.require_writable(source)
    if export_model is not None:
        if source.file is None:
            raise InputError("--export-model needs a FILE.")
        solving.write_model(source, source.read().problem, export_model, given)
    if outputs.catalogue:
        ergobalance.save_catalogue(outputs.catalogue, language=outputs.language or "en")
    line = ergobalance.edit(
        source.file,
        reading=source.options,
        output=outputs.paths,
        station_sheets=outputs.station_sheets,
        language=outputs.language or "en",
        save_order=outputs.order_file,
        **source.limits,
        **given,
    )
    if line and outputs.as_json:
        output.print_json(line.to_dict())
    elif line and outputs.details:
        from ergobalance.report.terminal.results import print_result

        print_result(line)
