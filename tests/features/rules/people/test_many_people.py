"""Large lines with people, and runs that are saved or cut short. Their speed is in `benches/`."""

import pickle

import pytest
from ergobalance import Interrupted, check, solve
from support.crowded_lines import crowded_problem


def test_a_thousand_people_get_a_line():
    result = solve(crowded_problem(1000, 3000, paces=40), iterations=12, threads=1)
    assert result.valid
    assert len({station.person for station in result.stations}) == 1000


def test_problems_and_results_with_own_times_pickle():
    problem = crowded_problem(4, 16, paces=4, has_own_times=True, has_today=True)
    result = solve(problem, iterations=3, threads=1)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert copy.as_worked.exact.times == result.as_worked.exact.times != problem.exact.times
    assert check(copy.problem).objective == check(problem).objective


def test_ctrl_c_hands_over_the_best_line_with_its_people():
    def press_ctrl_c(state):
        if state.objective is not None:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as raised:
        solve(crowded_problem(30, 200, paces=5), time_limit=60, progress=press_ctrl_c)
    result = raised.value.result
    assert (result.status, result.stop_reason) == ("feasible", "interrupted")
    assert len({station.person for station in result.stations}) == 30
