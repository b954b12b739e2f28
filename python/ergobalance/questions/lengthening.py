"""From the line of a lower count to a line of a higher one, for a sweep to start from."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from ergobalance.base import rust
from ergobalance.model.peaks import has_risen
from ergobalance.solvers.instance import Instance, count_of

_NEWCOMERS_TRIED = 4
_MOST_UNDONE = 3
# Each try checks the whole line, so a long line gets few.
_TASKS_TO_CHECK, _FEWEST_TRIES = 5_000, 4


def start_for(
    instance: Instance, lines: Sequence[rust.Line], target: float | None
) -> rust.Line | None:
    """Returns the best valid line of this count that comes of stretching those of lower counts.

    It stops at one whose objective is not over the `target`.
    """
    sources = chain(lines, _with_moves_to_spare(instance, lines))
    stretched = (lengthened(instance, line, target) for line in sources)
    return _lowest(instance, filter(None, stretched), target)


def without_budget(instance: Instance) -> Instance:
    """Returns the instance in which every task may move. Fewer moves are still tried first."""
    if _budget(instance) is None:
        return instance
    return instance.with_rule_options(max_moves=len(instance.groups.homes))


def lengthened(instance: Instance, line: rust.Line, target: float | None) -> rust.Line | None:
    """Returns a line of a lower count, stretched to this one a step at a time, if it stays valid.

    Each step is the first that keeps the objective to the `target`, or else the best one tried.
    """
    if instance.count > sum(instance.allowances):
        return None
    for count in range(count_of(line) + 1, instance.count + 1):
        step = instance if count == instance.count else instance.with_count(count)
        valid = filter(step.is_valid, _steps(instance, instance.staffed(line)))
        longer = _lowest(step, islice(valid, _tries(instance)), target)
        if longer is None:
            return None
        line = longer
    return line


def _budget(instance: Instance) -> int | None:
    return instance.options.get("max_moves")


def _tries(instance: Instance) -> int:
    return max(_FEWEST_TRIES, _TASKS_TO_CHECK // len(instance.times))


def _moved(instance: Instance, line: rust.Line) -> list[int]:
    """Returns the group of each task that has left its station."""
    station_of = line.station_of
    return [group for group, home in instance.groups.homes if station_of[group] != home]


def _lowest(
    instance: Instance, lines: Iterator[rust.Line], target: float | None
) -> rust.Line | None:
    tried = []
    for line in lines:
        if not has_risen(target, instance.objective(instance.peak_sum(line))):
            return line
        tried.append(line)
    return min(tried, key=instance.peak_sum, default=None)


def _with_moves_to_spare(instance: Instance, lines: Sequence[rust.Line]) -> Iterator[rust.Line]:
    """Yields the last line with ever more moves undone, and then today's, under a move budget."""
    if _budget(instance) is None or not lines:
        return
    line, lower = lines[-1], instance.with_count(count_of(lines[-1]))
    for _ in range(_MOST_UNDONE):
        valid = filter(lower.is_valid, islice(_with_a_move_undone(lower, line), _tries(instance)))
        if (undone := min(valid, key=lower.peak_sum, default=None)) is None:
            break
        yield (line := undone)
    if 0 < (count := instance.layout.todays_count()) < instance.count:
        yield from filter(None, [instance.with_count(count).todays_line()])


def _with_a_move_undone(instance: Instance, line: rust.Line) -> Iterator[rust.Line]:
    station_of = line.station_of
    last = max(station_of)
    for group, home in instance.groups.homes:
        if home != station_of[group] and home <= last:
            yield rust.Line(
                station_of=[*station_of[:group], home, *station_of[group + 1 :]],
                operators=line.operators,
                sides=line.sides,
                order=line.order,
                sequence=line.sequence,
                people=line.people,
            )


def _steps(instance: Instance, line: rust.Line) -> Iterator[rust.Line]:
    """Returns lines of the next count. Under a budget, those with the fewest moves come first."""
    steps = chain(_with_another_operator(instance, line), _with_another_station(instance, line))
    if (most := _budget(instance)) is None:
        return steps
    costed = [(len(_moved(instance, each)), each) for each in islice(steps, 2 * _tries(instance))]
    return (each for moves, each in sorted(costed, key=lambda pair: pair[0]) if moves <= most)


def _with_another_operator(instance: Instance, line: rust.Line) -> Iterator[rust.Line]:
    station_of, operators = line.station_of, line.operators
    if not operators:
        return
    allowances = zip(station_of, instance.allowances, strict=True)
    for station in sorted({each for each, allowance in allowances if allowance > operators[each]}):
        more = [*operators[:station], operators[station] + 1, *operators[station + 1 :]]
        yield rust.Line(station_of=station_of, operators=more)


def _with_another_station(instance: Instance, line: rust.Line) -> Iterator[rust.Line]:
    """Lines in which a part of some station has moved to a new one."""
    station_of = line.station_of
    members: list[list[int]] = [[] for _ in range(max(station_of) + 1)]
    for task in instance.layout.cutting_order(instance.groups, line):
        members[station_of[task]].append(task)

    def risk(tasks: list[int]) -> int:
        return sum(factor[task] for factor in instance.risks for task in tasks)

    # A new station needs someone who has none yet.
    free = sorted(set(range(len(instance.problem.present))) - set(line.people))[:_NEWCOMERS_TRIED]
    newcomers = [[person] for person in free] if line.people else [[]]

    def with_station(new: int, tasks: Sequence[int]) -> Iterator[rust.Line]:
        moved = [station + 1 if station >= new else station for station in station_of]
        for task in tasks:
            moved[task] = new
        operators = line.operators
        if operators:
            operators.insert(new, 1)
        for newcomer in newcomers:
            yield rust.Line(
                station_of=moved,
                operators=operators,
                sides=line.sides,
                order=line.order,
                sequence=line.sequence,
                people=[*line.people[:new], *newcomer, *line.people[new:]],
            )

    can_be_cut = sorted((tasks for tasks in members if len(tasks) > 1), key=risk, reverse=True)
    halves = ((station_of[tasks[0]] + 1, tasks[len(tasks) // 2 :]) for tasks in can_be_cut)
    # Where station numbers matter, a task that nothing follows can still go to the very end.
    followed = {before for before, _ in instance.groups.arcs}
    ends = [(len(members), [at]) for tasks in can_be_cut for at in tasks if at not in followed]
    cuts = chain(halves, ends)
    if _budget(instance) is not None:  # A new station renumbers, and so moves, all that follow it.
        late = sorted(can_be_cut, key=lambda tasks: station_of[tasks[0]], reverse=True)
        singles = [(station_of[tasks[0]] + 1, tasks[-1:]) for tasks in late]
        away = set(_moved(instance, line))
        ends.sort(key=lambda cut: cut[1][0] not in away)
        cuts = chain(ends[: _tries(instance)], singles, halves)
    for new, tasks in cuts:
        yield from with_station(new, tasks)
