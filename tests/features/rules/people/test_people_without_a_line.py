"""The reasons and the remedies where these people can work no line."""

from dataclasses import replace

import pytest
from ergobalance import Person, Problem, Task, size, solve
from support.staffed_claims import EFFORT, PRIVATE_WORDS, clash_in

NOT_STANDARD = "These figures are not from the standard times."
LIFT = {"lift_count": 1, "lift_horizontal": 30, "lift_vertical": 75, "lift_travel": 30}


def chain(*people, cycle_time=20, stations=2, keep_people=False, **fields):
    """Four tasks of 10 in a row. Any other field is given by task, as in `skill={"A": ["x"]}`."""
    tasks = [
        Task(id, 10, before.split(), **{name: by[id] for name, by in fields.items() if id in by})
        for before, id in zip(" ABC", "ABCD", strict=True)
    ]
    limits = {"cycle_time": cycle_time, "stations": stations, "keep_people": keep_people}
    return Problem(tasks, people=people, time_unit="s", **limits)


def refused(problem, question=solve, **options):
    """Returns the reason, and each remedy's value under its option."""
    result = question(problem, **options, **EFFORT)
    assert result.status == "infeasible"
    printed = " ".join([result.reason, *(remedy.text for remedy in result.remedies)])
    assert not any(word in printed for word in PRIVATE_WORDS)
    return result.reason, {remedy.option: remedy.value for remedy in result.remedies}


def works(problem, **options):
    return solve(problem, **options, **EFFORT).valid


def test_too_few_people():
    reason, remedies = refused(chain(Person("Ann")))
    assert reason == "There are 2 stations, but only 1 person to work them."
    assert remedies == {"people": "one more"}


def test_sizing_stops_at_the_people_who_are_here():
    reason, remedies = refused(chain(Person("Ann")), size)
    assert reason.endswith("More stations would need more than the 1 person here.")
    assert remedies == {"people": "one more"}


def test_a_skill_that_is_absent_is_taught_to_someone_who_is_here():
    people = Person("Ann", skills=["weld"]), Person("Bob", times={"B": None}), Person("Cy")
    reason, remedies = refused(chain(*people, skill={"A": ["Weld"]}), absent="Ann")
    assert reason == "Nobody who is here has the skill Weld (task A; absent: Ann)."
    assert remedies == {"skills": "Cy: Weld"}


def test_a_task_that_nobody_may_do_for_whatever_reasons():
    people = Person("Ann", max_load=5), Person("Bob", times={"C": None})
    reason, remedies = refused(chain(*people, exposures={"C": LIFT | {"lift_load": 6}}))
    assert reason == "Nobody who is here may do task C."
    assert remedies == {"people": "one more"}


def test_more_skilled_work_than_its_holders_have_time_for():
    problem = chain(Person("Ann", skills=["x"]), Person("Bob"), skill=dict.fromkeys("ABC", ("x",)))
    reason, remedies = refused(problem)
    assert "skill x (tasks A, B, C; held by Ann) takes 30, which is more than 1 cycle." in reason
    assert NOT_STANDARD not in reason
    assert remedies == {"cycle_time": 30, "skills": "Bob: x"}


def test_the_one_learner_among_many_is_found():
    others = [Person(f"P{at}", times={"B": None}, pace=1 - at / 100) for at in range(20)]
    people = Person("Ann", skills=["x"]), *others, Person("Zoe"), Person("Yan", pace=1.5)
    problem = replace(chain(*people, skill={"A": ["x"]}), absent=["Ann"])
    assert refused(problem)[1]["skills"] == "Zoe: x"


def test_figures_that_are_not_the_standard_ones_say_so():
    reason, remedies = refused(chain(Person("Ann", pace=1.1), Person("Bob", pace=1.25)))
    assert reason.startswith("The tasks add up to 44,")
    assert NOT_STANDARD in reason
    assert remedies["cycle_time"] == 25


def test_a_task_of_no_standard_time_counts_with_its_shortest_own_time():
    people = [Person("Ann", times={"A": 7}), Person("Bob", times={"A": 8})]
    reason, _ = refused(Problem([Task("A", 0)], people=people, stations=1, cycle_time=6))
    assert "too small for task A (7)" in reason


@pytest.mark.parametrize("is_personal", [True, False])
def test_a_level_follows_the_longer_cycle(is_personal):
    cap = "L1" if is_personal else None
    people = Person("Ann", max_risk=cap), Person("Bob", max_risk=cap)
    problem = chain(*people, categories={id: {"posture": 3} for id in "ABCD"})
    options = {} if is_personal else {"max_risk": "L1"}
    cycle = refused(problem, **options)[1]["cycle_time"]
    assert cycle == 30.01
    assert works(problem, cycle_time=cycle, **options)
    assert not works(problem, cycle_time=30, **options)


def test_the_shortest_cycle_keeps_each_limit():
    problem = chain(Person("Ann", max_risk=10), Person("Bob"))
    assert refused(problem)[1]["cycle_time"] == 30
    heavy = {id: LIFT | {"lift_load": 9} for id in "BC"}
    problem = chain(Person("Ann", max_load=8), Person("Bob", max_load=9), exposures=heavy)
    assert refused(problem)[1]["cycle_time"] == 30


def test_people_who_must_stay():
    people = Person("Ann", station=1, times={"A": None}), Person("Bob", station=2)
    problem = chain(*people, keep_people=True)
    reason, remedies = refused(problem)
    assert "(--keep-people)" in reason
    assert remedies == {"keep_people": False, "people": "Ann"}
    assert clash_in(problem) == (
        "The clash is over what Ann can take on of task A in today's stations (--keep-people)."
    )


def test_the_area_that_would_do():
    problem = chain(Person("Ann", pace=0.9), Person("Bob"), area={"A": 1, "B": 2.5, "C": 1})
    assert refused(problem, area_limit=3)[1]["area_limit"] == 3.5


def test_sizing_offers_a_skill_and_names_a_clash():
    problem = chain(Person("Ann", skills=["x"]), Person("Bob"), skill=dict.fromkeys("AD", ("x",)))
    assert refused(problem, size)[1] == {"skills": "Bob: x"}
    assert clash_in(problem, is_sizing=True).endswith("what Bob can take on of tasks A, D.")


HARD_ENDS = {id: {"posture": 4 if id in "AD" else 1} for id in "ABCD"}


@pytest.mark.parametrize(
    ("bob", "fields"),
    [
        ({"times": {"A": None, "D": None}}, {}),
        ({"times": {"A": 11, "C": 9, "D": 12}}, {}),
        ({"max_load": 5}, {"exposures": dict.fromkeys("AD", LIFT | {"lift_load": 6})}),
        ({"max_risks": {"posture": 39}}, {"categories": HARD_ENDS}),
        ({"max_risk": "L1"}, {"exposures": dict.fromkeys("AD", LIFT | {"lift_load": 25})}),
    ],
)
def test_a_clash_names_the_people_and_the_tasks_but_not_the_cause(bob, fields):
    problem = chain(Person("Ann"), Person("Bob", **bob), **fields)
    refused(problem)
    assert clash_in(problem) == "The clash is over what Bob can take on of tasks A, D."


def test_nobody_is_blamed_for_a_rule():
    apart = {"A": ["x"], "B": ["x"]}
    problem = chain(Person("Ann", pace=0.9), Person("Bob", max_risk=99), apart=apart)
    refused(problem)
    assert clash_in(problem) == ""
