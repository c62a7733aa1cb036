"""Writes rows of cells in the formats that intake reads."""

import csv
import io
from datetime import date, datetime

import pyarrow as pa
import pyarrow.parquet as pq


def csv_bytes(rows, separator=",", encoding="utf-8", line_end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(rows)
    return text.getvalue().encode(encoding)


def parquet_bytes(rows):
    data = io.BytesIO()
    columns = {name: [row[i] for row in rows[1:]] for i, name in enumerate(rows[0])}
    pq.write_table(pa.table(columns), data)
    return data.getvalue()


def workbook_bytes(sheets, suffix=".xlsx", merged=None, edit=None):
    """`merged` has, by sheet, (top, bottom, column) counted from 0. `edit` gets the open book."""
    book = {".xlsx": _xlsx, ".xls": _xls, ".ods": _ods}[suffix](sheets, merged or {})
    if edit:
        edit(book)
    data = io.BytesIO()
    (book.write if suffix == ".ods" else book.save)(data)
    return data.getvalue()


def _xlsx(sheets, merged):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for top, bottom, column in merged.get(name, ()):
            sheet.merge_cells(None, top + 1, column + 1, bottom + 1, column + 1)
    return book


def _xls(sheets, merged):
    import xlwt

    book = xlwt.Workbook()
    dated = xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for top, bottom, column in merged.get(name, ()):
            sheet.merge(top, bottom, column, column)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value == "#N/A":
                    sheet.row(r).set_cell_error(c, "#N/A!")
                elif value is not None:
                    sheet.write(r, c, value, *[dated] * isinstance(value, date))
    return book


def _ods(sheets, merged):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import CoveredTableCell, Table, TableRow

    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        table = Table(name=name)
        spans = {(top, c): bottom - top + 1 for top, bottom, c in merged.get(name, ())}
        covered = {(top + k, c) for (top, c), size in spans.items() for k in range(1, size)}
        for r, row in enumerate(rows):
            line = TableRow()
            for c, value in enumerate(row or [None]):
                cell = CoveredTableCell() if (r, c) in covered else _ods_cell(value)
                if (r, c) in spans:
                    cell.setAttribute("numberrowsspanned", spans[r, c])
                line.addElement(cell)
            table.addElement(line)
        book.spreadsheet.addElement(table)
    return book


def _ods_cell(value):
    from odf.table import TableCell
    from odf.text import P

    if value is None:
        return TableCell()
    if isinstance(value, date | datetime):
        return TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return TableCell(valuetype="float", value=value)
    if value.startswith("="):
        return TableCell(formula=f"of:{value}")
    cell = TableCell(valuetype="string")
    if value == "#N/A":
        calc = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
        cell.setAttrNS(calc, "value-type", "error")
        cell.setAttribute("stringvalue", "")
    cell.addElement(P(text=value))
    return cell
