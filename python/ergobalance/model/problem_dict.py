"""A problem's JSON form, in the oldest format version that can hold it."""

import copy
from dataclasses import fields
from typing import Any

from ergobalance.model.task_list import TaskList

PROBLEM_FORMAT_VERSION = 3
_VERSION_1_KEYS = {
    *("tasks", "stations", "cycle_time", "area_limit", "max_risk", "time_unit", "area_unit"),
    *("demand", "id", "time", "predecessors", "name", "area", "categories", "risks"),
    *("product_times", "station", "fixed_station", "together", "apart"),
}
_VERSION_3_KEYS = {"background_noise", "today_cycle"}


def given_fields(item: Any) -> dict[str, Any]:
    """Those of a problem or a task that are not empty."""
    values = ((each.name, getattr(item, each.name)) for each in fields(item) if each.compare)
    return {
        name: list(value) if isinstance(value, tuple) else copy.copy(value)
        for name, value in values
        if value not in (None, "", (), {}) and value is not False
    }


def problem_dict(own: dict[str, Any], line: TaskList) -> dict[str, Any]:
    """`own` holds the problem's `given_fields`."""
    tasks = list(map(given_fields, line))
    if own["layout"] == "straight":
        del own["layout"]
    if "station_table" in own:
        own["station_table"] = [each.to_dict() for each in own["station_table"]]
    version = 1 if set(own).union(*tasks) <= _VERSION_1_KEYS else 2
    if own.keys() & _VERSION_3_KEYS or line.has_exposures_of_release_3:
        version = 3
    return {"format_version": version, **own, "tasks": tasks}
