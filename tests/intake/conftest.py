from itertools import count

import pytest

from spudplan_stages.errors import InputError
from spudplan_stages.intake import read_campaign
from spudplan_stages.model.settings.layers import Layer
from spudplan_stages.model.shape import Shape

PLAIN = {
    "plan.toml": "start = 2027-01-01\n",
    "wells.csv": "well,days\nW1,30\nW2,40\n",
    "crews.csv": "crew\nC1\nC2\n",
}


class Desk:
    """Reads small campaigns. `wells="..."` is the text of wells.csv; None leaves a file out."""

    def __init__(self, root):
        self._root, self._numbers = root, count()

    def folder(self, files=None, **tables):
        folder = self._root / f"campaign-{next(self._numbers)}"
        folder.mkdir()
        given = PLAIN | {f"{name}.csv": text for name, text in tables.items()} | (files or {})
        for name, content in given.items():
            if content is not None:
                data = content.encode() if isinstance(content, str) else content
                (folder / name).write_bytes(data)
        return folder

    def read(self, files=None, settings=None, book=None, suffix=".xlsx", **tables):
        if book is None:
            path = self.folder(files, **tables)
        else:
            files = {f"book{suffix}": book, **(files or {})}
            path = self.folder(files, wells=None, crews=None) / f"book{suffix}"
        return read_campaign(path, [Layer("--set", settings or {})])

    def wells(self, text, column, **more):
        return self.read(wells=text, **more).wells[column].to_pylist()

    def problems(self, *args, **kwargs):
        with pytest.raises(InputError) as refusal:
            self.read(*args, **kwargs)
        return refusal.value.problems

    def error(self, *args, **kwargs):
        (problem,) = self.problems(*args, **kwargs)
        return str(problem)

    def warning(self, *args, **kwargs):
        (warning,) = self.read(*args, **kwargs).warnings
        return warning


@pytest.fixture
def desk(tmp_path, monkeypatch):
    # Pandera takes ten times as long as reading these; test_round_trip.py leaves it on.
    monkeypatch.setattr(Shape, "faults", lambda shape, table: [])
    return Desk(tmp_path)
