"""The course of a run: its trace, its kept iterations and its progress."""

from itertools import pairwise

import numpy as np
import pytest
from ergobalance import (
    InputError,
    Interrupted,
    Progress,
    check,
    figures,
    generate,
    size,
    solve,
    sweep,
)
from support.printed_lines import example, running

LINE = generate(60, seed=3)
RUNS = {
    "auto": lambda **given: solve(LINE, iterations=15, **given),
    "grasp": lambda **given: solve(LINE, method="grasp", iterations=500, **given),
    "python": lambda **given: solve(LINE, method="grasp-python", iterations=40, **given),
    "milp": lambda **given: solve(generate(16), method="milp", warm_start=False, **given),
    "worst": lambda **given: solve(LINE, objective="worst", iterations=9, **given),
    "indices": lambda **given: solve(example("gearbox-line"), cycle_time=60, iterations=9, **given),
    "moves": lambda **given: solve(running(LINE), max_moves=4, iterations=9, **given),
    "size": lambda **given: size(LINE, iterations=9, **given),
}


@pytest.mark.parametrize("name", RUNS)
def test_a_trace_improves_step_by_step_to_the_result(name):
    told = []
    result = RUNS[name](progress=told.append)
    for old, new in pairwise(result.trace):
        assert old.seconds <= new.seconds <= result.seconds
        assert old.iterations <= new.iterations <= result.iterations
        gains = (
            (old.objective or np.inf) - (new.objective or np.inf),
            new.lower_bound - old.lower_bound,
        )
        assert not any(gain < 0 for gain in gains)
        assert any(gain > 0 for gain in gains)
    for last in result.trace[-1], told[-1]:
        assert (last.objective, last.lower_bound) == (result.objective, result.lower_bound)
    assert len(result.trace) > 1 or name == "moves"
    assert [Progress(**each) for each in result.to_dict()["trace"]] == list(result.trace)


def test_progress_is_called_where_nothing_is_searched():
    told = []
    assert solve(LINE, cycle_time=1, progress=told.append).trace == ()
    size(LINE, cycle_time=1, progress=told.append)
    sweep(LINE, "1-2", progress=told.append)
    assert [each.objective for each in told] == [None] * 3
    assert check(running(LINE)).trace == ()


def test_ctrl_c_in_the_last_call_keeps_the_line():
    def interrupt(state):
        raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        solve(LINE, method="grasp", iterations=1, cycle_time=999, progress=interrupt)
    assert caught.value.result.valid


def kept(**options):
    return solve(LINE, **{"method": "grasp", "keep_iterations": True, "cycle_time": 145} | options)


def test_kept_iterations_agree_with_the_result_and_its_trace():
    result = kept(iterations=3000, threads=2)
    constructed, improved = result.constructed, result.improved
    assert constructed.shape == improved.shape == (3000,)
    assert np.array_equal(np.isnan(constructed), np.isnan(improved))
    assert 0 < np.isnan(improved).sum() == result.failed_iterations < 3000
    assert not (improved > constructed).any()
    assert (improved < constructed).any()
    assert np.nanmin(improved) == result.objective
    best = np.fmin.accumulate(improved)
    records = [
        (list(best).index(each) + 1, each) for each in np.unique(best[~np.isnan(best)])[::-1]
    ]
    assert [(each.iterations, each.objective) for each in result.trace] == records
    assert kept(iterations=3000, keep_iterations=False).improved is None


@pytest.mark.parametrize("options", [{"threads": 3}, {"threads": 8}, {"method": "grasp-python"}])
def test_kept_iterations_depend_on_neither_threads_nor_language(options):
    one, other = kept(iterations=333, threads=1), kept(iterations=333, **options)
    assert np.array_equal(one.constructed, other.constructed, equal_nan=True)
    assert np.array_equal(one.improved, other.improved, equal_nan=True)


@pytest.mark.parametrize("method", ["grasp", "grasp-python"])
def test_a_run_that_the_clock_stops_keeps_what_it_counts(method):
    result = solve(generate(900), method=method, time_limit=0.3, threads=4, keep_iterations=True)
    assert len(result.improved) == len(result.constructed) == result.iterations
    assert not (result.improved < result.objective).any()
    assert len(kept(cycle_time=1).improved) == 0


@pytest.mark.parametrize(
    ("options", "words"), [({"method": "auto"}, "is for GRASP"), ({"iterations": 1e9}, "100000000")]
)
def test_iterations_that_cannot_be_kept_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        kept(**options)


def test_the_figures_show_the_trace_and_every_iteration():
    result = kept(iterations=2000)
    best, bound = figures.convergence(result, by="iterations").axes[0].lines
    assert list(best.get_ydata()[:-1]) == [each.objective for each in result.trace]
    assert (best.get_xdata()[-1], bound.get_ydata()[-1]) == (2000, result.lower_bound)
    counts = [each.get_data().values.sum() for each in figures.iterations(result).axes[0].patches]
    assert counts == [2000 - result.failed_iterations] * 2
    with pytest.raises(InputError, match="no trace"):
        figures.convergence(check(running(LINE)))
    with pytest.raises(InputError, match="keep_iterations"):
        figures.iterations(RUNS["auto"]())
