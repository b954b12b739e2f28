import pytest
from ergobalance import save_report
from support.pages import Page


@pytest.fixture
def text_of(tmp_path):
    def text_of(result, save=save_report):
        save(result, tmp_path / "out.html")
        return Page((tmp_path / "out.html").read_text("utf-8").partition("<body>")[2]).text

    return text_of
