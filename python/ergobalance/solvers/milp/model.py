"""Equations 1–9 as sparse arrays."""

from collections import Counter
from collections.abc import Iterable, Sequence

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ergobalance.base import rust
from ergobalance.base.errors import InputError
from ergobalance.features.encoding import Choice
from ergobalance.solvers.instance import Instance, station_loads

Indices = NDArray[np.int64]

_MOST_NONZEROS = 20_000_000
_BASE = 1000


class Model:
    """A binary column for each task and each station of its window, then one for each peak.

    The windows stand in for equation 7. Under the worst peak, all factors share one column.
    """

    def __init__(
        self, problem: Instance, windows: rust.Windows | None, floors: Sequence[int]
    ) -> None:
        self.problem, self.floors = problem, [max(floors)] if problem.worst else floors
        tasks = len(problem.times)
        self.earliest = np.array(windows.earliest if windows else [0] * tasks, dtype=np.int64)
        last = windows.latest if windows else [problem.stations - 1] * tasks
        self.latest = np.array(last, dtype=np.int64)
        self.widths = self.latest - self.earliest + 1
        self.first_column = np.cumsum(self.widths) - self.widths
        self.binaries = int(self.widths.sum())
        self.column_count = self.binaries + len(self.floors)
        arcs = np.array(problem.groups.arcs, dtype=np.int64).reshape(-1, 2)
        # Where the windows keep two tasks in order, no row is needed.
        self.arcs = arcs[self.latest[arcs[:, 0]] > self.earliest[arcs[:, 1]]]
        nonzeros = self.binaries * (4 + len(problem.risks)) + self.widths[self.arcs].sum()
        if nonzeros > _MOST_NONZEROS:
            raise InputError(
                f"The MILP would have {nonzeros:,} coefficients, over the limit of "
                f"{_MOST_NONZEROS:,}. Use --method auto for a line of this size."
            )
        self.choices: list[list[int]] = []
        """For each of the last columns, which tell whether a set is chosen: the set's columns."""
        self.task, self.station = self._columns_of(np.arange(len(problem.times)))

    def load(self, unit: float = 1, cost: float = 1) -> highspy.Highs:
        """Returns HiGHS with the model. A peak is in units of `unit` steps, which cost `cost`."""
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        problem = self.problem
        lower = np.concatenate([np.zeros(self.binaries), np.divide(self.floors, unit)])
        upper = np.concatenate([np.ones(self.binaries), np.full(len(self.floors), np.inf)])
        require(highs.addVars(self.column_count, lower, upper))
        _make_whole(highs, np.arange(self.column_count if unit == 1 else self.binaries))  # (9)
        for column in range(self.binaries, self.column_count):
            require(highs.changeColCost(column, cost))  # (1)

        binary = np.arange(self.binaries)
        _add_rows(highs, self.task, binary, 1, lower=1, upper=1)  # (2)
        for values, limits in limited_values(problem):  # (3), (4), and any cap on risk
            self._add_limit(highs, values, np.array(limits))
        stations = np.arange(problem.stations)
        for factor, risks in enumerate(problem.risks):  # (5)
            peak = self.binaries + (0 if problem.worst else factor)
            _add_rows(
                highs,
                np.concatenate([self.station, stations]),
                np.concatenate([binary, np.full_like(stations, peak)]),
                np.concatenate([np.take(risks, self.task) / unit, np.full_like(stations, -1)]),
                upper=0,
            )
        self._add_precedence(highs)  # (6)
        _add_rows(highs, self.station, binary, 1, lower=1, count=problem.stations)  # (8)
        self._add_rules(highs)
        return highs

    def encode(self, station_of: Sequence[int]) -> NDArray[np.float64]:
        """Returns a value for every column. Given only some, HiGHS starts a solve of its own."""
        stations = self.problem.stations
        loads = (station_loads(risks, station_of, stations) for risks in self.problem.risks)
        chosen = np.take(station_of, self.task) == self.station
        peaks = list(map(max, loads))
        return np.concatenate(
            [
                chosen,
                [max(peaks)] if self.problem.worst else peaks,
                [chosen[each].any() for each in self.choices],
            ],
            dtype=np.float64,
        )

    def decode(self, columns: ArrayLike) -> list[int]:
        """Returns each task's station in a solution."""
        chosen = np.asarray(columns)[: self.binaries] > 0.5
        station_of = np.zeros_like(self.earliest)
        station_of[self.task[chosen]] = self.station[chosen]
        return [int(station) for station in station_of]

    def _add_limit(self, highs: highspy.Highs, values: Sequence[int], limit: Indices) -> None:
        """Large values are added as on paper: a row for each group of digits, with a carry.

        In one row, a solver's tolerance would let a station pass the limit.
        """
        rest, stations = np.take(values, self.task), np.arange(self.problem.stations)
        terms: list[tuple[Indices, Indices, Indices]] = []
        while True:
            is_last = rest.max() < _BASE
            rest, digits = np.divmod(rest, _BASE)
            limit, room = (limit, limit) if is_last else np.divmod(limit, _BASE)
            terms.append((self.station, np.arange(self.binaries), digits))
            if not is_last:
                carries = highs.getNumCol() + stations
                most = np.full(len(stations), float(len(values)))
                require(highs.addVars(len(stations), np.zeros(len(stations)), most))
                _make_whole(highs, carries)
                terms.append((stations, carries, np.full_like(stations, -_BASE)))
            _add_rows(
                highs,
                *map(np.concatenate, zip(*terms, strict=True)),
                upper=room,
                count=len(stations),
            )
            if is_last:
                return
            terms = [(stations, carries, np.ones_like(stations))]

    def _add_precedence(self, highs: highspy.Highs) -> None:
        tasks = self.arcs.ravel()
        end, station = self._columns_of(tasks)
        column = self.first_column[tasks[end]] + station - self.earliest[tasks[end]]
        arc, is_successor = np.divmod(end, 2)
        sign = np.where(is_successor, -1, 1)
        _add_rows(highs, arc, column, sign * (station + 1), upper=0)

    def _add_rules(self, highs: highspy.Highs) -> None:
        problem = self.problem
        self.choices.clear()
        of_rules = (encoding.constraints for encoding in problem.encodings.values())
        for constraints in filter(None, of_rules):
            for each in constraints(problem.stations):
                if isinstance(each, Choice):
                    self._add_choice(highs, each)
                else:
                    counts = Counter(self._columns_at(each.pairs))
                    columns, values = [*counts], list(map(float, counts.values()))
                    require(highs.addRow(each.least, each.most, len(counts), columns, values))

    def _add_choice(self, highs: highspy.Highs, choice: Choice) -> None:
        """A binary column for each set, which none of the set's own columns may pass."""
        sets = list(filter(None, map(self._columns_at, choice.sets)))
        if len(sets) <= choice.most:
            return
        chosen = highs.getNumCol() + np.arange(len(sets))
        require(highs.addVars(len(sets), np.zeros(len(sets)), np.ones(len(sets))))
        _make_whole(highs, chosen)
        members = np.concatenate(sets)
        owners, rows = np.repeat(chosen, list(map(len, sets))), np.arange(len(members))
        signs = np.repeat([1, -1], len(members))
        _add_rows(highs, np.tile(rows, 2), np.concatenate([members, owners]), signs, upper=0)
        _add_rows(highs, np.zeros_like(chosen), chosen, 1, upper=choice.most)
        self.choices += sets

    def _columns_at(self, pairs: Iterable[Sequence[int]]) -> list[int]:
        """Of the pairs of a task and a station that lie in the task's window."""
        return [
            self.first_column[task] + station - self.earliest[task]
            for task, station in pairs
            if self.earliest[task] <= station <= self.latest[task]
        ]

    def _columns_of(self, tasks: Indices) -> tuple[Indices, Indices]:
        """Each station of each task's window, beside the task's position in `tasks`."""
        widths = self.widths[tasks]
        owner = np.repeat(np.arange(len(tasks)), widths)
        offset = np.arange(len(owner)) - (np.cumsum(widths) - widths)[owner]
        return owner, self.earliest[tasks[owner]] + offset


def limited_values(problem: Instance) -> list[tuple[list[int], list[int]]]:
    """Returns the values of which a station may hold only so much, with each station's limit."""
    values = [(problem.times, problem.cycle_time), (problem.areas, problem.area_limit)]
    values += zip(problem.risks, problem.risk_limits, strict=False)
    limited = [(each, [limit] * problem.stations) for each, limit in values if limit is not None]
    if problem.own_areas:
        whole = sum(problem.areas)
        areas = [whole if area is None else min(area, whole) for area in problem.own_areas]
        limited.append((problem.areas, (areas + [whole] * problem.stations)[: problem.stations]))
    for load in problem.limited_loads:
        limits = [*load.own_limits, *[load.limit] * problem.stations][: problem.stations]
        limited.append((load.values, [min(limit, sum(load.values)) for limit in limits]))
    return limited


def _make_whole(highs: highspy.Highs, columns: Indices) -> None:
    integer = np.full(len(columns), highspy.HighsVarType.kInteger.value, dtype=np.uint8)
    require(highs.changeColsIntegrality(len(columns), columns.astype(np.int32), integer))


def _add_rows(
    highs: highspy.Highs,
    rows: Indices,
    columns: Indices,
    values: ArrayLike,
    *,
    lower: float = -np.inf,
    upper: ArrayLike = np.inf,
    count: int = 0,
) -> None:
    """Add rows from coordinates. `count` keeps rows at the end that have no entry."""
    count = max(count, int(rows.max(initial=-1)) + 1)
    coefficients = np.broadcast_to(np.asarray(values, dtype=np.float64), rows.shape)
    kept = np.flatnonzero(coefficients)
    kept = kept[np.argsort(rows[kept], kind="stable")]
    starts = np.searchsorted(rows[kept], np.arange(count)).astype(np.int32)
    bounds = np.full(count, float(lower)), np.full(count, upper, dtype=np.float64)
    indices = columns[kept].astype(np.int32)
    require(highs.addRows(count, *bounds, len(kept), starts, indices, coefficients[kept]))


def require(status: highspy.HighsStatus) -> None:
    """Raises an error that HiGHS has only returned."""
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS reported an error.")
