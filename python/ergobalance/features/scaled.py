"""The problem in whole numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from ergobalance.base.exact import ARITHMETIC, Scale, exact_product, show
from ergobalance.ergonomics.indices.base import Index
from ergobalance.features.groups import Groups
from ergobalance.model.problem import Problem

# Today's peak may be a third, which has been rounded down.
_ROUNDING = Decimal("1e-6")


@dataclass(frozen=True)
class ScaledProblem:
    """Times, areas and risks in whole steps. Its tasks are the problem's groups, from 0."""

    problem: Problem
    groups: Groups
    times: list[int]
    areas: list[int]
    risks: list[list[int]]
    """By added factor, then task."""
    indices: Sequence[Index]
    """The factors that come after those."""
    count: int
    """How many there are of what the problem's `count_noun` names."""
    cycle_time: int | None
    area_limit: int | None
    risk_limits: list[int | None]
    """By factor."""
    scales: dict[str, Scale]
    """The steps of `time`, `area` and `risk`."""

    @property
    def stations(self) -> int:
        """The number of stations or, where the search chooses it, the most that a line can have."""
        return self.problem.stations or min(self.count, len(self.times))

    @property
    def is_capped(self) -> bool:
        """Whether the risk of any factor has a limit."""
        return any(limit is not None for limit in self.risk_limits)

    @cached_property
    def allowances(self) -> list[int]:
        """For each task, the most operators that it lets a station have."""
        return [min(most, self.count) for most in self.groups.highest(self.problem.allowances)]

    @cached_property
    def most_in_station(self) -> int:
        """The most operators that can take turns in one station."""
        return max(self.allowances) if self.problem.parallel else 1

    def time_limit(self, operators: int) -> int | None:
        """Returns the most time in a station that has so many operators."""
        if self.cycle_time is None:
            return None
        time = exact_product(self.problem.cycle_time or 0, operators)
        return self.scales["time"].count_limit(time)


class Load(NamedTuple):
    """A quantity of which a station can hold only so much."""

    steps: Sequence[int]
    """How much each group has."""
    scale: Scale
    limit: Decimal
    limit_name: str
    most_sharing: int
    """The most operators who can share one station's load."""
    holders: int
    """How many times the limit the whole line can hold."""
    holder_noun: str

    def room_for(self, operators: int) -> int:
        """Returns the steps that so many operators can hold."""
        if self.most_sharing == 1:
            return operators * (self.scale.count_limit(self.limit) or 0)
        room = ARITHMETIC.divide(ARITHMETIC.multiply(self.limit, operators), self.scale.step)
        return int(room + _ROUNDING)

    def amount(self, steps: int) -> str:
        """Returns so many steps in the user's unit."""
        return show(ARITHMETIC.multiply(self.scale.step, steps))

    @property
    def least_limit(self) -> str:
        """The lowest limit that arithmetic allows."""
        by_task = divide_up(max(self.steps), self.most_sharing)
        return self.amount(max(by_task, divide_up(sum(self.steps), self.holders)))


def divide_up(amount: int, size: int) -> int:
    """Returns the quotient, rounded up."""
    return -(-amount // size)
