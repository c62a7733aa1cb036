import shutil

import pytest

from spudplan.request import Request
from support.boards import planned, served


@pytest.fixture(scope="session")
def planned_pads(tmp_path_factory):
    return planned(tmp_path_factory.mktemp("board")).campaign.parent


@pytest.fixture
def board(planned_pads, tmp_path):
    """Served from a copy, which the test may change."""
    shutil.copytree(planned_pads, tmp_path, dirs_exist_ok=True)
    with served(Request(campaign=tmp_path / "pads", out=tmp_path / "runs")) as running:
        yield running
