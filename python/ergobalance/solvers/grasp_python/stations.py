"""The line under improvement: each station's tasks in order, its loads, and the test of a move."""

from ergobalance.solvers.grasp_python.tasks import Tasks


class Stations:
    """One line. `runs` has the tasks of each station, in an order that can be worked."""

    def __init__(self, tasks: Tasks, runs: list[list[int]]) -> None:
        def loads(values: list[int]) -> list[int]:
            return [sum(map(values.__getitem__, run)) for run in runs]

        self.tasks = tasks
        self.runs = runs
        self.station_of = [0] * tasks.count
        for station, run in enumerate(runs):
            for task in run:
                self.station_of[task] = station
        self.times, self.areas, self.risks = map(loads, (tasks.times, tasks.areas, tasks.risks))
        # With one factor, `risks` says it all.
        several = tasks.risks_by_factor if len(tasks.risks_by_factor) > 1 else []
        self.factors = [(values, loads(values)) for values in several]
        self.peaks = [max(loads) for _, loads in self.factors]

    def score(self) -> tuple[int, int]:
        """Returns the sum of the factors' peaks, and the lowest risk negated. Lower is better."""
        return sum(self.peaks) if self.factors else max(self.risks), -min(self.risks)

    def riskiest(self) -> list[int]:
        """Returns the riskiest station, and then each factor's own peak station."""
        stations = [self.risks.index(max(self.risks))]
        for _, loads in self.factors:
            if (station := loads.index(max(loads))) not in stations:
                stations.append(station)
        return stations

    def least_risky(self) -> int:
        """Returns the first of the stations that have the lowest risk."""
        return self.risks.index(min(self.risks))

    def later_stations(self, task: int) -> range:
        """Returns the later stations that a task can take without passing a successor."""
        stations = map(self.station_of.__getitem__, self.tasks.successors[task])
        return range(self.station_of[task] + 1, min(stations, default=len(self.runs) - 1) + 1)

    def earlier_stations(self, task: int) -> range:
        """Returns the earlier stations that its predecessors allow a task, nearest first."""
        stations = map(self.station_of.__getitem__, self.tasks.predecessors[task])
        return range(self.station_of[task] - 1, max(stations, default=0) - 1, -1)

    def gains(self, source: int, target: int, task: int, other: int | None = None) -> bool:
        """Tells whether to move `task` from `source` to `target`, and `other` the opposite way.

        The limits must hold and the line must get better: a lower peak sum, else a higher lowest
        risk, else a lower sum of squared station risks.
        """
        tasks = self.tasks
        risk = tasks.risks[task] if other is None else tasks.risks[task] - tasks.risks[other]
        gap = self.risks[source] - self.risks[target]
        # With one factor, all three tests agree: the two stations must come closer together.
        if not self.factors and not (0 < risk < gap or gap < risk < 0):
            return False
        time, area = tasks.times[task], tasks.areas[task]
        if other is not None:
            time, area = time - tasks.times[other], area - tasks.areas[other]
        return (
            self.times[target] + time <= tasks.cycle_time
            and self.areas[target] + area <= tasks.area_limit
            and self.times[source] - time <= tasks.cycle_time
            and self.areas[source] - area <= tasks.area_limit
            and (not self.factors or self._factors_gain(source, target, task, other, risk))
        )

    def _factors_gain(
        self, source: int, target: int, task: int, other: int | None, risk: int
    ) -> bool:
        peak_change = half_change_in_squares = 0
        for (values, loads), peak in zip(self.factors, self.peaks, strict=True):
            moved = values[task] if other is None else values[task] - values[other]
            half_change_in_squares += moved * (loads[target] + moved - loads[source])
            if peak in (loads[source], loads[target]):
                peak_change += max(_after_move(loads, source, target, moved)) - peak
            else:
                peak_change += max(0, loads[source] - moved - peak, loads[target] + moved - peak)
        if peak_change:
            return peak_change < 0
        lowest_risk_lost = min(self.risks) - min(_after_move(self.risks, source, target, risk))
        return (lowest_risk_lost, half_change_in_squares) < (0, 0)

    def relocate(self, task: int, target: int) -> None:
        """Moves a task to the near end of another station, which keeps its order workable."""
        tasks, source = self.tasks, self.station_of[task]
        self.runs[source].remove(task)
        if target > source:
            self.runs[target].insert(0, task)
        else:
            self.runs[target].append(task)
        self.station_of[task] = target
        totals = (tasks.times, self.times), (tasks.areas, self.areas), (tasks.risks, self.risks)
        for values, loads in (*totals, *self.factors):
            loads[source] -= values[task]
            loads[target] += values[task]
        if self.factors:
            self.peaks = [max(loads) for _, loads in self.factors]


def _after_move(loads: list[int], source: int, target: int, moved: int) -> list[int]:
    after = loads.copy()
    after[source] -= moved
    after[target] += moved
    return after
