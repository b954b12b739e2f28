import json
import shlex
from dataclasses import replace

import openpyxl
import pytest
from ergobalance import InputError, apply_demand, check, read_problem, save_problem, save_report
from ergobalance.ergonomics.indices.exposures import COLUMNS

LIFT = "lift_count,lift_load,lift_horizontal,lift_vertical,lift_travel,ocra_actions"
PLAIN = dict(zip(LIFT.split(","), (1, 5, 40, 75, 25, 9), strict=True))


def table(product, header, cell, other="City"):
    times = f"time_{other}_s,time_{product}_s"
    return f"task,station,{times},{LIFT},{header} / a,1,20,30,1,5,40,75,25,9,{cell}"


def own_cells(problem):
    return {name: each for name, each in problem.tasks[0].exposures.items() if name not in PLAIN}


def findings(problem):
    return {each.code: each for each in check(problem, cycle_time=60).warnings}


HEADERS = [
    ("Cargo", "LIFT_LOAD_CARGO", "lift_load_Cargo", 10),
    ("Cargo", "Lift Load Cargo", "lift_load_Cargo", 10),
    ("Cargo", "liftLoadCargo", "lift_load_Cargo", 10),
    ("Cargo", "lift_load (Cargo)", "lift_load_Cargo", 10),
    ("Cargo", "lift_load_Cargo (lb)", "lift_load_Cargo", 4.5359237),
    ("Cargo", "lift_load_Cargo（lb）", "lift_load_Cargo", 4.5359237),
    ("Cargo", "lift_load_Cargo_lb", "lift_load_Cargo", 4.5359237),
    ("Cargo", "lift_load_lb_Cargo", "lift_load_Cargo", 4.5359237),
    ("Cargo", "lift_load (lb) Cargo", "lift_load_Cargo", 4.5359237),
    ("Cargo", "noise_db_Cargo (dB(A))", "noise_db_Cargo", 10),
    ("Cargo", "lift_count_Cargo_per_cycle", "lift_count_Cargo", 10),
    ("Cargo", "ocra_actions_left_Cargo", "ocra_actions_left_Cargo", 10),
    ("Cargo", "ocra_actions_Cargo_left", "ocra_actions_left_Cargo", 10),
    ("Cargo", "ocra_actions_Cargo (left)", "ocra_actions_left_Cargo", 10),
    ("Cargo", "ocra_severe_wrist_cargo (%)", "ocra_severe_wrist_Cargo", 0.1),
    ("cargo", "ocra_force_Cargo", "ocra_force_cargo", 10),
    ("Cargo_XL", "lift_load_cargo xl", "lift_load_Cargo_XL", 10),
    ("XL_City", "ocra_force_XL_City", "ocra_force_XL_City", 10),
    ("Cargo bike 2", "lift_load_Cargo bike 2", "lift_load_Cargo bike 2", 10),
    ("eBike", "lift_load_ebike", "lift_load_eBike", 10),
    ("1.6", "lift_load_1.6", "lift_load_1.6", 10),
    ("2", "vibration_ms2_2", "vibration_ms2_2", 10),
    ("Größe 3", "lift_load_GRÖSSE_3", "lift_load_Größe 3", 10),
    ("Load", "lift_load_Load", "lift_load_Load", 10),
    ("G", "lift_load_G", "lift_load_G", 10),
    ("G", "lift_load_g_G", "lift_load_G", 0.01),
    ("M", "lift_travel_M_in", "lift_travel_M", 25.4),
    ("M", "lift_end_vertical (mm)", "lift_end_vertical", 1),
    ("A", "noise_db_A", "noise_db_A", 10),
    ("A", "noise_db (A)", "noise_db", 10),
    ("Wrist", "ocra_force_wrist", "ocra_force_Wrist", 10),
]


@pytest.mark.parametrize(("product", "header", "name", "value"), HEADERS)
def test_a_header_is_read_and_saved(read, tmp_path, product, header, name, value):
    problem = read(table(product, header, 10))
    assert own_cells(problem) == {name: pytest.approx(value)}
    result = check(problem, cycle_time=60)
    for ending in "csv", "json":
        save_report(result, tmp_path / f"saved.{ending}")
        assert read_problem(tmp_path / f"saved.{ending}").tasks == problem.tasks


def test_every_column_takes_a_product_and_a_workbook_keeps_it(read, tmp_path):
    cells = {f"{name}_Cargo": "fair" if name == "lift_coupling" else 1 for name in COLUMNS}
    problem = read(table("Cargo", ",".join(cells), ",".join(map(str, cells.values()))))
    assert own_cells(problem) == cells
    result = check(apply_demand(problem, {"City": 3, "Cargo": 1}), cycle_time=60)
    save_report(result, tmp_path / "saved.xlsx")
    assert check(read_problem(tmp_path / "saved.xlsx")).stations == result.stations


@pytest.mark.parametrize(
    ("header", "version"),
    [("noise_db_cargo", 3), ("ocra_severe_cargo", 3), ("ocra_severe_wrist", 2)],
)
def test_format_version(read, tmp_path, header, version):
    problem = read(table("cargo", header, 1))
    assert problem.to_dict()["format_version"] == version
    save_report(check(problem, cycle_time=60), tmp_path / "saved.xlsx")
    *_, last = openpyxl.load_workbook(tmp_path / "saved.xlsx")["Summary"].values
    assert last[1] == version


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("lift_load_Crago", "lift_load_Cargo"),
        ("lift_load_Cargo_bike (kg)", "lift_load_Cargo"),
        ("lifting_index_Carg", "lifting_index_Cargo"),
        ("vibration_ms2_Cargos", "vibration_ms2_Cargo"),
        ("ocra_actions_left_Crago", "ocra_actions_left_Cargo"),
    ],
)
def test_a_near_miss_gets_a_flag_that_reads_it(read, header, name):
    text = table("Cargo", header, 10)
    problem = read(text)
    assert not own_cells(problem)
    flag = findings(problem)["unused_unknown_product_column"].partition("--column ")[2]
    role, _, named = shlex.split(flag)[0].partition("=")
    assert own_cells(read(text, columns={role: named})) == {name: 10}


def test_a_score_that_is_left_out_is_no_near_miss(read):
    problem = read(table("Cargo", "lifting_index", 2), columns={"lifting_index": ""})
    assert "unused_unknown_product_column" not in findings(problem)


def test_a_near_miss_that_passes_for_a_posture_gets_a_warning(read):
    warning = findings(read(table("Cargo", "ocra_severe_Crago", 1)))["suffix_like_product"]
    assert warning.values["product"] == "Cargo"


def test_a_unit_that_is_taken_for_a_product_gets_a_warning(read):
    assert "unit_read_as_product" in findings(read(table("A", "noise_db_a", 90)))
    assert "unit_read_as_product" not in findings(
        read(table("A", "noise_db_A,noise_db_City", "9,9"))
    )


def sided(read, header):
    return read(f"task,station,Time (left),Time (right),ocra_actions,{header} / a,1,20,30,9,36")


@pytest.mark.parametrize(
    ("header", "actions", "is_told"),
    [
        ("ocra_actions_left", 22.5, True),
        ("ocra_actions (left)", 36, False),
        ("ocra_actions_right_left", 22.5, False),
    ],
)
def test_products_that_are_called_like_arms(read, header, actions, is_told):
    problem = replace(sided(read, header), time_unit="s")
    assert own_cells(problem) == {header: 36}
    assert check(problem, cycle_time=60).stations[0].indices["repetition"] == pytest.approx(
        actions / 18
    )
    assert ("arm_read_as_product" in findings(problem)) == is_told


def test_chosen_columns(read):
    text = "task,Town,Freight,Loud,noise_db_Cargo / a,20,30,70,95"
    times = {"time_City_s": "Town", "time_Cargo_s": "Freight"}
    problem = read(text, columns={"noise_db": "Loud", **times})
    assert own_cells(problem) == {"noise_db": 70, "noise_db_Cargo": 95}
    problem = read(text, columns={"noise_db_city": "Loud", **times})
    assert own_cells(problem) == {"noise_db_City": 70, "noise_db_Cargo": 95}
    with pytest.raises(InputError, match=r"ends in no product's name\. They are City, Cargo"):
        read(text, columns={"noise_db_Van": "Loud", **times})


def test_a_chosen_column_does_not_take_its_product_for_a_unit(read):
    problem = read(table("G", "lift_load_G", 10), columns={"lift_load_G": "lift_load_G"})
    assert own_cells(problem) == {"lift_load_G": 10}


@pytest.mark.parametrize("role", ["noise_db", "noise_db_Cargo"])
def test_a_column_that_is_left_out_stays_out_of_a_saved_table(read, tmp_path, role):
    problem = read(table("Cargo", "noise_db_Cargo", 95), columns={role: ""})
    assert "unused_left_out_column" in findings(problem)
    save_report(check(problem, cycle_time=60), tmp_path / "saved.csv")
    assert own_cells(problem) == own_cells(read_problem(tmp_path / "saved.csv")) == {}


@pytest.mark.parametrize(
    ("header", "cell", "error", "mended"),
    [
        ("lift_load_Cargo", "900", r"lift_load_Cargo of task a\): it must be at most 200", "90"),
        ("lift_max_load,lift_load_Cargo", "9,20", "for Cargo, it is under the usual", ",20"),
        ("vibration_share,vibration_ms2_Cargo", "1,4", "for City, a share needs", ",4"),
        (
            "vibration_share_Cargo,vibration_ms2",
            "1,",
            r"vibration_ms2 of task a\): for Cargo",
            "1,4",
        ),
    ],
)
def test_a_wrong_cell_is_named_and_can_be_mended(read, header, cell, error, mended):
    with pytest.raises(InputError, match=error):
        read(table("Cargo", header, cell))
    assert own_cells(read(table("Cargo", header, mended)))


def test_two_columns_for_one_product_are_refused(read):
    with pytest.raises(InputError, match="More than one column could be the lift_load_Cargo"):
        read(table("Cargo", "lift_load_Cargo,lift_load_cargo_lb", "9,9"))


def test_a_lone_products_lifting_index_is_a_task_score(read):
    problem = read("task,time_A_s,time_B_s,lifting_index_A,lifting_index_B / a,9,9,0.5,3.5")
    assert problem.tasks[0].categories == {"handling": 4}


def test_a_column_that_release_2_saved_unread_keeps_no_workbook_shut(read, tmp_path):
    result = check(read(table("Cargo", "Remark", "heavy")), cycle_time=60)
    save_report(result, path := tmp_path / "saved.xlsx")
    book = openpyxl.load_workbook(path)
    next(cell for cell in book["Tasks"][1] if cell.value == "Remark").value = "lift_load_Cargo"
    book.save(path)
    problem = read_problem(path)
    assert problem.tasks[0].exposures == PLAIN
    assert "saved_exposures_unread" in findings(problem)
    book["Summary"].cell(book["Summary"].max_row, 2, 3)
    book.save(path)
    with pytest.raises(InputError, match="lift_load_Cargo"):
        read_problem(path)


def test_a_file_of_release_2_keeps_its_arms_beside_products_of_that_name(read, tmp_path):
    save_problem(problem := sided(read, "ocra_actions (left)"), saved := tmp_path / "saved.json")
    assert read_problem(saved).tasks == problem.tasks
    document = json.loads(saved.read_text().replace(" (left)", "_left"))
    saved.write_text(json.dumps(document | {"format_version": 2}))
    assert read_problem(saved).tasks == problem.tasks
