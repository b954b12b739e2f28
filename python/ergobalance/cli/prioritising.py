"""The command that tells which tasks to redesign."""

from typing import Any

import click

import ergobalance
from ergobalance.cli import options, output
from ergobalance.cli.options import option
from ergobalance.cli.output import Outputs
from ergobalance.cli.source import Source
from ergobalance.model.priority_options import REDESIGNS, PriorityOptions


@click.command()
@option(
    REDESIGNS.usage or "",
    REDESIGNS.help,
    type=options.integer,
    default=REDESIGNS.default,
    show_default=True,
)
@options.flags(PriorityOptions)
@options.source
@options.outputs
def priorities(source: Source, outputs: Outputs, **given: Any) -> int:
    """Find the tasks whose redesign lowers the risk most.

    Without --time-limit or --iterations, it takes up to 10 seconds.
    """
    outputs.require_writable(source)
    problem = source.read().problem
    try:
        with output.progress_line(given["max_moves"]) as progress:
            answer = ergobalance.priorities(problem, progress=progress, **given)
    except ergobalance.Interrupted as interruption:
        output.present(interruption.result, outputs)
        return output.INTERRUPTED
    return output.present(answer, outputs)
