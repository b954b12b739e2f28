"""Time a statement in this build and in release 1, each in its own process, taking turns."""

import gc
import os
import statistics
import subprocess
import sys
import time
from contextlib import ExitStack
from typing import NamedTuple

ROUNDS = 11


class Speed(NamedTuple):
    """Medians. The ratio is taken round by round, since a machine's speed drifts."""

    seconds: float
    seconds_before: float
    ratio: float

    def __str__(self):
        return f"{self.seconds:.2f} s, release 1 {self.seconds_before:.2f} s: {self.ratio:.2f}×"


def against(release_1, statement, once="", each_round="", rounds=ROUNDS):
    """`once` and `each_round` prepare the statement, and are not timed."""
    # A PYTHONPATH could put this build in front of release 1.
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    with ExitStack() as stack:
        sides = [
            stack.enter_context(
                subprocess.Popen(
                    [python, __file__, statement, once, each_round],
                    env=environment,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    text=True,
                )
            )
            for python, environment in [(sys.executable, None), (release_1, clean)]
        ]
        # The first round also pays for the imports.
        _, *turns = ([_take_turn(side) for side in sides] for _ in range(1 + rounds))
    now, before = map(statistics.median, zip(*turns, strict=True))
    return Speed(now, before, statistics.median(old / new for new, old in turns))


def _take_turn(side):
    print(file=side.stdin, flush=True)
    answer = side.stdout.readline()
    assert answer, f"The statement failed under {side.args[0]}."
    return float(answer)


def _cpu_seconds():
    """With those of the process that parses a workbook."""
    spent = os.times()
    return time.process_time() + spent.children_user + spent.children_system


def _serve(statement, once, each_round):
    names = {}
    exec(f"from ergobalance import *\n{once}", names)
    for _ in sys.stdin:
        exec(each_round, names)
        gc.collect()
        started = _cpu_seconds()
        exec(statement, names)
        print(_cpu_seconds() - started, flush=True)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
