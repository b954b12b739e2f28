"""Synthetic lines whose station sheets use most of what a sheet can say."""

from ergobalance import Problem, Task, check

POSTURE = {"lift_horizontal": 35, "lift_vertical": 70, "lift_travel": 40, "lift_asymmetry": 0}


def lift(**cells):
    return {"lift_count": 1, "lift_coupling": "good", **POSTURE, **cells}


def busy_line():
    """Lifts of each kind, tools, products and four indices, on a U where tasks have moved."""
    exposures = [
        lift(lift_load=12.5, lift_max_load=18, lift_count=2),
        lift(lift_load=6, lift_load_Cargo=14) | {"noise_db": 88},
        {"lift_count": 1, "lifting_index": 1.4, "vibration_ms2": 6},
        {"ocra_actions": 14, "ocra_force": 2, "ocra_severe": 0.5},
    ]
    names = "Lift the housing onto the pallet", "Fit cover", "Hang door", "Torque the eight bolts"
    tasks = [
        Task(
            f"T{at + 1}",
            12.5,
            name=names[at % 4],
            product_times={"City": 10, "Cargo": 15},
            exposures=exposures[at % 4],
            categories={"posture": 1 + at % 3},
            equipment=[["Hoist"], [], [], ["Torque wrench", "Socket 13"]][at % 4],
            station=1 + at // 6,
        )
        for at in range(12)
    ]
    problem = Problem(tasks, cycle_time=110, window=120, time_unit="s", layout="u")
    return check(problem, assignment=[1] * 4 + [2] * 8)
