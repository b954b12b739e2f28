"""Undo, and work that outlives the editor."""

import os
import random
import shutil
import stat

import pytest
from ergobalance import InputError
from ergobalance.editor.examples import EXAMPLES as OFFERED
from ergobalance.editor.journal import unsaved_work
from support.editor import edit_at_random, figures
from support.paths import ROOT


def restored(editor):
    driver = editor()
    driver.recover(key=unsaved_work()[0].key)
    return driver


def every_step(driver):
    """What the page shows from here to the first step, and on to the last. It returns here."""
    steps, position = [], driver.session.work.history.position
    for command in "undo", "redo":
        while (line := driver.state["line"])[command]:
            warnings = [each["text"] for each in line["findings"].pop("warnings")]
            steps.append(line | {"is_saved": None, "warnings": warnings})
            driver.start(command)
    while driver.session.work.history.position > position:
        driver.undo()
    return steps


@pytest.mark.parametrize("name", OFFERED)
def test_every_step_can_be_undone_and_redone_after_a_restart(editor, opened, name):
    driver, chance = opened(name.removesuffix(".csv")), random.Random(name)
    for _ in range(40):
        edit_at_random(driver, chance)
    steps = every_step(driver)
    driver.session.close()
    assert len(steps) > 16
    assert every_step(restored(editor)) == steps


def test_open_work_is_not_offered_and_saved_work_is_forgotten(gearbox, tmp_path, unsaved_folder):
    assert not unsaved_folder.exists()
    gearbox.move_task(task="22", station=3)
    [folder] = unsaved_folder.iterdir()
    assert os.name != "posix" or stat.S_IMODE(folder.stat().st_mode) == 0o700
    assert unsaved_work() == []
    gearbox.download(tmp_path)
    assert (gearbox.state["line"]["is_saved"], list(unsaved_folder.iterdir())) == (True, [])


def test_scenarios_outlive_a_save_and_opening_another_line(gearbox, editor, tmp_path):
    gearbox.keep_scenario(name="As it is")
    gearbox.download(tmp_path)
    gearbox.open_example(name="van-line.csv")
    assert restored(editor).state["line"]["scenarios"] == ["As it is"]


def test_a_last_line_that_was_cut_short_loses_only_its_edit(gearbox, editor, unsaved_folder):
    gearbox.move_task(task="22", station=3)
    gearbox.move_task(task="22", station=4)
    gearbox.session.close()
    [steps] = unsaved_folder.glob("*/steps.jsonl")
    steps.write_bytes(steps.read_bytes()[:-9])
    assert restored(editor).result.assignment["22"] == 3


def test_damaged_work_is_refused_and_kept(gearbox, editor, unsaved_folder):
    gearbox.move_task(task="22", station=3)
    gearbox.session.close()
    [steps] = unsaved_folder.glob("*/steps.jsonl")
    steps.write_text(steps.read_text() + "not JSON\n")
    with pytest.raises(InputError, match="is damaged"):
        restored(editor)
    assert steps.exists()


def test_a_disk_that_fails_is_told_of_and_costs_no_step(gearbox, editor, unsaved_folder):
    unsaved_folder.write_text("")
    gearbox.move_task(task="22", station=3)
    assert "cannot be kept on the disk" in gearbox.state["line"]["journal_fault"]
    unsaved_folder.unlink()
    gearbox.move_task(task="21", station=3)
    assert gearbox.state["line"]["journal_fault"] == ""
    gearbox.session.close()
    assert figures(restored(editor).result) == figures(gearbox.result)


def test_a_journal_of_version_1_opens(editor, unsaved_folder):
    shutil.copytree(ROOT / "tests" / "samples" / "unsaved-1", unsaved_folder / "sample")
    driver = restored(editor)
    line, problem = driver.state["line"], driver.result.problem
    assert (line["scenarios"], line["redo"]) == (["Without Bruno"], "Pin station 6")
    assert (problem.cycle_time, problem.absent, problem.closed) == (70, ("Bruno",), ("2",))
    assert (problem.exact.by_id["1"].time, problem.exact.by_id["13"].fixed_range) == (10, (3, 3))
