import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

ROOT = Path(__file__).parents[1]


@pytest.fixture
def example():
    return ROOT / "examples" / "cargo-bike.csv"


@pytest.fixture
def data():
    folder = Path(os.environ.get("ERGOBALANCE_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the public data sets are absent: set ERGOBALANCE_DATA")
    return folder


@pytest.fixture
def run(tmp_path):
    """Run the command as a user would, outside the checkout."""

    def run(*arguments, **environment):
        return subprocess.run(
            [sys.executable, "-m", "ergobalance", *map(str, arguments)],
            capture_output=True,
            encoding="utf-8",
            cwd=tmp_path,
            env={**os.environ, "PYTHONIOENCODING": "utf-8", **environment},
            timeout=120,
        )

    return run
