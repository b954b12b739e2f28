"""What commands print, where, and with which exit status."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager

from rich.console import Console

from ergobalance import InputError, Progress, Result
from ergobalance.report.terminal import print_result
from ergobalance.report.text import figure, literal

BAD_INPUT = 2
NO_LINE = 3
INTERRUPTED = 130


def print_error(error: InputError) -> None:
    Console(stderr=True).print(literal(f"Error: {error}", "red"), soft_wrap=True)


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        Console(stderr=True).print(literal(f"Warning: {warning}", "yellow"), soft_wrap=True)


def print_json(fields: Mapping[str, object]) -> None:
    print(json.dumps(fields, allow_nan=False))


def present(result: Result, as_json: bool) -> int:
    """Print a result and return its exit status."""
    print_warnings(result.warnings)
    if as_json:
        print_json(result.to_dict())
        print_warnings(
            [
                *filter(None, [result.reason]),
                *(each.text for each in result.remedies),
                *result.broken_rules,
            ]
        )
    else:
        print_result(result, Console())
    if result.stop_reason == "interrupted":
        return INTERRUPTED
    return 0 if result.valid else NO_LINE


@contextmanager
def progress_line() -> Iterator[Callable[[Progress], None] | None]:
    """A callback that keeps one line of a terminal up to date; `None` if there is no terminal."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield None
        return
    from rich.live import Live

    def show(state: Progress) -> None:
        best = "no line yet" if state.objective is None else f"best {figure(state.objective)}"
        text = (
            f"{state.seconds:.1f} s, {state.iterations:,} iterations, {best}, "
            f"bound {figure(state.lower_bound)}"
        )
        live.update(literal(text), refresh=True)

    with Live(console=console, transient=True, auto_refresh=False) as live:
        yield show
