"""Each product's own exposures once more, in exact fractions, and problems to enumerate."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

from ergobalance import apply_demand

from support import station_methods
from support.station_methods import METHODS, drawn_exposures, measured_case, true

PRODUCTS = ("City", "Cargo_XL", "e 2")


def shares_of(problem):
    units = {name: true(problem.demand.get(name, 1)) for name in problem.products}
    return {name: each / sum(units.values()) for name, each in units.items() if each}


def _own(task, product):
    ending = f"_{product}"
    cells = (task.exposures or {}).items()
    return {name.removesuffix(ending): value for name, value in cells if name.endswith(ending)}


def _cells(task, product):
    endings = tuple(f"_{name}" for name in task.product_times)
    plain = {
        name: each for name, each in (task.exposures or {}).items() if not name.endswith(endings)
    }
    own = _own(task, product)
    for name, value in own.items():
        for sided in {f"{name}_left", f"{name}_right"} & plain.keys():
            plain[sided] = max(plain[sided], value)
    return plain | own


def _work(task, product, share):
    cells = {
        name: true(value) * share if name.startswith(("lift_count", "ocra_actions")) else value
        for name, value in _cells(task, product).items()
    }
    return SimpleNamespace(
        time=share * true(task.product_times[product]),
        exposures=cells | {"share_of_units": share},
        categories=task.categories,
    )


def mixed(problem, tasks):
    """The work of the mix, with a task split where some product has a cell of its own."""
    shares, work = shares_of(problem), []
    for task in tasks:
        if any(_own(task, name) for name in problem.products):
            work += [_work(task, name, shares[name]) for name in shares if task.product_times[name]]
        else:
            work.append(task)
    return work


def _background(problem):
    if problem.background_noise is not None:
        return problem.background_noise
    levels = ((each.exposures or {}).get("noise_db") for each in mixed(problem, problem.tasks))
    return min(filter(None, levels), default=0)


def indices(problem, tasks, operators=1, product=None):
    """By factor: the index of the mix, or of a day of one product."""
    work = mixed(problem, tasks)
    if product:
        work = [_work(task, product, Fraction(1)) for task in tasks if task.product_times[product]]
    return {
        factor: METHODS[factor](
            work,
            operators * true(problem.cycle_time),
            problem.shift,
            _background(problem) if factor == "noise" else problem.hours_without_recovery,
        )
        for factor in problem.factors
        if factor in METHODS
    }


def station_risks(problem, tasks):
    with_hall = replace(problem, background_noise=_background(problem))
    return station_methods.station_risks(with_hall, mixed(problem, tasks))


def mixed_case(seed):
    """A small problem in which some tasks have products' own cells, and its options."""
    problem, options = measured_case(seed)
    draw = random.Random(f"products {seed}")
    products = PRODUCTS[: draw.randint(2, 3)]
    measures = [factor for factor in problem.factors if factor in METHODS]
    arms = draw.choice([[""], [""], ["_left", "_right"]])
    tasks = []
    for task in problem.tasks:
        times = {
            name: draw.choice([0, task.time, task.time, draw.randint(1, task.time)])
            for name in products
        }
        times[draw.choice(products)] = task.time
        cells = dict(task.exposures or {})
        for product in (name for name in products if draw.random() < 0.4):
            own = drawn_exposures(draw, measures, arms)
            if "lift_load" in own:
                own.setdefault("lift_max_load", own["lift_load"])
            if "lift_count" in cells and draw.random() < 0.3:
                own = {"lift_count": draw.choice([0, 0.5, 2])}
            cells |= {f"{name}_{product}": value for name, value in own.items()}
        mean = sum(times.values()) / len(times)
        tasks.append(replace(task, time=mean, product_times=times, exposures=cells))
    problem = replace(problem, tasks=tasks)
    # Shares of eighths keep the weighted times exact.
    demands = [(4, 4), (6, 2), (1, 7), (8, 0)], [(2, 2, 4), (1, 6, 1), (0, 3, 5), (0, 0, 8)]
    if len(products) == 3 or draw.random() < 0.8:
        demand = draw.choice(demands[len(products) - 2])
        problem = apply_demand(problem, dict(zip(products, demand, strict=True)))
    times = [task.time for task in problem.tasks]
    cycle = math.ceil(sum(times) / problem.stations * draw.choice([1.1, 1.4, 1.6, 2]))
    return replace(problem, cycle_time=max(1, cycle, *map(math.ceil, times))), options


def differences(seed):
    """How `solve` and `size` differ from enumeration, and the status of the solve."""
    return station_methods.differences(seed, mixed_case, station_risks)
