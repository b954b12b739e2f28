"""The options of the questions. The functions, the commands and a batch plan all take these."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import Annotated, Any, Literal, TypedDict, TypeVar, cast, get_args, get_type_hints

from ergobalance.base.errors import refuse
from ergobalance.base.exact import is_switch, is_whole, number_faults, plain
from ergobalance.model.problem_faults import Layout
from ergobalance.model.result import Progress

Method = Literal["auto", "grasp", "grasp-python", "milp"]
Objective = Literal["mean", "worst"]
DEFAULT_SECONDS, DEFAULT_MILP_SECONDS = 3, 60
MOST_KEPT_ITERATIONS = 10**8
_Function = TypeVar("_Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Option:
    usage: str | None
    """The flag and the word for its value. `None` for an option that only Python has."""
    about: str
    default: Any = None
    counts: tuple[str, int, int] | None = None
    """For a whole number: its name in an error, and its lowest and highest value."""


class LimitOptions(TypedDict, total=False):
    cycle_time: Annotated[
        float | str | None, Option("--cycle C", "The most time in a station: 180, 3min or 3:00.")
    ]
    today_cycle: Annotated[
        float | str | None,
        Option("--today-cycle C", "The cycle of today's line, if --cycle is another."),
    ]
    area_limit: Annotated[float | str | None, Option("--area A", "The most area in a station.")]
    shift: Annotated[
        float | str | None, Option("--shift H", "For station indices: the whole working day (8).")
    ]
    hours_without_recovery: Annotated[
        float | str | None,
        Option("--hours-without-recovery H", "For the OCRA index: hours with no break (4)."),
    ]
    background_noise: Annotated[
        float | str | None,
        Option("--background-noise DB", "The hall's dB(A): by default, the quietest task's."),
    ]


class LineOptions(LimitOptions, total=False):
    objective: Annotated[
        Objective, Option("--objective NAME", "mean or worst, of the factors' peaks.", "mean")
    ]
    layout: Annotated[Layout | None, Option("--layout NAME", "straight, u or two-sided.")]
    parallel: Annotated[
        bool | None,
        Option("--parallel/--no-parallel", "Let several operators share a station, in turn."),
    ]
    max_equipment: Annotated[
        int | None, Option("--max-equipment K", "The most kinds of equipment in a station.")
    ]
    reliability: Annotated[
        float | str | None,
        Option("--reliability P", "Each station's chance of keeping the cycle: 0.95."),
    ]


class OperatorOptions(TypedDict, total=False):
    operators: Annotated[
        int | None, Option("--operators N", "The people on the line. A cap, if it is two-sided.")
    ]


class CheckOptions(LineOptions, OperatorOptions): ...


class CapOptions(LineOptions, total=False):
    max_risk: Annotated[
        float | str | None,
        Option("--max-risk R", "A cap on each station's risk: a number, or L1 to L4."),
    ]


class RuleOptions(CapOptions, total=False):
    no_worse: Annotated[bool, Option("--no-worse", "Let no factor's peak pass today's.", False)]
    max_moves: Annotated[
        int | None,
        Option(
            "--max-moves N",
            "The most tasks that may leave today's station.",
            counts=("moves", 0, 2**63),
        ),
    ]


class ModelOptions(RuleOptions, OperatorOptions, total=False):
    stations: Annotated[
        int | None, Option("--stations M", "The number of stations: by default, today's.")
    ]


class EffortOptions(TypedDict, total=False):
    time_limit: Annotated[
        float | None,
        Option("--time-limit S", "Seconds: 3, or 60 for milp, or none with iterations."),
    ]
    iterations: Annotated[
        int | None,
        Option(
            "--iterations N",
            "Stop after so many: a repeatable run.",
            counts=("iterations", 1, 2**63),
        ),
    ]
    threads: Annotated[
        int | None, Option("--threads T", "By default, every core.", counts=("threads", 1, 1024))
    ]
    seed: Annotated[
        int, Option("--seed K", "Another seed gives another run.", 0, ("seed", 0, 2**64 - 1))
    ]
    progress: Annotated[
        Callable[[Progress], object] | None,
        Option(None, "Called 20 times a second and at the end. An exception in it stops the run."),
    ]


class SweepOptions(RuleOptions, EffortOptions, total=False):
    method: Annotated[Method, Option("--method NAME", "auto, grasp, grasp-python or milp.", "auto")]
    admission: Annotated[
        float,
        Option("--admission SHARE", "The share of the candidates that GRASP draws from.", 0.25),
    ]
    warm_start: Annotated[
        bool, Option("--warm-start/--no-warm-start", "Start milp from a heuristic line.", True)
    ]


class SolveOptions(ModelOptions, SweepOptions, total=False):
    keep_iterations: Annotated[
        bool, Option(None, "For GRASP: fill the result's `constructed` and `improved`.", False)
    ]


class SizeOptions(CapOptions, EffortOptions): ...


class Options(SolveOptions, SizeOptions): ...


@cache
def described(kind: type) -> dict[str, tuple[Any, Option]]:
    """The type and the description of each option in a group, by name."""
    hints = get_type_hints(kind, include_extras=True)
    return {name: (get_args(hint)[0], get_args(hint)[1]) for name, hint in hints.items()}


def takes(kind: type) -> Callable[[_Function], _Function]:
    """Spell out a function's `**options` in its signature and its help."""

    def decorate(function: _Function) -> _Function:
        signature, options = inspect.signature(function), described(kind).items()
        keywords = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=o.default, annotation=t)
            for name, (t, o) in options
        ]
        *own, _ = signature.parameters.values()
        cast(Any, function).__signature__ = signature.replace(parameters=[*own, *keywords])
        lines = "".join(f"\n    {name}: {option.about}" for name, (_, option) in options)
        function.__doc__ = f"{inspect.getdoc(function)}\n\nKeyword Args:{lines}"
        return function

    return decorate


def checked(given: Mapping[str, Any], kind: type = Options) -> Options:
    """Every option, with its default where it is not given. `kind` names those that may be."""
    if unknown := given.keys() - described(kind).keys():
        raise TypeError(f"There is no option {min(unknown)!r} here.")
    options = {
        name: given.get(name, each.default) for name, (_, each) in described(Options).items()
    }
    refuse(_faults(options))
    if options["time_limit"] is None and options["method"] == "milp":
        options["time_limit"] = DEFAULT_MILP_SECONDS  # Its iterations limit only the warm start.
    elif options["time_limit"] is None and options["iterations"] is None:
        options["time_limit"] = DEFAULT_SECONDS
    numbers = {name: plain(options[name]) for name in _NUMBERS if options[name] is not None}
    switches = {name: bool(options[name]) for name in ("no_worse", "keep_iterations")}
    return cast(Options, options | numbers | switches)


_NUMBERS = ("time_limit", "iterations", "admission", "threads", "seed", "max_moves")


def _faults(options: Mapping[str, Any]) -> Iterator[str]:
    method, limit, admission = options["method"], options["time_limit"], options["admission"]
    if method not in get_args(Method):
        yield f"The method (--method) must be one of {', '.join(get_args(Method))}, not {method!r}."
    if options["objective"] not in get_args(Objective):
        yield f"The objective (--objective) must be mean or worst, not {options['objective']!r}."
    if not (options["progress"] is None or callable(options["progress"])):
        yield f"progress must be a function that takes a Progress, not {options['progress']!r}."
    for name in "no_worse", "keep_iterations", "parallel":
        if not (options[name] is None or is_switch(options[name])):
            yield f"{name} must be True or False, not {options[name]!r}."
            return
    if options["keep_iterations"] and method in ("auto", "milp"):
        yield f'keep_iterations is for GRASP, and not for {method}. Add method="grasp".'
    if options["keep_iterations"] and options["iterations"] is not None:
        subject = "With keep_iterations, the iterations"
        yield from count_faults(subject, options["iterations"], 1, MOST_KEPT_ITERATIONS)
    if limit is not None:
        yield from number_faults("The time limit (--time-limit)", limit)
        if limit == 0:
            yield "The time limit (--time-limit) must be above 0."
    if not (isinstance(admission, Real) and 0 < float(admission) <= 1):
        yield (
            "The admission factor (--admission) must be above 0 and at most 1 "
            f"(0.25 is 25 %), not {admission!r}."
        )
    for name, (_, option) in described(Options).items():
        if option.counts and option.usage and (options[name], option.default) != (None, None):
            noun, least, most = option.counts
            yield from count_faults(f"The {noun} ({option.usage[:-2]})", options[name], least, most)


def count_faults(subject: str, value: Any, least: int, most: int) -> Iterator[str]:
    if not (is_whole(value) and least <= int(value) <= most):
        yield f"{subject} must be a whole number from {least} to {most}, not {value!r}."
