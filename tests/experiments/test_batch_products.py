"""Windows, overload and demand in a batch."""

import json

import pytest
from ergobalance import InputError, batch, solve
from support.mixed_lines import CAB, QUICK, cab

DEMAND = {"Basic": 14, "Farm": 14, "Forest": 6, "Premium": 6}
PLAN = {"files": CAB, "cycle": 600, **QUICK}


def test_the_log_and_the_summary_have_the_overload(tmp_path):
    plan = PLAN | {"window": ["130%"], "max_overload": [0, 900], "demand": DEMAND}
    rows = batch(plan, log=tmp_path / "log.jsonl", threads=1).rows
    records = map(json.loads, (tmp_path / "log.jsonl").read_text().splitlines())
    for limit, row, record in zip([0, 900], rows, records, strict=True):
        result = solve(cab(window=780), max_overload=limit, **QUICK)
        assert (row["max_overload"], row["best"]) == (limit, result.objective)
        assert row["mean_overload"] == row["worst_overload"] == result.overload
        assert (record["overload"], record["demand"]) == (result.overload, DEMAND)
        assert record["sequence"] == list(result.sequence)
    assert batch(plan, log=tmp_path / "log.jsonl", threads=1).rows == rows


def test_each_demand_is_a_run_and_a_plan_without_a_window_has_no_overload():
    demands = ["Basic=1,Farm=0,Forest=0,Premium=0", "Basic=0,Farm=1,Forest=0,Premium=0", "X=1"]
    light, heavy, wrong = batch(PLAN | {"demand": demands}, threads=1).rows
    assert light["best"] < heavy["best"]
    assert "The demand names X" in wrong["error"]
    assert "mean_overload" not in light


@pytest.mark.parametrize("demand", ["demand.csv", 40, True])
def test_a_demand_that_is_not_typed_out_is_refused(demand):
    with pytest.raises(InputError, match="demand takes the units of each product"):
        batch(PLAN | {"demand": demand})
