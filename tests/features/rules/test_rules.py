"""Shop-floor rules and today's line, held to enumeration."""

from dataclasses import replace

import pytest
from ergobalance import InputError, Problem, Task, check, solve
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support.generated import enumerated_optimum, ruled_problems, synthetic_problem, valid_lines

move_limits = st.none() | st.integers(0, 4)


def placed(result):
    """The result's problem, with its line as today's."""
    tasks = [replace(task, station=result.assignment[task.id]) for task in result.problem.tasks]
    return replace(result.problem, tasks=tasks)


@pytest.mark.parametrize("method", ["auto", "milp"])
@settings(max_examples=300)
@given(ruled_problems(7, 4), move_limits)
def test_lines_proofs_and_moves_agree_with_enumeration(method, problem, max_moves):
    assume(any(task.station for task in problem.tasks))
    best = min(valid_lines(problem, max_moves), default=None)
    try:
        result = solve(
            problem, method=method, max_moves=max_moves, iterations=500, warm_start=False
        )
    except InputError:
        # Only rules that no limits could reconcile are refused.
        assert enumerated_optimum(replace(problem, cycle_time=None, area_limit=None)) is None
        return
    assert result.status == ("optimal" if best else "infeasible")
    assert best is None or (result.objective, len(result.moves)) == best


@settings(max_examples=150)
@given(ruled_problems(6, 3), move_limits)
def test_every_remedy_gives_a_line(problem, max_moves):
    assume(any(task.station for task in problem.tasks))
    try:
        remedies = solve(problem, max_moves=max_moves, iterations=500).remedies
    except InputError:
        return
    # Those with parallel operators are tried in test_parallel.py.
    for option, value in ((it.option, it.value) for it in remedies if it.option != "parallel"):
        changed, moves = problem, value if option == "max_moves" else max_moves
        if option in ("fixed_station", "not_station"):
            tasks = [replace(t, **{option: None}) if t.id == value else t for t in problem.tasks]
            changed = replace(problem, tasks=tasks)
        elif option in ("together", "apart"):
            tasks = [
                replace(t, **{option: set(getattr(t, option)) - {value}}) for t in problem.tasks
            ]
            changed = replace(problem, tasks=tasks)
        elif option != "max_moves":
            changed = replace(problem, **{option: value})
        assert enumerated_optimum(changed, moves) is not None


def test_the_nearest_limits_are_suggested():
    tasks = [Task(name, time, area=1) for name, time in zip("abc", (6, 6, 7), strict=True)]
    remedies = solve(Problem(tasks), stations=2, cycle_time=10, area_limit=2).remedies
    assert [(each.option, each.value) for each in remedies] == [("stations", 3), ("cycle_time", 12)]


def test_the_rules_that_clash_are_named_and_no_others():
    tasks = [
        Task("a", 6, fixed_station=1),
        Task("b", 6, fixed_station=1),
        Task("c", 1, fixed_station=2),
    ]
    result = solve(
        Problem([*tasks, Task("d", 1, apart=["x"]), Task("e", 1, apart=["x"])]),
        stations=2,
        cycle_time=10,
    )
    assert result.reason.endswith("the fixed_station of task a and the fixed_station of task b.")
    assert result.remedies[0].text == "Dropping the fixed_station of task a gives a line."


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        (
            [{"together": ["j"]}, {"apart": ["x"]}, {"together": ["j"], "apart": ["x"]}],
            "b and c must be apart",
        ),
        ([{"fixed_station": 3}, {}, {"fixed_station": (1, 2)}], "task c ends at 2.*task a"),
        ([{"fixed_station": 1, "apart": ["x"]}] * 2 + [{}], "of both is 1"),
        ([{}, {}, {"fixed_station": 4}], "fixed_station 4, but the line has 3"),
    ],
)
def test_contradictory_rules_are_refused(rules, cause):
    chain = [
        Task(name, 1, before, **each)
        for name, before, each in zip("abc", ([], ["a"], ["b"]), rules, strict=True)
    ]
    with pytest.raises(InputError, match=cause):
        solve(Problem(chain), stations=3)


@pytest.mark.parametrize("method", ["grasp", "grasp-python"])
def test_grasp_honours_together_and_refuses_the_rest_by_name(method):
    def attempt(max_moves=None, **rule):
        tasks = [
            Task("a", 5, station=1, **rule),
            Task("b", 5, station=2, **rule),
            Task("c", 1, station=2),
        ]
        return solve(Problem(tasks), method=method, iterations=5, max_moves=max_moves)

    assert attempt(together=["jig"]).objective == 10
    refused = {"apart": ["x"], "fixed_station": (1, 2), "not_station": 3, "max_moves": 1}
    for name, rule in refused.items():
        with pytest.raises(InputError, match=f"does not support -*{name.replace('_', '.')}"):
            attempt(**{name: rule})


@pytest.mark.parametrize("method", ["auto", "grasp", "grasp-python", "milp"])
def test_a_good_line_today_is_never_made_worse(method):
    today = placed(solve(synthetic_problem(2, 40, 6, largest=200), iterations=200))
    result = solve(today, method=method, iterations=1, time_limit=1)
    assert result.before.valid
    assert (result.objective, result.moves) == (result.before.objective, [])


def test_no_single_move_could_be_taken_back():
    today = placed(solve(synthetic_problem(3, 60, 8, 3, largest=50), method="grasp", iterations=1))
    result = solve(today, iterations=10)
    assert result.objective < result.before.objective
    for move in result.moves:
        tasks = [
            replace(t, station=move.before) if t.id == move.task else t
            for t in placed(result).tasks
        ]
        undone = check(replace(today, tasks=tasks))
        assert not undone.valid or undone.objective > result.objective


def test_a_line_broken_by_a_new_cycle_is_repaired_within_the_moves():
    today = placed(solve(synthetic_problem(4, 60, 8, largest=30), method="grasp", iterations=1))
    cycle_time = max(station.time for station in check(today).stations) - 10
    result = solve(today, cycle_time=cycle_time, max_moves=6, iterations=30)
    assert (result.before.valid, result.valid) == (False, True)
    assert 0 < len(result.moves) <= 6


def test_rules_hold_in_stations_of_hundreds_of_tasks():
    problem = synthetic_problem(5, 400, 3, density=0.3)
    rules = {0: {"apart": ["x"]}, 1: {"apart": ["x"]}, 2: {"fixed_station": 2}}
    tasks = [replace(task, **rules.get(at, {})) for at, task in enumerate(problem.tasks)]
    assert solve(replace(problem, tasks=tasks), iterations=100).status == "optimal"
