"""Lines with one task in each station, for the tests of single indices."""

import json

from click.testing import CliRunner
from ergobalance import Problem, Task
from ergobalance.cli import app

LIFT = {
    "lift_count": 1,
    "lift_load": 10,
    "lift_horizontal": 25,
    "lift_vertical": 75,
    "lift_travel": 25,
    "lift_asymmetry": 0,
    "lift_coupling": "good",
}


def line(*exposures, time=30, **limits):
    """One station for each task."""
    tasks = [Task(at, time, exposures=each, station=at) for at, each in enumerate(exposures, 1)]
    return Problem(tasks, cycle_time=60, time_unit="s", **limits)


def values(result, factor):
    return [station.indices[factor] for station in result.stations]


def warns(result, *words):
    return any(all(word in warning for word in words) for warning in result.warnings)


def checked(*arguments):
    return json.loads(CliRunner().invoke(app, ["check", *map(str, arguments), "--json"]).stdout)
