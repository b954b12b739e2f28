"""What a release promises: its names, parameters, flags and JSON keys, and that its pickles open.

This module runs under every release, so it uses only what is public. To record release 3, install
it, and run in `tests/`: `python -m support.releases 3`. Samples that exist are left as they are.
"""

import contextlib
import dataclasses
import inspect
import json
import pickle
import shlex
import shutil
import sys
import tempfile
import typing
from importlib import import_module, util
from pathlib import Path

import ergobalance
from click.testing import CliRunner
from ergobalance.cli import app

from support.paths import EXAMPLES, SAMPLES

CALCULATORS = [f"ergobalance.ergonomics.{name}" for name in ("niosh", "ocra", "reba", "rula")]
MODULES = ["ergobalance", "ergobalance.ergonomics", "ergobalance.figures", *CALCULATORS]
# By the first release that can run them. Between them, they fill every part of the JSON.
COMMANDS = {
    1: [
        "inspect pump-line.csv --cycle 90",
        "check pump-line.csv --cycle 70",
        "solve pump-line.csv --cycle 90 --max-moves 3 --iterations 5",
        "solve pump-line.csv --cycle 70 --iterations 5",
        "solve cargo-bike.csv --stations 8 --cycle 230 --area 6 --method grasp --iterations 5",
        "solve mixed-models.csv --stations 3 --demand City=200,Cargo=70 --working-time 2x6h45",
        "size pump-line.csv --cycle 70 --max-risk L2 --iterations 5",
        "sweep cargo-bike.csv --stations 8-9 --iterations 5",
        "batch plan.toml --threads 1",
    ],
    2: [
        "inspect gearbox-line.csv --cycle 60",
        "solve gearbox-line.csv --cycle 60 --shift 7 --no-worse --max-moves 4 --iterations 5",
        "solve shirt-line.csv --cycle 45 --parallel --station-table shirt-stations.csv"
        " --iterations 5",
        "size shirt-line.csv --cycle 45 --parallel --max-equipment 2 --reliability 0.9"
        " --iterations 5",
        "size motor-cell.csv --cycle 52 --layout u --iterations 5",
        "size van-line.csv --cycle 75 --layout two-sided --iterations 5",
        "compare pump-line.csv pump-line.csv --cycle 90",
        "bench --time-limit 0.1",
    ],
}


@contextlib.contextmanager
def among_the_examples():
    """Works in a copy of the examples, where the commands may write."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
        yield


def public_names():
    """Each public name by its full path, as in `ergobalance.solve`."""
    modules = [import_module(name) for name in MODULES if util.find_spec(name)]
    return {
        f"{module.__name__}.{name}": getattr(module, name)
        for module in modules
        for name in module.__all__
    }


def attributes(public_class):
    """The names of its fields, properties and methods, without those of Python's own classes."""
    names = set()
    for each in public_class.__mro__:
        if each.__module__.startswith("ergobalance"):
            names.update(vars(each), inspect.get_annotations(each))
    if dataclasses.is_dataclass(public_class):
        names.update(field.name for field in dataclasses.fields(public_class))
    return sorted(name for name in names if not name.startswith("_"))


def parameters(function):
    """The names that it takes by position, those that it takes by name, and those that it needs."""
    positional, named, required = [], [], []
    for each in inspect.signature(function).parameters.values():
        if each.kind is each.VAR_KEYWORD:
            for options in typing.get_args(each.annotation):
                named += getattr(options, "__annotations__", ())
        elif each.kind is not each.VAR_POSITIONAL and not each.name.startswith("_"):
            if each.kind is not each.KEYWORD_ONLY:
                positional.append(each.name)
            if each.kind is not each.POSITIONAL_ONLY:
                named.append(each.name)
            if each.default is each.empty:
                required.append(each.name)
    return {"positional": positional, "named": sorted(named), "required": sorted(required)}


def callables():
    """Each public function, constructor and method, by its full path."""
    found = {}
    for path, value in public_names().items():
        if inspect.isfunction(value) or dataclasses.is_dataclass(value):
            found[path] = value
        for name in attributes(value) if inspect.isclass(value) else ():
            member = getattr(value, name, None)
            if inspect.isfunction(member) or inspect.ismethod(member):
                found[f"{path}.{name}"] = member
    return found


def flags():
    """Each command's flags, in all their spellings."""
    return {
        name: sorted(
            flag
            for option in command.params
            for flag in (*option.opts, *option.secondary_opts)
            if flag.startswith("-")
        )
        for name, command in {"ergobalance": app, **app.commands}.items()
    }


def json_keys(command):
    """The path of every key that the command prints with `--json`, as in `stations.risk`."""
    with among_the_examples():
        done = CliRunner().invoke(app, [*shlex.split(command), "--json"], catch_exceptions=False)
    return sorted(set(_key_paths(json.loads(done.stdout))))


def _key_paths(value, prefix=""):
    if isinstance(value, list):
        for item in value:
            yield from _key_paths(item, prefix)
    elif isinstance(value, dict):
        for key, item in value.items():
            # A task's id is data, and which ids appear depends on the line.
            if key.islower() and key.isidentifier():
                yield prefix + key
                yield from _key_paths(item, f"{prefix}{key}.")


def promises(release):
    names = public_names()
    commands = [each for first in COMMANDS if first <= release for each in COMMANDS[first]]
    return {
        "names": sorted(names),
        "attributes": {
            path: attributes(value) for path, value in names.items() if inspect.isclass(value)
        },
        "parameters": {path: parameters(value) for path, value in callables().items()},
        "flags": flags(),
        "json_keys": {command: json_keys(command) for command in commands},
    }


def used_objects():
    """An object of every public class of release 2, each after use has filled its caches."""
    with among_the_examples():
        objects = _problems()
        objects |= _results(objects) | _other_answers(objects) | _calculations()
        for each in objects.values():
            if isinstance(each, ergobalance.Result) and each.stations:
                ergobalance.save_report(each, "used.json")
                ergobalance.save_report(each, "used.xlsx")
    return objects


def _problems():
    read = ergobalance.read_problem
    gearbox = read("gearbox-line.csv").with_limits(cycle_time=60)
    vibrating = [
        dataclasses.replace(task, exposures={**task.exposures, "vibration_ms2": at % 4})
        for at, task in enumerate(gearbox.tasks)
    ]
    pump = Path("pump-line.csv")
    pump.write_text(pump.read_text("utf-8").replace(",Apart", ",Tooling notes"), "utf-8")
    shirts = read("shirt-line.csv", station_table="shirt-stations.csv")
    return {
        "problem with indices": dataclasses.replace(gearbox, tasks=vibrating),
        "problem with kept columns": read(pump).with_limits(cycle_time=90),
        "problem with a station table": shirts.with_limits(cycle_time=45, parallel=True),
        "problem with products": ergobalance.apply_demand(
            read("mixed-models.csv").with_limits(stations=3), {"City": 200, "Cargo": 70}, "2x6h45"
        ),
    }


def _results(problems):
    def solve(problem, **options):
        return ergobalance.solve(problem, iterations=5, threads=1, **options)

    def rebalanced(file, **limits):
        """Today's line is the file's tasks in their order, filled into five stations."""
        problem = ergobalance.read_problem(file)
        tasks = [
            dataclasses.replace(task, station=1 + 5 * at // len(problem.tasks))
            for at, task in enumerate(problem.tasks)
        ]
        return solve(dataclasses.replace(problem, tasks=tasks), max_moves=3, **limits)

    pump = problems["problem with kept columns"]
    return {
        "result with indices": solve(problems["problem with indices"], max_moves=3),
        "result of a check": ergobalance.check(problems["problem with indices"]),
        "result with kept columns": solve(pump, max_moves=3),
        "result with parallel operators": solve(problems["problem with a station table"]),
        "result with products": solve(problems["problem with products"], method="grasp"),
        "result on a u": rebalanced("motor-cell.csv", layout="u", cycle_time=90),
        "result on two sides": rebalanced("van-line.csv", layout="two-sided", cycle_time=150),
        "result without a line": solve(pump, cycle_time=70),
    }


def _other_answers(problems):
    def stop(progress):
        seen.append(progress)
        if progress.objective is not None:
            raise KeyboardInterrupt

    seen, bike = [], ergobalance.read_problem("cargo-bike.csv")
    try:
        ergobalance.solve(bike, stations=8, method="grasp", threads=1, progress=stop)
    except ergobalance.Interrupted as interruption:
        interrupted = interruption
    try:
        ergobalance.read_problem([{"task": "a", "time": -1}, {"task": "b", "time": "x"}])
    except ergobalance.InputError as refusal:
        error = refusal
    plan = {"files": ["cargo-bike.csv"], "stations": 8, "iterations": 2}
    return {
        "sweep": ergobalance.sweep(problems["problem with indices"], range(5, 8), iterations=5),
        "inspection": ergobalance.inspect("gearbox-line.csv"),
        "batch": ergobalance.batch(plan, log="plan.log.jsonl", threads=1),
        "speed": ergobalance.bench(time_limit=0.1),
        "bands": ergobalance.Bands(rula=(3, 5, 6)),
        "error": error,
        "interrupted": interrupted,
        "progress": seen[-1],
    }


def _calculations():
    niosh, ocra, reba, rula = map(import_module, CALCULATORS)
    hands = niosh.Hands(horizontal=40, vertical=30)
    arm = {"upper_arm": 3, "lower_arm": 2, "wrist": 2}
    return {
        "niosh hands": hands,
        "niosh lift": niosh.lift(
            load=12, origin=hands, travel=60, lifts_per_minute=1, duration="long", coupling="fair"
        ),
        "ocra checklist": ocra.checklist(
            net_minutes=420, frequency=4, force=2, wrist=4, hours_without_recovery=3
        ),
        "ocra index": ocra.index(
            actions_per_cycle=20,
            cycle_seconds=60,
            **dict.fromkeys(("force", "posture", "repetitiveness", "additional", "recovery"), 0.8),
            duration=1,
        ),
        "reba": reba.assess(**arm, neck=2, trunk=3, legs=1),
        "rula": rula.assess(**arm, wrist_twist=1, neck=3, trunk=3, legs=1),
    }


class _WithoutFolders(pickle.Pickler):
    """A problem knows its file's full path, and a sample should hold only the name."""

    def reducer_override(self, value):
        return (Path, (value.name,)) if isinstance(value, Path) else NotImplemented


def record(release):
    if not (path := SAMPLES / f"promises-{release}.json").exists():
        path.write_text(json.dumps(promises(release), indent=1) + "\n")
    if not (path := SAMPLES / f"objects-{release}.pickle").exists():
        objects = used_objects()
        with path.open("wb") as file:
            _WithoutFolders(file).dump(objects)


if __name__ == "__main__":
    record(int(sys.argv[1]))
