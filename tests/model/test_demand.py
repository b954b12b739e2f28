import json

import pytest
from ergobalance import InputError, Problem, Task, apply_demand, read_demand, read_problem

MIXED = (
    "task,time_Van_s,time_Truck_s,category,predecessors\n1,60,120,2,\n2,100,,1,1\n3,150,210,1,2\n"
)


@pytest.fixture
def mixed(tmp_path):
    (tmp_path / "mixed.csv").write_text(MIXED)
    return read_problem(tmp_path / "mixed.csv")


def test_times_and_risks_are_weighted_by_demand(mixed):
    assert [task.time for task in mixed.tasks] == [90, 50, 180]
    assert "count equally" in mixed.warnings[-1]
    weighted = apply_demand(mixed, {"van": 30, "truck": 10})
    assert [task.time for task in weighted.tasks] == [75, 75, 165]
    assert (weighted.tasks[0].risk("overall"), weighted.warnings) == (150, ())


@pytest.mark.parametrize("working_time", ["2 x 6h45", "2x6:45", "2×6 h 45 min", "13.5h", 48600])
def test_the_papers_day_gives_its_cycle(working_time):
    line = Problem([Task("a", 1)], time_unit="s")
    assert apply_demand(line, 270, working_time).cycle_time == 180


@pytest.mark.parametrize(
    ("demand", "working_time", "cause"), [("1.200", "8h", "thousands"), (300, 7.5, "write 7.5h")]
)
def test_likely_slips_in_the_day_are_refused(run, example, demand, working_time, cause):
    done = run("size", example, "--demand", demand, "--working-time", working_time)
    assert (done.returncode, cause in done.stderr) == (2, True)


def test_products_over_the_cycle_are_flagged(run, mixed):
    options = [
        "mixed.csv",
        "--stations",
        2,
        "--demand",
        "Van=180,Truck=90",
        "--working-time",
        "13.5h",
    ]
    printed = json.loads(run("solve", *options, "--json").stdout)
    assert printed["cycle_time"] == 180
    assert [
        (each["product_times"], each["products_over_cycle"]) for each in printed["stations"]
    ] == [
        ({"Van": 160, "Truck": 120}, []),
        ({"Van": 150, "Truck": 210}, ["Truck"]),
    ]
    assert "210!" in run("solve", *options, "--details").stdout


@pytest.mark.parametrize(
    ("text", "plan"),
    [
        ("plan,Van,Truck,total\n1,5,5,10\n2,30,10,40\n", 2),
        ("Made on,Monday\nTruck,Van,Remarks,Plan\n10,30,checked,x\n", "x"),
        ("Demand,Product,Note\n30,Van,new\n10,Truck,\n", None),
        ("Van;Truck\n30;10\n", None),
        ("Week 12\nProduct,Demand\nVan,30\nTruck,10\nTotal,40\n", None),
        ("Model,May,June\nVan,1,30\nTruck,1,10\n", "June"),
    ],
)
def test_demand_files(tmp_path, text, plan):
    (tmp_path / "demand.csv").write_text(text)
    assert read_demand(tmp_path / "demand.csv", plan) == {"Van": 30, "Truck": 10}


@pytest.mark.parametrize(
    ("demand", "cause"),
    [
        ({"Van": 1}, "Van, Truck"),
        ({"Van": 0, "Truck": 0}, "above 0"),
        ({"Van": -1, "Truck": 2}, "at least 0"),
        (5, "changes nothing"),
    ],
)
def test_a_bad_demand_is_refused(mixed, demand, cause):
    with pytest.raises(InputError, match=cause):
        apply_demand(mixed, demand)


def test_one_of_several_plans_must_be_chosen(data):
    with pytest.raises(InputError, match="--plan"):
        read_demand(data / "nissan" / "demand_plans.csv")
    assert list(read_demand(data / "nissan" / "demand_plans.csv", 1).values()) == [30] * 9


def test_a_product_without_a_demand_is_refused(tmp_path):
    (tmp_path / "demand.csv").write_text("product,demand\nVan,\nTruck,10\n")
    with pytest.raises(InputError, match="B2 is empty"):
        read_demand(tmp_path / "demand.csv")


@pytest.fixture
def planned(workbook):
    tasks = [line.split(",") for line in MIXED.splitlines()]
    plans = [["Model", "May", "June"], ["Van", 1, 30], ["Truck", 1, 10]]
    orders = [["Week 12"], ["Product", "Demand"], ["Van", 30], ["Truck", 10], ["Total", 40]]
    return workbook({"Orders": orders, "Line": tasks, "Plans": plans, "2025": orders})


@pytest.mark.parametrize(
    ("demand", "plan"), [("Orders", None), (" orders", None), ("2025", None), ("Plans", "June")]
)
def test_the_demand_may_be_a_sheet_of_the_same_workbook(planned, demand, plan):
    problem = read_problem(planned, demand=demand, plan=plan, working_time="2h")
    assert ([task.time for task in problem.tasks], problem.cycle_time) == ([75, 75, 165], 180)


def test_the_command_takes_a_sheet_as_the_demand(run, planned):
    done = run("inspect", planned, "--demand", "Orders", "--working-time", "2h", "--json")
    assert json.loads(done.stdout)["total_time"] == 315


def test_a_file_wins_over_a_sheet_whose_name_is_only_like_it(planned, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "orders").write_text("Van,Truck\n1,3\n")
    assert read_problem(planned, demand="orders").demand == {"Van": 1, "Truck": 3}


def test_a_sheet_of_demand_is_read_on_its_own(planned):
    assert read_demand(planned, "June", sheet="plans") == {"Van": 30, "Truck": 10}
    with pytest.raises(InputError, match=r"no sheet 'Sales'.*'Orders', 'Line'"):
        read_demand(planned, sheet="Sales")


@pytest.mark.parametrize(
    ("demand", "cause"),
    [
        ("Sales", "neither a file nor a sheet. The sheets are 'Orders', 'Line', 'Plans'"),
        ("Plans", "The sheet 'Plans' holds the plans May, June. Choose one with --plan"),
    ],
)
def test_a_sheet_that_gives_no_demand_is_refused(planned, demand, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(planned, demand=demand)


def test_plans_without_names_go_by_their_numbers(tmp_path):
    (tmp_path / "demand.csv").write_text("Plan,Van,Truck\n,5,5\n,30,10\n")
    assert read_demand(tmp_path / "demand.csv", 2) == {"Van": 30, "Truck": 10}
