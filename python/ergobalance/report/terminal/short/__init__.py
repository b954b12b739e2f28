"""The terminal's short form: what a person decides from. It may sum harm up, but never hides it."""

from rich.console import Console

from ergobalance.model.result import LaunchPlan, Result
from ergobalance.model.sweep import Sweep
from ergobalance.report.subjects import is_rota, line_of
from ergobalance.report.terminal.console import print_blocks
from ergobalance.report.terminal.results import print_result


def print_answer(subject: Result | Sweep) -> None:
    """Prints a line, a launch order, a rota or a sweep in short. A failure is told in full."""
    console = Console()
    if isinstance(subject, Sweep):
        from ergobalance.report.terminal.short.sweep import sweep_blocks

        print_blocks(sweep_blocks(subject, console), console)
    elif isinstance(subject, LaunchPlan):
        from ergobalance.report.terminal.short.launch import launch_blocks

        print_blocks(launch_blocks(subject, console), console)
    elif is_rota(subject) and subject.people:
        from ergobalance.report.terminal.short.rota import rota_blocks

        print_blocks(rota_blocks(subject, console), console)
    elif subject.stations and not is_rota(subject):
        from ergobalance.report.terminal.short.line import line_blocks

        print_blocks(line_blocks(line_of(subject), console), console)
    else:
        print_result(subject)
