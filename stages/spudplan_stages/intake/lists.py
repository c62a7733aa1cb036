"""Reads a table that has a header and a row for each thing."""

from dataclasses import replace

import numpy as np

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake import limits
from spudplan_stages.intake.body import data_rows, matches
from spudplan_stages.intake.fields import Field, Kind
from spudplan_stages.intake.findings import Findings
from spudplan_stages.intake.frame import Column, Frame
from spudplan_stages.intake.grid import Grid, Indices, column_letters
from spudplan_stages.intake.headers import Headers, Heading, Rank
from spudplan_stages.intake.layout import Layout
from spudplan_stages.intake.spelling import key, listing, suggestion, words
from spudplan_stages.intake.units import UnitError, rate_size, size_in_title, unit_size

_UNIT_COLUMNS = {key(name) for name in ("unit", "units", "uom", "ед. изм.", "единица измерения")}


def read_list(
    grid: Grid, layout: Layout, headers: Headers, findings: Findings, leftmost: bool = False
) -> Frame:
    """With `leftmost`, the first header for a column wins and the others are passed over."""
    chosen = _choose(grid, layout, headers, Findings() if leftmost else findings, leftmost)
    _types_in_class(grid, layout, headers, chosen)
    _require(grid, layout, headers, chosen, findings)
    first = chosen.get(headers.table.fields[0].name)
    if first is None:
        raise InputError([])
    rows = data_rows(grid, layout, first[0], findings)
    if len(rows) > headers.table.most_rows:
        raise limits.too_many_rows(headers.table.most_rows, grid.source)
    frame = Frame(headers.table, grid.source, grid.rows[rows], findings, grid.separator)
    for name, (index, heading) in chosen.items():
        if heading.field.added:
            frame.held[name] = Findings()
        size = _size(frame, layout, index, heading)
        cells = grid.cells[rows, index]
        frame.columns[name] = Column(cells, layout.names[index], size)
        if heading.rank >= Rank.VAGUE and heading.field.absent and name != "days" and not leftmost:
            cause = (
                f'taken to mean {name}; if it doesn\'t, set columns.{frame.table.name}.{name} = ""'
            )
            findings.doubt(Problem(cause, frame.source, column=layout.names[index]))
    used = [index for index, _ in chosen.values()]
    warn_of_unsaved(grid, layout, rows, used, findings)
    if not leftmost:
        consumed = [index for index, heading in chosen.values() if not heading.field.added]
        _keep_extras(frame, grid, layout, rows, consumed)
        _warn_of_resemblances(frame, headers)
    return frame


def warn_of_unsaved(
    grid: Grid, layout: Layout, rows: Indices, columns: list[int], findings: Findings
) -> None:
    if not grid.unsaved:
        return
    cause = (
        "the formula has no saved value, so the cell counts as empty or 0; "
        "open the workbook in Excel and save it"
    )
    # A row that holds nothing but such formulas is not among the `rows`.
    skipped = set(np.delete(grid.rows, rows).tolist())
    top, used = grid.rows[layout.header], set(columns)
    places = sorted(p for p in grid.unsaved if p[0] > top and p[0] not in skipped and p[1] in used)
    findings.doubt_each(places, lambda p: Problem(cause, grid.source, p[0], layout.names[p[1]]))


def _choose(
    grid: Grid, layout: Layout, headers: Headers, findings: Findings, leftmost: bool
) -> dict[str, tuple[int, Heading]]:
    """For each of spudplan's columns, the best header and its place."""
    found = [(i, h) for i, text in enumerate(layout.names) if (h := headers.meaning(text))]
    if leftmost:
        found.sort(key=lambda pair: max(pair[1].rank, Rank.SYNONYM))
    else:
        exact = set(headers.mapped.values())
        found.sort(key=lambda pair: (pair[1].rank, layout.names[pair[0]] not in exact))
    chosen: dict[str, tuple[int, Heading]] = {}
    for index, heading in found:
        name = heading.field.name
        first, best = chosen.setdefault(name, (index, heading))
        codes = grid.cells.codes[layout.body :]
        if first == index or np.array_equal(codes[:, first], codes[:, index]):
            continue
        winner, text = layout.names[first], layout.names[index]
        fix = (
            f"rename one, or name the right one in the setting columns.{headers.table.name}.{name}"
        )
        row = int(grid.rows[layout.header])
        if (
            heading.rank == best.rank
            and not best.field.added
            and (best.rank is not Rank.MAPPED or winner == text)
        ):
            cause = f'this and column {column_letters(first)}, "{winner}", both mean {name}; {fix}'
            findings.refuse(Problem(cause, grid.source, row, text))
        elif heading.rank is not Rank.VAGUE and best.rank is not Rank.MAPPED:
            cause = f'not used, since "{winner}" gives {name}; if that is wrong, {fix}'
            findings.warn(Problem(cause, grid.source, row, text))
    return dict(sorted(chosen.items(), key=lambda item: item[1][0]))


def _types_in_class(
    grid: Grid, layout: Layout, headers: Headers, chosen: dict[str, tuple[int, Heading]]
) -> None:
    """Text in rig_class means rig_type."""
    if "rig_class" in chosen and "rig_type" not in chosen:
        index, heading = chosen["rig_class"]
        cells = grid.cells[layout.body :, index]
        if matches(cells, r"^\pL").any() and not matches(cells, r"^\d").any():
            del chosen["rig_class"]
            chosen["rig_type"] = index, replace(heading, field=headers.table["rig_type"])


def _require(
    grid: Grid,
    layout: Layout,
    headers: Headers,
    chosen: dict[str, tuple[int, Heading]],
    findings: Findings,
) -> None:
    table, names = headers.table, [name for name in layout.names if name]
    for field in table.fields:
        setting, mapped = f"columns.{table.name}.{field.name}", headers.mapped.get(field.name)
        if field.name in chosen or (field.absent and not mapped):
            continue
        if mapped:
            cause = f'no column "{mapped}", which {setting} names{suggestion(mapped, names)}'
        else:
            cause = missing_column(field, names, headers)
        findings.refuse(Problem(cause, grid.source, int(grid.rows[layout.header]) or None))


def missing_column(field: Field, names: list[str], headers: Headers) -> str:
    close = [n for n in names if not headers.meaning(n) and headers.resembles(n, [field])]
    seen = f'is it "{close[0]}"? R' if close else f"the header has {listing(names, 12)}. R"
    fix = f", or name it in the setting columns.{headers.table.name}.{field.name}"
    if headers.table.name in ("durations", "moves"):
        fix += "; a matrix needs the names, as the other tables spell them, across its top"
    mappable = headers.table.name != "schedule"
    return f"the column {field.name} is missing; {seen}ename the right column{fix * mappable}"


def _size(frame: Frame, layout: Layout, index: int, heading: Heading) -> float | None:
    kind, header = heading.field.kind, layout.names[index]
    try:
        if kind is Kind.RATE:
            return rate_size(header)
        if kind is Kind.DAY_RATE:
            return rate_size(header) * (unit_size(Kind.MONEY, heading.unit, True) or 1)
        size = unit_size(kind, heading.unit, vouched=heading.rank is Rank.MAPPED)
        # Only a mapped header's own words can hold a unit that must be refused.
        size = size or unit_size(kind, [w for w in heading.name if len(w) > 1 or w in "hm%"], True)
        if size is not None:
            return size
        for title in layout.titles_over(index):
            if size := size_in_title(kind, title):
                if size != 1:
                    cause = f'states no unit, so that of "{title}" above it is taken'
                    frame.findings.warn(Problem(cause, frame.source, column=header))
                return size
    except UnitError as error:
        name = f"columns.{frame.table.name}.{heading.field.name}"
        vouch = f". If it holds those, name it in the setting {name}"
        cause = f"{error}{vouch * (heading.rank is Rank.WITH_REMARK)}"
        frame.findings_on(heading.field.name).refuse(Problem(cause, frame.source, column=header))
    return None


def _keep_extras(frame: Frame, grid: Grid, layout: Layout, rows: Indices, used: list[int]) -> None:
    taken = {"row", *(field.name for field in frame.table.fields if not field.added)}
    for index, header in enumerate(layout.names):
        cells = grid.cells[rows, index]
        if index in used or not (header or cells.codes.any()):
            continue
        if not header:
            if grid.widths is not None and index >= grid.widths[layout.header]:
                continue  # refused already, as a row that is too long
            header = f"column {column_letters(index)}"
            cause = "has values but no header, so it is not used in planning"
            frame.findings.warn(Problem(cause, frame.source, column=column_letters(index)))
        name, copy = header, 1
        while name in taken:
            copy += 1
            name = f"{header} ({copy})"
        taken.add(name)
        frame.extras[name] = cells
        if key(header) in _UNIT_COLUMNS:
            _refuse_unit_column(frame, header, cells.to_list())


def _refuse_unit_column(frame: Frame, header: str, units: list[str]) -> None:
    for row, unit in zip(frame.rows.tolist(), units, strict=True):
        try:
            harmless = len(unit) < 2 or unit_size(Kind.DAYS, words(unit), True) in (None, 1)
        except UnitError:
            harmless = False
        if "days" in frame.columns and (unit in ("h", "ч") or not harmless):
            cause = 'a column of units is not read; put the unit in the header, as in "Duration, h"'
            frame.findings.refuse(Problem(cause, frame.source, row, header, unit))
            return


def _warn_of_resemblances(frame: Frame, headers: Headers) -> None:
    absent = [f for f in frame.table.fields if f.name not in {*frame.columns, *headers.mapped}]
    for header in list(frame.extras)[:500]:
        field = None if headers.meaning(header) else headers.resembles(header, absent)
        if field and field.absent and not field.added and field.name != "rig_class":
            cause = (
                f'not a column that spudplan knows; did you mean "{field.name}"? If so, rename it, '
                f"or name it in the setting columns.{frame.table.name}.{field.name}"
            )
            frame.findings.warn(Problem(cause, frame.source, column=header))
