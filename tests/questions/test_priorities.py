"""Which tasks `priorities` picks, and what it claims. All the lines are synthetic."""

import pickle
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise

import pytest
from ergobalance import InputError, Interrupted, Person, Problem, Task, check, priorities, solve
from support import redesigned_lines
from support.exposed_lines import LIFT, line

QUICK = {"iterations": 20, "threads": 1}


def scored(*categories, **limits):
    """One station for each task."""
    tasks = [
        Task(at, 10, categories={"posture": each}, station=at)
        for at, each in enumerate(categories, start=1)
    ]
    return Problem(tasks, **limits)


def rows(answer):
    return [(set(row.tasks), row.objective) for row in answer.priorities]


def long_line(count=60):
    tasks = [
        Task(
            at,
            5 + at * 7 % 23,
            [at - 3] * (at > 2),
            categories={"posture": 1 + at * 5 % 4, "reach": 1 + at * at % 7 % 4},
            station=1 + at // 6,
        )
        for at in range(count)
    ]
    return Problem(tasks)


@pytest.mark.parametrize("kind", redesigned_lines.KINDS)
def test_against_enumeration(kind):
    found = {seed: redesigned_lines.differences(kind, seed) for seed in range(1, 11)}
    assert not {seed: each for seed, (each, _) in found.items() if each}
    assert any(count > 1 for _, (_, count) in found.values())


def test_only_a_pair_helps_where_two_stations_share_the_peak():
    answer = priorities(scored(4, 2, 4, 1), **QUICK)
    assert rows(answer) == [(set(), 40), (set(), 40), ({"1", "3"}, 20), ({"1", "2", "3"}, 10)]
    assert [row.gain for row in answer.priorities] == [0, 0, 0.5, 0.75]
    assert answer.stop_reason == "proved"


def test_the_best_pair_need_not_hold_the_best_single_task():
    risks = {"a": (4, 1), "b": (4, 1), "c": (1, 2)}
    tasks = [Task(name, 10, categories={"x": x, "y": y}) for name, (x, y) in risks.items()]
    answer = priorities(Problem(tasks, stations=3), redesigns=2, **QUICK)
    assert rows(answer)[1:] == [({"c"}, 25), ({"a", "b"}, 15)]


def test_without_a_single_gain_the_ranking_goes_by_the_people_whose_level_falls():
    tasks = [
        Task("alone", 10, categories={"posture": 3}, station=1),
        Task("shared", 20, categories={"posture": 3}, station=2),
        Task("stays", 3, categories={"posture": 4}, station=3),
    ]
    problem = Problem(tasks, cycle_time=10, parallel=True, station_operators=[1, 2, 1])
    answer = priorities(problem, redesigns=1, max_moves=0, **QUICK)
    assert not answer.priorities[1].tasks
    ranked = [(each.task, each.gain, each.people_relieved) for each in answer.ranking]
    assert ranked == [("shared", 0, 2), ("alone", 0, 1), ("stays", 0, 0)]
    assert (answer.ranking[0].level_before, answer.ranking[0].level_after) == ("L3", "L1")


def test_a_lift_that_lowers_the_index_is_not_redesigned():
    def lift(name, load, count, **cells):
        return Task(name, 9, exposures=LIFT | {"lift_load": load, "lift_count": count}, **cells)

    kept = [lift("a", 10, 0.2, redesign="no"), lift("b", 9.4, 0.8, redesign="no")]
    tasks = [*kept, lift("c", 9.3, 1.5), Task("d", 9, exposures={"vibration_ms2": 5})]
    problem = Problem(tasks, stations=1, cycle_time=60, time_unit="s", shift=1)
    last = priorities(problem, redesigns=2, **QUICK).priorities[2]
    without_c = solve(replace(problem, tasks=kept), **QUICK).stations[0]
    assert (last.tasks, last.status) == (("d",), "optimal")
    assert last.indices["handling"] < without_c.indices["handling"]


def test_the_hall_stays_as_loud_as_the_quietest_real_task():
    quiet = {"noise_db": 70, "vibration_ms2": 9}
    answer = priorities(line(quiet, {"noise_db": 90}), redesigns=1, max_moves=0, **QUICK)
    without, with_one = answer.priorities
    assert with_one.tasks == ("1",)
    assert with_one.indices == {"noise": without.indices["noise"], "vibration": 0}


def test_a_missing_force_stays_the_highest_of_the_real_line():
    problem = line({"ocra_actions": 20, "ocra_force": 4}, {"ocra_actions": 10})
    with_one = priorities(problem, redesigns=1, **QUICK).priorities[1]
    assert with_one.tasks == ("1",)
    assert with_one.indices == check(problem).stations[1].indices
    assert "no_ocra_force" in [each.code for each in with_one.line.findings]


def test_a_factor_outlasts_its_only_task():
    tasks = [Task("a", 10, risks={"reach": 70}), Task("b", 10, categories={"posture": 3})]
    with_one = priorities(Problem(tasks, stations=2), redesigns=1, **QUICK).priorities[1]
    assert (with_one.tasks, with_one.objective) == (("a",), 20)
    assert with_one.line.problem.factors == ("reach", "posture")


def test_before_and_no_worse_go_by_the_real_line():
    times = {"a": (10, 4, 1), "b": (10, 1, 2), "c": (20, 1, 2)}
    tasks = [Task(n, t, categories={"x": c}, station=at) for n, (t, c, at) in times.items()]
    answer = priorities(Problem(tasks), redesigns=1, no_worse=True, **QUICK)
    with_one = answer.priorities[1].line
    assert (with_one.objective, with_one.before.objective, len(with_one.moves)) == (20, 40, 1)
    assert check(with_one.problem, assignment=with_one.assignment).objective == 20


def test_a_redesign_can_make_a_line_possible():
    answer = priorities(scored(4, 4, 1, cycle_time=10), max_risk="L2", **QUICK)
    statuses = [row.status for row in answer.priorities]
    assert statuses == ["infeasible", "infeasible", "optimal", "optimal"]
    assert answer.has_line
    assert answer.reason
    assert answer.priorities[2].gain is None


def test_a_redesigned_lift_is_open_to_someone_with_a_max_load(read):
    problem = read("task,time,lifting_index / a,10,0.8 / b,10,")
    people = [Person("A", max_load=5), Person("B", max_load=5)]
    answer = priorities(replace(problem, people=people), redesigns=1, **QUICK)
    assert rows(answer) == [(set(), None), ({"a"}, 10)]


def test_where_nothing_moves_a_long_line_is_proved():
    problem = long_line()
    answer = priorities(problem, redesigns=2, max_moves=0, iterations=1)

    def objective(chosen):
        loads = Counter()
        for task in problem.tasks:
            for factor, category in task.categories.items():
                loads[factor, task.station] += task.time * (1 if task in chosen else category)
        return sum(max(v for (f, _), v in loads.items() if f == each) for each in problem.factors)

    for count, row in enumerate(answer.priorities):
        best = min(map(objective, map(set, combinations(problem.tasks, count)))) / 2
        assert (row.status, row.objective, row.moves) == ("optimal", best, [])


def test_an_iteration_limit_gives_the_same_rows_on_any_threads():
    one, two = (priorities(long_line(), iterations=2, threads=count) for count in (1, 3))
    assert [each.to_dict() for each in one.priorities] == [e.to_dict() for e in two.priorities]
    assert one.ranking == two.ranking
    assert all(a.objective >= b.objective >= b.lower_bound for a, b in pairwise(one.priorities))
    assert pickle.loads(pickle.dumps(one)).priorities[3].tasks == one.priorities[3].tasks


@pytest.mark.parametrize("calls", [1, 3])
def test_ctrl_c_keeps_the_rows_so_far(calls):
    seen = []

    def progress(state):
        seen.append(state)
        if len(seen) >= calls:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        priorities(long_line(), time_limit=600, progress=progress)
    answer = stop.value.result
    assert (answer.stop_reason, len(answer.priorities)) == ("interrupted", 4)
    assert all(row.line.valid for row in answer.priorities)
    assert answer.priorities[3].objective < answer.objective


def test_an_error_in_progress_ends_the_run():
    with pytest.raises(ZeroDivisionError):
        priorities(long_line(), time_limit=600, progress=lambda _: 1 / 0)


@pytest.mark.parametrize("method", ["grasp", "milp"])
def test_another_method_solves_the_winners(method):
    problem = Problem([replace(each, station=None) for each in scored(4, 2, 3).tasks], stations=2)
    answer = priorities(problem, redesigns=1, method=method, **QUICK)
    assert (rows(answer), answer.method) == ([(set(), 50), ({"1"}, 30)], method)


@pytest.mark.parametrize("word", ["no", "No ", "FALSE", "0", "nein"])
def test_no_keeps_a_task_out(read, word):
    problem = read(f"task,time,category,Redesign / a,10,4,{word} / b,10,3,yes / c,10,2,")
    answer = priorities(problem, stations=1, **QUICK)
    assert rows(answer) == [(set(), 90), ({"b"}, 70), ({"b", "c"}, 60), ({"b", "c"}, 60)]


def test_other_words_in_that_column_stop_only_this_question(read):
    problem = read("task,time,category,redesign / a,10,4,hoist planned / b,10,3,")
    assert solve(problem, stations=2, **QUICK).valid
    with pytest.raises(InputError, match=r"task a is 'hoist planned'.*--column redesign="):
        priorities(problem, stations=2)
    left_out = read("task,time,category,redesign / a,10,4,x / b,10,3,", columns={"redesign": ""})
    assert priorities(left_out, stations=2, **QUICK).priorities[1].tasks == ("a",)


def test_a_header_that_only_looks_like_it_gets_a_warning(read):
    problem = read("task,time,category,Can redesign / a,10,4,no / b,10,3,yes")
    answer = priorities(problem, stations=2, **QUICK)
    assert answer.priorities[1].tasks == ("a",)
    assert any("--column redesign=" in each for each in answer.warnings)


def test_nothing_to_choose_is_said():
    tasks = [Task("a", 10, categories={"x": 4}, redesign=False), Task("b", 5)]
    answer = priorities(Problem(tasks, stations=2), **QUICK)
    assert rows(answer) == [(set(), 40)] * 4
    assert "nothing_to_redesign" in [each.code for each in answer.findings]


@pytest.mark.parametrize("count", [-1, 1.5, "2", None, True, 101])
def test_a_wrong_count_is_refused(count):
    with pytest.raises(InputError, match=r"--redesigns\) must be a whole number from 0 to 100"):
        priorities(scored(2, 3), redesigns=count)


def test_a_table_without_risks_is_refused(read):
    with pytest.raises(InputError, match="No task has a risk"):
        priorities(read("task,time / a,10 / b,5"), stations=2)
