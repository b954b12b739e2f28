"""Takes the manual's picture of the editor, while a task of the gearbox line is being dragged."""

import os
import shutil
import tempfile
from pathlib import Path

from ergobalance.editor.opening import session_for
from ergobalance.editor.outputs import Outputs
from ergobalance.editor.server import Server
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    os.environ["ERGOBALANCE_UNSAVED"] = folder
    session = session_for(ROOT / "examples" / "gearbox-line.csv", {}, {"cycle_time": 60}, Outputs())
    with Server(session) as server:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 680})
        page.goto(server.address)
        page.get_by_role("button", name="Optimise").click()
        page.wait_for_selector(".outcome")
        page.locator('[data-task="22"]').hover()
        page.mouse.down()
        page.locator('[data-station="3"]').hover(position={"x": 50, "y": 150})
        page.wait_for_selector(".preview")
        page.wait_for_selector(".predecessor")
        page.screenshot(path=ROOT / "docs" / "editor.png")
    session.close()
