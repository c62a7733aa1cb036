"""Field rules planted around a known schedule, so that the campaign is sure to have a plan."""

import math
from collections.abc import Collection
from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from spudplan_stages.devkit.generator.pads import BASE_DAYS, KM_PER_DAY, Row, Tables

RULES = ("earliest", "due", "after", "crew", "rig", "start", "rig_class", "until", "blackouts")
_CLASSES = (200, 250, 320)


@dataclass(frozen=True)
class _Booking:
    """A well of the known schedule, with its crew, rig and dates."""

    well: Row
    crew: Row
    rig: Row
    origin: str
    move_start: float
    move_end: float
    start: float
    end: float


def plant_rules(
    tables: Tables, seed: int = 0, share: float = 0.15, rules: Collection[str] = RULES
) -> tuple[Tables, list[Row]]:
    """A generated campaign with each rule on about `share` of its rows, and a schedule that keeps
    them all on the present fleet, with no well late and one rig to a site."""
    random = np.random.default_rng(seed)
    tables = deepcopy(tables)
    season = _season(tables) if "blackouts" in rules else (0, 0)
    bookings = _schedule(tables, season, random)
    if "rig_class" in rules:
        for rig in tables["rigs"]:
            rig["rig_class"] = int(random.choice(_CLASSES))
    for booking in bookings:
        for column, value in _well_rules(booking, bookings, random).items():
            if column in rules and random.random() < (share / 3 if column == "start" else share):
                booking.well[column] = value
    if "until" in rules:
        _end_contracts(tables, bookings, share, random)
    if "blackouts" in rules:
        thaw = {"target": "*", "from": season[0], "to": season[1], "stops": "moves"}
        tables["blackouts"] = [thaw, *_blackouts(bookings, share, random)]
    schedule = [
        {"well": b.well["well"], "crew": b.crew["crew"], "rig": b.rig["rig"], "start_day": b.start}
        for b in bookings
    ]
    return tables, schedule


def _season(tables: Tables) -> tuple[int, int]:
    """A month without moves, about a third of the way through the campaign."""
    first = round(sum(well["days"] for well in tables["wells"]) / len(tables["crews"]) / 3)
    return first, first + 30


def _schedule(
    tables: Tables, season: tuple[int, int], random: np.random.Generator
) -> list[_Booking]:
    """Wells roughly by rate, each to the first free crew and the rig that can be there first."""
    crew_free = {crew["crew"]: crew["ready"] for crew in tables["crews"]}
    rig_at = {rig["rig"]: (rig["ready"], rig) for rig in tables["rigs"]}
    site_free: dict[str, float] = {}
    bookings = []
    for well in sorted(tables["wells"], key=lambda w: -w["rate"] * random.uniform(0.3, 1)):
        crew = min(tables["crews"], key=lambda c: crew_free[c["crew"]])
        moves = {name: _move(free, place, well, season) for name, (free, place) in rig_at.items()}
        rig = min(tables["rigs"], key=lambda r: moves[r["rig"]][1])
        move_start, move_end = moves[rig["rig"]]
        # Whole days, so that a pinned start can be typed as a date.
        start = math.ceil(max(crew_free[crew["crew"]], move_end, site_free.get(well["site"], 0)))
        end = start + well["days"] * (1 + well["complexity"] * (1 - crew["productivity"]))
        origin = rig_at[rig["rig"]][1]["site"]
        bookings.append(_Booking(well, crew, rig, origin, move_start, move_end, start, end))
        crew_free[crew["crew"]] = site_free[well["site"]] = end
        rig_at[rig["rig"]] = (end, well)
    return bookings


def _move(free: float, origin: Row, target: Row, season: tuple[int, int]) -> tuple[float, float]:
    if origin["site"] == target["site"]:
        return free, free
    km = math.hypot(origin["x_km"] - target["x_km"], origin["y_km"] - target["y_km"])
    days = BASE_DAYS + km / KM_PER_DAY
    start = season[1] if free < season[1] and free + days > season[0] else free
    return start, start + days


def _well_rules(booking: _Booking, bookings: list[_Booking], random: np.random.Generator) -> Row:
    rules: Row = {
        "earliest": max(0, int(booking.start - random.uniform(0, 60))),
        "due": math.ceil(booking.end + random.uniform(0, 60)),
        "crew": booking.crew["crew"],
        "rig": booking.rig["rig"],
        "start": booking.start,
        "rig_class": booking.rig.get("rig_class"),
    }
    others = [bookings[n] for n in sorted(set(random.integers(len(bookings), size=3).tolist()))]
    if before := [other.well["well"] for other in others if other.end <= booking.start]:
        rules["after"] = ";".join(before)
    return rules


def _end_contracts(
    tables: Tables, bookings: list[_Booking], share: float, random: np.random.Generator
) -> None:
    for row in tables["crews"] + tables["rigs"]:
        ends = [b.end for b in bookings if b.crew is row or b.rig is row]
        if ends and random.random() < 2 * share:
            row["until"] = math.ceil(max(ends) + random.uniform(0, 30))


def _blackouts(bookings: list[_Booking], share: float, random: np.random.Generator) -> list[Row]:
    """Up to three weeks in some of the gaps that the schedule leaves to a crew, rig or site."""
    busy: dict[str, list[tuple[float, float]]] = {}
    for b in bookings:
        for target in (b.crew["crew"], b.rig["rig"], b.well["site"]):
            busy.setdefault(target, []).append((b.start, b.end))
        for target in (b.rig["rig"], b.origin, b.well["site"]):
            busy.setdefault(target, []).append((b.move_start, b.move_end))
    crews = {b.crew["crew"] for b in bookings}
    rows = []
    for target, spans in busy.items():
        free = 0
        for start, end in sorted(spans):
            if start - free >= 3 and random.random() < share:
                stops = "work" if target in crews else str(random.choice(["work", "moves", "both"]))
                to = math.floor(start)
                rows.append(
                    {"target": target, "from": max(free, to - 21), "to": to, "stops": stops}
                )
            free = max(free, math.ceil(end))
    return rows
