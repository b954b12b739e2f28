"""Loading the package, and Ctrl-C meanwhile."""

import re
import subprocess
import sys
import tomllib

import pytest
from support.paths import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
LAUNCHES = {
    "script": "import pkgutil; pkgutil.resolve_name({ergobalance!r})()".format(
        **PROJECT["scripts"]
    ),
    "module": "import runpy; runpy.run_module('ergobalance', run_name='__main__')",
}
# Like numpy and HiGHS, it turns an interruption into an error of its own.
PRESS_CTRL_C = """
import signal, sys
class Finder:
    def find_spec(name, *_):
        if name == {!r}:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise ImportError("initialization failed") from None
sys.meta_path.insert(0, Finder)
signal.signal(signal.SIGINT, signal.{})
"""
LIMITS = ["--stations", 8, "--cycle", 230, "--iterations", 5]


def python(code, *arguments):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    return done.returncode, done.stderr


@pytest.mark.parametrize("launch", LAUNCHES)
@pytest.mark.parametrize("module", ["click", "ergobalance.model.problem", "highspy"])
def test_ctrl_c_during_an_import_exits_130_without_a_traceback(example, launch, module):
    code = PRESS_CTRL_C.format(module, "default_int_handler") + LAUNCHES[launch]
    options = ["--stations", 8, "--method", "milp"]
    assert python(code, "solve", example, *options) == (130, "Interrupted.\n")


def test_a_job_that_ignores_ctrl_c_goes_on():
    assert python(PRESS_CTRL_C.format("click", "SIG_IGN") + LAUNCHES["script"], "-h") == (0, "")


def test_the_library_has_its_names_and_leaves_signals_alone():
    code = """
import signal
before = signal.getsignal(signal.SIGINT)
import ergobalance
assert "solve" in dir(ergobalance) and not hasattr(ergobalance, "absent")
assert ergobalance.ergonomics.Level is ergobalance.Level
from ergobalance import *
from ergobalance.cli import main
assert solve is ergobalance.solve and signal.getsignal(signal.SIGINT) is before
"""
    assert python(code) == (0, "")


def test_any_module_can_be_the_first_to_be_imported():
    code = """
import importlib, pkgutil, sys, ergobalance
for module in list(pkgutil.iter_modules(ergobalance.__path__, "ergobalance.")):
    for name in [name for name in sys.modules if name.startswith("ergobalance")]:
        del sys.modules[name]
    importlib.import_module(module.name)
"""
    assert python(code) == (0, "")


def test_a_plain_solve_loads_no_heavy_library(example):
    command = [sys.executable, "-X", "importtime", "-m", "ergobalance", "solve", example]
    done = subprocess.run([*command, *map(str, LIMITS)], capture_output=True, text=True, check=True)
    loaded = set(re.findall(r"\| +(\w+)", done.stderr))
    assert "rich" in loaded
    heavy = {"matplotlib", "jinja2", "xlsxwriter", "python_calamine", "highspy", "numpy", "dask"}
    assert not loaded & heavy
    assert "ergobalance.experiments" not in done.stderr
