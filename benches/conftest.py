from pathlib import Path

import pytest

FIGURES = pytest.StashKey[list[str]]()


def pytest_addoption(parser):
    parser.addoption("--data", type=Path, help="the folder of public data sets")
    parser.addoption("--release-1", type=Path, help="a Python that has release 1 installed")
    parser.addoption("--before", type=Path, help="a Python that has the build before a change")


def pytest_terminal_summary(terminalreporter, config):
    for line in config.stash.get(FIGURES, []):
        terminalreporter.write_line(line)


@pytest.fixture
def data(request):
    return request.config.getoption("--data") or pytest.skip("give the data folder with --data")


@pytest.fixture
def release_1(request):
    python = request.config.getoption("--release-1")
    return python or pytest.skip("give a Python that has release 1 with --release-1")


@pytest.fixture
def report(request):
    """Print a line of figures at the end of the run."""
    return request.config.stash.setdefault(FIGURES, []).append
