"""The partition for CP-SAT, in the same model as for HiGHS."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.peers.loads import Loads

TICKS = 1000
"""To a day. CP-SAT needs whole numbers; its answers are judged on the exact durations."""


def new_solver(seconds: float, seed: int) -> Any:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.random_seed = seed
    solver.parameters.num_workers = os.cpu_count() or 1
    return solver


def solved(solver: Any, model: Any) -> bool:
    return solver.status_name(solver.solve(model)) in ("OPTIMAL", "FEASIBLE")


def least_t_y(campaign: Path, seconds: float, seed: int) -> float | None:
    from ortools.sat.python import cp_model

    loads, model = Loads.of(campaign), cp_model.CpModel()
    ticks = np.rint(loads.days * TICKS).astype(int)
    chosen = [model.new_bool_var("") for _ in ticks]
    longest = model.new_int_var(0, int(ticks.sum()), "")
    for own in loads.of_wells():
        model.add_exactly_one(chosen[pair] for pair in own)
    for own in loads.of_crews():
        model.add(sum(int(ticks[pair]) * chosen[pair] for pair in own) <= longest)
    labour = cp_model.LinearExpr.weighted_sum(chosen, (loads.labour * TICKS).tolist())
    model.minimize(longest + labour)
    solver = new_solver(seconds, seed)
    if not solved(solver, model):
        return None
    return loads.t_y(np.array([solver.boolean_value(pair) for pair in chosen]))
