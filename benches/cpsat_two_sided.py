"""A two-sided line for CP-SAT, with whole times and no crews, and the lower bounds that we get."""

from dataclasses import replace

from ergobalance import check
from ergobalance.solvers.instance import Instance
from ortools.sat.python import cp_model


def solve(problem, seconds):
    """The best objective, as our checker scores it, or `None`. Building the model is not timed."""
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    # Fewer workers would switch off most of its portfolio, even on two cores.
    solver.parameters.num_workers = 8
    model, starts, is_left = _model(problem, Instance.of(problem, {}))
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    tasks = []
    for task, start, left in zip(problem.tasks, starts, is_left, strict=True):
        position, start = divmod(solver.value(start), problem.cycle_time)
        side = "L" if solver.value(left) else "R"
        tasks.append(replace(task, station=position + 1, station_side=side, station_start=start))
    result = check(replace(problem, tasks=tasks))
    assert result.valid
    return result.objective


def _model(problem, instance):
    """The positions' cycles lie end to end on one clock, so each side is a single machine."""
    model, cycle, positions = cp_model.CpModel(), problem.cycle_time, range(problem.stations)
    starts, is_left, intervals = [], [], {"L": [], "R": []}
    members = {(position, side): [] for position in positions for side in "LR"}
    for index, task in enumerate(problem.tasks):
        spans = [[at * cycle, (at + 1) * cycle - task.time] for at in positions]
        start = model.new_int_var_from_domain(cp_model.Domain.from_intervals(spans), "")
        sides = "LR" if task.side == "E" else task.side
        placed = {(at, side): model.new_bool_var("") for at in positions for side in sides}
        model.add_exactly_one(placed.values())
        opening = sum(at * cycle * x for (at, _), x in placed.items())
        model.add_linear_constraint(start - opening, 0, cycle - task.time)
        left = model.new_bool_var("")
        model.add(left == sum(x for (_, side), x in placed.items() if side == "L"))
        for side, is_there in ("L", left), ("R", ~left):
            intervals[side].append(
                model.new_optional_fixed_size_interval_var(start, task.time, is_there, "")
            )
        for workplace, x in placed.items():
            members[workplace].append((index, x))
        starts.append(start)
        is_left.append(left)
    for of_side in intervals.values():
        model.add_no_overlap(of_side)
    for before, after in problem.exact.arcs:
        model.add(starts[before] + problem.tasks[before].time <= starts[after])
    for at in positions:
        model.add_bool_or(x for side in "LR" for _, x in members[at, side])
    peaks = [
        model.new_int_var(floor, sum(risks), "")
        for floor, risks in zip(instance.peak_floors, instance.risks, strict=True)
    ]
    for tasks in members.values():
        model.add(sum(problem.tasks[task].time * x for task, x in tasks) <= cycle)
        for risks, peak in zip(instance.risks, peaks, strict=True):
            model.add(sum(risks[task] * x for task, x in tasks) <= peak)
    model.minimize(sum(peaks))
    return model, starts, is_left
