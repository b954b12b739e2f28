"""What `--close`, `--stations` and the number of people ask for, between them."""

from collections.abc import Sequence
from dataclasses import replace

from ergobalance.base.errors import InputError, listing
from ergobalance.base.text import counted
from ergobalance.features import Layout, layout_of
from ergobalance.model.options import ANY_STATION, Options, stations_to_close
from ergobalance.model.person import did_you_mean
from ergobalance.model.problem import Problem
from ergobalance.questions.closing.closures import Closures


def closures_for(problem: Problem, options: Options) -> Closures | None:
    """Returns the ways in which stations may close, unless none has to. The limits are applied."""
    size, names = Layout(problem).count_of_todays_plant(), stations_to_close(options)
    if names and not size:
        raise InputError(
            "--close closes a station of today's line, so it needs a station column. For a new "
            "line, give the number of stations with --stations."
        )
    named = _numbers(problem, size, [name for name in names if not _is_any(name)])
    closing = len(named) + sum(map(_is_any, names))
    if names and closing >= size:
        raise InputError(
            f"--close is given for {counted(closing, 'station')}, but today's line has {size}. At "
            "least one must stay open."
        )
    people = len(problem.present) or size
    stations, operators = _counts_given(problem, options, size)
    if names and stations and stations > size - closing:
        raise InputError(
            f"--close leaves {size - closing} of today's {size} stations, and not {stations}. "
            "--stations counts those that stay open: leave it out, or give a lower number."
        )
    stations = stations or min(size - closing, people)
    if not names and not stations <= people < size:
        return None
    certain, picks = named, size - len(named) - stations
    candidates = [number for number in range(1, size + 1) if number not in named]
    if problem.keep_people:  # Nobody loses their station while another has nobody.
        residents = {person.station for person in problem.present}
        vacant = [number for number in candidates if number not in residents]
        if len(vacant) >= picks:
            candidates = vacant
        else:
            certain, picks = [*named, *vacant], picks - len(vacant)
            candidates = [number for number in candidates if number in residents]
    whole = replace(problem, stations=None)
    return Closures(whole, options, size, tuple(certain), candidates, picks, operators)


def _is_any(name: str) -> bool:
    return name.strip().casefold() == ANY_STATION


def _counts_given(problem: Problem, options: Options, size: int) -> tuple[int | None, int | None]:
    """Returns any numbers of stations and of sharing operators that the new line is to have.

    A saved line brings today's own numbers, and those ask for nothing.
    """
    layout = layout_of(problem)
    is_given = options["stations"] or (options["operators"] and not layout.caps_operators)
    if layout.shares_stations:
        return (problem.stations, problem.operators) if is_given else (None, None)
    return (problem.stations if is_given or (problem.stations or size) < size else None), None


def _numbers(problem: Problem, size: int, names: Sequence[str]) -> list[int]:
    if not names:
        return []
    from ergobalance.formats.table.stations import station_key

    known = {problem.station_name(number): number for number in range(1, size + 1)}
    by_key = {station_key(name): number for name, number in known.items()}
    numbers = set()
    for name in names:
        # A key has no sign, so -2 would be taken for 2.
        is_negative = name.lstrip().startswith("-")
        if not (number := known.get(name) or (not is_negative and by_key.get(station_key(name)))):
            raise InputError(
                f"--close names {name!r}, which is no station of today's line."
                f"{did_you_mean(name, known)} They are {listing(list(known), 30)}. Give one name "
                f"or {ANY_STATION}, and repeat the flag for more."
            )
        numbers.add(number)
    return sorted(numbers)
