"""Random campaigns, written in random dialects, are read back as they were meant."""

import random
import re
from datetime import date, datetime, timedelta

import pytest

from spudplan_stages.intake import read_campaign
from spudplan_stages.intake.columns import TABLES
from spudplan_stages.intake.fields import Kind
from spudplan_stages.intake.headers import Rank, field_headers
from spudplan_stages.intake.sources import table_names
from spudplan_stages.model.settings.layers import Layer
from support.paths import SHARED, needs_shared
from support.spreadsheets import csv_bytes, parquet_bytes, workbook_bytes

START = date(2027, 1, 1)
NAMES = [
    "007",
    "7",
    "1E5",
    "12-3",
    "15/9-F-1",
    "101",
    "3,5",
    'Южная "А"',
    "Северная 2",
    "</b>",
    "W 1",
]
ATTRIBUTES = {"durations": "tenders", "moves": "listed_moves"}


def random_campaign(rng):
    wells, crews = rng.sample(NAMES, rng.randint(2, 7)), ["C1", "Бригада Север", "44"]
    rigs, sites = ["R1", "Уралмаш 3000"], ["Pad, east", "Куст 5", "12"]

    def number(most):
        return rng.randint(1, most * 100) / 100

    def when(first=0):
        day = START + timedelta(first + rng.randint(0, 300))
        return rng.choice([day, day, datetime(day.year, day.month, day.day, 18)])

    def maybe(value):
        return value if rng.random() < 0.6 else None

    return {
        "wells": [
            {"well": well, "site": rng.choice(sites) if index else sites[0], "days": number(90)}
            | {"complexity": number(1), "rate": number(5000), "testing_days": number(9)}
            | {"due": maybe(when()), "earliest": maybe(when()), "rig": maybe(rng.choice(rigs))}
            for index, well in enumerate(wells)
        ],
        "crews": [{"crew": c, "productivity": 0.5 + number(1), "ready": when()} for c in crews],
        "rigs": [{"rig": rig, "site": sites[1], "until": maybe(when(400))} for rig in rigs],
        "durations": [
            {"well": well, "crew": crew, "days": number(90)}
            for well in wells[:2]
            for crew in rng.sample(crews, 2)
        ],
        "moves": [{"from": sites[i], "to": sites[1 - i], "days": number(20)} for i in (0, 1)],
        "blackouts": [{"target": rigs[1], "from": when(), "to": when(400), "stops": "work"}],
        "progress": [{"well": wells[0], "crew": crews[2], "spudded": when()}],
    }


class Dialect:
    def __init__(self, rng):
        self.rng = rng
        self.decimal, self.order = rng.choice(".,"), rng.choice(["dmy", "mdy"])
        self.thousands = rng.choice(["", " ", "\u00a0", {".": ",", ",": "."}[self.decimal]])
        slashes = {"dmy": "%d/%m/%Y", "mdy": "%m/%d/%Y"}[self.order]
        self.dates = rng.choice(["%Y-%m-%d", "%d.%m.%Y", "%d %b %Y", slashes])

    def rows(self, table, records, typed):
        rng = self.rng
        if table.name in ATTRIBUTES and rng.random() < 0.5:
            grid = self._matrix(table, records, typed)
        else:
            fields = [table[name] for name in rng.sample(list(records[0]), len(records[0]))]
            hours = [f.kind is Kind.DAYS and rng.random() < 0.3 for f in fields]
            grid = [[self._header(table, f, h) for f, h in zip(fields, hours, strict=True)]]
            for record in records:
                pairs = zip(fields, hours, strict=True)
                grid.append([self._cell(record[f.name], f, typed, h) for f, h in pairs])
        if rng.random() < 0.5:
            grid.insert(rng.randint(1, len(grid)), [])
        margin = [None] * rng.randint(0, 1)
        return [["Выгрузка из системы"], []] * rng.randint(0, 1) + [margin + row for row in grid]

    def _matrix(self, table, records, typed):
        down, across, days = table.fields
        cells = {(r[down.name], r[across.name]): r["days"] for r in records}
        sides, tops = (list(dict.fromkeys(names)) for names in zip(*cells, strict=True))
        return [[self.rng.choice([None, down.name]), *tops]] + [
            [side, *(self._cell(cells.get((side, top)), days, typed) for top in tops)]
            for side in sides
        ]

    def _header(self, table, field, hours):
        name = self.rng.choice(
            [text for text, rank in field_headers(table, field) if rank <= Rank.TRADE]
        )
        name = self.rng.choice([str.upper, str.title, str])(name)
        return name + (", ч" if hours else ", сут" if field.kind is Kind.DAYS else "")

    def _cell(self, value, field, typed, hours=False):
        if value is None:
            return self.rng.choice([None, "-", "n/a"])
        if isinstance(value, str):
            return int(value) if typed and value in ("101", "44") else f" {value} "
        if isinstance(value, date):
            return (
                value
                if typed
                else value.strftime(self.dates + " %H:%M" * isinstance(value, datetime))
            )
        percent = field.kind is Kind.SHARE and self.rng.random() < 0.5
        value *= 100 if percent else 24 if hours else 1
        if typed and not percent:
            return value
        marks = {ord(","): self.thousands, ord("."): self.decimal}
        return f"{value:,.2f}".translate(marks) + "%" * percent


def write(campaign, folder, rng):
    dialect, book = Dialect(rng), rng.choice([None, None, None, ".xlsx", ".xls", ".ods"])
    sheets = {}
    for table in (table for table in TABLES if table.name in campaign):
        name = rng.choice([table.name.title(), rng.choice(table_names(table, trade=True))])
        records = campaign[table.name]
        suffix = book or rng.choice([".csv"] * 6 + [".xlsx", ".parquet"])
        rows = dialect.rows(table, records, typed=suffix != ".csv" and rng.random() < 0.7)
        if book:
            sheets[name] = rows
            continue
        if suffix == ".csv":
            encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1251"])
            if re.search("[À-ÿ]", str(rows)):
                encoding = encoding.replace("cp1251", "utf-8")
            data = csv_bytes(rows, rng.choice(",;\t"), encoding, rng.choice(["\n", "\r\n", "\r"]))
        elif suffix == ".xlsx":
            data = workbook_bytes({"Лист1": rows})
        else:
            cells = [[str(v) if isinstance(v, date) else v for v in r.values()] for r in records]
            data = parquet_bytes([list(records[0]), *cells])
        (folder / f"{name}{suffix}").write_bytes(data)
    if book:
        folder /= f"campaign{book}"
        folder.write_bytes(workbook_bytes(sheets, book))
    return folder, {"start": START, "input.date_order": dialect.order}


def meant(record):
    def day(name, value):
        if isinstance(value, datetime):
            return (value.date() - START).days + 0.75
        return (value - START).days + (name in ("due", "until", "to"))

    return {k: day(k, v) if isinstance(v, date) else v for k, v in record.items()}


def check_round_trip(seed, folder):
    rng = random.Random(seed)
    campaign = random_campaign(rng)
    path, settings = write(campaign, folder, rng)
    read = read_campaign(path, [Layer("test", settings)])
    for name, records in campaign.items():
        rows = getattr(read, ATTRIBUTES.get(name, name)).select(list(records[0])).to_pylist()
        if name in ATTRIBUTES:
            rows, records = (
                sorted(r, key=lambda row: list(row.values())[:2]) for r in (rows, records)
            )
        assert rows == [pytest.approx(meant(record)) for record in records]


@pytest.mark.parametrize("seed", range(20))
def test_any_dialect_gives_the_same_campaign(seed, tmp_path):
    check_round_trip(seed, tmp_path)


@needs_shared
def test_a_real_campaign_raises_no_false_alarm():
    campaign = read_campaign(SHARED / "campaigns" / "north-sea")
    assert (campaign.wells.num_rows, campaign.rigs.num_rows, campaign.warnings) == (115, 10, ())
