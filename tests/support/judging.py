"""A tiny oilfield to vary, and random ones whose rules only just fit a known schedule."""

import random
from dataclasses import replace
from datetime import date

from spudplan_stages.model import tables
from spudplan_stages.model.oilfield import Economics
from spudplan_stages.verify.checker import Checker
from support.oilfields import oilfield

START = date(2027, 1, 1)
FOR_GOOD = (date.max - START).days + 1
FILES = ("wells", "crews", "rigs", "blackouts", "steps", "units", "schedule", "activities")
SOURCES = {name: f"{name}.csv" for name in FILES}


def tiny(wells=3, blackouts=(), moves=(), one_rig_per_site=False, **edits):
    """10-day wells W1… on sites P1…, crews C1 and C2, rigs R1 and R2 at Y; a move takes 2 days.

    `W1={"due": 5}` edits a row. Rows count from 2, as under a header.
    """

    def table(key, count, own):
        names = [f"{key[0].upper()}{n}" for n in range(1, count + 1)]
        return [
            {key: name, "row": n + 1} | own(n) | edits.get(name, {})
            for n, name in enumerate(names, 1)
        ]

    return oilfield(
        table("well", wells, lambda n: {"site": f"P{n}", "days": 10}),
        table("crew", 2, lambda n: {}),
        table("rig", 2, lambda n: {"site": "Y"}),
        moves=moves,
        blackouts=[row | {"row": n} for n, row in enumerate(blackouts, 2)],
        one_rig_per_site=one_rig_per_site,
    )


def with_steps(field, steps, units=(), own=()):
    """`steps` maps each name to its columns, with `days` (default 3) and `cost` for every well.

    Drilling comes first unless it is among them. `units` maps names to columns; a unit is of kind
    "frac", comes from nowhere, and moves in 1 day + km / 10. `own[well, step]` edits a well's
    share, or with None skips it.
    """
    steps, own = steps if "drill" in steps else {"drill": {}} | steps, dict(own)
    step = {"per": "well", "site_days": 0, "lag": 0}
    unit = {"kind": "frac", "ready": 0, "base_days": 1, "km_per_day": 10}
    wells = [*field.wells["well"].to_pylist(), *field.drilled["well"].to_pylist()]
    return replace(
        field,
        steps=tables.STEPS.from_rows(
            step | {"step": name, "row": n} | steps[name] for n, name in enumerate(steps, 2)
        ),
        units=tables.UNITS.from_rows(
            unit | {"unit": name, "row": n} | units[name] for n, name in enumerate(units, 2)
        ),
        well_steps=tables.WELL_STEPS.from_rows(
            {"days": 3, "cost": 0} | steps[name] | edits | {"well": well, "step": name}
            for well in wells
            for name in steps
            if name != "drill" and (edits := own.get((well, name), {})) is not None
        ),
    )


def with_money(field, worth=1000, **settings):
    """Every well has that worth whenever it comes onstream; by default nothing is discounted."""
    wells = [*field.wells["well"].to_pylist(), *field.drilled["well"].to_pylist()]
    defaults = {"discount": 0, "life_years": 20, "move_day": 0, "crew_day": 0, "change": 0}
    defaults["values"] = tables.VALUES.from_rows(
        {"well": well, "day": 0, "worth": worth} for well in wells
    )
    empty = {"price_deck": tables.PRICE_DECK.empty(), "curves": tables.CURVES.empty()}
    return replace(field, economics=Economics(**defaults | empty | settings))


def with_ratings(field, wells, rigs):
    """Water depths by well, and (least, most) by rig."""
    rating = {"rating": "water_depth_m"}
    return replace(
        field,
        well_ratings=tables.WELL_RATINGS.from_rows(
            rating | {"well": well, "value": value} for well, value in wells.items()
        ),
        rig_ratings=tables.RIG_RATINGS.from_rows(
            rating | {"rig": rig, "least": low, "most": high} for rig, (low, high) in rigs.items()
        ),
    )


def blackout(target, begins, ends, stops="both", pace=None):
    kind = {"C": "crew", "R": "rig", "U": "unit", "*": "all"}.get(target[0], "site")
    row = {"kind": kind, "target": target, "from": begins, "to": ends}
    return row | {"stops": stops, "pace": pace}


def rows_of(text):
    """From "W1 C1 R1 2, frac P1/a U1 14, test W1 - 20": well, crew, rig and start_day; or step,
    well or site/batch, unit and start_day."""
    rows = []
    for first, second, third, day in map(str.split, text.split(",")):
        row = {"well": first, "crew": second, "rig": third}
        if first.islower():
            place, _, batch = second.partition("/")
            row = {"step": first, "well" if place[0] == "W" else "site": place}
            row |= {"batch": batch or None, "unit": third.strip("-") or None}
        rows.append(row | {"start_day": float(day)})
    return rows


def causes(field, schedule):
    return [violation.cause for violation in judge(field, schedule).violations]


def judge(field, schedule):
    rows = rows_of(schedule) if isinstance(schedule, str) else schedule
    return Checker(field, START, SOURCES).judge(tables.GIVEN_SCHEDULE.from_rows(rows))


def tight(seed):
    """An oilfield and a schedule that keeps its rules, many of them to the very hour.

    Its moves are asymmetric and break the triangle inequality, and some wells are on hired rigs.
    """
    draw = random.Random(seed)
    sites = [f"P{n}" for n in range(draw.randint(1, 4))]
    rigs = [
        {"rig": f"R{n}", "site": draw.choice(sites), "ready": draw.randint(0, 5)}
        | {"rig_class": draw.choice([None, 1, 2, 3])}
        for n in range(draw.randint(1, 3))
    ]
    crews = [
        {"crew": f"C{n}", "ready": draw.randint(0, 5), "rig": draw.choice([None, tie])}
        for n, tie in zip(range(draw.randint(1, 3)), [*(r["rig"] for r in rigs), None, None])  # noqa: B905
    ]
    moves = {(a, b): draw.choice([0, 0.5, 1, 3, 30]) for a in sites for b in sites}
    targets = ["*", *sites, *(r["rig"] for r in rigs), *(c["crew"] for c in crews)]
    blackouts = [
        blackout(draw.choice(targets), day, day + draw.randint(1, 9), stops)
        for stops in draw.choices(["work", "moves", "both"], k=draw.randint(0, 5))
        for day in [draw.randint(0, 40)]
    ]
    alone = draw.random() < 0.5
    wells, schedule = _tight_wells(draw, sites, crews, rigs, moves, blackouts, alone)
    listed = [{"from": a, "to": b, "days": days} for (a, b), days in moves.items()]
    places = [{"site": site} for site in sites]
    return oilfield(wells, crews, rigs, places, listed, blackouts, alone), schedule


def _tight_wells(draw, sites, crews, rigs, moves, blackouts, alone):
    share = draw.choice([0.2, 0.5, 0.9])
    spare = [rig for rig in rigs if all(crew["rig"] != rig["rig"] for crew in crews)]
    spare += [{"rig": "hire-1", "ready": 0}] * (not spare or draw.random() < 0.3)
    free = {row.get("crew") or row["rig"]: row["ready"] for row in crews + rigs + spare}
    at = {rig["rig"]: rig["site"] for rig in rigs}
    wells, schedule = [], []
    for name in (f"W{n}" for n in range(draw.randint(1, 8))):
        crew, site, days = draw.choice(crews), draw.choice(sites), draw.choice([0.5, 1, 2.3, 7])
        rig = next((r for r in rigs if r["rig"] == crew["rig"]), None) or draw.choice(spare)
        c, r = crew["crew"], rig["rig"]
        move = moves.get((at.get(r), site), 0)
        arrival = clear(blackouts, "moves", {r, at.get(r), site}, free[r], move) + move
        start = max(free[c], arrival, free.get(site, 0) * alone) + draw.choice([0, 0, 0, 2])
        start = clear(blackouts, "work", {c, r, site}, start, days)
        rules = {"earliest": start, "start": start, "crew": c, "due": start + days}
        rules["after"] = [w["well"] for w in wells if free[w["well"]] <= start][-2:]
        if rig in rigs:
            rules |= {"rig": r, "rig_class": rig["rig_class"]}
        kept = {rule: value for rule, value in rules.items() if draw.random() < share}
        wells.append({"well": name, "site": site, "days": days} | kept)
        schedule.append({"well": name, "crew": c, "rig": r, "start_day": start})
        free[c] = free[r] = free[site] = free[name] = start + days
        at[r] = site
    for row in crews + rigs:
        if draw.random() < share:
            row["until"] = free[row.get("crew") or row["rig"]]
    return wells, schedule


def clear(blackouts, activity, targets, start, days):
    """The first of `start` and the blackouts' ends from which `days` overlap none that applies."""
    spans = [
        (row["from"], row["to"])
        for row in blackouts
        if days and row["stops"] in (activity, "both") and row["target"] in {"*", *targets}
    ]
    return min(
        day
        for day in [start, *(end for _, end in spans if end > start)]
        if all(day >= end - 1e-6 or day + days <= begin + 1e-6 for begin, end in spans)
    )
