import pytest
from support.editor import Driver
from support.paths import EXAMPLES


@pytest.fixture(autouse=True)
def unsaved_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ERGOBALANCE_UNSAVED", str(tmp_path / "unsaved"))
    return tmp_path / "unsaved"


@pytest.fixture
def editor():
    """Opens a session, which is closed after the test."""
    drivers = []

    def editor(*arguments, **options):
        drivers.append(Driver(*arguments, **options))
        return drivers[-1]

    yield editor
    for driver in drivers:
        driver.session.close()


@pytest.fixture
def opened(editor):
    """Opens one of the start page's examples."""

    def opened(name, **options):
        driver = editor(**{"iterations": 20} | options)
        driver.open_example(name=f"{name}.csv")
        return driver

    return opened


@pytest.fixture
def gearbox(editor):
    return editor(EXAMPLES / "gearbox-line.csv", cycle_time=60)
