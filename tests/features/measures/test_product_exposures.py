import json
import math
import pickle
from dataclasses import replace

import pytest
from ergobalance import (
    InputError,
    Problem,
    Task,
    apply_demand,
    check,
    compare,
    read_problem,
    size,
    solve,
    sweep,
)
from ergobalance.report import wording
from ergobalance.solvers import native
from support import product_exposures, station_methods
from support.paths import TABLES

MIX = TABLES / "mixed_model_exposures"
# It may weigh 14.375 kg if it is rare.
LIFT = {
    "lift_count": 1,
    "lift_horizontal": 40,
    "lift_vertical": 75,
    "lift_travel": 25,
    "lift_asymmetry": 0,
    "lift_coupling": "good",
}
QUARTER = {"Small": 75, "Large": 25}


def task(name, small, large, station=1, **exposures):
    times = {"Small": small, "Large": large}
    return Task(
        name, (small + large) / 2, product_times=times, station=station, exposures=exposures
    )


def line(*tasks, demand=QUARTER, **limits):
    problem = Problem(tasks, **{"cycle_time": 60, "time_unit": "s", **limits})
    return apply_demand(problem, demand) if demand else problem


def findings(result):
    return {each.code: each for each in result.warnings}


def test_each_products_lift_is_a_lift_of_its_own():
    loads = {"lift_load_Small": 3, "lift_load_Large": 22}
    (station,) = check(line(task("a", 30, 30, **LIFT, **loads))).stations
    assert station.indices["handling"] == pytest.approx(1.84554, abs=1e-5)
    assert station.product_indices == {
        "Small": {"handling": pytest.approx(3 / 14.375 / 0.75)},
        "Large": {"handling": pytest.approx(22 / 14.375 / 0.75)},
    }
    assert station.worst_products == {"handling": "Large"}


def test_the_mix_dilutes_a_posture_and_the_worst_product_shows_it():
    (station,) = check(line(task("a", 60, 60, ocra_actions=36, ocra_severe_Large=1))).stations
    assert station.indices["repetition"] == pytest.approx(2)
    assert station.product_indices["Large"]["repetition"] == pytest.approx(4)


@pytest.mark.parametrize(
    ("file", "demand", "number", "factor", "expected"),
    [
        (
            "exposure",
            "75,25",
            1,
            "handling",
            (22 / 0.843333 + 3 * (1 / 0.75 - 1 / 0.843333)) / 14.375,
        ),
        ("exposure", "75,25", 2, "noise", 10 * math.log10(0.75e7 + 0.25e10)),
        ("exposure", "75,25", 2, "vibration", math.sqrt(0.25 * 8**2)),
        ("exposure", "1,0", 2, "noise", 70),
        ("exposure", "0,1", 1, "handling", 22 / 14.375 / 0.75),
        ("exposure", None, 2, "vibration", math.sqrt(0.5 * 8**2)),
        ("count", "25,75", 1, "handling", 12 / 23 / 0.27),
        ("count", "25,75", 1, "repetition", 45 / 18),
        ("count", "75,25", 1, "handling", 12 / 23 / 0.65),
        ("count", "1,0", 1, "handling", 0),
    ],
)
def test_the_tables_whose_means_hide_a_product(run, file, demand, number, factor, expected):
    flags = ["--demand", "Small={},Large={}".format(*demand.split(","))] if demand else []
    printed = run("check", MIX / f"mix-mean-{file}.csv", "--cycle", 60, "--json", *flags).stdout
    station = json.loads(printed)["stations"][number - 1]
    assert station["indices"][factor] == pytest.approx(expected, abs=1e-4)
    built = [
        name
        for name, units in zip(QUARTER, (demand or "1,1").split(","), strict=True)
        if units != "0"
    ]
    assert list(station["product_indices"]) == built
    assert station["worst_products"][factor] == built[-1]


def test_every_question_follows_the_last_demand():
    problem = read_problem(MIX / "mix-mean-exposure.csv").with_limits(cycle_time=60, stations=2)
    assert check(problem).stations[1].indices["vibration"] == pytest.approx(32**0.5)
    problem = apply_demand(apply_demand(problem, {"Small": 0, "Large": 1}), QUARTER)
    results = [solve(problem), size(problem), compare(problem, problem)]
    for result in [*results, *sweep(problem, range(2, 3)).results.values()]:
        assert max(each.indices["vibration"] for each in result.stations) == pytest.approx(4)
    # The same tasks under another demand must not keep the figures of the first.
    halves = replace(problem, demand={"Small": 1, "Large": 1})
    assert check(halves).stations[1].indices["vibration"] == pytest.approx(32**0.5)


def test_a_given_lifting_index_is_not_raised_by_splitting_its_task():
    problem = line(task("a", 30, 30, lift_count=4, lifting_index=2, noise_db_Large=80))
    assert check(problem).stations[0].indices["handling"] == pytest.approx(2)


@pytest.mark.parametrize(("left", "expected"), [(9, 36), (54, 54)])
def test_the_higher_counts_of_an_arms_plain_cell_and_a_products_own(left, expected):
    problem = line(
        task("a", 0, 60, ocra_actions_left=left, ocra_actions_right=0, ocra_actions_Large=36)
    )
    large = check(problem).stations[0].product_indices["Large"]
    assert large["repetition"] == pytest.approx(expected / 18)


def test_a_missing_force_is_the_lines_highest_for_one_product_too():
    problem = line(task("a", 60, 60, ocra_actions=18, ocra_force_Large=2))
    result = check(problem)
    assert result.stations[0].product_indices["Small"]["repetition"] == pytest.approx(1 / 0.65)
    warning = findings(result)["no_ocra_force"]
    assert (warning.tasks, warning.values["products"]) == (("a",), ["Small"])


def test_a_task_that_is_over_a_cap_alone_may_be_under_it_beside_another_lift():
    """A further lift can lower the composite index, so a task's own index proves nothing."""
    near = LIFT | {"lift_horizontal": 25}
    own = {"lift_count_Small": 0.4, "lift_count_Large": 1.6, "lift_load_Large": 9.4}
    pair = task("a", 9, 9, **near, **own, lift_load=10)
    other = task("b", 9, 9, **near | {"lift_count": 1.5, "lift_load": 9.3})
    problem = line(pair, other, demand={"Small": 1, "Large": 1}, shift=1)
    assert problem.assessment.value(problem.indices[0], [0]) == pytest.approx(0.461, abs=1e-3)
    (station,) = solve(problem, stations=1, max_risk=60 * 1.456).stations
    assert station.indices["handling"] == pytest.approx(0.452, abs=1e-3)


def test_products_that_differ_only_in_time_cost_nothing():
    result = check(line(task("a", 20, 40, noise_db=90)))
    assert result.stations[0].product_indices == result.stations[0].worst_products == {}
    assert "worst product" not in " ".join(wording.answer(result))


def test_a_plain_count_on_an_option_counts_in_every_cycle_and_gets_a_warning():
    result = check(line(task("a", 0, 60, ocra_actions=36), task("b", 9, 9, 2, ocra_actions=9)))
    assert result.stations[0].indices["repetition"] == pytest.approx(2)
    assert result.stations[0].product_indices["Small"]["repetition"] == 0
    warning = findings(result)["plain_count_on_some_products"]
    assert warning.tasks == ("a",)
    mended = check(line(task("a", 0, 60, **{warning.values["column"]: 36})))
    assert mended.stations[0].indices["repetition"] == pytest.approx(0.5)
    assert warning.code not in findings(mended)


def test_the_plain_count_warning_follows_the_demand():
    problem = line(task("a", 0, 60, ocra_actions=36))
    assert "plain_count_on_some_products" in findings(check(problem))
    only_large = replace(problem, demand={"Small": 0, "Large": 1})
    assert "plain_count_on_some_products" not in findings(check(only_large))


@pytest.mark.parametrize(
    ("small", "cells", "code", "is_told"),
    [
        (0, {"noise_db_Small": 99, "noise_db": 70}, "exposure_without_time", True),
        (0, {"vibration_ms2_Small": 0, "vibration_ms2": 3}, "exposure_without_time", False),
        (9, {"noise_db_Large": 99}, "background_noise_assumed", True),
        (0, {"noise_db_Large": 99}, "background_noise_assumed", False),
        (9, LIFT | {"lift_load": 9, "lift_count_Small": 0}, "lift_count_zero", False),
        (
            9,
            LIFT | {"lift_load": 9, "lift_count_Small": 0, "lift_load_Small": 20},
            "lift_count_zero",
            True,
        ),
        (9, {"ocra_actions": 9, "ocra_severe_lrage": 1}, "suffix_like_product", True),
        (9, {"ocra_actions": 9, "ocra_severe_large_wrist": 1}, "suffix_like_product", True),
        (9, {"ocra_actions": 9, "ocra_severe_wrist_left": 1}, "suffix_like_product", False),
    ],
)
def test_warnings(small, cells, code, is_told):
    assert (code in findings(check(line(task("a", small, 9, **cells))))) == is_told


def test_weighted_times_without_their_demand_get_a_warning():
    own = task("a", 10, 30, noise_db=70, noise_db_Large=99)
    assert "exposures_without_demand" not in findings(check(line(own, demand=None)))
    assert "exposures_without_demand" in findings(check(replace(line(own), demand={})))


def test_a_line_that_is_worse_for_one_product_gets_a_warning():
    tools = [task(name, 9, 9, at, vibration_ms2_Large=9) for at, name in enumerate("ab", start=1)]
    apart = line(*tools)
    together = line(*(replace(each, station=1) for each in tools))
    assert findings(compare(apart, together))["worst_product_rises"].values["product"] == "Large"
    assert "worst_product_rises" not in findings(compare(together, apart))


def test_a_line_on_which_no_built_product_needs_any_task():
    problem = line(task("a", 0, 9, ocra_actions_Large=9), demand={"Small": 1, "Large": 0})
    assert solve(problem, stations=1).stations[0].indices == {"repetition": 0}


@pytest.mark.parametrize(
    ("cells", "error"),
    [
        ({"noise_db_Lrage": 90}, "no such exposure.*product's name: Small, Large"),
        ({"noise_db_Large": 190}, "noise_db_Large: it must be at most 140"),
        ({"noise_db_Large": 90, "noise_db_large": 70}, "same exposure as noise_db_Large"),
        (LIFT | {"lift_load_Large": 9}, "for Small, the lift needs its lift_load"),
    ],
)
def test_wrong_cells(cells, error):
    with pytest.raises(InputError, match=error):
        task("a", 9, 9, **cells)


def test_a_pickle_keeps_the_figures_and_an_old_station_has_none():
    result = check(line(task("a", 9, 9, noise_db_LARGE=99)))
    again = pickle.loads(pickle.dumps(result))
    assert again.stations == result.stations == check(again.problem).stations
    assert again.problem.tasks[0].exposures == {"noise_db_Large": 99}
    state = {
        name: value for name, value in vars(result.stations[0]).items() if "_indices" not in name
    }
    del state["worst_products"]
    old = object.__new__(type(result.stations[0]))
    old.__setstate__(state)
    assert old.product_indices == old.worst_products == {}


@pytest.mark.parametrize("seed", range(40))
def test_against_enumeration(monkeypatch, seed):
    if seed % 2:
        monkeypatch.setattr(native, "search", station_methods.search_without_annealing)
    assert not product_exposures.differences(seed)[0]


def test_every_stations_figures_with_parallel_operators():
    shared = 0
    for seed in range(40):
        problem, _ = product_exposures.mixed_case(seed)
        tasks = [
            replace(each, parallel=2, station=None, fixed_station=None) for each in problem.tasks
        ]
        operators = problem.stations + 1
        problem = replace(problem, tasks=tasks, parallel=True, stations=None, operators=operators)
        for station in solve(problem, threads=1, iterations=50).stations:
            own = [problem.exact.by_id[each] for each in station.tasks]
            shared += station.operators > 1 and bool(station.product_indices)
            for product, found in {None: station.indices, **station.product_indices}.items():
                true = product_exposures.indices(problem, own, station.operators, product)
                assert found == pytest.approx({k: v and float(v) for k, v in true.items()}), seed
    assert shared > 5
