"""What a method cannot honour is refused by name."""

import pytest
from ergobalance import InputError, export_model, read_problem, solve
from support.paths import EXAMPLES

SHIRTS, STATIONS = EXAMPLES / "shirt-line.csv", EXAMPLES / "shirt-stations.csv"


@pytest.mark.parametrize(
    ("method", "flag", "value"),
    [
        *(("milp", *each) for each in [("parallel", True), ("reliability", 0.9)]),
        *(("grasp", *each) for each in [("parallel", True), ("reliability", 0.9)]),
        ("grasp-python", "max_equipment", 2),
    ],
)
def test_a_method_refuses_by_name(method, flag, value):
    with pytest.raises(InputError, match=f"does not support --{flag.replace('_', '-')}"):
        solve(read_problem(SHIRTS), stations=9, cycle_time=80, method=method, **{flag: value})


def test_grasp_refuses_a_station_table_and_the_export_what_is_not_linear(tmp_path):
    with pytest.raises(InputError, match="--station-table"):
        solve(read_problem(SHIRTS, station_table=STATIONS), method="grasp")
    with pytest.raises(InputError, match="cannot hold --parallel"):
        export_model(read_problem(SHIRTS), tmp_path / "m.lp", operators=9, parallel=True)
