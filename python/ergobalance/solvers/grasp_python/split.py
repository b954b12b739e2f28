"""Step 2: cut the sequence into stations, with the lowest highest risk (summed over factors)."""

from bisect import bisect_right
from itertools import accumulate, pairwise

from ergobalance.solvers.grasp_python.tasks import Tasks


def split(tasks: Tasks, sequence: list[int]) -> list[list[int]] | None:
    """Returns the tasks of each station, or `None` if no cut keeps the cycle time and the area."""
    time, area, risk = (
        [0, *accumulate(map(values.__getitem__, sequence))]
        for values in (tasks.times, tasks.areas, tasks.risks)
    )

    def fill_up_to(ceiling: int) -> list[int]:
        cuts, start = [0], 0
        for _ in range(tasks.stations):
            end = bisect_right(risk, risk[start] + ceiling, start)
            end = bisect_right(time, time[start] + tasks.cycle_time, start, end)
            start = bisect_right(area, area[start] + tasks.area_limit, start, end) - 1
            cuts.append(start)
        return cuts

    def highest_risk(cuts: list[int]) -> int:
        return max(risk[end] - risk[start] for start, end in pairwise(cuts))

    best = fill_up_to(risk[-1])
    if best[-1] < tasks.count:
        return None
    low, high = -(-risk[-1] // tasks.stations), highest_risk(best)
    while low < high:
        middle = (low + high) // 2
        cuts = fill_up_to(middle)
        if cuts[-1] == tasks.count:
            best, high = cuts, highest_risk(cuts)
        else:
            low = middle + 1
    # Cutting early leaves a task for each station that the full ones left empty.
    spare = tasks.count - tasks.stations
    cuts = [min(cut, spare + station) for station, cut in enumerate(best)]
    return [sequence[start:end] for start, end in pairwise(cuts)]
