"""What a saved task table lacks. Read again without it, the line looks too good."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from ergobalance.base.finding import Finding
from ergobalance.model.limits import WORKDAY_LIMITS
from ergobalance.model.problem import PROBLEM_FIELDS
from ergobalance.model.result import LaunchPlan, Result
from ergobalance.model.sweep import Sweep
from ergobalance.report.subjects import is_priorities, is_rota


def losses(subject: Result | Sweep, reports: Iterable[Path], has_order_file: bool) -> Iterator[str]:
    """Yields a warning for each part that a CSV file among these reports does not hold."""
    if isinstance(subject, Sweep | LaunchPlan) or is_rota(subject) or is_priorities(subject):
        return
    problem = subject.problem

    def flags(*names: str) -> list[str]:
        return [PROBLEM_FIELDS[name].flag for name in names if getattr(problem, name) is not None]

    workday, of_mix = flags(*WORKDAY_LIMITS) if problem.indices else [], list[str]()
    if problem.products and problem.mix.has_windows:
        of_mix += flags("window", "max_overload")
        of_mix += ["--demand"] if problem.demand else []
        of_mix += ["the stations' own windows (--station-table)"] if problem.mix.own_windows else []
    if problem.people:
        of_mix.append("the people (--people, --person-times)")
    if subject.sequence and not has_order_file:
        of_mix.append("the launch order (--save-order writes it)")
    for path in (each for each in reports if each.suffix.lower() == ".csv"):
        if workday:
            sentence = "{path} does not hold {flags}. Give that again with it, or save an .xlsx."
            yield Finding("csv_lacks_workday", sentence, path=path, flags=workday)
        if problem.rota:
            sentence = "{path} does not hold the rota. To keep it, save an .xlsx."
            yield Finding("csv_lacks_rota", sentence, path=path)
        if of_mix:
            sentence = "{path} does not hold {parts}. Give that again with it, or save an .xlsx."
            yield Finding("csv_lacks_window", sentence, path=path, parts=of_mix)
