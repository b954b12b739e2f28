"""The module paths of releases 1 and 2, which their pickles name.

It is loaded with the package, so it must import nothing that takes time.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "errors": ["base.errors"],
    "exact": ["base.exact"],
    "kept_columns": ["model.kept_columns"],
    "problem": ["model.problem"],
    "questions.batching": ["experiments.batching"],
    "questions.batching.outcome": ["experiments.batching.outcome"],
    "questions.benchmarking": ["experiments.benchmarking"],
    "result": ["model.result", "model.sweep"],
    "station": ["model.station"],
    "station_setup": ["model.station_setup"],
    "studies": ["experiments"],
    "studies.batching": ["experiments.batching.outcome"],
    "task": ["model.task"],
}
# Release 2 pickled the figures that a problem had worked out. They are worked out again.
_DISCARDED = {
    "indices": (),
    "indices.assessment": ("Assessment",),
    "indices.base": ("Work", "Workday"),
    "indices.lifting": ("LiftingIndex", "_Lift"),
    "indices.noise": ("Noise",),
    "indices.repetition": ("OcraIndex",),
    "indices.vibration": ("Vibration",),
    "task_list": ("TaskList",),
}


class _Discarded(tuple[object, ...]):
    """Opens an object of a private class. Of a `TaskList` it keeps the tasks, and nothing else."""

    def __new__(cls, *arguments: object) -> "_Discarded":
        is_task_list = len(arguments) == 1 and isinstance(arguments[0], tuple)
        return super().__new__(cls, arguments[0] if is_task_list else ())  # type: ignore[arg-type]

    def __setstate__(self, state: object) -> None:
        pass


class _OldModules:
    """Python asks it for any module that it has not found elsewhere."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        if package != "ergobalance" or not (old in _MOVED or old in _DISCARDED):
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        old = module.__name__.removeprefix("ergobalance.")
        import_module("ergobalance.api")  # So that what is opened is saved under public names.
        if old in _DISCARDED:
            vars(module).update(dict.fromkeys(_DISCARDED[old], _Discarded))
            return
        for new in _MOVED[old]:
            names = vars(import_module(f"ergobalance.{new}"))
            vars(module).update({name: names[name] for name in names if not name.startswith("_")})


def install() -> None:
    """Lets Python import the old paths."""
    sys.meta_path.append(_OldModules())
