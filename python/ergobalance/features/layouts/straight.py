"""A straight line: the product passes the stations once, and each has one operator."""

from collections.abc import Iterator
from dataclasses import replace

from ergobalance.features.layouts.layout import Layout
from ergobalance.features.trials import Trials
from ergobalance.model.result import Remedy


class Straight(Layout):
    """The paper's line, and the default."""

    sharing_advice = "With --parallel, several operators can share a long task."

    def remedies(self, trials: Trials) -> Iterator[Remedy]:
        scaled = trials.scaled
        if scaled.cycle_time is not None and max(scaled.times) > scaled.cycle_time:
            yield from self._parallel_operators(trials)
        yield from super().remedies(trials)

    def _parallel_operators(self, trials: Trials) -> Iterator[Remedy]:
        shared = replace(self.problem, parallel=True, stations=None, operators=trials.scaled.count)
        flags = "--parallel" if trials.method == "auto" else "--parallel --method auto"
        if not trials.is_sizing and trials.line_in(shared):
            yield Remedy("parallel", True, f"{flags} gives a line.")
        elif trial := trials.shortest_line(shared, 1):
            if trials.is_sizing:
                yield Remedy("parallel", True, f"{flags} gives a line of {trial.count} operators.")
            else:
                text = f"{flags} --operators {trial.count}, without --stations, gives a line."
                yield Remedy("parallel", True, text, trial.count)
