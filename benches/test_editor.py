"""The editor in Chromium: how soon it answers, and that it shows what its saved file holds."""

import contextlib
import random
import statistics
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest
from ergobalance import Person, check, generate, read_problem, save_problem, solve
from ergobalance.base.text import figure
from support.browser import LAPTOP, EditorPage, chromium
from support.paths import EXAMPLES

TIMER = Path(__file__).with_name("until_painted.js").read_text()
OBJECTIVE = "Number(document.querySelector('[data-objective]').dataset.objective)"


@pytest.fixture
def edit(tmp_path, monkeypatch):
    """Runs the real command, and gives its page."""
    monkeypatch.setenv("ERGOBALANCE_UNSAVED", str(tmp_path / "unsaved"))
    with chromium() as browser:
        context = browser.new_context(viewport=LAPTOP)
        context.new_page()

        @contextlib.contextmanager
        def edit(*arguments):
            command = [
                sys.executable,
                "-m",
                "ergobalance",
                "edit",
                "--no-browser",
                *map(str, arguments),
            ]
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
            with subprocess.Popen(command, **pipes) as process:
                try:
                    page = EditorPage(context, process.stdout.readline().strip())
                    yield page
                    page.tab.close()
                    assert page.errors == []
                finally:
                    process.kill()

        yield edit


def running_line(folder, tasks, has_people=False):
    """A synthetic line with two indices, balanced for time alone, as a plant's would be."""
    problem = generate(tasks=tasks, exposures=True, seed=1)
    for_time = replace(problem, tasks=[replace(task, exposures=None) for task in problem.tasks])
    line = check(problem, assignment=solve(for_time, iterations=5).assignment).problem
    if has_people:
        numbers = range(1, line.stations + 1)
        line = replace(
            line, people=[Person(f"P{at}", station=at, pace=1 - at % 4 / 50) for at in numbers]
        )
    save_problem(line, folder / "line.json")
    return folder / "line.json"


def timed(page, event, condition, act):
    """The milliseconds from the event that `act` causes until the condition is on screen."""
    page.tab.evaluate(f"() => {{ {TIMER}; timeNext({event!r}, () => {condition}); }}")
    act()
    return page.tab.evaluate("timing")


@pytest.mark.parametrize(
    ("tasks", "has_people", "most_drop"), [(140, False, 50), (140, True, 50), (1000, False, 200)]
)
def test_a_drag(edit, guard, tmp_path, tasks, has_people, most_drop):
    chance, previews, drops = random.Random(1), [], []
    with edit(running_line(tmp_path, tasks, has_people)) as page:
        count, mouse = max(page.assignment.values()), page.tab.mouse
        for _ in range(30):
            in_sight = {task: at for task, at in page.assignment.items() if at <= 10}
            tall = [task for task in in_sight if page.task(task).bounding_box()["height"] > 8]
            task = chance.choice(tall)
            target = chance.choice([at for at in range(1, 11) if at != in_sight[task]])
            box = page.station(target).bounding_box()
            page.task(task).hover()
            mouse.down()
            # Of a long line, these are the stations in sight.
            shown = (
                f"document.querySelectorAll('.preview').length >= {count if tasks < 1000 else 13}"
            )
            previews.append(
                timed(page, "pointermove", shown, lambda at=box: mouse.move(at["x"] + 20, 300))
            )
            moved = f"""document.querySelector('[data-station="{target}"] [data-task="{task}"]')"""
            drops.append(timed(page, "pointerup", moved, mouse.up))
            page.press("Undo")
            page.tab.wait_for_timeout(chance.uniform(0, 500))
    name = f"{tasks} tasks{' and people' if has_people else ''}"
    most_preview = 100 if tasks < 1000 else 400
    guard(
        f"{name}: ms from a drop to the figures",
        statistics.median(drops),
        at_most=most_drop * 4 / 3,
        aim=most_drop,
    )
    guard(
        f"{name}: ms from picking up to the previews",
        statistics.median(previews),
        at_most=most_preview * 4 / 3,
        aim=100 if tasks < 1000 else None,
    )


@pytest.mark.parametrize("tasks", [140, 1000])
def test_optimise_and_stop(edit, guard, tmp_path, tasks):
    firsts, stops = [], []
    with edit(running_line(tmp_path, tasks), "--time-limit", 600) as page:
        for turn in range(7):
            better = f"{OBJECTIVE} < {page.objective}"
            firsts.append(timed(page, "click", better, page.button("Optimise").click))
            page.tab.wait_for_timeout(150 * turn)
            if page.button("Stop").is_enabled():
                at_rest = "!document.getElementById('optimise').disabled"
                stops.append(timed(page, "click", at_rest, page.button("Stop").click))
            page.press("Undo")
    guard(
        f"{tasks} tasks: most ms from Optimise to a better line", max(firsts), at_most=667, aim=500
    )
    guard(f"{tasks} tasks: most ms from Stop to rest", max(stops), at_most=667, aim=500)


@pytest.mark.parametrize("tasks", [24, 140, 1000])
def test_the_start(edit, guard, tmp_path, tasks):
    example = EXAMPLES / "gearbox-line.csv", "--cycle", 60
    arguments, times = example if tasks == 24 else [running_line(tmp_path, tasks)], []
    for _ in range(5):
        started = time.perf_counter()
        with edit(*arguments) as page:
            page.tab.wait_for_selector("[data-task]")
            times.append(time.perf_counter() - started)
    guard(
        f"{tasks} tasks: s from the command to the chart",
        statistics.median(times),
        at_most=2.7,
        aim=2,
    )


def act_at_random(page, chance):
    stations = page.tab.locator("[data-station]").count()
    task, station = chance.choice(sorted(page.assignment)), chance.randint(1, stations)
    kind = chance.choices(
        ["move", "undo", "redo", "reload", "pin", "data", "cycle", "stations"],
        [8, 3, 1, 1, 1, 1, 1, 1],
    )[0]
    page.keys("Escape")
    if kind == "move":
        page.task(task).focus()
        steps = station - page.assignment[task]
        page.keys("Space", *["ArrowRight" if steps > 0 else "ArrowLeft"] * abs(steps), "Space")
    elif kind in ("undo", "redo"):
        page.keys("Control+z" if kind == "undo" else "Control+y")
    elif kind == "reload":
        page.reload()
    elif kind in ("pin", "data"):
        page.task(task).focus()
        page.keys("p" if kind == "pin" else "e")
        if kind == "data":
            page.tab.locator(".tab form input").first.fill(str(chance.randint(5, 15)))
            page.keys("Enter")
    elif kind == "cycle":
        page.panel("What if")
        page.type(
            "Cycle time",
            f"{float(page.field('Cycle time').input_value()) * chance.uniform(0.95, 1.06):.1f}",
        )
    else:
        chance.choice(
            [*page.tab.get_by_title("Close station").all()[-2:], page.button("Add a station")]
        ).click()
        page.settle()
    page.tab.locator("h3").first.click()


@pytest.mark.parametrize(
    "arguments",
    [
        ["gearbox-line.csv", "--cycle", 60],
        ["mower-line.csv", "--cycle", 60, "--people", EXAMPLES / "mower-people.csv"],
        ["van-line.csv", "--cycle", 75, "--layout", "two-sided"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_random_edits(edit, guard, tmp_path, arguments):
    chance, differing = random.Random(1), 0
    with edit(EXAMPLES / arguments[0], *arguments[1:]) as page:
        for step in range(1, 201):
            act_at_random(page, chance)
            if step % 10:
                continue
            saved = check(read_problem(page.download("Save", tmp_path)))
            working = [station for station in saved.stations if station.tasks]
            wanted = {"Time (s)": [figure(station.time) for station in working]}
            for index in saved.problem.indices:
                title = next(
                    each
                    for each in page.tab.locator(".legend .cell").all_text_contents()
                    if each.lower().startswith(index.title.lower())
                )
                wanted[title] = [
                    index.shown(each.indices[index.factor]).removesuffix(f" {index.unit}")
                    for each in working
                ]
            is_same = (
                page.objective,
                page.assignment,
                not page.tab.locator(".verdict.faulty").count(),
            ) == (
                pytest.approx(saved.objective, rel=1e-12),
                saved.assignment,
                saved.valid,
            )
            differing += not is_same or {title: page.row(title) for title in wanted} != wanted
    guard(
        f"{arguments[0]}: of 20 saves in 200 edits, those that differ from the page",
        differing,
        at_most=0,
    )
