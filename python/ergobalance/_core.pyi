from collections.abc import Callable, Mapping, Sequence
from typing import Literal, Self, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = ["MAX_FACTORS", "MAX_TOTAL", "Outcome", "Problem", "__version__", "schedule_position"]

__version__: str
MAX_FACTORS: int
MAX_TOTAL: int

_Strategy: TypeAlias = Literal[
    "correction", "descent", "levelling", "repair", "annealing", "bounding", "proof"
]
# Iterations, seconds, threads. With 0 threads the caller does the work, and nothing is polled.
_Limits: TypeAlias = tuple[int | None, float | None, int]
# Called with the iterations done, the best peak sum and the lower bound.
_Report: TypeAlias = Callable[[int, int | None, int], object]
# The number of added factors; for one operator, for two and so on, each measure's name and columns;
# the task of each of their rows; the risk of category 1; each measure's limit.
_Measures: TypeAlias = tuple[
    int,
    Sequence[Sequence[tuple[str, Sequence[tuple[str, Sequence[float]]]]]],
    Sequence[int],
    float,
    Sequence[int | None],
]
# The operators; each task's allowance; the most time for one operator, for two and so on; whether
# the number of stations is fixed.
_Parallel: TypeAlias = tuple[int, Sequence[int], Sequence[int], bool]
# What each task needs, and where it is done today, as L, R, E (either) or B (both); the most
# operators.
_Sides: TypeAlias = tuple[str, str, int]

def schedule_position(
    times: Sequence[int], arcs: Sequence[tuple[int, int]], sides: str, cycle: int | None
) -> tuple[list[int], bool]: ...

@final
class Outcome:
    @property
    def station_of(self) -> list[int] | None: ...
    @property
    def lower_bound(self) -> int: ...
    @property
    def iterations(self) -> int: ...
    @property
    def failed_iterations(self) -> int: ...
    @property
    def stop_reason(self) -> Literal["iterations", "time_limit", "interrupted", "proved"]: ...
    @property
    def improvements(self) -> list[tuple[float, int, int | None, int]]: ...
    @property
    def kept(self) -> tuple[NDArray[np.float64], NDArray[np.float64]] | None: ...

@final
class Problem:
    def __new__(
        cls,
        values: NDArray[np.int64] | list[list[int]],
        arcs: NDArray[np.uintp] | list[tuple[int, int]],
        stations: int,
        limits: Sequence[int | None],
        homes: Sequence[tuple[int, int]],
        rules: Mapping[str, Sequence[Sequence[int]]],
        worst: bool = False,
        measures: _Measures | None = None,
        own_areas: Sequence[int] = ...,
        parallel: _Parallel | None = None,
        u_line: bool = False,
        sides: _Sides | None = None,
    ) -> Self: ...
    def peaks(self, station_of: Sequence[int]) -> list[int] | None: ...
    def peak_floors(self) -> list[int] | None: ...
    def windows(self, ceilings: Sequence[int]) -> tuple[list[int], list[int]] | None: ...
    def grasp(
        self,
        seed: int,
        admission: tuple[int, int],
        limits: _Limits,
        report: _Report,
        first_iteration: int,
        keep: bool,
    ) -> Outcome: ...
    def search(
        self,
        seed: int,
        admission: tuple[int, int],
        limits: _Limits,
        report: _Report,
        start: Sequence[int] | None = None,
        any_line: bool = False,
        without: _Strategy | None = None,
    ) -> Outcome: ...
    def fewest_stations(
        self, least: int, seed: int, limits: _Limits, report: _Report, start: Sequence[int] | None
    ) -> Outcome: ...
    def fewest_operators(
        self, start: Sequence[int], seed: int, limits: _Limits, report: _Report
    ) -> Outcome: ...
    def fewest_moves(
        self, start: Sequence[int], seed: int, limits: _Limits, report: _Report
    ) -> Outcome: ...
