"""What the CP-SAT models share: whole numbers for days, and the solver's settings."""

import math
import os
from typing import Any

TICKS = 1000
"""To a day. Solvers that need whole numbers are judged on the exact durations."""


def up(days: float) -> int:
    """Rounded up, so that what the solver finds is valid on the exact times too."""
    return math.ceil(round(days * TICKS, 4))


def down(days: float) -> int:
    return -up(-days)


def new_solver(seconds: float, seed: int) -> Any:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.random_seed = seed
    solver.parameters.num_workers = os.cpu_count() or 1
    return solver


def solved(solver: Any, model: Any) -> bool:
    return solver.status_name(solver.solve(model)) in ("OPTIMAL", "FEASIBLE")
