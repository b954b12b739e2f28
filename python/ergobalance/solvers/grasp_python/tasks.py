"""What every iteration needs to know of the tasks."""

from ergobalance.base.precedence import neighbours
from ergobalance.solvers.instance import Instance


class Tasks:
    """The tasks in whole numbers. A limit that is not given is the total of all tasks."""

    def __init__(self, problem: Instance) -> None:
        self.count = len(problem.times)
        self.stations = problem.stations
        self.arcs = problem.groups.arcs
        self.predecessors, self.successors = neighbours(self.count, problem.groups.arcs)
        self.times = problem.times
        self.areas = problem.areas
        self.risks_by_factor = problem.risks
        self.risks = [sum(risks) for risks in zip(*problem.risks, strict=True)]
        self.cycle_time = sum(self.times) if problem.cycle_time is None else problem.cycle_time
        self.area_limit = sum(self.areas) if problem.area_limit is None else problem.area_limit
