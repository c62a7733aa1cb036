"""Small random oilfields, the refiner called on them, and the best plan by trying all."""

import math
import random
from dataclasses import replace
from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_plugins.refiners.search import search
from spudplan_stages import DURATIONS, SCHEDULES, Job, Limits, MoveTimes, Prices, RefineInput
from spudplan_stages.devkit.generator import PLAN_TOML
from spudplan_stages.verify.checker import Checker
from support.campaigns import state_of
from support.oilfields import oilfield

NO_PLANS = SCHEDULES.table({})


def small_field(seed, size=4, crews=2, rules=0.0):
    """Free, tied or mixed crews, with or without a horizon; `rules` is each rule's chance."""
    draw = random.Random(seed)
    span = 8 * size // crews

    def maybe(**cells):
        return {name: value for name, value in cells.items() if draw.random() < rules}

    sites = [
        {"site": f"P{n}", "x_km": draw.uniform(0, 6), "y_km": 0.0} for n in range(2 + size // 4)
    ]
    rigs = [
        {"rig": f"R{n}", "site": draw.choice(sites)["site"], "ready": draw.randint(0, 4)}
        | maybe(rig_class=draw.choice([1, 2, 2]), until=draw.uniform(span, 3 * span))
        for n in range(max(1, crews + draw.choice([-1, 0, 0, 1, 1])))
    ]
    tied = draw.choice([0, 0, 1, crews]) if len(rigs) >= crews else 0
    crew_rows = [
        {"crew": f"C{n}", "wage": draw.uniform(0.5, 1.5), "ready": draw.randint(0, 6)}
        | {"rig": f"R{n}" if n < tied else None}
        | maybe(until=draw.uniform(span, 3 * span))
        for n in range(crews)
    ]
    wells = [
        {"well": f"W{n}", "site": draw.choice(sites)["site"], "days": 1}
        | {"rate": draw.randint(0, 9), "testing_days": draw.randint(0, 3)}
        | maybe(earliest=draw.randint(0, span), due=draw.randint(8, 2 * span), rig_class=2)
        | maybe(after=[f"W{draw.randrange(n)}"] if n else [])
        | (maybe(start=draw.randint(8, 2 * span)) if draw.random() < 0.4 else {})
        | (maybe(rig=draw.choice(rigs)["rig"]) if draw.random() < 0.4 else {})
        for n in range(size)
    ]
    targets = [("all", "*"), ("crew", "C0"), ("rig", "R0"), ("site", wells[0]["site"])]
    blackouts = [
        {"kind": kind, "target": target, "from": (day := draw.randint(0, span)), "to": day + 4}
        | {"stops": draw.choice(["work", "moves", "both"])}
        for kind, target in targets
        if draw.random() < 2 * rules
    ]
    skids = [{"from": site["site"], "to": site["site"], "days": 0.5} for site in sites[:1]]
    one_rig = draw.random() < 2 * rules
    hired_rig = draw.choice([None, None, 40.0])
    return replace(
        oilfield(wells, crew_rows, rigs, sites, skids, blackouts, one_rig),
        durations=DURATIONS.from_rows(
            {"well": well["well"], "crew": crew["crew"], "days": draw.uniform(3, 12)}
            for well in wells
            for crew in crew_rows
            if crew["crew"] == "C0" or draw.random() < 0.9
        ),
        prices=Prices(production=1, move_day=8, crew_day=6, hired_rig=hired_rig, change=6),
        horizon=draw.choice([None, None, 0.8 * span]),
    )


def solver_field(source, settings=None, toml=PLAN_TOML):
    """The oilfield as the refiner gets it, with only the allowed pairs of well and crew."""
    state = state_of(source, settings, toml)
    return replace(state._views().full, horizon=state.oilfield.horizon)


def refined(field, *, plans=NO_PLANS, adopted=NO_PLANS, limits=None, job=None):
    """The refiner's plans, each as a table. The quickest partition is a greedy one."""
    loads, quickest = {}, {}
    rows = field.durations.to_pylist()
    for well in field.wells["well"].to_pylist():
        offers = [row for row in rows if row["well"] == well]
        best = min(offers, key=lambda row: loads.get(row["crew"], 0) + row["days"])
        loads[best["crew"]] = loads.get(best["crew"], 0) + best["days"]
        quickest[well] = best["crew"]
    inputs = RefineInput(
        oilfield=field,
        plans=plans,
        quickest=pa.table({"well": list(quickest), "crew": list(quickest.values())}),
        adopted=adopted,
        limits=limits or Limits(),
        keep=8,
        job=job or Job(),
    )
    table = search(inputs)
    return [table.filter(pc.field("plan") == n) for n in table["plan"].unique().to_pylist()]


def judged(field, plan):
    return Checker(field, date(2027, 1, 1)).judge(plan)


def best_rank(field, plans):
    """(late days, unpriced hires, cost) of the best valid plan, or None."""
    judgements = [judged(field, plan) for plan in plans]
    free = field.prices.hired_rig is None
    figures = [one.indicators for one in judgements if not one.violations]
    ranks = [(round(i["late_days"], 6), i["hired_rigs"] * free, i["cost"]) for i in figures]
    return min(ranks, default=None)


class BruteForce:
    """Every order of the wells on every crew and rig, each well as early as it may start."""

    def __init__(self, field):
        self.field, self.prices = field, field.prices
        self.wells, self.crews = field.wells.to_pylist(), field.crews.to_pylist()
        self.rigs, self.blackouts = field.rigs.to_pylist(), field.blackouts.to_pylist()
        self.days = {(row["well"], row["crew"]): row["days"] for row in field.durations.to_pylist()}
        self.moves = MoveTimes(field.sites, field.moves)
        classes = [_or(rig["rig_class"], math.inf) for rig in self.rigs]
        self.hire = {"rig_class": max(classes), "until": None}
        self.best = self.least_cost = None
        crews = {crew["crew"]: crew["ready"] for crew in self.crews}
        rigs = {rig["rig"]: (rig, rig["ready"], rig["site"]) for rig in self.rigs}
        self._extend({}, crews, rigs, -math.inf, 0.0, 0.0)

    def _extend(self, ends, crews, rigs, latest, late, cost):
        hires = len(rigs) - len(self.rigs)
        rank = (round(late, 6), hires * (self.prices.hired_rig is None), cost)
        if self.best and rank >= self.best and cost >= self.least_cost:
            return
        if len(ends) == len(self.wells):
            self.best = min(self.best or rank, rank)
            self.least_cost = min(_or(self.least_cost, cost), cost)
            return
        new = f"hire-{hires + 1}"
        stands = rigs | {new: (self.hire | {"rig": new}, -math.inf, None)}
        for well, crew, (rig, free, site) in self._choices(ends, stands):
            move = 0.0 if site is None else self.moves.days(site, well["site"])
            days = self.days[well["well"], crew["crew"]]
            leaves = self._clear(free, move, "moves", rig["rig"], site, well["site"])
            start = max(crews[crew["crew"]], leaves + move, self._released(well, ends))
            start = self._clear(start, days, "work", crew["crew"], rig["rig"], well["site"])
            end = start + days
            last_day = min(_or(crew["until"], math.inf), _or(rig["until"], math.inf))
            if not latest <= start <= _or(well["start"], math.inf) or end > last_day:
                continue
            price = well["rate"] * min(end + well["testing_days"], _or(self.field.horizon, 1e9))
            price += self.prices.crew_day * crew["wage"] * (end - crews[crew["crew"]])
            price += self.prices.move_day * move + (site is None) * _or(self.prices.hired_rig, 0)
            self._extend(
                ends | {well["well"]: end},
                crews | {crew["crew"]: end},
                rigs | {rig["rig"]: (rig, end, well["site"])},
                start,
                late + max(0, end - _or(well["due"], math.inf)),
                cost + price,
            )

    def _choices(self, ends, stands):
        tied = {crew["rig"] for crew in self.crews}
        return [
            (well, crew, stands[rig])
            for well in self.wells
            if well["well"] not in ends and set(well["after"]) <= ends.keys()
            for crew in self.crews
            if (well["well"], crew["crew"]) in self.days
            for rig in stands
            if (rig == crew["rig"] if crew["rig"] else rig not in tied)
            and well["rig"] in (None, rig)
            and _or(well["rig_class"], 0) <= _or(stands[rig][0]["rig_class"], math.inf)
        ]

    def _released(self, well, ends):
        first = list(well["after"])
        if self.field.one_rig_per_site:
            first += [other["well"] for other in self.wells if other["site"] == well["site"]]
        days = [ends.get(name, 0) for name in first]
        return max(_or(well["earliest"], 0), _or(well["start"], 0), *days)

    def _clear(self, day, days, what, *targets):
        for row in sorted(self.blackouts, key=lambda row: row["from"]):
            applies = row["stops"] in (what, "both") and row["target"] in ("*", *targets)
            if applies and days > 0 and row["from"] < day + days and day < row["to"]:
                day = row["to"]
        return day


def _or(value, otherwise):
    return otherwise if value is None else value
