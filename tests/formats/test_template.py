"""The table that `template` writes."""

import openpyxl
import pytest
from ergobalance import read_problem, solve, write_template
from ergobalance.ergonomics.indices.exposures import COLUMNS


def test_the_template_explains_every_column_and_still_solves_without_a_cycle(tmp_path):
    write_template(path := tmp_path / "line.xlsx")
    notes = {cell.value: cell.comment.text for cell in openpyxl.load_workbook(path)["Tasks"][1]}
    assert all(notes[name] for name in (*COLUMNS, "reba"))
    assert solve(read_problem(path), stations=2).valid


@pytest.mark.parametrize("name", ["start.xlsx", "start.csv"])
def test_a_template_reads_back_and_is_never_overwritten(run, tmp_path, name):
    assert run("template", name).returncode == 0
    problem = read_problem(tmp_path / name)
    assert (len(problem.tasks), problem.time_unit) == (4, "s")
    assert problem.factors == ("posture", "repetition", "handling")
    assert "already exists" in run("template", name).stderr
