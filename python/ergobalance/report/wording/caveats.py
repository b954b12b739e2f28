"""What the figures assume, and what they cannot show."""

from collections.abc import Iterator

from ergobalance.base.errors import listing
from ergobalance.base.text import counted
from ergobalance.features import features_of
from ergobalance.model.problem import Problem
from ergobalance.report.labels import named

UNASSESSED = "No task has a risk assessment, so risk is only time and the levels tell nothing."
_ADDED_RISK = (
    "Risk here is time × category, added up within a station (Bautista et al., 2015). With times "
    "in seconds its unit is the ergo-second (e-s). It is a planning aid, and no substitute for "
    "assessing the finished station."
)
_INDEX_RISK = (
    "For a whole-station index, risk is the cycle time × a category that runs from 1 at no "
    "exposure to 2, 3 and 4 at the ends of the index's bands."
)
_AVERAGES = (
    "A station's level is an average of its task scores. A low average does not rule out harm: "
    "only an assessment of the whole station can."
)


def assumptions(problem: Problem) -> Iterator[str]:
    """Yields what the indices and the other features in use take for granted, or leave out."""
    if problem.indices:
        day = problem.assessment.day
        work = f"{counted(day.hours, 'hour')} at one station"
        if any(index.needs_recovery for index in problem.indices):
            work += f", with {counted(day.hours_without_recovery, 'hour')} without recovery"
        yield (
            f"The indices are for a whole day of {work}. They do not replace an assessment of the "
            "finished station."
        )
        for index, columns in problem.exact.indices.items():
            yield index.scope
            yield from index.assumptions(columns, day)
    for feature in features_of(problem):
        yield from feature.assumptions()


def caution(problem: Problem) -> str:
    """Returns a paragraph on what risk means in this problem, and on what it assumes."""
    meanings = [_ADDED_RISK] if problem.exact.added_factors else []
    if problem.indices:
        meanings.append(_INDEX_RISK)
    return " ".join([*meanings, *assumptions(problem)])


def limits_of_levels(problem: Problem) -> Iterator[str]:
    """Yields what a low level cannot show, and what the figures assume."""
    if not problem.indices:
        yield _AVERAGES
    elif added := problem.exact.added_factors:
        yield _AVERAGES.replace("A station's level", f"For {listing(added)}, a station's level")
    yield from assumptions(problem)


def main_caveats(problem: Problem) -> Iterator[str]:
    """Yields, in short, why the figures cannot show that a station is safe."""
    if not problem.is_assessed:
        yield UNASSESSED
        return
    if problem.indices:
        yield "An index covers one kind of risk as the table gives it, so it cannot rule out harm."
    if added := problem.exact.added_factors:
        scores = f"For {listing(added, 4)}, task scores" if problem.indices else "Task scores"
        yield f"{scores} are only added up here, and a low average does not rule out harm."
    yield "Have an ergonomist assess each finished station."


def ignored_columns(problem: Problem, most: int = 12) -> str:
    """Returns the unused columns that may matter, as in `columns 'a', 'b'`, or an empty text."""
    return named("column", [repr(column.header) for column in problem.unused_columns()], most)
