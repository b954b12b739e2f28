"""How the reports write numbers."""

import re

from support.pages import report_text
from support.paths import GEARBOX


def test_no_report_prints_a_number_with_all_its_digits(run, tmp_path):
    flags = "--demand", 270, "--working-time", "2x7h10", "--max-risk", "L3"
    files = "--output", "line.html", "--output", "line.xlsx"
    solved = run("solve", GEARBOX, *flags, "--iterations", 3, *files)
    compared = run("compare", GEARBOX, "line.xlsx")
    texts = [
        report_text(tmp_path / "line.html"),
        report_text(tmp_path / "line.xlsx"),
        compared.stderr,
    ]
    assert all("cycle_time=191.111," in text for text in texts)
    assert not re.search(r"\.\d{7}", " ".join([*texts, solved.stdout, compared.stdout]))
