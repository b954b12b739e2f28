"""Questions about a line that runs today."""

import json
from dataclasses import replace

from ergobalance import check, read_problem, size, solve


def published_lines(data, name):
    """A Nissan table, with each of the two published lines as today's."""
    problem = read_problem(data.path(name))
    for label, line in json.loads(data.path("nissan/published-lines.json").read_text()).items():
        station_of = {str(task): each["station"] for each in line for task in each["tasks"]}
        tasks = [replace(task, station=station_of[task.id]) for task in problem.tasks]
        area_limit = 4 if problem.area_unit == "m" else 400
        yield label, replace(problem, tasks=tasks, cycle_time=180, area_limit=area_limit)


def test_ten_moves_match_the_milp(data, report, guard):
    matches = []
    for name in ("nissan/nissan140.csv", "ergo/nissan-f1.csv", "ergo/nissan-f3.csv"):
        for label, problem in published_lines(data, name):
            milp = solve(problem, max_moves=10, method="milp", time_limit=120, threads=2)
            runs = [solve(problem, max_moves=10, time_limit=2, threads=2, seed=n) for n in range(3)]
            worst = max(runs, key=lambda result: (result.objective, result.seconds))
            report(
                f"{name} {label}: today {milp.before.objective:.2f}, milp {milp.objective:.2f} "
                f"({milp.status}, {milp.seconds:.1f} s), worst auto {worst.objective:.2f} "
                f"({worst.status}, {worst.seconds:.2f} s, {len(worst.moves)} moves)"
            )
            matches.append(worst.objective <= milp.objective)
    guard("Cases where every seed matches the MILP", sum(matches), at_least=6)


def test_each_question_is_answered_within_the_default_limit(data, guard):
    _, line = next(published_lines(data, "ergo/nissan-f3.csv"))
    rules = {10: {"apart": ["x"]}, 11: {"apart": ["x"]}, 70: {"fixed_station": (8, 14)}}
    ruled = [replace(task, **rules.get(at, {})) for at, task in enumerate(line.tasks)]
    results = {
        "check": check(line),
        "rebalance": solve(line),
        "rules": solve(replace(line, tasks=ruled)),
        "repair": solve(line, cycle_time=160, max_moves=20),
        "size": size(line, max_risk="L1"),
        "explain": solve(line, stations=17),
    }
    most_seconds = {"check": 0.15, "explain": 0.15, "repair": 3.3}
    for name, result in results.items():
        assert result.valid or result.remedies
        # The others end with a proof, well before the limit of 3 s.
        guard(f"{name}, {result.status}, s", result.seconds, at_most=most_seconds.get(name, 2.2))
