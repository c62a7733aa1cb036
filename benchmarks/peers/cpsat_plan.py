"""The whole plan on the present fleet for CP-SAT: intervals for crews, circuits for rigs."""

from collections import defaultdict
from itertools import pairwise
from typing import Any

from benchmarks.peers.cpsat import TICKS, down, new_solver, solved, up
from spudplan_stages import MoveTimes, Oilfield

Row = dict[str, Any]
_HINT_SECONDS = 300
_LATE_DAY = 10_000
"""The price of a late day in days of the whole field's production: lateness ranks first."""


class PlanModel:
    """The variables and constraints of a campaign without its field rules."""

    def __init__(self, field: Oilfield) -> None:
        from ortools.sat.python import cp_model

        self.field, self.model = field, cp_model.CpModel()
        self.wells = {well["well"]: well for well in field.wells.to_pylist()}
        self.crews = {crew["crew"]: crew for crew in field.crews.to_pylist()}
        self.rigs = {rig["rig"]: rig for rig in field.rigs.to_pylist()}
        self.rig_number = {name: number for number, name in enumerate(self.rigs)}
        # Four times an even share of the work is far more than any sensible plan takes.
        mean = field.durations["days"].to_numpy().mean() * len(self.wells) / len(self.crews)
        self.last = up(4 * mean + 365)
        self.start, self.end, self.move_start, self.move_end = (
            {name: self.model.new_int_var(0, self.last, "") for name in self.wells}
            for _ in range(4)
        )
        self.rig = {name: self.model.new_int_var(0, len(self.rigs) - 1, "") for name in self.wells}
        self.by: dict[tuple[str, str], Any] = {}
        self.after: dict[tuple[int, int], Any] = {}
        self.node = {name: number for number, name in enumerate(self.wells, len(self.rigs) + 1)}
        self.moves_from: dict[tuple[str, str], list[Any]] = defaultdict(list)
        """The arcs that bring a rig to a well from a site in more than 0 days."""
        self.costs: list[tuple[Any, float]] = []
        self._add_crews()
        self._add_rigs()
        self._add_production()

    def solve(self, seconds: float, seed: int, hint: list[Row] | None) -> list[Row] | None:
        from ortools.sat.python import cp_model

        self.model.minimize(cp_model.LinearExpr.weighted_sum(*zip(*self.costs, strict=True)))
        if hint:
            self._hint(hint)
        solver = new_solver(seconds, seed)
        if not solved(solver, self.model):
            return None
        rigs = list(self.rigs)
        return [
            {
                "well": well,
                "crew": crew,
                "rig": rigs[solver.value(self.rig[well])],
                "start_day": solver.value(self.start[well]) / TICKS,
            }
            for (well, crew), chosen in self.by.items()
            if solver.boolean_value(chosen)
        ]

    def _add_crews(self) -> None:
        model, work, choices = self.model, defaultdict(list), defaultdict(list)
        ready = {name: up(crew["ready"]) for name, crew in self.crews.items()}
        done = {name: model.new_int_var(ready[name], self.last, "") for name in self.crews}
        tied = [self.rig_number[crew["rig"]] for crew in self.crews.values() if crew["rig"]]
        for row in self.field.durations.to_pylist():
            well, crew, size = row["well"], row["crew"], up(row["days"])
            chosen = self.by[well, crew] = model.new_bool_var("")
            start, end = self.start[well], self.end[well]
            work[crew].append(model.new_optional_fixed_size_interval_var(start, size, chosen, ""))
            choices[well].append((chosen, size))
            model.add(start >= ready[crew]).only_enforce_if(chosen)
            model.add(done[crew] >= end).only_enforce_if(chosen)
            if own := self.crews[crew]["rig"]:
                model.add(self.rig[well] == self.rig_number[own]).only_enforce_if(chosen)
            for number in () if own else tied:
                model.add(self.rig[well] != number).only_enforce_if(chosen)
        for well, options in choices.items():
            model.add_exactly_one(chosen for chosen, _ in options)
            model.add(self.end[well] == self.start[well] + sum(c * size for c, size in options))
        for crew, intervals in work.items():
            model.add_no_overlap(intervals)
            self.costs.append((done[crew], self.field.prices.crew_day * self.crews[crew]["wage"]))

    def _add_rigs(self) -> None:
        model, moves = self.model, MoveTimes(self.field.sites, self.field.moves)
        seasons = self.field.blackouts.num_rows > 0
        places: list[tuple[int, str, Any, Any]]
        places = [(n + 1, r["site"], up(r["ready"]), n) for n, r in enumerate(self.rigs.values())]
        places += [
            (self.node[n], w["site"], self.end[n], self.rig[n]) for n, w in self.wells.items()
        ]
        arcs = [(0, node, model.new_constant(1)) for node in range(1, len(self.rigs) + 1)]
        for node, site, free, rig in places:
            arcs.append((node, 0, model.new_bool_var("")))
            for name, well in self.wells.items():
                if self.node[name] == node:
                    continue
                arc = self.after[node, self.node[name]] = model.new_bool_var("")
                move = up(moves.days(site, well["site"]))
                arcs.append((node, self.node[name], arc))
                model.add(self.start[name] >= free + move).only_enforce_if(arc)
                model.add(self.rig[name] == rig).only_enforce_if(arc)
                self.costs.append((arc, self.field.prices.move_day * move))
                if seasons and move:
                    model.add(self.move_start[name] >= free).only_enforce_if(arc)
                    model.add(self.move_end[name] == self.move_start[name] + move).only_enforce_if(
                        arc
                    )
                    self.moves_from[name, site].append(arc)
        for name in self.wells:
            model.add(self.move_end[name] <= self.start[name])
        model.add_multiple_circuit(arcs)

    def _add_production(self) -> None:
        price, horizon = self.field.prices.production, self.field.horizon
        late_day = _LATE_DAY * price * max(1, sum(well["rate"] for well in self.wells.values()))
        for name, well in self.wells.items():
            counted = self.end[name]
            if horizon is not None:
                cap = up(horizon - well["testing_days"])
                counted = self.model.new_int_var(min(0, cap), cap, "")
                self.model.add_min_equality(counted, [self.end[name], cap])
            self.costs.append((counted, price * well["rate"]))
            if well["due"] is not None:
                late = self.model.new_int_var(0, self.last, "")
                self.model.add(late >= self.end[name] - down(well["due"]))
                self.costs.append((late, late_day))

    def _hint(self, schedule: list[Row]) -> None:
        """CP-SAT adopts only a complete hint at once, so solve for the plan's other variables."""
        fixed = self.model.clone()
        queues, routes = defaultdict(list), defaultdict(list)
        for row in sorted(schedule, key=lambda row: row["start_day"]):
            fixed.add(self.by[row["well"], row["crew"]] == 1)
            queues[row["crew"]].append(row["well"])
            routes[self.rig_number[row["rig"]] + 1].append(self.node[row["well"]])
        for first, second in (pair for queue in queues.values() for pair in pairwise(queue)):
            fixed.add(self.start[second] >= self.end[first])
        used = {pair for rig, route in routes.items() for pair in pairwise([rig, *route])}
        for pair, arc in self.after.items():
            fixed.add(arc == int(pair in used))
        solver = new_solver(_HINT_SECONDS, seed=0)
        if not solved(solver, fixed):
            raise ValueError("the hint is no solution of the CP-SAT model")
        for index, value in enumerate(solver.response_proto.solution):
            self.model.add_hint(self.model.get_int_var_from_proto_index(index), value)
