"""A campaign's tables, read one at a time from its files."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from spudplan_stages.errors import Problem
from spudplan_stages.intake import pairs
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.findings import Findings
from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.grid import Grid
from spudplan_stages.intake.layout import find_layout
from spudplan_stages.intake.matrix import Axis
from spudplan_stages.intake.reader import Reader
from spudplan_stages.intake.sources import Sources


@dataclass
class TableSet:
    """The tables of one campaign, and those of them that have been read so far."""

    sources: Sources
    reader: Reader
    frames: dict[str, Frame] = field(default_factory=dict)

    def read(self, table: Table, axes: Sequence[Axis] = ()) -> Frame | None:
        """None if the table is unreadable. One that is absent has no rows and no source."""
        findings = self.reader.findings
        with findings.catching():
            if sheets := self.sources.sheets.get(table.name):
                grid = self.reader.grid(table, sheets, axes)
                if cause := self._reason_to_ignore(table, grid):
                    findings.doubt(Problem(cause, grid.source))
                    del self.sources.sheets[table.name]
                else:
                    self.frames[table.name] = self.reader.frame(table, grid, axes)
        if table.name not in self.sources.sheets:
            return Frame.empty(table, findings)
        return self.frames.get(table.name)

    def read_pairs(self, table: Table, axes: Sequence[Axis] | None) -> Frame | None:
        if axes is not None:
            frame = self.read(table, axes)
            if frame is None or (frame.source and len(frame.columns) < len(table.fields)):
                return None
            pairs.check_pairs(frame, axes)
            return frame
        # Without the names a matrix can't be made out, but a list's values can be checked.
        trial = Findings()
        frame = TableSet(self.sources, replace(self.reader, findings=trial)).read(table)
        self.reader.findings.errors += [error for error in trial.errors if error.column]
        return None if frame is None or frame.source else frame

    def refuse_missing(self, *names: str) -> None:
        """One of these tables is needed."""
        forms = [f"a sheet named {n}" if self.sources.is_workbook else f"{n}.csv" for n in names]
        cause = f"no {' or '.join(names)} table; expected {' or '.join(forms)}"
        self.reader.findings.refuse(Problem(cause, self.sources.place))

    def _reason_to_ignore(self, table: Table, grid: Grid) -> str | None:
        if not len(grid.rows):
            return None if table.name in ("wells", "crews") else "empty, so it is ignored"
        if not table.added:
            return None
        headers = self.reader.headers(table)
        found = {
            h.field for text in find_layout(grid, headers).names if (h := headers.meaning(text))
        }
        missing = [f.name for f in table.fields if f.absent is None and f not in found]
        return f"not read as {table.name}: it has no column {missing[0]}" if missing else None
