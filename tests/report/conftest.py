import pytest

from support.browser import launched
from support.campaigns import FIELD_10
from support.report_campaigns import RULED, planned


@pytest.fixture(scope="session")
def field_run(tmp_path_factory):
    return planned(FIELD_10, tmp_path_factory.mktemp("field"))


@pytest.fixture(scope="session")
def ruled_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("ruled")


@pytest.fixture(scope="session")
def ruled_run(ruled_folder):
    return planned(RULED, ruled_folder)


@pytest.fixture(scope="package")
def browser():
    with launched() as chromium:
        yield chromium
