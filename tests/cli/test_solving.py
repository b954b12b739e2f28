import json

import pytest


def test_the_table_comes_with_the_objective_the_bound_and_the_gap(run, example):
    done = run("solve", example, "--stations", 8, "--cycle", 230, "--iterations", 100, "--details")
    assert (done.returncode, done.stderr) == (0, "")
    for word in ("objective", "Lower bound", "Gap", "Tasks", "posture"):
        assert word in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80


def test_no_line_exits_3_with_the_reason(run, example):
    done = run("solve", example, "--stations", 8, "--cycle", 80, "--json")
    printed = json.loads(done.stdout)
    assert (done.returncode, printed["status"], printed["objective"]) == (3, "infeasible", None)
    assert "33 (90)" in done.stderr


@pytest.mark.parametrize(
    ("options", "cause"),
    [(["--stations", 3, "--admission", 2], "--admission"), (["--stations", "x"], "--stations")],
)
def test_bad_usage_exits_2_without_a_traceback(run, example, options, cause):
    done = run("solve", example, *options, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert "Traceback" not in done.stderr


def test_a_missing_file_is_named(run):
    done = run("solve", "absent.csv", "--stations", 2)
    assert done.returncode == 2
    assert "absent.csv" in done.stderr


def test_users_text_is_shown_and_never_obeyed(run, tmp_path):
    (tmp_path / "t.csv").write_text("task,time\n[red]x,1\n\x1b[2Jy,1\n泵,1\n", encoding="utf-8")
    done = run("solve", "t.csv", "--stations", 1, "--iterations", 1, PYTHONIOENCODING="ascii")
    assert r"[red]x \x1b[2Jy \u6cf5" in done.stdout


def test_the_model_is_exported_beside_the_solve(run, example, tmp_path):
    done = run("solve", example, "--stations", 4, "--iterations", 1, "--export-model", "m.lp")
    assert done.returncode == 0
    assert "x_40_4" in (tmp_path / "m.lp").read_text()
