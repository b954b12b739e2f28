"""Edits of the limits, the search's options, the layout, the demand and who is here."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ergobalance.base.errors import InputError, listing
from ergobalance.base.units import limit_in_unit
from ergobalance.editor.draft import Draft
from ergobalance.editor.edits.edit import Edit
from ergobalance.editor.scenario import Scenario
from ergobalance.editor.settings import LAYOUTS, SETTINGS, is_limit, value_from
from ergobalance.model.demand import apply_demand
from ergobalance.model.line import Line
from ergobalance.model.options import checked


def set_setting(scenario: Scenario, name: str, typed: str | bool) -> Edit:
    """Sets one of the `SETTINGS`. An empty text lifts it."""
    if name not in SETTINGS:
        raise InputError(f"There is no setting {name}.")
    value = value_from(name, typed)
    told = "on" if typed is True else "off" if typed is False else value or "none"
    return Edit(f"{SETTINGS[name].label}: {told}", with_options(scenario, {name: value}))


def with_options(scenario: Scenario, options: Mapping[str, Any]) -> Draft:
    """Returns the draft with these options of `solve`. `None` lifts one."""
    draft = scenario.draft
    limits = {name: value for name, value in options.items() if is_limit(scenario, name)}
    search = {**draft.search, **{name: options[name] for name in options.keys() - limits.keys()}}
    search = {name: value for name, value in search.items() if value is not None}
    if "time_limit" in options:  # It would be cut short by any iterations of the command line.
        search.pop("iterations", None)
    checked(search)
    draft = replace(draft, limits={**draft.limits, **limits}, search=search)
    if "cycle_time" in limits:
        return Scenario(scenario.floor, replace(draft, working_time="")).arranged()
    return draft


def set_layout(scenario: Scenario, layout: str) -> Edit:
    """Gives the line another shape. Every task keeps its station."""
    if layout not in LAYOUTS:
        raise InputError(f"The layout must be one of {listing(list(LAYOUTS))}.")
    draft, line = scenario.draft, scenario.draft.line
    operators = [1] * scenario.count if LAYOUTS[layout]["parallel"] else ()
    draft = replace(
        draft,
        line=Line(line.assignment, operators=operators, sequence=line.sequence, people=line.people),
        limits={**draft.limits, **LAYOUTS[layout], "operators": None},
        search={name: value for name, value in draft.search.items() if name != "operators"},
    )
    return Edit(f"Layout: {layout}", Scenario(scenario.floor, draft).arranged())


def set_demand(scenario: Scenario, units: dict[str, str], working_time: str) -> Edit:
    """Sets each product's units. With a working time, they set the cycle time too."""
    problem, working_time = scenario.whole, working_time.strip()
    if not (working_time or any(units.values()) or problem.demand):
        return Edit("Clear the demand", replace(scenario.draft, demand={}, working_time=""))
    if not all(text.strip() for text in units.values()):
        raise InputError("Give the units of each product, with 0 for one that is not built.")
    demand = {name: limit_in_unit(text, None, None, "The demand") for name, text in units.items()}
    given = demand if problem.products else sum(demand.values())
    if not (problem.products or working_time):
        raise InputError("Give the working time too: with the units, it sets the cycle time.")
    changed = apply_demand(problem, given, working_time or None)
    draft = replace(scenario.draft, demand=demand, working_time=working_time)
    if working_time:
        limits = {**draft.limits, "cycle_time": changed.cycle_time}
        if changed.shift != problem.shift:
            limits["shift"] = changed.shift
        draft = replace(draft, limits=limits)
    if any(changed.mix.order_faults(draft.line.sequence)):
        draft = replace(draft, line=replace(draft.line, sequence=()))
    return Edit("Change the demand", Scenario(scenario.floor, draft).arranged())


def set_absent(scenario: Scenario, person: str, is_absent: bool) -> Edit:
    """Marks someone as absent, or as here again."""
    present = {each.name for each in scenario.whole.present}
    absent = [name for name in scenario.whole.people_by_name if name not in present | {person}]
    if is_absent:
        absent.append(person)
    draft = with_options(scenario, {"absent": absent or None})
    return Edit(f"{person} is {'absent' if is_absent else 'here'}", draft)
