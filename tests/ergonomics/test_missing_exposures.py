"""Where the data is silent about harm, an index assumes the worse case or asks."""

import json
from dataclasses import replace

import openpyxl
import pytest
from click.testing import CliRunner
from ergobalance import (
    InputError,
    Problem,
    Task,
    apply_demand,
    check,
    read_problem,
    save_problem,
    save_report,
    solve,
)
from ergobalance.cli import app
from support.paths import EXAMPLES, ROOT, SAMPLES, TABLES

EXPOSURES = TABLES / "exposures"
GEARBOX = EXAMPLES / "gearbox-line.csv"
CASES = [
    pytest.param(case, id=f"{case['file']} {case['factor']} {case['station']}")
    for case in json.loads((EXPOSURES / "indices.json").read_text())
]
LIFT = {
    "lift_count": 1,
    "lift_load": 10,
    "lift_horizontal": 25,
    "lift_vertical": 75,
    "lift_travel": 25,
    "lift_asymmetry": 0,
    "lift_coupling": "good",
}


def line(*exposures, time=30, **limits):
    """One station for each task."""
    tasks = [Task(at, time, exposures=each, station=at) for at, each in enumerate(exposures, 1)]
    return Problem(tasks, cycle_time=60, time_unit="s", **limits)


def values(result, factor):
    return [station.indices[factor] for station in result.stations]


def warns(result, *words):
    return any(all(word in warning for word in words) for warning in result.warnings)


def checked(*arguments):
    return json.loads(CliRunner().invoke(app, ["check", *map(str, arguments), "--json"]).stdout)


@pytest.mark.parametrize("case", CASES)
def test_each_understated_index_has_its_right_value(case):
    result = checked(EXPOSURES / case["file"], *case["flags"])
    station = result["stations"][case["station"] - 1]
    value = station["indices"][case["factor"]]
    if case.get("or_warning_mentions") == "recovery":
        assert any("recovery follows" in each for each in result["warnings"])
    elif "equals" in case:
        assert value == pytest.approx(case["equals"], abs=0.001)
    else:
        assert value > case["at_least"] - 0.001
    assert station["level"] == case.get("level", station["level"])


@pytest.mark.parametrize(
    "words", ["palm turned up", "palm turned down", "whole working day", "from straight ahead"]
)
def test_the_manual_and_the_template_ask_for_the_right_input(run, tmp_path, words):
    manual = (ROOT / "docs" / "indices.md").read_text()
    run("template", "start.csv")
    assert words in " ".join(manual.split())
    assert words in (tmp_path / "start.csv").read_text() + run("check", "--help").stdout


def test_an_empty_angle_is_the_worst_one():
    unknown = {name: value for name, value in LIFT.items() if name != "lift_asymmetry"}
    result = check(line(unknown, LIFT | {"lift_asymmetry": 135}, LIFT))
    empty, worst, none = values(result, "handling")
    assert empty == worst > none
    assert warns(result, "lift_asymmetry", "tasks 1 ", "135")


def test_a_given_index_cannot_hide_a_load_that_is_too_heavy_in_any_posture():
    result = check(line({"lift_count": 0.1, "lifting_index": 0.5, "lift_max_load": 46}))
    assert values(result, "handling") == [pytest.approx(2)]


def test_a_reach_that_looks_like_inches_is_questioned():
    assert warns(check(line(LIFT | {"lift_horizontal": 14})), "lift_horizontal", "inches")
    assert not warns(check(line(LIFT)), "inches")


def test_actions_without_a_force_take_the_highest_force_on_the_line():
    hard, light = ({"ocra_actions": 20, "ocra_force": force} for force in (4, 0))
    result = check(line({"ocra_actions": 20}, hard, light))
    empty, highest, none = values(result, "repetition")
    assert empty == highest > none
    assert warns(result, "Tasks 1 ", "ocra_force", "Borg 4")


def test_the_force_of_one_arm_does_not_excuse_the_other():
    both = {"ocra_actions_left": 30, "ocra_actions_right": 10, "ocra_force_right": 4}
    result = check(line(both, both | {"ocra_force_left": 4}, both | {"ocra_force_left": 0}))
    empty, highest, none = values(result, "repetition")
    assert empty == highest > none


def test_what_a_table_leaves_out_of_ocra_is_asked_for():
    result = check(line({"ocra_actions": 20}, {"noise_db": 70}))
    assert warns(result, "No task has an ocra_force")
    assert warns(result, "Tasks 1 ", "neutral posture")
    assert warns(result, "Tasks 2 ", "no ocra_actions")
    assert not check(line({"ocra_actions": 20, "ocra_force": 0, "ocra_severe": 0})).warnings


def test_additional_factors_add_up():
    work = {"ocra_actions": 18, "ocra_force": 0}
    result = check(line(work | {"ocra_additional_cold": 1, "ocra_additional_gloves": 1}))
    assert values(result, "repetition") == [pytest.approx(1 / 0.8)]


def test_a_peak_share_of_zero_cannot_undo_a_mean_force_of_five():
    result = check(line({"ocra_actions": 18, "ocra_force": 5, "ocra_peak": 0}, time=6))
    assert values(result, "repetition") == [pytest.approx(100)]


def test_without_a_background_level_the_quietest_task_gives_it():
    result = check(read_problem(EXPOSURES / "noise-idle.csv"), cycle_time=60)
    assert values(result, "noise") == pytest.approx([86, 87.3924], abs=0.001)
    assert warns(result, "Tasks 3 ", "86 dB(A)", "--background-noise")


@pytest.mark.parametrize("level", [86, "86", "86 dB", "86dB(A)"])
def test_the_background_is_the_least_level_of_any_task(level):
    result = check(line({"noise_db": 70}), background_noise=level)
    assert values(result, "noise") == [pytest.approx(86)]


@pytest.mark.parametrize("level", [-1, 141, "loud", True])
def test_a_wrong_background_is_refused(level):
    with pytest.raises(InputError, match="--background-noise"):
        check(line({"noise_db": 70}), background_noise=level)


def test_a_background_without_noise_levels_is_not_dropped_in_silence():
    assert warns(check(line(LIFT), background_noise=90), "--background-noise changes nothing")


@pytest.mark.parametrize(("level", "cap"), [(80, "L1"), (85, "L2")])
def test_a_cap_by_level_shuts_out_a_station_on_an_action_value(level, cap):
    assert solve(line({"noise_db": level}, time=60), max_risk=cap).status == "infeasible"
    assert solve(line({"noise_db": level - 0.001}, time=60), max_risk=cap).level == cap


def test_the_exposure_limit_itself_is_still_allowed():
    assert solve(line({"noise_db": 87}, time=60), max_risk="L3").level == "L3"


def test_on_a_long_shift_the_lifts_are_beyond_the_method_and_still_kept_apart():
    tasks = [
        Task(at, 10, exposures=LIFT | {"lift_count": 3} if at < 2 else None, station=1 + at // 2)
        for at in range(4)
    ]
    result = solve(Problem(tasks, cycle_time=60, time_unit="s", shift=10), iterations=50)
    assert values(result, "handling") == [None, None]
    assert values(result.before, "handling") == [None, 0]
    assert (result.status, result.level) == ("optimal", "L4")
    assert warns(result, "more than 8 hours")
    assert not warns(result, "--shift")


def test_on_a_long_shift_gathered_lifts_are_still_worse_than_today():
    problem = line(LIFT, LIFT, None, time=10, shift=10)
    gathered = check(problem, assignment=[1, 1, 2])
    assert warns(gathered, "lifting index, for 8 hours, is worse")
    assert solve(problem, stations=1, no_worse=True).status == "infeasible"
    assert solve(problem, stations=2, no_worse=True).status == "optimal"


@pytest.mark.parametrize(
    ("working_time", "shift"),
    [("1x10h", 10), ("2x6h45", 6.75), ("9h", 9), ("1h", None), ("40h", None)],
)
def test_the_shift_comes_from_the_working_time(working_time, shift):
    problem = apply_demand(line({"noise_db": 84}), 50, working_time)
    assert problem.shift == shift
    assert any("--shift" in each for each in problem.warnings) == (shift is None)


def test_a_saved_shift_gives_way_to_a_longer_working_time_but_a_flag_does_not():
    assert apply_demand(line({"noise_db": 84}, shift=6), 600, "1x10h").shift == 10
    flags = "--demand", 600, "--working-time", "1x10h", "--shift", 8
    result = checked(EXPOSURES / "long-working-time.csv", *flags)
    assert result["shift"] == 8
    assert any("leave --shift out" in each for each in result["warnings"])


def test_an_unusual_day_is_questioned():
    work = {"ocra_actions": 20, "ocra_force": 0, "ocra_severe": 0}
    assert warns(check(line(work, shift=4)), "whole working day")
    assert warns(check(line(work, shift=10)), "--hours-without-recovery")
    assert not check(line(work, shift=10, hours_without_recovery=5)).warnings


@pytest.mark.parametrize(
    "spell",
    [
        lambda name: name.replace("_", " ").title(),
        lambda name: name.replace("_", "-").upper(),
        lambda name: name.title().replace("_", ""),
    ],
)
def test_the_headers_of_exposures_may_be_typed_as_words(tmp_path, spell):
    header, _, rows = GEARBOX.read_text().partition("\n")
    names = header.split(",")
    (tmp_path / "typed.csv").write_text(
        ",".join([*names[:5], *map(spell, names[5:])]) + f"\n{rows}"
    )
    assert read_problem(tmp_path / "typed.csv") == read_problem(GEARBOX)


def test_a_lone_column_in_a_plants_own_words_starts_no_index(read):
    problem = read("task,time_s,Lift load (kg) / a,5,12 / b,6,")
    assert not problem.indices
    assert any("'Lift load (kg)' is not used" in each for each in problem.warnings)


def test_a_cell_that_may_mean_not_measured_is_named(read):
    problem = read("task,time_s,vibration_ms2 / a,5,4 / b,6,n/a / c,6,-")
    assert any("n/a" in each and "in row 3." in each for each in problem.warnings)


@pytest.mark.parametrize(
    "problem",
    [
        line(LIFT | {"lift_end_vertical": 150}),
        line({"ocra_actions": 9, "ocra_force": 1, "ocra_peak_left": 0.5}),
        line({"noise_db": 70}, background_noise=86),
    ],
)
def test_what_release_2_would_understate_is_saved_as_version_3(tmp_path, problem):
    save_problem(problem, tmp_path / "problem.json")
    save_report(check(problem), tmp_path / "line.xlsx")
    summary = dict(openpyxl.load_workbook(tmp_path / "line.xlsx")["Summary"].values)
    assert json.loads((tmp_path / "problem.json").read_text())["format_version"] == 3
    assert summary["ergobalance workbook format"] == 3
    assert read_problem(tmp_path / "problem.json") == problem
    assert replace(read_problem(tmp_path / "line.xlsx"), stations=None) == problem


@pytest.mark.parametrize("name", ["exposures-3.json", "exposures-3.xlsx"])
def test_a_file_of_version_3_opens_whole(name):
    problem = read_problem(SAMPLES / name)
    assert (problem.cycle_time, problem.background_noise, problem.shift) == (60, 86, 7.5)
    assert problem.tasks[0].exposures["lift_end_vertical"] == 150
    assert problem.tasks[1].exposures["ocra_peak"] == 0.25
    assert problem.today_cycle == (66 if name.endswith(".json") else None)


OCRA = {"ocra_actions": 30, "ocra_force": 1}
FILLED = OCRA | dict.fromkeys(["ocra_severe", "ocra_mild", "ocra_peak", "ocra_repeated"], 0)


@pytest.mark.parametrize(
    ("doubtful", "sound", "words"),
    [
        (
            LIFT | {"lift_end_horizontal": 25},
            LIFT | {"lift_end_vertical": 100},
            "have no lift_end_vertical",
        ),
        (
            LIFT | {"lift_end_vertical": 175},
            LIFT | {"lift_end_vertical": 175, "lift_travel": 100},
            "is less than the way",
        ),
        (OCRA | {"ocra_mild": 0}, FILLED, "an empty ocra_severe"),
        (OCRA | {"ocra_severe": 0}, FILLED, "an empty ocra_peak"),
        (OCRA | {"ocra_severe": 0}, FILLED, "an empty ocra_repeated"),
        ({"vibration_ms2": 8, "vibration_share": 0}, {"vibration_ms2": 8}, "do not count"),
    ],
)
def test_a_cell_that_may_hide_harm_is_named(doubtful, sound, words):
    tasks = [
        Task("doubtful", 20, station=1, exposures=doubtful),
        Task("sound", 20, station=1, exposures=sound),
    ]
    warnings = check(Problem(tasks, time_unit="s"), cycle_time=60).warnings
    (warning,) = (each for each in warnings if words in each)
    assert "doubtful" in warning
    assert "sound" not in warning


def test_a_saved_csv_says_that_it_lacks_the_working_day(run):
    done = run("check", GEARBOX, "--cycle", 60, "--shift", 7, "--output=a.csv", "--output=b.json")
    assert "a.csv does not hold --shift" in done.stderr
    assert "b.json" not in done.stderr
