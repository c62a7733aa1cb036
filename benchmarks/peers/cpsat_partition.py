"""The partition for CP-SAT, in the same model as for HiGHS."""

from pathlib import Path

import numpy as np

from benchmarks.peers.cpsat import TICKS, new_solver, solved
from benchmarks.peers.loads import Loads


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
