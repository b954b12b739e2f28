"""The compare command."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

import ergobalance
from ergobalance import InputError, Problem
from ergobalance.base.finding import Finding
from ergobalance.cli import options, output
from ergobalance.cli.output import Outputs
from ergobalance.cli.source import Source
from ergobalance.model.options import CheckOptions


@click.command()
@options.flags(CheckOptions)
@options.source_with(click.argument("file", metavar="A", type=options.PATH))
@click.argument("second", metavar="B", type=options.PATH)
@options.line_outputs
def compare(source: Source, second: Path, outputs: Outputs, **given: Any) -> int:
    """Compare two saved lines: A is before, and B is after."""
    # As options of the comparison, the limits leave a table known as one that has none.
    sources = [replace(source.without_limits(), file=file) for file in (source.file, second)]
    for one_source in sources:
        outputs.require_writable(one_source)
    before, after = _both(_with_own_people(sources))
    return output.present(ergobalance.compare(before, after, **source.limits, **given), outputs)


def _with_own_people(sources: list[Source]) -> list[Source]:
    """Returns the sources with `--people` only for a line that has none, if there is one.

    The people table tells today's stations, and a saved line has put its people elsewhere.
    """
    if not (sources[0].people or sources[0].person_times):
        return sources
    bare = [replace(source, people=None, person_times=None) for source in sources]
    own = list(map(_has_people, bare))
    if all(own):
        return sources
    return [bare[line] if own[line] else source for line, source in enumerate(sources)]


def _has_people(source: Source) -> bool:
    try:
        return bool(source.without_hints().read().problem.people)
    except InputError:
        return False


def _both(sources: list[Source]) -> tuple[Problem, Problem]:
    """Returns both problems. One that the reading options do not fit is read without them.

    `--column` and the like are often for the plant's own table, and not for the saved one.
    """
    problems, errors = [], list[InputError]()
    for source in sources:
        try:
            problems.append(source.read().problem)
        except InputError as error:
            errors.append(InputError(*(f"In {source.file}: {fault}" for fault in error.faults)))
            try:
                problem = source.without_hints().read().problem
            except InputError:
                raise errors[-1] from None
            note = Finding(
                "read_without_options",
                "{file} was read without the options, which do not fit it: {error}",
                file=source.file,
                error=str(error),
            )
            problems.append(replace(problem, warnings=(*problem.warnings, note)))
    if len(errors) == len(sources):
        raise errors[0]
    return problems[0], problems[1]
