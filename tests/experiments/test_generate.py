"""`generate`, which makes synthetic lines."""

import hashlib
import json
import shlex
from dataclasses import replace

import pytest
from ergobalance import InputError, check, generate, read_problem, solve
from support.paths import EXAMPLES
from support.printed_lines import example


def test_a_seed_gives_the_same_line_in_every_release():
    def digest(**options):
        return hashlib.sha256(json.dumps(generate(50, **options).to_dict()).encode()).hexdigest()[
            :8
        ]

    assert [digest(), digest(seed=1), digest(exposures=True)] == [
        "67715700",
        "9353c3f5",
        "17fe02f2",
    ]


@pytest.mark.parametrize("tasks", [1, 2, 3, 9, 40, 300])
@pytest.mark.parametrize("options", [{}, {"links": 9}, {"exposures": True, "factors": 2}])
def test_a_generated_line_can_be_solved(tasks, options):
    for stations in None, 1, tasks:
        problem = generate(tasks, seed=tasks, stations=stations, **options)
        result = solve(problem, iterations=2)
        assert (result.valid, len(problem.tasks)) == (True, tasks)
        assert "synthetic" in result.warnings[0]


def test_a_given_graph_keeps_all_but_its_risks():
    pump = example("pump-line").with_limits(cycle_time=90)
    made = generate(pump, exposures=True)
    assert [replace(task, exposures=None) for task in made.tasks] == [
        replace(task, categories={}) for task in pump.tasks
    ]
    assert set(check(made).stations[0].indices) == {"handling", "repetition"}


@pytest.mark.parametrize("source", [["--tasks", 30], [30], [EXAMPLES / "pump-line.csv"]])
def test_the_command_writes_what_the_function_gives(run, tmp_path, source):
    graph = 30 if source[-1] == 30 else read_problem(source[0])
    expected = generate(graph, seed=4, exposures=True, factors=1)
    options = "generate", *source, "--seed=4", "--exposures", "--factors=1"
    (tmp_path / "printed.csv").write_text(run(*options).stdout)
    for name in "line.csv", "line.json":
        assert "synthetic" in run(*options, "--output", name).stderr
    for name in "printed.csv", "line.csv", "line.json":
        assert read_problem(tmp_path / name).tasks == expected.tasks
        assert "synthetic" in (tmp_path / name).read_text()


@pytest.mark.parametrize(
    ("tasks", "options", "words"),
    [
        (0, {}, "number of tasks"),
        ("line.csv", {}, "number of tasks"),
        (5, {"stations": 6}, "--stations"),
        (5, {"factors": 99}, "--factors"),
        (5, {"links": -1}, "--links"),
        (5, {"products": 1}, "--products"),
        (generate(5, products=2), {"products": 2}, "its own products"),
        (generate(5), {"links": 1}, "keeps its own links"),
        (replace(generate(5), time_unit="min"), {"exposures": True}, "seconds"),
    ],
)
def test_what_cannot_be_generated_is_refused(tasks, options, words):
    with pytest.raises(InputError, match=words):
        generate(tasks, **options)


@pytest.mark.parametrize("products", [2, 9, 500])
def test_products_come_with_optional_tasks_and_a_day_that_can_be_ordered(products):
    plain, mixed = generate(40, seed=3), generate(40, seed=3, products=products)
    assert len(mixed.mix.products) == products
    assert any(0 in task.product_times.values() for task in mixed.tasks)
    for old, new in zip(plain.tasks, mixed.tasks, strict=True):
        assert max(new.product_times.values()) == old.time
        assert (new.predecessors, new.categories) == (old.predecessors, old.categories)
    result = solve(mixed, window="150%", iterations=2, threads=1)
    assert len(result.sequence) == sum(mixed.demand.values())
    assert "values_rounded" not in [each.code for each in result.findings]


def test_a_seed_gives_the_same_products_in_every_release():
    document = json.dumps(generate(50, products=4).to_dict())
    assert hashlib.sha256(document.encode()).hexdigest()[:8] == "96e038eb"


def test_a_table_with_products_is_solved_with_the_flags_that_are_told(run, tmp_path):
    told = run("generate", 30, "--products=3", "--output=line.csv").stderr
    flags = shlex.split(told.partition("solve it with")[2])
    printed = run("solve", "line.csv", *flags, "--iterations=2", "--json").stdout
    assert (
        json.loads(printed)["objective"] == solve(generate(30, products=3), iterations=2).objective
    )


def test_a_given_line_stays_valid_with_products():
    pump = example("pump-line").with_limits(cycle_time=90)
    assert check(generate(pump, products=3)).valid == check(pump).valid
