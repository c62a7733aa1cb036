import pytest

from spudplan_stages import publish
from spudplan_stages.model.tables import Shape
from support.office import Office


@pytest.fixture
def quick(monkeypatch):
    """No report, workbook or pandera: they take nine tenths of a small run's time."""
    monkeypatch.setattr(Shape, "faults", lambda shape, table: [])
    monkeypatch.setattr(publish, "write_report", lambda run, file: None)
    monkeypatch.setattr(publish, "write_workbook", lambda run, file: None)


@pytest.fixture
def office(tmp_path, quick):
    return Office(tmp_path)
