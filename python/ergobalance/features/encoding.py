"""A rule in whole numbers, for the solvers. Groups of tasks and stations count from 0."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ergobalance.base import rust
from ergobalance.base.read_only import EMPTY

Rows = Sequence[Sequence[int]]


class Constraint(NamedTuple):
    """For the MILP: how many of these pairs of a group and a station a line may have."""

    pairs: Iterable[Sequence[int]]
    least: float = float("-inf")
    most: float = float("inf")


class Choice(NamedTuple):
    """For the MILP: from how many of these sets of such pairs a line may have any."""

    sets: Sequence[Iterable[Sequence[int]]]
    most: int


class LimitedLoad(NamedTuple):
    """For the MILP: a value of each group, of which a station may hold only so much."""

    values: list[int]
    limit: int
    own_limits: Sequence[int] = ()
    """Those of the first stations, in place of `limit`."""


class Encoding(NamedTuple):
    """What one feature asks of the solvers."""

    names: Sequence[str]
    """Its columns or flags, for a method that has to refuse it."""
    rows: Mapping[str, Rows] = EMPTY
    """For the core, under the names of its rules. Each rule's module says what the rows hold."""
    constraints: Callable[[int], Iterable[Constraint | Choice]] | None = None
    """Gives the same for a MILP of so many stations. Rows with neither this nor `loads`
    cannot be held there."""
    loads: Sequence[LimitedLoad] = ()
    own_areas: Sequence[int | None] = ()
    """The most area of each station."""
    risk_limits: Sequence[int | None] = ()
    """The most risk of each factor in a station."""
    people: rust.People | None = None
    """Those who may work, where the operators differ."""
