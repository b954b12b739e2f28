"""Chromium, and the editor's page in it."""

import contextlib
import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

LAPTOP = {"width": 1366, "height": 768}
# Each command marks the page as busy until its answer is drawn.
_IDLE = 'body:not([aria-busy="true"])'


@contextlib.contextmanager
def chromium():
    if not (program := shutil.which("chromium") or shutil.which("google-chrome")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


class EditorPage:
    """A tab of the editor. It notes each error in the console, and each request to another host."""

    def __init__(self, context, address):
        self.tab, self.address, self.errors = context.new_page(), address, []
        self.tab.on(
            "console", lambda entry: entry.type == "error" and self.errors.append(entry.text)
        )
        self.tab.on("pageerror", lambda error: self.errors.append(str(error)))
        self.tab.on("request", self._note_request)
        self.tab.goto(address)
        self.tab.wait_for_selector("main")

    def _note_request(self, request):
        if not request.url.startswith((self.address, "blob:")):
            self.errors.append(f"It asked for {request.url}")

    def task(self, task):
        return self.tab.locator(f'[data-task="{task}"]')

    def station(self, number):
        return self.tab.locator(f'[data-station="{number}"]')

    def button(self, name):
        return self.tab.get_by_role("button", name=name, exact=True)

    def field(self, label):
        return self.tab.locator("label.field", has_text=label).locator("input, select").first

    def settle(self):
        self.tab.wait_for_selector(_IDLE)

    def press(self, name):
        self.button(name).click()
        self.settle()

    def keys(self, *keys):
        for key in keys:
            self.tab.keyboard.press(key)
        self.settle()

    def drag(self, task, target):
        self.task(task).drag_to(self.station(target) if isinstance(target, int) else target)
        self.settle()

    def type(self, label, text):
        self.field(label).fill(text)
        self.keys("Enter")

    def panel(self, name):
        self.tab.get_by_role("tab", name=name).click()

    def screen(self, name):
        self.tab.get_by_role("link", name=name, exact=True).click()

    def searched(self):
        self.settle()
        expect(self.button("Optimise")).to_be_enabled(timeout=60_000)

    def optimise(self):
        self.button("Optimise").click()
        self.searched()

    def reload(self):
        self.tab.reload()
        self.tab.wait_for_selector("main")

    def download(self, name, folder):
        with self.tab.expect_download() as download:
            self.press(name)
        path = folder / download.value.suggested_filename
        download.value.save_as(path)
        return path

    @property
    def objective(self):
        return float(self.tab.locator("[data-objective]").get_attribute("data-objective"))

    @property
    def assignment(self):
        pairs = (
            "all => all.map((t) => [t.dataset.task, t.closest('[data-station]').dataset.station])"
        )
        return {task: int(at) for task, at in self.tab.locator("[data-task]").evaluate_all(pairs)}

    @property
    def invalid(self):
        marked = self.tab.locator('[data-task][aria-invalid="true"]')
        return set(marked.evaluate_all("all => all.map((task) => task.dataset.task)"))

    def row(self, title):
        """The texts of a row of figures, in each lane that has work."""
        titles = self.tab.locator(".legend .cell").all_text_contents()
        cells = self.tab.locator(
            f".lane .cell:nth-child({titles.index(title) + 1}) .now > :last-child"
        )
        return cells.all_text_contents()
