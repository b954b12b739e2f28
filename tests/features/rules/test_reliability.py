"""Times that vary."""

import pytest
from ergobalance import InputError, check, size, solve

LINE = "task,time_s,deviation,station / a,20,3,1 / b,30,4,1 / c,10,,2"


@pytest.mark.parametrize(
    ("header", "cell", "seconds"),
    [
        *((header, "1.5", 1.5) for header in ("deviation", "Std dev", "Std. Dev.", "SD", "σ")),
        *((header, "±2", 2) for header in ("Standard deviation (s)", "Time deviation", "stdev")),
        ("Std dev (min)", "0.05", 3),
        ("deviation", "0.1 min", 6),
        ("Variance", "2.25", 1.5),
        *((f"Variance ({unit})", "0.01", 6) for unit in ("min²", "min^2", "min2")),
        ("Deviation %", "10", None),
        ("Wrist deviation", "10", None),
    ],
)
def test_the_headers_and_units_that_plants_use(read, header, cell, seconds):
    assert read(f"task,time_s,{header} / 1,40,{cell}").tasks[0].deviation == seconds


@pytest.mark.parametrize(
    ("header", "fix"), [("SD (%)", "share × the time"), ("Variance", "variance=")]
)
def test_a_column_that_is_no_deviation_is_refused(read, header, fix):
    with pytest.raises(InputError, match=fix):
        read(f"task,time_s,{header} / 1,40,4", columns={"deviation": header})


def test_variances_add_up(read):
    """Together the two tasks take 50 s, with a deviation of 5 s."""
    result = check(read(LINE), cycle_time=60, reliability="97.7%")
    assert [each.overrun_chance for each in result.stations] == [
        pytest.approx(0.02275, abs=1e-5),
        0,
    ]
    assert (result.valid, "count as fixed: c" in " ".join(result.warnings)) == (True, True)
    (broken,) = check(read(LINE), cycle_time=60, reliability=0.98).broken_rules
    assert broken == "Station 1 overruns for 2.28 % of units, and --reliability 0.98 allows 2 %."


@pytest.mark.parametrize(("reliability", "stations"), [(None, 1), (0.5, 1), (0.51, 2)])
def test_a_margin_takes_room(read, reliability, stations):
    assert len(size(read(LINE), cycle_time=60, reliability=reliability).stations) == stations


def test_the_reason_and_the_remedies_name_it(read):
    result = solve(read(LINE), stations=2, cycle_time=35, reliability=0.95)
    assert "--reliability 0.95" in result.reason
    assert {each.option for each in result.remedies} == {"cycle_time", "reliability"}
    for remedy in result.remedies:
        assert solve(result.problem, **{remedy.option: remedy.value}).valid


@pytest.mark.parametrize("given", [0.49, 1, 95, "95", -1, "high", float("nan"), True])
def test_a_reliability_out_of_range_is_refused(read, given):
    with pytest.raises(InputError, match="--reliability"):
        solve(read(LINE), cycle_time=60, reliability=given)


def test_it_needs_a_cycle_and_a_column(read):
    with pytest.raises(InputError, match="--cycle"):
        solve(read(LINE), reliability=0.9)
    with pytest.raises(InputError, match="--column deviation=HEADER"):
        size(read("task,time / a,1"), cycle_time=9, reliability=0.9)


def test_a_negative_deviation_is_an_error_only_under_the_flag(run, tmp_path):
    (tmp_path / "t.csv").write_text(LINE.replace(",4,", ",-4,").replace(" / ", "\n"))
    plain, flagged = (
        run("check", "t.csv", "--cycle", 60, *more) for more in ((), ("--reliability", 0.9))
    )
    assert (plain.returncode, flagged.returncode) == (0, 2)
    for done in plain, flagged:
        assert "cell C3" in done.stderr
        assert "Remove the sign" in done.stderr
