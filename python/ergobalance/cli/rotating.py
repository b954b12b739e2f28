"""The command that gives a rota."""

from typing import Any

import click

import ergobalance
from ergobalance.cli import options, output
from ergobalance.cli.options import option
from ergobalance.cli.output import Outputs
from ergobalance.cli.source import Source
from ergobalance.model.rota_options import MAX_STATIONS, PERIODS, RotateOptions


@click.command()
@option(PERIODS.usage or "", PERIODS.help)
@option(MAX_STATIONS.usage or "", MAX_STATIONS.help, type=options.integer)
@options.flags(RotateOptions)
@options.source
@options.rota_outputs
def rotate(source: Source, outputs: Outputs, **given: Any) -> int:
    """Find the rota that lowers the worst person's day."""
    outputs.require_writable(source)
    problem = source.read().problem
    try:
        with output.progress_line(None, "rota") as progress:
            plan = ergobalance.rotate(problem, progress=progress, **given)
    except ergobalance.Interrupted as interruption:
        output.present(interruption.result, outputs)
        return output.INTERRUPTED
    return output.present(plan, outputs)
