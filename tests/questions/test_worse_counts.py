"""A count of a sweep is never worse than a lower one without a warning that says why."""

import json
import random
from dataclasses import replace

import pytest
from ergobalance import Person, Problem, Task, generate, read_problem, solve, sweep
from support.mixed_lines import QUICK, cab
from support.pages import report_text
from support.paths import EXAMPLES

GEARBOX = EXAMPLES / "gearbox-line.csv"
CODES = ("count_needs_more_moves", "worse_than_lower_count")


def explanations(result):
    return [finding for finding in result.findings if finding.code in CODES]


def small_line(seed):
    draw = random.Random(seed)
    stations = sorted([1, 2, 3, *draw.choices([1, 2, 3], k=5)])
    tasks = [
        Task(
            str(at),
            draw.randint(1, 9),
            categories={"posture": draw.randint(1, 4)},
            station=station,
            predecessors=[str(each) for each in range(at) if draw.random() < 0.4],
            fixed_station=station if draw.random() < 0.15 else None,
        )
        for at, station in enumerate(stations)
    ]
    return Problem(tasks), draw.randint(1, 3)


def test_each_rise_is_explained_and_each_claim_is_true():
    seen = set()
    for seed in range(40):
        problem, most = small_line(seed)
        lowest = None
        for count, result in sweep(problem, "2-6", max_moves=most, iterations=5).results.items():
            found = explanations(result)
            if result.valid:
                assert len(found) == (lowest is not None and result.objective > lowest)
                lowest = min(result.objective, lowest or result.objective)
            for finding in found:
                seen.add(finding.code)
                assert finding.values["proved"] == ("that is proved" in finding)
                if finding.values["proved"]:
                    again = solve(problem, stations=count, max_moves=most, iterations=5)
                    assert not again.valid or again.objective > lowest
                if "rules" in finding.values:
                    assert finding.values["rules"] == ["fixed_station"]
                if moves := finding.values.get("max_moves"):
                    mended = solve(problem, stations=count, max_moves=moves, iterations=5)
                    assert moves > most
                    assert mended.objective <= lowest
    assert seen == set(CODES)


def test_the_cause_and_the_fix_are_in_every_output(run, tmp_path):
    files = [f"--output=out.{kind}" for kind in ("html", "xlsx", "json")]
    limits = ["--cycle=60", "--stations=5-6", "--max-moves=3", "--iterations=10"]
    done = run("sweep", GEARBOX, *limits, *files)
    last = json.loads((tmp_path / "out.json").read_text())["results"][-1]
    (finding,) = (each for each in last["findings"] if each["code"] in CODES)
    assert "uses up moves. No line within 3 moves is as good: that is proved." in finding["text"]
    assert finding["values"]["max_moves"] == 4
    saved = (report_text(tmp_path / name) for name in ("out.html", "out.xlsx"))
    for text in (done.stdout + done.stderr, *saved):
        assert text.count(f"With 6 stations: {finding['text']}") == 1


def test_a_count_without_a_line_is_told_the_moves_that_give_one():
    result = sweep(read_problem(GEARBOX), [5, 7], cycle_time=60, max_moves=1, iterations=10)
    (finding,) = explanations(result.results[7])
    assert not result.results[7].valid
    assert finding.values["max_moves"] > 1


def test_a_budget_that_is_used_up_still_gives_the_next_count_a_line():
    problem = generate(84, seed=25, stations=12)
    today = solve(generate(problem, seed=124, factors=1), iterations=1, threads=1).assignment
    tasks = [replace(task, station=today[task.id]) for task in problem.tasks]
    found = sweep(replace(problem, tasks=tasks), "12-14", max_moves=2, iterations=1, threads=1)
    assert len(found.results[12].moves) == 2
    risks = [result.objective for result in found.results.values()]
    assert risks == sorted(risks, reverse=True)


def test_one_more_person_is_named_as_the_cause_but_not_by_name():
    people = [Person("Ana"), Person("Ben"), Person("Cy", pace=3)]
    problem = Problem([Task(name, 10) for name in "abcd"], people=people)
    (finding,) = explanations(sweep(problem, "2-3", iterations=10).results[3])
    assert "one more person" in finding
    assert finding.endswith("that is proved. Keep to 2 stations.")
    assert "Cy" not in finding


@pytest.mark.parametrize("counts", ["6", "6-8"])
def test_a_product_far_over_the_cycle_is_told_once(counts):
    warnings = sweep(cab(), counts, **QUICK).warnings
    assert sum("may not run" in each for each in warnings) == 1
