"""`rotate`: its optimum, its limits, its warnings and its errors."""

import pickle
from dataclasses import replace

import pytest
from ergobalance import InputError, Interrupted, Person, Problem, Rota, Task, rotate, solve
from ergobalance.evaluation.rotas import Referee
from ergobalance.features import layout_of
from support import small_rotas
from support.rota_lines import crewed_line


def line(*categories, people=(), **more):
    tasks = [
        Task(f"t{station}", 50, station=station, categories={"posture": category})
        for station, category in enumerate(categories, start=1)
    ]
    return Problem(tasks, cycle_time=60, time_unit="s", people=people, **more)


def crew(*names):
    return [Person(name, station=station) for station, name in enumerate(names, start=1)]


def codes(plan):
    return [finding.code for finding in plan.findings]


def test_small_rotas_agree_with_enumeration():
    found = {seed: small_rotas.differences(seed) for seed in range(80)}
    assert {seed: wrong for seed, (wrong, _) in found.items() if wrong} == {}
    assert {status for _, status in found.values()} == {"optimal", "infeasible"}


def test_without_people_each_is_named_after_their_station():
    plan = rotate(line(4, 2, 3, station_names=["Cut", "Sew", "Pack"]), 4, iterations=20)
    assert (plan.before.objective, plan.objective, plan.status) == (200, 150, "optimal")
    assert plan.rota["Pack"] == [3, 3, 3, 3]
    assert plan.changes == 2
    assert plan.worst_stations["posture"].stations == (1,)
    assert pickle.loads(pickle.dumps(plan)).rota == plan.rota


def test_those_who_were_better_off_are_named_and_can_be_spared():
    problem = line(4, 1, people=crew("Ann", "Ben"))
    plan = rotate(problem, 4, iterations=20)
    assert plan.objective == 125
    assert "Ben (L1 to L2)" in plan.findings[codes(plan).index("rota_raises_level")]
    assert "2 people do some" in plan.findings[codes(plan).index("rota_spreads_hazard")]
    spared = rotate(problem, 4, iterations=20, no_worse=True)
    assert (spared.objective, spared.status) == (162.5, "optimal")
    assert "rota_raises_level" not in codes(spared)


def test_lifting_is_not_helped_and_says_so():
    lift = {"lift_count": 1, "lifting_index": 2.5}
    tasks = [Task("a", 50, station=1, exposures=lift), Task("b", 50, station=2)]
    plan = rotate(Problem(tasks, cycle_time=60, time_unit="s"), 2, iterations=20)
    assert (plan.status, plan.changes, plan.found_by) == ("optimal", 0, "today")
    assert "expose more people" in plan.findings[codes(plan).index("rotation_does_not_help")]


def test_time_off_the_line_is_null_and_is_warned_of():
    plan = rotate(line(4, people=[*crew("Ann"), Person("Ben")]), "5h,3h", iterations=20)
    assert plan.to_dict()["rota"] in (
        {"Ann": [1, None], "Ben": [None, 1]},
        {"Ann": [None, 1], "Ben": [1, None]},
    )
    assert plan.objective == 125
    assert "off_line_not_assessed" in codes(plan)


def test_a_clash_names_stations_tasks_and_people_but_no_cause():
    problem = line(2, 2, 1)
    tasks = [replace(problem.tasks[0], skill=["weld"]), *problem.tasks[1:]]
    people = [Person("Ann", skills=["weld"]), Person("Ben", max_risk="L1", times={"t2": None})]
    people.append(Person("Cy", max_risk=60))
    plan = rotate(replace(problem, tasks=tasks, people=people), 2)
    assert (plan.status, plan.rota, plan.before, plan.lower_bound) == ("infeasible", {}, None, None)
    assert "stations 1 (task t1), 2 (task t2) need one person each, but only Ann" in plan.reason
    assert not any(word in plan.reason for word in ("weld", "limit", "Ben", "Cy"))


def test_other_reasons_for_no_rota_come_with_a_way_out():
    problem = line(4, 1, people=crew("Ann", "Ben"))
    assert "--close any" in rotate(problem, 2, absent="Ann").reason
    assert "over the cycle time of 40" in rotate(problem, 2, cycle_time=40).reason
    problem = replace(problem, people=[*problem.people, Person("Cy")])
    plan = rotate(problem, 2, absent="Ann", no_worse=True)
    assert (plan.status, plan.remedies[0].option) == ("infeasible", "no_worse")
    assert rotate(problem, 2, absent="Ann").objective == 125


def test_a_saved_rota_is_checked_and_kept_if_nothing_beats_it():
    rota = Rota([4, 4], {"Ann": [2, 1], "Ben": [1, 2]})
    problem = line(4, 1, people=crew("Ann", "Ben"), rota=rota)
    plan = rotate(problem, iterations=20)
    assert (plan.rota, plan.found_by, plan.before.objective) == (rota.stations, "today", 125)
    assert "rota_not_used" not in codes(plan)
    assert rotate(problem, 3, iterations=20).before.periods == (4, 4)
    other = solve(problem, iterations=5)
    assert other.problem.rota is None
    assert "rota_not_used" in codes(other)


def test_the_checker_sees_each_kind_of_breach():
    people = [*crew("Ann"), Person("Ben", station=2, pace=1.3), Person("Cy", max_risk="L1")]
    problem = line(4, 1, people=people)
    referee = Referee(problem, layout_of(problem).today(), 60)
    today = referee.days(Rota([8], {"Cy": [None]}))
    rota = Rota([4, 4], {"Ann": [1, 2], "Ben": [2, None], "Cy": [1, 1]})
    assert {each.code for each in referee.broken_rules(rota, ["Ben", "Cy"], 1, today)} == {
        "absent_in_rota",
        "period_not_staffed",
        "too_many_stations",
        "over_cycle_time",
        "over_own_limit",
        "over_todays_level",
    }


@pytest.mark.parametrize("periods", ["2h,2h,1h30,2h30", "2, 2, 1:30, 150min", [2, 2, "1h30", 2.5]])
def test_lengths_are_read_as_people_write_them(periods):
    assert rotate(line(4, 1), periods, iterations=2).periods == (2, 2, 1.5, 2.5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"periods": None}, "needs the periods"),
        ({"periods": 0}, "--periods"),
        ({"periods": 25}, "--periods"),
        ({"periods": 2.5}, "--periods"),
        ({"periods": "four"}, "--periods: 'four' is not a number"),
        ({"periods": "4h,3h30"}, "add up to 7.5 h, but the shift is 8 h.*--shift 7.5"),
        ({"periods": "8h,0h"}, "period 2 must last"),
        ({"periods": "9h,-1h"}, "period 2 must be at least 0"),
        ({"max_stations": 0}, "--max-stations"),
        ({"absent": "Ann"}, "--absent needs the people"),
        ({"layout": "two-sided"}, "not supported with --layout two-sided"),
        ({"parallel": True}, "not supported with --parallel"),
        ({"cycle_time": 70, "today_cycle": 60}, "without --today-cycle"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        rotate(line(4, 1), **{"periods": 4} | options)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (Problem([Task("a", 1)]), "needs a station column"),
        (Problem([Task("a", 1, station=1), Task("b", 1)]), "have no station: b"),
        (line(1, people=[Person("Ann")]), "Fill in the station column"),
        (line(1, people=crew("Anna"), rota=Rota([8], {"Ana": [1]})), "Did you mean 'Anna'"),
        (line(1, rota=Rota([8], {"1": [2]})), "in station 2, but the line has 1"),
    ],
)
def test_bad_problems_are_named(problem, message):
    with pytest.raises(InputError, match=message):
        rotate(problem, 4, no_worse=True)


@pytest.mark.parametrize("options", [{}, {"max_stations": 2}])
def test_an_iteration_limit_gives_one_rota_on_any_threads(options):
    problem = crewed_line(14, spare=1)
    one, other = (rotate(problem, 4, iterations=4, threads=n, **options) for n in (1, 3))
    assert (one.rota, one.lower_bound) == (other.rota, other.lower_bound)
    assert one.iterations <= 4
    assert one.lower_bound <= one.objective < 0.9 * one.before.objective


def test_ctrl_c_keeps_the_best_rota():
    def press(_):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as stop:
        rotate(crewed_line(60), 8, time_limit=600, progress=press)
    assert (stop.value.result.stop_reason, len(stop.value.result.rota)) == ("interrupted", 60)


def test_a_thousand_people_get_a_rota():
    plan = rotate(crewed_line(1000), 4, iterations=6)
    assert plan.lower_bound <= plan.objective < 0.8 * plan.before.objective
