"""The totals of a table that has been read, by which its owner can tell that it was read right."""

from collections import Counter

from ergobalance.base.errors import listing
from ergobalance.base.text import figure
from ergobalance.formats import Inspection


def totals(inspection: Inspection) -> dict[str, str]:
    """Returns the totals that the table has, by label."""
    problem, facts = inspection.problem, inspection.to_dict()
    levels = sorted(Counter(map(problem.task_level, problem.tasks)).items())
    by_level = ", ".join(f"{level} {count}" for level, count in levels)
    fewest = inspection.fewest_stations
    risks = (f"{factor} {figure(risk)}" for factor, risk in facts["total_risk"].items())
    rows = {
        "Tasks": facts["tasks"],
        "Precedence links": str(facts["arcs"]),
        "Products": listing(problem.products),
        "Total time": figure(facts["total_time"], problem.time_unit),
        "Longest task": figure(facts["longest_time"], problem.time_unit),
        "Total area": facts["total_area"] and figure(facts["total_area"], problem.area_unit),
        "Whole station": ", ".join(f"{each.factor} ({each.title})" for each in problem.indices),
        "Only added up": listing(problem.exact.added_factors, 62) if problem.is_assessed else "",
        "Total risk": ", ".join(risks),
        "Tasks by level": "" if any(problem.needs_of_indices()) else by_level,
        "Empty scores": ", ".join(f"{name} {n}" for name, n in inspection.empty_scores.items()),
        "Cycle time": problem.cycle_time and figure(problem.cycle_time, problem.time_unit),
        "Fewest stations": f"at least {fewest}, by the totals" if fewest else "give --cycle to see",
    }
    return {label: str(value) for label, value in rows.items() if value}
