"""A mixed-model line: the products that are built, their windows, and the overload of an order."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from ergobalance._core import MAX_PRODUCTS, MAX_TOTAL, MAX_UNITS
from ergobalance.base.errors import listing, quoted
from ergobalance.base.exact import ARITHMETIC, Scale, show
from ergobalance.model.station_setup import StationSetup
from ergobalance.model.task_list import TaskList


@dataclass(frozen=True, eq=False)
class Mix:
    """What `Problem.mix` gives. On a single-model line it has no products."""

    tasks: TaskList
    demand: Mapping[str, float]
    cycle_time: float | None
    window: float | None
    station_table: Sequence[StationSetup]

    @cached_property
    def products(self) -> tuple[str, ...]:
        """The products that are built, which are all but those with a demand of 0."""
        return tuple(name for name in self.tasks[0].product_times if self.demand.get(name) != 0)

    @property
    def has_whole_demand(self) -> bool:
        """Whether the demand names every product, and some are built."""
        return bool(self.products) and self.demand.keys() >= self.tasks[0].product_times.keys()

    @cached_property
    def shares(self) -> dict[str, float]:
        """Each built product's share of the units. Without a whole demand they count equally."""
        names = self.products or tuple(self.tasks[0].product_times)
        units = [self.demand[name] if self.has_whole_demand else 1 for name in names]
        all_units = sum(units)
        return {name: each / all_units for name, each in zip(names, units, strict=True)}

    @property
    def times(self) -> dict[str, list[Decimal]]:
        """Each task's time, for each product that is built."""
        return {name: self.tasks.product_times[name] for name in self.products}

    @property
    def units(self) -> list[int]:
        """The units of each product. They mean something only where there are no `day_faults`."""
        return [int(self.demand.get(name, 0)) for name in self.products]

    @cached_property
    def own_windows(self) -> dict[int, float]:
        """The windows that the station table gives, by the stations' numbers."""
        numbered = enumerate(self.station_table, start=1)
        return {number: setup.window for number, setup in numbered if setup.window}

    @property
    def has_windows(self) -> bool:
        """Whether any station has a window."""
        return bool(self.window or self.own_windows)

    def window_of(self, station: int) -> float | None:
        """Returns the window of the station with this number, if it has one."""
        return self.own_windows.get(station, self.window)

    def widened(self, least: float) -> dict[str, Any]:
        """Returns the fields of `Problem` under which no window is shorter than `least`."""
        table = [
            replace(setup, window=max(setup.window, least)) if setup.window else setup
            for setup in self.station_table
        ]
        return {"window": self.window and max(self.window, least), "station_table": table}

    def numbered(self, order: Sequence[str]) -> list[int]:
        """Returns an order for the core, with each product's position in place of its name."""
        positions = {name: position for position, name in enumerate(self.products)}
        return list(map(positions.__getitem__, order))

    def count_faults(self) -> Iterator[str]:
        """Yields an error if there are more products than the core takes."""
        if len(self.products) > MAX_PRODUCTS:
            yield (
                f"A line with a window can have {MAX_PRODUCTS:,} products, not "
                f"{len(self.products):,}. Join those that are alike into families."
            )

    def day_faults(self, subject: str, stations: int) -> Iterator[str]:
        """Yields what keeps a day on so many stations from being put in order.

        `subject` is the command or the flag that needs an order.
        """
        if not self.products:
            yield (
                f"{subject} needs a mixed-model line. Give each product's times in a column of its "
                "own, such as time_A and time_B."
            )
            return
        if self.cycle_time is None:
            yield f"{subject} needs the cycle time: give it with --cycle."
        if not (self.window or all(map(self.window_of, range(1, stations + 1)))):
            yield f"{subject} needs every station's window: give it as in --window 120%."
        yield from self.count_faults()
        if self.demand.keys() != self.tasks[0].product_times.keys():
            example = ",".join(f"{name}=10" for name in self.products[:3])
            yield f"{subject} needs the day's units of each product, as in --demand {example}."
        elif parts := [f"{name} {show(units)}" for name, units in self.demand.items() if units % 1]:
            yield (
                f"{subject} needs the demand in whole units, and not {listing(parts)}. Give "
                "--demand as the units of one day."
            )
        elif sum(self.units) > MAX_UNITS:
            yield (
                f"{subject} takes up to {MAX_UNITS:,} units, not {sum(self.units):,}. Give the "
                "demand of one day or one shift."
            )

    def can_be_ordered(self, stations: int) -> bool:
        """Tells whether a line of so many stations can be given a launch order."""
        return self.has_windows and not any(self.day_faults("", stations))

    def order_faults(self, order: Sequence[str]) -> Iterator[str]:
        """Yields an error unless the order holds each product as often as the demand says."""
        counts, names = Counter(order), list(self.tasks[0].product_times)
        if unknown := [repr(name) for name in counts if name not in names]:
            yield f"The order names {listing(unknown)}, but the products are {listing(names, 30)}."
        elif differing := [name for name in names if counts[name] != self.demand.get(name)]:
            numbers = [
                f"{counts[name]} of {name}, not {show(self.demand.get(name, 0))}"
                for name in differing
            ]
            as_ordered = ",".join(f"{name}={counts[name]}" for name in names)
            fault = f"The order does not match the demand: it has {'; '.join(numbers[:12])}."
            if not self.demand:
                fault = "The order needs a demand to match."
            yield f"{fault} Correct the order, or give --demand {quoted(as_ordered)}"

    def steps(self, limits: Iterable[float]) -> "Steps":
        """Returns the steps in which the products' times, and these `limits`, are counted."""
        key = self.products, tuple(limits)
        return self.tasks.remembered(
            "steps of products", key, lambda: Steps(self.tasks.product_scale(*key))
        )

    def day_steps(self, *others: float) -> "Steps":
        """Returns the steps that also count the cycle, the windows and any `others`."""
        windows = filter(None, [self.window, *self.own_windows.values()])
        return self.steps([self.cycle_time or 0, *windows, *others])


class Steps(NamedTuple):
    """Counts times for the core.

    Any rounding makes work shorter and limits longer, so that bounds and proofs stay true.
    """

    scale: Scale

    def of_times(self, times: Sequence[Decimal]) -> list[int]:
        """Returns the steps of some work."""
        return self.scale.counts(times)

    def of_limit(self, limit: float | None) -> int:
        """Returns the steps of a cycle, a window or an overload. `None` is no limit."""
        steps = self.scale.count_limit(limit)
        if steps is None:
            return MAX_TOTAL
        return min(steps + 1, MAX_TOTAL) if self.scale.error and limit else steps

    def tolerance(self, tasks: int, units: int = 1) -> Decimal:
        """Returns the most that rounding can hide in a station of so many tasks."""
        return ARITHMETIC.multiply(self.scale.error, (tasks + 3) * units)


def day_overload(
    times: Mapping[str, Decimal], order: Sequence[str], cycle: Decimal, window: Decimal
) -> Decimal:
    """Returns the work that a station's operator cannot finish in a day of these units."""
    if max(times.values()) <= cycle:
        return Decimal(0)
    # Whole numbers are as exact as decimals, and several times as fast.
    places = max(0, *(-int(each.as_tuple().exponent) for each in (*times.values(), cycle, window)))
    whole = {name: int(ARITHMETIC.scaleb(time, places)) for name, time in times.items()}
    whole_cycle, whole_window = (int(ARITHMETIC.scaleb(each, places)) for each in (cycle, window))
    start = overload = 0
    for time in map(whole.__getitem__, order):
        end = start + time
        if end > whole_window:
            overload += end - whole_window
            end = whole_window
        start = end - whole_cycle if end > whole_cycle else 0
    return ARITHMETIC.scaleb(overload, -places)
