"""Tiny random campaigns of the wider model, and every plan for them that starts all work early.

It reads the tables as a user would type them, and shares no code with the product.
"""

import math
import random
from itertools import combinations

BASE_DAYS, KM_PER_DAY, SKID_DAYS = 2, 5, 0.5
TOML = f"""start = 2027-01-01
[moves]
base_days = {BASE_DAYS}
km_per_day = {KM_PER_DAY}
skid_days = {SKID_DAYS}
"""


def tiny_campaign(seed, money=False):
    """Its tables and settings: two rigs with no crews, and three or four wells on two pads."""
    draw = random.Random(seed)
    places = {
        name: {"site": name, "x_km": x, "y_km": 0} for name, x in zip("YAB", (0, 5, 8), strict=True)
    }
    steps = [
        {"step": "pad", "needs": "gang", "per": "site", "days": 1, "site_days": draw.randint(1, 6)},
        {"step": "drill", "lag": draw.choice([0, 2])},
        {"step": "frac", "needs": "frac", "per": draw.choice(["site", "well"])}
        | {"days": draw.randint(2, 9), "lag": draw.choice([0, 3]), "cost": 2000}
        | {"clear_km": draw.choice([None, None, 1, 4])},
    ]
    steps = draw.choice([steps, steps[1:], steps[1:], []])
    kinds = [step["needs"] for step in steps if "needs" in step]
    kinds += ["frac"] * (len(steps) == 2 and draw.random() < 0.5)
    units = [
        {"unit": f"U{n}", "kind": kind, **places["Y"], "ready": draw.choice([0, 8])}
        | {"day_rate": 100}
        for n, kind in enumerate(kinds)
    ]
    rigs = [
        {"rig": "R1", "has": "HPHT", "max_water_depth_m": 300, "day_rate": 200},
        {"rig": "R2", "has": None, "max_water_depth_m": 100, "day_rate": 150},
    ]
    wells = [
        {"well": f"W{n}", **places[draw.choice("AB")], "days": draw.randint(4, 20)}
        | {"rate": draw.randint(1, 30), "needs": draw.choice([None, None, None, "HPHT"])}
        | {"water_depth_m": draw.choice([50, 50, 50, 200]), "earliest": draw.choice([0, 0, 15])}
        | {"latest": draw.choice([None, None, None, 25])}
        | ({"after": "W0", "after_days": 3} if n and draw.random() < 0.2 else {})
        for n in range(3 if steps else 4)
    ]
    targets = [
        "*",
        wells[0]["site"],
        wells[1]["site"],
        "R1",
        "R2",
        *(unit["unit"] for unit in units),
    ]
    blackouts = [
        {"target": draw.choice(targets), "from": day, "to": day + draw.randint(2, 12)}
        | draw.choice([{"stops": "work"}, *({"stops": "pause", "pace": p} for p in (0, 0.5))])
        for day in draw.sample(range(40), 3)
    ]
    rigs = [rig | places["Y"] | {"ready": draw.choice([0, 4])} for rig in rigs]
    tables = {"wells": wells, "rigs": rigs, "steps": steps, "units": units, "blackouts": blackouts}
    if not money:
        return tables, {}
    for well in wells:
        well |= {"value": draw.randint(5, 40) * 1000, "capex": draw.randint(2, 12) * 1000}
        well["optional"] = "yes" if well["well"] != "W0" else "no"
    budget = wells[0]["capex"] + 2000 + draw.choice([5_000, 12_000, 20_000, 99_000])
    return tables, {"economics.discount": 0.9, "economics.price": 1, "limits.capex": budget}


def every_plan(tables):
    """For each choice of wells, each order of the activities and each rig or unit for them."""
    required = [well for well in tables["wells"] if well.get("optional") != "yes"]
    optional = [well for well in tables["wells"] if well not in required]
    for count in range(len(optional) + 1):
        for chosen in combinations(optional, count):
            activities = _activities(tables, [*required, *chosen])
            yield from _completions(tables, activities, {}, set())


def _activities(tables, wells):
    """By (step, well or site): its days, its place, and what it follows with which lag."""
    activities, last = {}, {}
    for step in tables["steps"] or [{"step": "drill"}]:
        name, by_site = step["step"], step.get("per") == "site"
        for well in wells:
            key = name, well["site" if by_site else "well"]
            new = {"step": step, "well": well, "days": step.get("site_days", 0), "after": []}
            activity = activities.setdefault(key, new)
            activity["days"] += (well if name == "drill" else step)["days"]
            if well["well"] in last:
                activity["after"].append((last[well["well"]], step.get("lag", 0)))
            if name == "drill" and "after" in well:
                activity["after"].append((("drill", well["after"]), well["after_days"]))
            last[well["well"]] = key
    return activities


def _completions(tables, activities, booked, seen):
    """`booked` has each activity's (holder, start, end)."""
    if (state := frozenset(booked.items())) in seen:
        return
    seen.add(state)
    if len(booked) == len(activities):
        yield [_row(key, activities[key], *booking) for key, booking in booked.items()]
    for key, activity in activities.items():
        if key not in booked and all(before in booked for before, _ in activity["after"]):
            for holder in _holders(tables, activity):
                booking = _booking(tables, activities, booked, activity, holder)
                yield from _completions(tables, activities, booked | {key: booking}, seen)


def _holders(tables, activity):
    well, step = activity["well"], activity["step"]
    if step["step"] != "drill":
        return [unit for unit in tables["units"] if unit["kind"] == step["needs"]]
    deep_enough = [
        rig for rig in tables["rigs"] if rig["max_water_depth_m"] >= well["water_depth_m"]
    ]
    return [rig for rig in deep_enough if well["needs"] in (None, rig["has"])]


def _booking(tables, activities, booked, activity, holder):
    name, well, drilling = holder.get("rig") or holder["unit"], activity["well"], "rig" in holder
    place, free = holder, holder["ready"]
    start = well["earliest"] if drilling else 0
    for key, (other_holder, _, end) in booked.items():
        other = activities[key]
        if other_holder == name:
            place, free = other["well"], end
        reach = (other if drilling else activity)["step"].get("clear_km")
        if reach and drilling != (key[0] == "drill") and _km(well, other["well"]) <= reach:
            start = max(start, end)
    move = BASE_DAYS + _km(place, well) / KM_PER_DAY
    if place["site"] == well["site"]:
        move = SKID_DAYS * drilling
    start = max([start, free + move, *(booked[key][2] + lag for key, lag in activity["after"])])
    rows = [row for row in tables["blackouts"] if row["target"] in ("*", name, well["site"])]
    for day in sorted({start, *(row["to"] for row in rows if row["to"] > start)}):
        end = _end(rows, day, activity["days"])
        stops = (row for row in rows if row["stops"] == "work")
        if _pace(rows, day) and all(row["to"] <= day or end <= row["from"] for row in stops):
            return name, day, end
    raise AssertionError("all blackouts end")


def _pace(rows, day):
    return min((row.get("pace", 1) for row in rows if row["from"] <= day < row["to"]), default=1)


def _end(rows, day, work):
    while work > 1e-9:
        change = min((r[e] for r in rows for e in ("from", "to") if r[e] > day), default=math.inf)
        pace = _pace(rows, day)
        span = min(change - day, work / pace) if pace else change - day
        day, work = round(day + span, 9), work - span * pace
    return day


def _km(one, other):
    return abs(one["x_km"] - other["x_km"])


def _row(key, activity, holder, start, _):
    step, name = key
    if step == "drill":
        return {"well": name, "crew": holder, "rig": holder, "start_day": start}
    return {"step": step, activity["step"]["per"]: name, "unit": holder, "start_day": start}
