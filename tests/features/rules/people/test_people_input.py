"""What is refused, and what gets a warning, whatever the line."""

import pytest
from ergobalance import InputError, Person, Problem, Task, solve
from ergobalance.features.rules.people import faults

ANN, BOB = Person("Ann", skills=["Weld"]), Person("Bob")
TASKS = [Task("A", 4, categories={"posture": 2}, skill=["weld"]), Task("B", 6)]
LOUD = Task("C", 5, exposures={"noise_db": 90})


def line(*people, tasks=TASKS, **limits):
    return Problem(tasks, people=people, stations=1, **limits)


FAULTS = {
    "--absent needs the people": line(absent=["Ann"]),
    "--keep-people needs the people": line(keep_people=True),
    "not supported with --layout two-sided": line(ANN, layout="two-sided"),
    "not supported with --parallel": line(ANN, parallel=True),
    "'Anne', who is not among the people. Did you mean 'Ann'?": line(ANN, absent=["Anne"]),
    "--absent names everyone": line(ANN, BOB, absent=["ann", "BOB"]),
    "skill 'weld', which is in the skill column of task A. Did you mean 'welds'?": line(
        Person("Ann", skills=["welds"])
    ),
    "--keep-people needs today's stations": line(ANN, keep_people=True),
    "max_risk_postures cannot be kept": line(ANN, Person("Cy", max_risks={"postures": 9})),
    "is a level, which is a risk divided by the cycle": line(ANN, Person("Cy", max_risk="L2")),
    "Cy has times for Z, but there is no such task": line(ANN, Person("Cy", times={"Z": 1})),
    "Task C takes no time": line(
        Person("Cy", times={"C": 2}), tasks=[Task("C", 0, exposures={"noise_db": 90})]
    ),
    "Cy's time for task C is 0, which would hide": line(Person("Cy", times={"C": 0}), tasks=[LOUD]),
}


@pytest.mark.parametrize("words", FAULTS)
def test_a_fault_names_its_cause(words):
    with pytest.raises(InputError) as raised:
        solve(FAULTS[words], iterations=1)
    assert words in str(raised.value)


def test_only_people_with_different_times_count_towards_the_most_values(monkeypatch):
    monkeypatch.setattr(faults, "MAX_TIMED_TASKS", 4)
    quick = Person("Cy", pace=0.9)
    assert solve(line(ANN, BOB, quick), iterations=1).valid
    with pytest.raises(InputError, match="3 people with different times on 2 tasks are too many"):
        solve(line(ANN, quick, Person("Dee", pace=1.1)), iterations=1)


@pytest.mark.parametrize("method", ["grasp", "milp"])
def test_other_methods_refuse_people(method):
    with pytest.raises(InputError, match="does not support --people"):
        solve(line(ANN), method=method, iterations=1)


def warnings_of(problem):
    return {each.code: each for each in solve(problem, iterations=1).findings}


def test_an_own_time_of_zero_gets_a_warning():
    assert warnings_of(line(ANN, Person("Cy", times={"B": 0})))["own_time_zero"].tasks == ("B",)
    assert "own_time_zero" not in warnings_of(line(ANN, Person("Cy", times={"B": 1})))


def test_warnings_about_weights_come_only_with_a_max_load_and_do_not_tell_of_it():
    tasks = [*TASKS, Task("C", 3, categories={"handling": 3})]
    assert not {"no_weights", "weight_not_known"} & set(warnings_of(line(ANN, tasks=tasks)))
    found = warnings_of(line(ANN, Person("Cy", max_load=17), tasks=tasks))
    assert found["weight_not_known"].tasks == ("C",)
    text = found["no_weights"] + found["weight_not_known"]
    assert not any(word in text for word in ("Cy", "17", "limit", "max_load"))
