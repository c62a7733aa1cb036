"""Reads a folder of clean CSV files."""

import csv
import io
from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path
from statistics import fmean
from typing import Any

import pyarrow as pa

from spudplan_stages import tables
from spudplan_stages.campaign import SHAPES, Campaign, campaign_name
from spudplan_stages.errors import InputError, Problem
from spudplan_stages.settings import Settings
from spudplan_stages.settings.layers import Layer, build_settings, toml_layer

Row = dict[str, Any]
FILES = {name: name for name in ("wells", "crews", "rigs", "blackouts", "progress")} | {
    "tenders": "durations",
    "listed_moves": "moves",
}
DEFAULTS = {"complexity": 0, "rate": 1, "testing_days": 0, "productivity": 1, "wage": 1, "ready": 0}
POSITION = ("latitude", "longitude", "x_km", "y_km")


def read_campaign(path: Path, layers: Sequence[Layer] = ()) -> Campaign:
    names = ["plan.toml", *(f"{name}.csv" for name in FILES.values())]
    files = {name: (path / name).read_bytes() for name in names if (path / name).is_file()}
    if not {"wells.csv", "crews.csv"} <= files.keys():
        raise InputError([Problem("expected a folder with wells.csv and crews.csv", str(path))])
    own = [toml_layer(path / "plan.toml")] if "plan.toml" in files else []
    settings = build_settings([*own, *layers])
    given = {table: _rows(files.get(f"{name}.csv", b"")) for table, name in FILES.items()}
    rows = {table: [_typed(row, table, settings) for row in given[table]] for table in given}
    if "rigs.csv" not in files:
        for crew in rows["crews"]:
            crew["rig"] = crew["crew"]
            rows["rigs"].append({"rig": crew["crew"], "ready": crew["ready"]})
    mean_wage = fmean(crew["wage"] for crew in rows["crews"])
    for crew in rows["crews"]:
        crew["wage"] /= mean_wage
    rows["sites"] = _sites(rows)
    rows["blackouts"] = _blackouts(rows)
    built = {
        table: shape.validated(shape.from_rows(rows[table])) for table, shape in SHAPES.items()
    }
    known = {*tables.WELLS.columns, *POSITION} - {"well"}
    extra = [name for name in next(iter(given["wells"]), ["well"]) if name not in known]
    return Campaign(
        name=campaign_name(path),
        settings=settings,
        extras=pa.table(
            {name: pa.array([row[name] for row in given["wells"]], pa.string()) for name in extra}
        ),
        mean_rate=fmean([well["rate"] for well in rows["wells"]] or [1]) or 1.0,
        sources={table: f"{name}.csv" for table, name in FILES.items() if f"{name}.csv" in files},
        files=files,
        **built,
    )


def read_schedule(path: Path, campaign: Campaign, plan: int | None = None) -> pa.Table:
    rows = [row for row in _rows(path.read_bytes()) if int(row.get("plan", 1)) == (plan or 1)]
    for row in rows:
        start = row.get("start_day") or row["start"]
        row.update(start_day=_day(start, campaign.settings, False), any_time=start.count("-") == 2)
        row["any_time"] &= ":" not in start
    return tables.GIVEN_SCHEDULE.from_rows(rows)


def _rows(data: bytes) -> list[Row]:
    reader = csv.DictReader(io.StringIO(data.decode()))
    return [{k: v or None for k, v in row.items()} | {"row": n} for n, row in enumerate(reader, 2)]


def _day(text: str, settings: Settings, end: bool) -> float:
    try:
        return float(text)
    except ValueError:
        moment = datetime.fromisoformat(text) if ":" in text else date.fromisoformat(text)
        return settings.day(moment, end)


def _typed(row: Row, table: str, settings: Settings) -> Row:
    typed = {name: float(row[name]) for name in POSITION if row.get(name)}
    for name, column in SHAPES[table].columns.items():
        value = row.get(name) or DEFAULTS.get(name)
        if name == "after":
            value = [well.strip() for well in (value or "").split(";") if well.strip()]
        elif isinstance(value, str) and column.type == pa.float64():
            value = _day(value, settings, name in ("due", "until", "to"))
        typed[name] = value  # type: ignore[assignment]
    return typed


def _sites(rows: dict[str, list[Row]]) -> list[Row]:
    sites: dict[str, Row] = {}
    taken = {row.get("site") for row in rows["wells"] + rows["rigs"]}
    for kind in ("well", "rig"):
        for row in rows[f"{kind}s"]:
            named = bool(row.get("site"))
            if not named:
                row["site"] = f"{row[kind]} ({kind})" if row[kind] in taken else row[kind]
                taken.add(row["site"])
            new = {"site": row["site"], "kind": "named" if named else kind}
            site = sites.setdefault(row["site"], new)
            if not site.keys() & set(POSITION):
                site.update({name: row[name] for name in POSITION if name in row})
    return list(sites.values())


def _blackouts(rows: dict[str, list[Row]]) -> list[Row]:
    names = {kind: {row[kind] for row in rows[f"{kind}s"]} for kind in ("crew", "rig")}
    names["all"] = {"*"}
    return [
        row | {"kind": kind, "stops": row["stops"] or "both"}
        for row in rows["blackouts"]
        for kind in [kind for kind in names if row["target"] in names[kind]] or ["site"]
    ]
