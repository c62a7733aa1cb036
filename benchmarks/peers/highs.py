"""The partition as a MILP for HiGHS: a binary for each well and crew, and the longest load."""

from pathlib import Path

import numpy as np

from benchmarks.peers.loads import Loads


def lp_bound(campaign: Path) -> float:
    return _solve(Loads.of(campaign), integer=False, seconds=np.inf, seed=0)[1]


def least_t_y(campaign: Path, seconds: float, seed: int) -> float | None:
    loads = Loads.of(campaign)
    chosen, _ = _solve(loads, integer=True, seconds=seconds, seed=seed)
    return None if chosen is None else loads.t_y(chosen > 0.5)


def _solve(
    loads: Loads, integer: bool, seconds: float, seed: int
) -> tuple[np.ndarray | None, float]:
    import highspy

    model = highspy.Highs()
    options = {"output_flag": False, "time_limit": seconds, "random_seed": seed, "mip_rel_gap": 0.0}
    for name, value in options.items():
        model.setOptionValue(name, value)
    pairs = len(loads.days)
    every = np.arange(pairs + 1)
    model.addVars(pairs + 1, np.zeros(pairs + 1), np.append(np.ones(pairs), np.inf))
    model.changeColsCost(pairs + 1, every, np.append(loads.labour, 1.0))
    model.changeColsIntegrality(pairs, every[:-1], np.full(pairs, integer, dtype=np.uint8))
    for own in loads.of_wells():
        model.addRow(1, 1, len(own), own, np.ones(len(own)))
    for own in loads.of_crews():
        model.addRow(
            -np.inf, 0, len(own) + 1, np.append(own, pairs), np.append(loads.days[own], -1)
        )
    model.run()
    solution = model.getSolution()
    chosen = np.array(solution.col_value[:pairs]) if solution.value_valid else None
    return chosen, model.getObjectiveValue()
