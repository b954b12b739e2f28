from pathlib import Path

import pytest
from inputs import Data

FIGURES = pytest.StashKey[list[str]]()


def pytest_addoption(parser):
    parser.addoption("--data", type=Path, help="the folder of public data sets")
    parser.addoption("--release-1", type=Path, help="a Python that has release 1 installed")
    parser.addoption("--before", type=Path, help="a Python that has the build before a change")


def pytest_configure(config):
    config.addinivalue_line("markers", "readme: measures a figure of the README")
    config.addinivalue_line("markers", "standalone: needs nothing but a clone")


def pytest_collection_modifyitems(items):
    for item in items:
        if not {"data", "release_1", "before"} & set(item.fixturenames):
            item.add_marker("standalone")


def pytest_terminal_summary(terminalreporter, config):
    for line in config.stash.get(FIGURES, []):
        terminalreporter.write_line(line)


@pytest.fixture
def data(request):
    return Data(request.config.getoption("--data"))


@pytest.fixture
def release_1(request):
    return _other_build(request, "--release-1", "release 1, which is commit e27d3e0982f8")


@pytest.fixture
def before(request):
    return _other_build(request, "--before", "the commit before your change")


def _other_build(request, flag, commit):
    advice = f"In a second clone, check out {commit}. Run scripts/install there."
    message = f"This benchmark needs another build. {advice} Then give {flag} ITS/.venv/bin/python"
    return request.config.getoption(flag) or pytest.fail(message, pytrace=False)


@pytest.fixture
def report(request):
    """Print a line of figures at the end of the run."""
    return request.config.stash.setdefault(FIGURES, []).append
