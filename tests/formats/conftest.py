import pytest


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A folder that the many examples of a Hypothesis test can share."""
    return tmp_path_factory.mktemp("files")
