"""The garbage collector is paused only for a while."""

import gc

import pytest
from ergobalance import InputError, read_problem


@pytest.mark.parametrize("is_on", [True, False])
def test_reading_leaves_the_garbage_collector_as_it_was(is_on):
    try:
        (gc.enable if is_on else gc.disable)()
        read_problem([{"task": 1, "time": 1}])
        with pytest.raises(InputError):
            read_problem([{"task": 1, "time": -1}])
        assert gc.isenabled() == is_on
    finally:
        gc.enable()
