import os

import pytest

from spudplan_stages import publish
from support.office import Office


@pytest.fixture
def quick(monkeypatch):
    """No report, workbook or waiting for the disk: much of a small run's time."""
    monkeypatch.setattr(publish, "write_report", lambda run, file: None)
    monkeypatch.setattr(publish, "write_workbook", lambda run, file: None)
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)


@pytest.fixture(scope="session")
def archive(tmp_path_factory):
    return tmp_path_factory.mktemp("first-runs")


@pytest.fixture
def office(tmp_path, quick, archive):
    return Office(tmp_path, archive=archive)
