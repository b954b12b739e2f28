"""A cap on an index, at the edges of its bands."""

import pytest
from ergobalance import solve
from support.exposed_lines import line


@pytest.mark.parametrize(("level", "cap"), [(80, "L1"), (85, "L2")])
def test_a_cap_by_level_shuts_out_a_station_on_an_action_value(level, cap):
    assert solve(line({"noise_db": level}, time=60), max_risk=cap).status == "infeasible"
    assert solve(line({"noise_db": level - 0.001}, time=60), max_risk=cap).level == cap


def test_the_exposure_limit_itself_is_still_allowed():
    assert solve(line({"noise_db": 87}, time=60), max_risk="L3").level == "L3"
