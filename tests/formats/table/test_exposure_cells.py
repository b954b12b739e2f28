"""Headers and cells of exposures that can be read in more than one way."""

import pytest
from ergobalance import Problem, Task, check, read_problem
from support.exposed_lines import LIFT
from support.paths import GEARBOX

OCRA = {"ocra_actions": 30, "ocra_force": 1}
FILLED = OCRA | dict.fromkeys(["ocra_severe", "ocra_mild", "ocra_peak", "ocra_repeated"], 0)


@pytest.mark.parametrize(
    "spell",
    [
        lambda name: name.replace("_", " ").title(),
        lambda name: name.replace("_", "-").upper(),
        lambda name: name.title().replace("_", ""),
    ],
)
def test_the_headers_of_exposures_may_be_typed_as_words(tmp_path, spell):
    header, _, rows = GEARBOX.read_text().partition("\n")
    names = header.split(",")
    (tmp_path / "typed.csv").write_text(
        ",".join([*names[:5], *map(spell, names[5:])]) + f"\n{rows}"
    )
    assert read_problem(tmp_path / "typed.csv") == read_problem(GEARBOX)


def test_a_lone_column_in_a_plants_own_words_starts_no_index(read):
    problem = read("task,time_s,Lift load (kg) / a,5,12 / b,6,")
    assert not problem.indices
    assert any("'Lift load (kg)' is not used" in each for each in problem.warnings)


def test_a_cell_that_may_mean_not_measured_is_named(read):
    problem = read("task,time_s,vibration_ms2 / a,5,4 / b,6,n/a / c,6,-")
    assert any("n/a" in each and "in row 3." in each for each in problem.warnings)


@pytest.mark.parametrize(
    ("doubtful", "sound", "words"),
    [
        (
            LIFT | {"lift_end_horizontal": 25},
            LIFT | {"lift_end_vertical": 100},
            "have no lift_end_vertical",
        ),
        (
            LIFT | {"lift_end_vertical": 175},
            LIFT | {"lift_end_vertical": 175, "lift_travel": 100},
            "is less than the way",
        ),
        (OCRA | {"ocra_mild": 0}, FILLED, "an empty ocra_severe"),
        (OCRA | {"ocra_severe": 0}, FILLED, "an empty ocra_peak"),
        (OCRA | {"ocra_severe": 0}, FILLED, "an empty ocra_repeated"),
        ({"vibration_ms2": 8, "vibration_share": 0}, {"vibration_ms2": 8}, "do not count"),
    ],
)
def test_a_cell_that_may_hide_harm_is_named(doubtful, sound, words):
    tasks = [
        Task("doubtful", 20, station=1, exposures=doubtful),
        Task("sound", 20, station=1, exposures=sound),
    ]
    warnings = check(Problem(tasks, time_unit="s"), cycle_time=60).warnings
    (warning,) = (each for each in warnings if words in each)
    assert "doubtful" in warning
    assert "sound" not in warning
