"""Time a statement in this build and in another, each in its own process, taking turns."""

import gc
import os
import resource
import statistics
import subprocess
import sys
import time
from contextlib import ExitStack
from typing import NamedTuple

ROUNDS = 11
# The aim is to be at most 3 % slower. Two runs of the same code have differed by more than that.
NO_SLOWER = {"at_least": 1 / 1.1, "aim": 1 / 1.03}


class Speed(NamedTuple):
    """Medians of CPU time. The ratio is taken round by round, since a machine's speed drifts."""

    seconds: float
    other_seconds: float
    ratio: float

    def __str__(self):
        return f"{self.seconds:.3f} s, against {self.other_seconds:.3f} s in the other build"


class OtherBuild:
    """The build that the Python of `--against` has installed."""

    def __init__(self, python):
        self.python = python
        # A PYTHONPATH could put this build in front of the other.
        self.environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        version = self.output("import ergobalance; print(ergobalance.__version__)")
        self.is_release_1 = version.startswith("0.1.")

    def output(self, code):
        return subprocess.check_output([self.python, "-c", code], env=self.environment, text=True)

    def limits(self, over_release_1, aim=None):
        """The guard on a ratio: the lead over release 1, and no loss against any later build."""
        return {"at_least": over_release_1, "aim": aim} if self.is_release_1 else NO_SLOWER

    def race(self, statement, once="", each_round="", rounds=ROUNDS):
        """`once` and `each_round` prepare the statement, and are not timed."""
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
                for python, environment in [(sys.executable, None), (self.python, self.environment)]
            ]
            # The first round also pays for the imports.
            _, *turns = ([_take_turn(side) for side in sides] for _ in range(1 + rounds))
        ours, theirs = map(statistics.median, zip(*turns, strict=True))
        return Speed(ours, theirs, statistics.median(old / new for new, old in turns))


def _take_turn(side):
    print(file=side.stdin, flush=True)
    answer = side.stdout.readline()
    assert answer, f"The statement failed under {side.args[0]}."
    return float(answer)


def cpu_seconds():
    """With those of child processes, such as the one that parses a workbook."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _serve(statement, once, each_round):
    names = {}
    exec(f"from ergobalance import *\n{once}", names)
    for _ in sys.stdin:
        exec(each_round, names)
        gc.collect()
        started = cpu_seconds()
        exec(statement, names)
        print(cpu_seconds() - started, flush=True)


if __name__ == "__main__":
    _serve(*sys.argv[1:])
