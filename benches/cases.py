"""The public cases with their published results, and synthetic lines of any size."""

import csv
import random
from dataclasses import dataclass, replace

from ergobalance import Problem, Task, read_problem

# The reference table gives three decimals.
ROUNDING = 1e-3


@dataclass(frozen=True)
class Case:
    name: str
    problem: Problem
    reference: dict

    @property
    def seconds(self):
        return 10 if len(self.problem.tasks) >= 1000 else 2

    def excess(self, objective):
        """Percent over the best known line."""
        return 100 * (objective / self.reference["best_known"] - 1)

    def beaten_by_a_solver(self, objective):
        rivals = (self.reference[solver] for solver in ("cpsat_60s", "highs_60s"))
        return any(rival is not None and objective > rival + ROUNDING for rival in rivals)


def load_cases(table):
    """Each row names a file beside the table, its limits, and its reference values."""
    cases = []
    for row in csv.DictReader(table.read_text().splitlines()):
        file = table.parent / row.pop("file")
        numbers = {column: float(text) if text else None for column, text in row.items()}
        problem = replace(
            read_problem(file),
            stations=int(numbers["stations"]),
            cycle_time=numbers.get("cycle"),
            area_limit=numbers.get("area"),
        )
        limits = (row[column] for column in ("stations", "cycle") if row.get(column))
        cases.append(Case("/".join([file.stem, *limits]), problem, numbers))
    return cases


def synthetic_line(count, factors):
    """Seven tasks to a station, and about one and a half links to a task.

    Release 1 runs this too, and it has no `generate`.
    """
    draw = random.Random(1)
    tasks = [
        Task(
            task,
            draw.randint(1, 100),
            [other for other in range(max(0, task - 30), task) if draw.random() < 0.05],
            categories={f"f{factor}": draw.randint(1, 4) for factor in range(factors)},
        )
        for task in range(count)
    ]
    return Problem(tasks, stations=count // 7, cycle_time=500)
