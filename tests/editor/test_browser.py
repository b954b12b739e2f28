"""The editor in Chromium, on a laptop's screen. Any error in the console fails a test."""

import contextlib
import shutil

import pytest
from ergobalance import Person, Problem, Task, check, generate, read_problem, solve
from ergobalance.editor.outputs import Outputs
from ergobalance.editor.server import Server
from playwright.sync_api import expect
from support.browser import LAPTOP, EditorPage, chromium
from support.paths import EXAMPLES

GEARBOX = EXAMPLES / "gearbox-line.csv"
FITS = """() => [document.documentElement, ...document.querySelectorAll(".top, .tab, .summary")]
  .every((box) => box.scrollWidth <= box.clientWidth)
  && document.documentElement.scrollHeight <= innerHeight"""


@pytest.fixture(scope="module")
def context():
    with chromium() as browser:
        yield browser.new_context(viewport=LAPTOP)


@pytest.fixture
def visit(context):
    pages = []

    def visit(address):
        pages.append(EditorPage(context, address))
        return pages[-1]

    yield visit
    for page in pages:
        assert page.tab.is_closed() or page.tab.evaluate(FITS)
        page.tab.close()
    assert [error for page in pages for error in page.errors] == []


@pytest.fixture
def serve(editor):
    with contextlib.ExitStack() as servers:
        yield (
            lambda *given, **options: (
                servers.enter_context(Server(editor(*given, **options).session)).address
            )
        )


@pytest.fixture
def show(serve, visit):
    return lambda *given, **options: visit(serve(*given, **options))


@pytest.fixture
def page(show):
    return show(GEARBOX, cycle_time=60)


@pytest.fixture
def example(show):
    def example(title):
        page = show(iterations=20)
        page.tab.get_by_role("button", name=title).click()
        page.tab.wait_for_selector("[data-task]")
        return page

    return example


# 1 and 2: the start, and the import


def test_a_dropped_table_is_corrected_and_opened(show, tmp_path):
    page, table = show(), "Line 4\ntask,min,sec,after,Bay\na,1,20,,1\nb,1,15,a,1\nc,1,30,b,2\n"
    drop = """(text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "line 4.csv"));
      const event = new DragEvent("drop", { dataTransfer, bubbles: true });
      document.querySelector(".drop").dispatchEvent(event);
    }"""
    page.tab.evaluate(drop, table)
    expect(page.tab.get_by_role("alert")).to_contain_text("More than one column could be the time")
    expect(page.button("Open the line")).to_be_disabled()
    page.tab.get_by_role("button", name="total time 245 s").click()
    expect(page.tab.locator(".facts")).to_contain_text("245 s")
    expect(page.tab.locator(".is-title")).to_contain_text("skipped")
    page.tab.get_by_label("Role of column Bay").select_option("station")
    page.tab.get_by_label("Row 5 is a task").click()
    expect(page.tab.locator(".facts")).to_contain_text("155 s")
    page.tab.get_by_label("Row 5 is a task").click()
    expect(page.tab.locator(".facts")).to_contain_text("245 s")
    mapping = page.download("Save the mapping", tmp_path)
    page.type("Cycle time", "3min")
    (tmp_path / "line.csv").write_text(table)
    wanted = check(read_problem(tmp_path / "line.csv", mapping=mapping), cycle_time=180)
    assert (page.objective, page.assignment) == (155, wanted.assignment)


def test_a_file_that_lacks_its_cycle_asks_for_it(show):
    page = show(GEARBOX)
    expect(page.tab.locator(".tab")).to_contain_text("needs the cycle time")
    page.press("Open the line")
    expect(page.tab.get_by_role("alert")).to_contain_text("needs the cycle time")
    page.type("Cycle time", "60")
    assert page.objective == check(read_problem(GEARBOX), cycle_time=60).objective


def test_a_file_past_the_limit_is_not_sent(show, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(50_000_001)
    page = show()
    page.tab.locator("input[type=file]").set_input_files(tmp_path / "huge.csv")
    expect(page.tab.get_by_role("alert")).to_contain_text("over the limit of 50 MB")


# 3: the live chart


def test_a_drag_previews_each_station_and_updates_every_figure(page):
    page.task("22").hover()
    page.tab.mouse.down()
    page.station(3).hover()
    expect(page.tab.locator(".preview strong")).to_have_text(
        ["✕ No", "✕ No", "✓ May goYes", "✕ No", "✓ Here"]
    )
    expect(page.station(3).locator(".preview")).to_contain_text("L281.81")
    page.tab.mouse.up()
    page.settle()
    wanted = check(read_problem(GEARBOX), cycle_time=60, assignment=page.assignment)
    assert (page.assignment["22"], page.objective, page.invalid) == (3, wanted.objective, set())
    assert page.row("OCRA index") == [
        f"{each.indices['repetition']:.2f}" for each in wanted.stations
    ]
    expect(page.station(3).locator(".was").last).to_have_text("was L1 76.00")


def test_a_move_that_breaks_a_rule_marks_its_tasks_with_the_reason(page):
    page.drag("2", 5)
    assert page.invalid == {"2", "6"}
    assert "before its predecessor 2" in page.task("6").get_attribute("aria-label")
    expect(page.tab.locator(".status")).to_contain_text("before its predecessor 2")
    page.press("Undo")
    assert page.invalid == set()


def test_everything_works_by_keyboard(page):
    page.keys("/", *"rivet", "ArrowDown")
    expect(page.tab.locator(".search")).to_contain_text("1 found")
    expect(page.task("22")).to_be_focused()
    page.keys("Space", "ArrowLeft", "Escape")
    assert page.assignment["22"] == 5
    page.keys("Space", "ArrowLeft", "ArrowLeft")
    expect(page.tab.locator(".status")).to_contain_text("It may go to station 3")
    page.keys("Space", "p")
    assert page.assignment["22"] == 3
    expect(page.task("22")).to_be_focused()
    expect(page.field("Pinned")).to_be_checked()
    page.keys("Control+z", "Control+z")
    assert page.assignment["22"] == 5
    page.keys("Control+y")
    page.keys("ArrowDown", "ArrowLeft")
    expect(page.station(2).locator(":focus")).to_have_count(1)


def test_a_selected_task_shows_its_links(page):
    page.task("13").click()
    expect(page.tab.locator(".predecessor")).to_have_attribute("data-task", "6")
    expect(page.tab.locator(".successor")).to_have_attribute("data-task", "21")
    page.tab.get_by_role("button", name="21 Fill with oil").click()
    expect(page.task("21")).to_have_attribute("aria-selected", "true")


def test_users_text_stays_text(show):
    evil = '<img src=x onerror="alert(1)">'
    tasks = [
        Task(evil, 5, name=evil, station=1),
        Task('b"]', 5, [evil], station=2),
        Task("c", 1, station=1),
    ]
    people = [Person(evil, station=1), Person("B", station=2)]
    page = show(Problem(tasks, station_names=[evil, "<b>"], people=people))
    page.tab.locator("[data-task]").first.click()
    expect(page.tab.locator(".tab h2")).to_contain_text(evil)
    page.tab.locator("[data-task]").last.drag_to(page.station(1))
    page.panel("Scenarios")
    page.tab.get_by_label("Name of the scenario").fill(evil)
    page.press("Keep")
    page.press(f"Compare {evil}")
    expect(page.tab.locator(".answer")).to_contain_text(evil)
    assert page.tab.locator("main img").count() == 0


# 4: the solver


def test_optimise_keeps_pins_and_bans_and_counts_moves_from_the_floor(page):
    page.drag("22", 3)
    page.task("22").click()
    page.field("Pinned").click()
    page.task("6").click()
    page.field("Forbid a station").select_option("2")
    expect(page.button("Allow station 2 again")).to_be_visible()
    page.press("Pin station 4")
    page.panel("Improve")
    page.type("Most moves from today", "3")
    today = check(read_problem(GEARBOX), cycle_time=60).assignment
    page.optimise()
    moved = {task for task, station in page.assignment.items() if station != today[task]}
    assert (page.assignment["22"], len(moved)) == (3, 3)
    assert page.assignment["6"] != 2
    assert all(4 not in (today[task], page.assignment[task]) for task in moved)
    expect(page.tab.locator(".outcome")).to_have_text("Proved optimal within 3 moves.")


def test_a_search_shows_its_gap_and_stops(show):
    page = show(generate(tasks=200, exposures=True, stations=20), time_limit=600)
    page.press("Add a station")
    page.press("Optimise")
    expect(page.tab.locator(".progress")).to_contain_text("gap")
    expect(page.station(21).locator("[data-task]").first).to_be_attached()
    page.button("Stop").click()
    page.searched()
    expect(page.tab.locator(".outcome")).to_contain_text("Stopped, not proved: a gap of")
    assert page.invalid == set()


def test_a_suggestion_is_taken_with_one_click(page):
    before = page.objective
    page.tab.locator(".suggestion").first.click()
    page.settle()
    assert page.objective < before
    assert page.invalid == set()


def test_the_remedies_are_buttons(page):
    page.panel("What if")
    page.type("Cycle time", "50")
    page.optimise()
    expect(page.tab.locator(".outcome")).to_contain_text("There is no line.")
    page.button("6 stations give a line.").click()
    page.searched()
    assert (max(page.assignment.values()), page.invalid) == (6, set())


# 5: what if


def test_what_ifs_are_kept_as_scenarios_and_compared(page):
    def keep(name):
        page.panel("Scenarios")
        page.tab.get_by_label("Name of the scenario").fill(name)
        page.press("Keep")

    page.task("5").click()
    page.field("lift_load").fill("2")
    page.type("time", "10")
    assert page.row("Time (s)")[0] == "52"
    assert float(page.row("Lifting index")[0]) < 1.96
    expect(page.station(1).locator(".was").nth(1)).to_have_text("was 1.96")
    keep("A hoist")
    page.panel("What if")
    page.field("Units").fill("360")
    page.type("Working time", "7h30")
    expect(page.field("Cycle time")).to_have_value("75")
    page.press("Close station 3")
    page.optimise()
    assert (max(page.assignment.values()), page.invalid) == (4, set())
    keep("Four stations")
    page.screen("Compare")
    page.tab.get_by_label("Scenario A").select_option("A hoist")
    page.tab.get_by_label("Scenario B").select_option("Four stations")
    expect(page.tab.locator(".side").first.locator(".station")).to_have_count(5)
    expect(page.tab.locator(".side").last.locator(".station")).to_have_count(4)
    expect(page.tab.locator(".answer")).to_contain_text("cycle_time is 60 before and 75 after")


def test_an_absence_the_rota_and_the_redesigns(example, tmp_path):
    page = example("Mower line")
    page.panel("What if")
    page.tab.get_by_label("Bruno is absent").click()
    expect(page.tab.locator(".status")).to_contain_text("Nobody who is here works in station 2")
    page.optimise()
    assert page.invalid == set()
    page.screen("Rota")
    page.press("Find the rota")
    expect(page.tab.locator(".answer")).to_contain_text("Goran", timeout=60_000)
    expect(page.tab.locator(".answer")).to_contain_text("AbsentBruno")
    assert "Goran" in page.download("Download it for the wall", tmp_path).read_text("utf-8")
    page.screen("Redesign")
    page.type("Most redesigns", "1")
    expect(page.tab.locator(".answer")).to_contain_text("Redesign task", timeout=60_000)


def test_the_products_times_and_the_launch_order(example):
    page = example("Cab line")
    page.drag("4", 2)
    assert page.row("Time of Basic")[:2] == ["380", "490"]
    page.panel("What if")
    page.type("Units of Basic", "4")
    page.screen("Launch order")
    page.press("Find the order")
    expect(page.tab.locator(".order li")).to_have_count(30, timeout=60_000)


# 6: nothing is lost


def test_save_takes_what_is_being_typed_and_waits_for_what_was_refused(page, tmp_path):
    page.task("5").click()
    page.field("lift_load").fill("25")
    with page.tab.expect_download() as download:
        page.keys("Control+s")
    download.value.save_as(tmp_path / "line.xlsx")
    assert read_problem(tmp_path / "line.xlsx").exact.by_id["5"].exposures["lift_load"] == 25
    page.field("lift_load").fill("heavy")
    page.press("Save")
    expect(page.tab.locator(".notices")).to_contain_text("is not in the draft")
    page.type("lift_load", "25")
    assert page.download("Save", tmp_path).exists()


def test_the_arrows_in_a_menu_make_no_edit_on_the_way(example):
    page = example("Mower line")
    page.tab.get_by_label("Person in station 1").focus()
    page.keys(*["ArrowDown"] * 3)
    expect(page.button("Undo")).to_be_disabled()
    page.keys("Escape")


def test_undo_and_redo_survive_a_reload(page):
    today = page.assignment
    page.drag("22", 3)
    page.press("Add a station")
    page.press("Undo")
    page.reload()
    page.press("Redo")
    expect(page.station(6)).to_be_visible()
    page.reload()
    for _ in range(2):
        page.press("Undo")
    assert page.assignment == today
    expect(page.button("Undo")).to_be_disabled()


def test_after_a_kill_the_next_start_offers_the_work(start, visit, tmp_path):
    shutil.copy(GEARBOX, tmp_path / "line.csv")

    def started():
        process = start("ergobalance", "edit", "line.csv", "--cycle", 60, "--no-browser")
        return process, visit(process.stdout.readline().strip())

    process, page = started()
    page.drag("22", 3)
    objective = page.objective
    page.tab.close()
    process.kill()
    process.wait()
    _, page = started()
    assert page.assignment["22"] == 5
    page.press("Restore")
    assert (page.assignment["22"], page.objective) == (3, objective)
    page.press("Undo")
    assert page.assignment["22"] == 5
    assert (tmp_path / "line.csv").read_bytes() == GEARBOX.read_bytes()


def test_save_downloads_a_workbook_and_the_menu_has_the_rest(page, tmp_path):
    page.drag("22", 3)
    page.keys("p")
    saved = read_problem(page.download("Save", tmp_path))
    assert (check(saved).objective, solve(saved).assignment["22"]) == (page.objective, 3)
    expect(page.tab.locator(".file")).to_contain_text("No unsaved changes")
    page.press("Download ▾")
    assert "Rivet rating plate" in page.download("Report (.html)", tmp_path).read_text("utf-8")
    page.press("Download ▾")
    page.field("Their language").select_option("pl")
    assert "Stanowisko" in page.download("Station sheets (.html)", tmp_path).read_text("utf-8")


def test_save_writes_the_commands_files(show, tmp_path):
    paths = [tmp_path / name for name in ("new.xlsx", "new.html", "sheets.html")]
    page = show(GEARBOX, outputs=Outputs(paths[:2], paths[2]), cycle_time=60)
    page.drag("22", 3)
    page.press("Save")
    expect(page.tab.locator(".notices")).to_contain_text("Wrote")
    assert check(read_problem(paths[0])).assignment == page.assignment
    assert all(path.stat().st_size for path in paths)


def test_two_tabs_cannot_overwrite_each_other_unseen(page, visit, context):
    beside = visit(page.address)
    elsewhere = EditorPage(context.browser.new_context(viewport=LAPTOP), page.address)
    page.drag("22", 3)
    expect(beside.station(3).locator('[data-task="22"]')).to_be_visible()
    # Another browser hears nothing, until its own edit is refused.
    elsewhere.drag("21", 4)
    expect(elsewhere.tab.get_by_role("alert")).to_contain_text("Another tab has changed this work")
    assert (elsewhere.assignment, elsewhere.errors) == (page.assignment, [])
    elsewhere.tab.context.close()


# 7: the layouts


@pytest.mark.parametrize("title", ["Pump line", "Motor cell", "Van line", "Shirt line"])
def test_each_layout_is_edited_optimised_and_saved(example, tmp_path, title):
    page = example(title)
    task = page.station(2).locator("[data-task]").last.get_attribute("data-task")
    page.drag(task, page.station(1).locator(".lane").last)
    page.task(task).click()
    if title == "Motor cell":
        page.field("Leg").select_option("exit")
    if title == "Shirt line":
        page.tab.get_by_label("Operators in station 1", exact=True).select_option("2")
    page.settle()
    saved = check(read_problem(page.download("Save", tmp_path)))
    assert (saved.objective, saved.assignment, saved.assignment[task]) == (
        page.objective,
        page.assignment,
        1,
    )
    there = next(each for each in reversed(saved.stations) if task in each.tasks)
    details = {
        "Motor cell": ("exit", None, 1),
        "Van line": (None, "R", 1),
        "Shirt line": (None, None, 2),
    }
    assert (there.legs.get(task), there.side, there.operators) == details.get(
        title, (None, None, 1)
    )
    if title == "Shirt line":
        page.press("Undo")
    page.optimise()
    assert page.invalid == set()
