"""The columns of whole-station indices: reading and refusing them."""

import re
import shlex

import pytest
from ergobalance import Bands, InputError, check, inspect
from ergobalance.report import wording

LIFT = "lift_count,lift_load,lift_horizontal,lift_vertical,lift_travel"


def exposures(read, header, *rows, **options):
    table = " / ".join(
        [f"task,time_s,{header}", *(f"T{at},10,{row}" for at, row in enumerate(rows))]
    )
    return [task.exposures for task in read(table, **options).tasks]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (LIFT, "2,12,30,75,25"),
        (LIFT, "2,12 kg,0.3 m,750mm,25 cm"),
        (
            "LIFT_COUNT (cycle),lift_load_g,lift_horizontal [mm],lift_vertical_m,lift_travel (cm)",
            "2,12000,300,0.75,25",
        ),
    ],
)
def test_units_in_headers_and_cells_are_converted(read, header, cells):
    expected = dict(zip(LIFT.split(","), (2, 12, 30, 75, 25), strict=True))
    assert exposures(read, header, cells, ",,,,") == [expected, None]


def test_pounds_words_percentages_and_suffixes(read):
    header = "lift_count,lifting_index,lift_load_lb,lift_coupling,lift_asymmetry,noise_db"
    (cells,) = exposures(read, header, "1,1.2,10,Fair.,30°,85 dB(A)")
    assert list(cells.values()) == [1, 1.2, pytest.approx(4.5359237), "fair", 30, 85]
    header = "ocra_actions_left,ocra_mild_wrist_deviation (%),ocra_repeated,ocra_force_borg"
    assert exposures(read, header, "4,25,50%,2") == [
        {
            "ocra_actions_left": 4,
            "ocra_mild_wrist_deviation": 0.25,
            "ocra_repeated": 0.5,
            "ocra_force": 2,
        }
    ]


def test_a_percentage_that_excel_stored_as_a_fraction_is_not_divided_again(read):
    found = exposures(read, "ocra_actions,ocra_severe (%)", "4,0.8", "4,1", "4,50", "4,0.5%")
    assert [each["ocra_severe"] for each in found] == [0.8, 1, 0.5, 0.005]


def test_an_arm_may_stand_in_brackets(read):
    found = exposures(read, "ocra_actions (left),ocra_actions (Right)", "4,9")
    assert found == [{"ocra_actions_left": 4, "ocra_actions_right": 9}]


def test_rows_that_are_no_tasks_lose_no_exposure(read):
    header, task = f"task,time_s,{LIFT}", "A,50,1,15,20,10,40 / B,5,,,,,"
    problem = read(f"{header} / ,s,,kg,in,(in),in / {task} / Total,55,1,15,,,")
    assert list(problem.tasks[0].exposures.values()) == [1, 15, 50.8, 25.4, 101.6]
    with pytest.raises(InputError, match=r"C4 .*the row has exposures, but no time"):
        read(f"{header} / {task} / ,,2,20,50,30,40 / C,5,,,,,")


@pytest.mark.parametrize(
    ("header", "row", "columns", "warning"),
    [
        ("lift_count,lifting_index", "0,3.5", {}, "The lift_count is 0"),
        ("ocra_actions,ocra_force", "0,7", {}, "can miss static work"),
        ("ocra_actions,ocra_force", "3,7", {"ocra_actions": ""}, "No index counts what stands"),
        (f"{LIFT},lift_twist", "1,9,30,75,25,45", {}, "--column ROLE=lift_twist"),
    ],
)
def test_an_exposure_that_counts_for_nothing_gets_a_warning(read, header, row, columns, warning):
    problem = read(f"task,time_s,{header} / A,10,{row}", columns=columns)
    assert any(warning in each for each in problem.warnings)


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        (LIFT, "1,12,70,75,25", r"E2 .*lift_horizontal.*at most 63\.5 cm, not 70"),
        (LIFT, "1,-2,30,75,25", r"D2 .*at least 0"),
        (LIFT, "1,12,,75,25", r"E2 .*needs its lift_horizontal"),
        (f"{LIFT},lift_max_load", "1,12,30,75,25,9", r"H2 .*under the usual weight"),
        (f"{LIFT},lift_coupling", "1,12,30,75,25,soso", r"H2 .*good, fair or poor"),
        ("lift_count,lift_load", "1,12", r"C2 .*lift_horizontal, lift_vertical, lift_travel"),
        ("lift_load", "12", r"C2 .*No column has a lift_count"),
        ("lift_count (per min),lifting_index", "1,1", r"C1 .*'per min' is not a unit"),
        ("ocra_actions,ocra_severe", "3,50", r"D2 .*write half as 0.5 or 50%"),
        ("ocra_actions,ocra_force", "3,30", r"D2 .*at most 10"),
        ("ocra_force", "3", r"needs ocra_actions"),
        ("ocra_actions_left,ocra_force_right", "3,3", r"needs ocra_actions_right"),
        ("noise_db", "850", r"C2 .*at most 140"),
        ("noise_db", "85-90", r"C2 .*give one number"),
        ("noise_db", "85 Pa", r"C2 .*'Pa' is not a unit"),
        ("vibration_share", "0.5", r"C2 .*needs the tool's vibration_ms2"),
    ],
)
def test_bad_cells_are_named_and_a_flag_that_is_offered_works(read, header, row, message):
    with pytest.raises(InputError, match=message) as raised:
        exposures(read, header, row)
    for role in re.findall(r"--column (\w+)=(?:\s|$)", str(raised.value)):
        assert exposures(read, header, row, columns={role: ""}) == [None]


def test_a_missing_cycle_time_or_unit_is_named(read):
    problem = read("task,time,station,noise_db / A,10,1,85")
    with pytest.raises(InputError, match=r"(?s)give it with --cycle.*--column time_s=HEADER"):
        check(problem)
    problem = read("task,time,station,noise_db / A,10,1,85", columns={"time_s": "time"})
    assert check(problem, cycle_time=10).stations[0].indices == {"noise": 85}


@pytest.mark.parametrize(
    ("header", "role"),
    [
        ("Noise (dB)", "noise_db"),
        ("Vibration", "vibration_ms2"),
        ("Technical actions", "ocra_actions"),
    ],
)
def test_a_similar_header_changes_nothing_but_gets_its_flag(read, header, role):
    table = f"task,time_s,{header} / A,10,9"
    problem = read(table)
    (flag,) = re.findall(r"--column (?!predecessors)(\w+=.*)", "\n".join(problem.warnings))
    assert not problem.indices
    chosen = dict([shlex.split(flag)[0].split("=")])
    assert read(table, columns=chosen).tasks[0].exposures == {role: 9}


def test_inspect_tells_what_is_assessed_and_what_a_weight_still_needs(run, tmp_path):
    (path := tmp_path / "line.csv").write_text(
        "task,time_s,reba,noise_db,Weight (kg)\nA,10,8,85,12\n"
    )
    facts = inspect(path).to_dict()
    assert facts["measures"] == {"posture": "added", "noise": "daily noise"}
    assert any(
        'lift_load="Weight (kg)"' in each and "lift_travel" in each for each in facts["warnings"]
    )
    assert any("--cycle" in each for each in facts["warnings"])
    shown = run("inspect", path).stdout
    assert re.search(r"Whole station +noise \(daily noise\) *\nOnly added up +posture", shown)


def test_scores_beside_an_index_only_set_task_levels_and_say_so(read):
    table = "task,time_s,station,ocra_actions,ocra_index / A,10,1,9, / B,10,1,,12"
    result = check(read(table, bands=Bands(ocra_index=(3, 4, 5))), cycle_time=60)
    (station,) = result.stations
    assert (station.indices, station.level, station.worst_task_level) == (
        {"repetition": 0.5},
        "L1",
        "L4",
    )
    assert any("lack ocra_actions, and add nothing: B" in each for each in result.warnings)
    assert any("--bands ocra_index does not apply" in each for each in result.warnings)
    assert next(iter(wording.answer(result))) == "Worst task"
    assert next(wording.summary(result)).startswith("The worst task is at L4")
