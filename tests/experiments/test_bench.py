"""`bench`, which measures the machine."""

import json

import pytest
from ergobalance import InputError, bench, generate
from ergobalance.solvers.grasp_python import run as grasp_python
from support.paths import EXAMPLES


@pytest.mark.parametrize("source", [[], [EXAMPLES / "cargo-bike.csv", "--stations=8"]])
def test_bench_needs_no_data(run, source):
    done = run("bench", *source, "--time-limit=0.5", "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["same_line"]) == (0, True)
    assert min(found["python_ratio"], found["thread_ratio"], found["iterations_compared"]) > 0


def test_bench_notices_another_line(monkeypatch):
    monkeypatch.setattr(grasp_python, "improve", lambda line, deadline: True)
    assert not bench(time_limit=0.3).same_line
    with pytest.raises(InputError, match="not support the lifting index"):
        bench(generate(20, exposures=True))
