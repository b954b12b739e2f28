"""A benchmark guards what has been reached, so that a failure means a regression.

A guard leaves room for a machine whose speed varies by a third. An aim is only printed.
"""

from pathlib import Path

import pytest
from inputs import Data
from turns import OtherBuild

FIGURES = pytest.StashKey[list[str]]()


def pytest_addoption(parser):
    parser.addoption("--data", type=Path, help="the folder of public data sets")
    parser.addoption("--against", type=Path, help="a Python that has another build installed")


def pytest_configure(config):
    config.addinivalue_line("markers", "readme: measures a figure of the README")
    config.addinivalue_line("markers", "standalone: needs nothing but a clone")


def pytest_collection_modifyitems(items):
    for item in items:
        if not {"data", "other_build"} & set(item.fixturenames):
            item.add_marker("standalone")


def pytest_terminal_summary(terminalreporter, config):
    for line in config.stash.get(FIGURES, []):
        terminalreporter.write_line(line)


@pytest.fixture
def data(request):
    return Data(request.config.getoption("--data"))


@pytest.fixture
def other_build(request):
    if python := request.config.getoption("--against"):
        return OtherBuild(python)
    return pytest.fail(
        "This benchmark needs another build, such as the commit before your change, or release 1, "
        "which is commit e27d3e0982f8. Check it out in a second clone, and run scripts/install "
        "there. Then give --against ITS/.venv/bin/python",
        pytrace=False,
    )


@pytest.fixture
def report(request):
    """Print a line of figures at the end of the run."""
    return request.config.stash.setdefault(FIGURES, []).append


@pytest.fixture
def guard(report):
    """Print a figure, and fail if it is past its limit. An `aim` is printed, and never fails."""

    def guard(name, measured, *, at_least=None, at_most=None, aim=None):
        __tracebackhide__ = True
        assert (at_least is None) != (at_most is None), "A guard takes one limit."
        side, limit = ("at least", at_least) if at_most is None else ("at most", at_most)

        def meets(target):
            return measured >= target if at_most is None else measured <= target

        line = f"{name}: {measured:.4g} (guard: {side} {limit:.4g}"
        if aim is not None:
            line += f"; aim: {aim:.4g}, {'reached' if meets(aim) else 'not reached'}"
        report(f"  {line})")
        assert meets(limit), f"{line})"

    return guard
