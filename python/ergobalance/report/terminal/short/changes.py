"""The changes to a line in short: who and what moves, and what gets worse."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.console import Console, RenderableType

from ergobalance.base.finding import Finding
from ergobalance.model.result import Result
from ergobalance.report import budgets, changes, staffing
from ergobalance.report.changes import MovedTask, Setback
from ergobalance.report.labels import named, old_line
from ergobalance.report.terminal.console import labelled, literal
from ergobalance.report.terminal.short.pieces import bullets

_MOST_NAMED_MOVES = 4
_LINES_FOR_MOVES = 3
_MOST_SENTENCES = 6
_MOST_FAULTS = 3


def change_blocks(result: Result, console: Console) -> Iterator[RenderableType]:
    """Yields what differs from the line before, if there is one."""
    if people := staffing.moved_people(result):
        moves = [f"{each.person} ({each.origin} -> {each.destination})" for each in people]
        yield _packed(f"People moved: {len(people)}", moves, console)
    if not (before := result.before):
        return
    yield from _moved_tasks(changes.moves_of(result), console)
    yield from filter(None, [changes.newly_placed(result, before), budgets.budget_gains(result)])
    # A rise of the overload has its warning.
    if setbacks := changes.level_setbacks(result):
        yield from (literal("What gets worse", "bold"), bullets(_summed_up(setbacks)))
    if before.broken_rules:
        yield literal(f"Wrong with {old_line(result)}", "bold")
        yield bullets(some_faults(before.broken_rules))


def some_faults(faults: Sequence[str]) -> list[str]:
    """Returns a few faults of a line that is being replaced. Many give one of each kind."""
    if len(faults) <= _MOST_FAULTS:
        return list(faults)
    by_kind: dict[str, str] = {}
    for fault in faults:
        by_kind.setdefault(Finding.of(fault).code, fault)
    rest = len(faults) - len(by_kind)
    return [*by_kind.values(), *([f"And {rest:,} more like these."] if rest else [])]


def _moved_tasks(moves: Sequence[MovedTask], console: Console) -> Iterator[RenderableType]:
    label = f"Tasks moved: {len(moves):,}"
    if len(moves) <= _MOST_NAMED_MOVES:
        yield literal(label, "bold")
        yield from (
            f"- {each.title}: station {each.origin} -> {each.destination}" for each in moves
        )
    else:
        items = [f"{each.task} ({each.origin} -> {each.destination})" for each in moves]
        yield _packed(label, items, console)


def _packed(label: str, items: Sequence[str], console: Console) -> RenderableType:
    """Returns the items beside a label, none split over two lines, as far as a few lines hold."""
    room, lines = console.width - len(label) - 3, [[items[0]]]
    for item in items[1:]:
        if cell_len(", ".join([*lines[-1], item])) <= room:
            lines[-1].append(item)
        else:
            lines.append([item])
    if len(lines) > _LINES_FOR_MOVES:
        lines = lines[: _LINES_FOR_MOVES - 1]
        lines.append([f"and {len(items) - sum(map(len, lines)):,} more: see --details"])
    return labelled({label: ",\n".join(map(", ".join, lines))})


def _summed_up(setbacks: Sequence[Setback]) -> list[str]:
    """Returns the setbacks' sentences. Of many, those of one measure and level share one."""
    if len(setbacks) <= _MOST_SENTENCES:
        return [each.text for each in setbacks]
    groups: dict[object, list[Setback]] = {}
    for each in setbacks:
        groups.setdefault((each.measure, each.level) if each.measure else each, []).append(each)

    def sentence(group: Sequence[Setback]) -> str:
        if len(group) == 1:
            return group[0].text
        stations = named("station", [each.station for each in group], 30)
        return f"The {group[0].measure} gets worse, to {group[0].level}, in {stations}."

    return list(map(sentence, groups.values()))
