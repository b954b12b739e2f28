"""Why a count of a sweep is worse than a lower one, and what can be done about it."""

from dataclasses import replace

from ergobalance.base import rust
from ergobalance.base.finding import Finding
from ergobalance.base.text import counted, figure
from ergobalance.evaluation.scoring import score
from ergobalance.model.line import Line
from ergobalance.model.peaks import has_risen, highest_risk
from ergobalance.model.result import Result
from ergobalance.questions.lengthening import lengthened, without_budget
from ergobalance.solvers.instance import Instance

_HIGHER = "The risk is higher than with {lower}: {risk} against {lower_risk}."
_NO_LINE = "No line was found here, although there is one with {lower}."


def is_worse(result: Result, lower: Result) -> bool:
    """Tells whether a count has no line, or a higher objective than a lower count that has one."""
    return has_risen(lower.objective, result.objective)


def explained(result: Result, lower: Result, instance: Instance, line: rust.Line | None) -> Result:
    """Returns the result of a count that `is_worse`, with a warning that says why.

    The cause is found by stretching the `line` of the lower count, if it is given. Without a line
    of its own, the result has a `reason`, and gets a warning only if more moves would give one.
    """
    noun = instance.problem.count_noun
    finding = Finding(
        "worse_than_lower_count",
        _HIGHER if result.valid else _NO_LINE,
        count=instance.count,
        lower_count=lower.count,
        lower=counted(lower.count, noun),
        risk=result.objective and figure(result.objective),
        lower_risk=figure(lower.objective or 0),
        noun=noun,
        proved=has_risen(lower.objective, result.lower_bound),
    )
    cause = ""
    if result.closed:
        cause = " One more station stays open, so one more person must work under the same rules."
    elif line:
        free = without_budget(instance)
        stretched = lengthened(free, line, lower.objective)
        longer = stretched and free.in_users_terms(stretched)
        if longer and (moves := _moves_for_as_good(longer, lower, instance)):
            return _with(result, _for_want_of_moves(finding, instance, moves))
        finding = _with_cause(finding, longer, lower, instance)
    if not result.valid:
        return result
    return _with(result, finding.within(f"{{finding}}{cause} {_outlook(finding, result)}"))


def _with(result: Result, warning: Finding) -> Result:
    return replace(result, warnings=(*result.warnings, warning))


def _moves_for_as_good(line: Line, lower: Result, instance: Instance) -> int | None:
    """Returns the moves of a line that is as good as the lower count's, but over the budget."""
    if (most := instance.options.get("max_moves")) is None:
        return None
    moves = sum(
        task.is_moved_to(line.assignment[task.id], line.sides.get(task.id))
        for task in instance.problem.tasks
    )
    _, objective = score(instance.problem, line, instance.options.get("objective", "mean"))
    return moves if moves > most and not has_risen(lower.objective, objective) else None


def _for_want_of_moves(finding: Finding, instance: Instance, moves: int) -> Finding:
    verdict = "No line within {budget} is as good: that is proved."
    if not finding.values["proved"]:
        verdict = "No line as good was found within {budget}, but a longer search may find one."
    return Finding(
        "count_needs_more_moves",
        f"{finding.template} Each {{noun}} needs work, and giving some to one more uses up "
        f"moves. {verdict} --max-moves {{max_moves}} allows one.",
        **finding.values,
        budget=counted(instance.options["max_moves"] or 0, "move"),
        max_moves=moves,
    )


def _with_cause(
    finding: Finding, longer: Line | None, lower: Result, instance: Instance
) -> Finding:
    """Returns the warning with what came of stretching the lower count's line, moves aside."""
    tried = "{finding} Each way that was tried of giving work to one more {noun}"
    if longer is None:
        rules = [name for name in instance.rule_names() if name != "--max-moves"]
        if rules:
            sentence = f"{tried} breaks a limit, or one of the rules ({{rules}})."
            return finding.within(sentence, rules=rules)
        return finding.within(f"{tried} breaks a limit.")
    problem = instance.problem
    stations, objective = score(problem, longer, instance.options.get("objective", "mean"))
    if not has_risen(lower.objective, objective):  # Only the search is to blame.
        return finding
    if problem.people:
        return finding.within(f"{tried} raises the risk, with one more person on the line.")
    factors = [
        factor
        for factor in problem.factors
        if has_risen(highest_risk(lower, factor), max(each.risk[factor] for each in stations))
    ]
    return finding.within(f"{tried} raises the highest risk for {{factors}}.", factors=factors)


def _outlook(finding: Finding, result: Result) -> str:
    """Returns the template of what is proved, and of the fix."""
    if finding.values["proved"]:
        scope = " within this move budget" if result.bound_max_moves is not None else ""
        return f"No line of this size{scope} is as good: that is proved. Keep to {{lower}}."
    if result.stop_reason == "interrupted":
        return "The search was interrupted: run it again, or keep to {lower}."
    return (
        "A line as good is not ruled out: raise --time-limit or --iterations, or keep to {lower}."
    )
