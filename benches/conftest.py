from pathlib import Path

import pytest

FIGURES = pytest.StashKey[list[str]]()


def pytest_addoption(parser):
    parser.addoption("--data", type=Path, help="the folder of public data sets")


def pytest_terminal_summary(terminalreporter, config):
    for line in config.stash.get(FIGURES, []):
        terminalreporter.write_line(line)


@pytest.fixture
def data(request):
    return request.config.getoption("--data") or pytest.skip("give the data folder with --data")


@pytest.fixture
def report(request):
    """Print a line of figures at the end of the run."""
    return request.config.stash.setdefault(FIGURES, []).append
