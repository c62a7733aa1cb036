"""A partition problem as a HiGHS model that stops after a fixed amount of work."""

import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import highspy
import numpy as np

from spudplan_plugins.partitioners.prices import Duals
from spudplan_stages import Job
from spudplan_stages.model.record import Integers

MOST_PAIRS = 2000
"""Beyond this HiGHS spends all its work on the root, so only the likeliest pairs are kept."""

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-7,
    "mip_feasibility_tolerance": 1e-8,
    "mip_improving_solution_save": True,
    # These solve whole sub-models, during which HiGHS can't be interrupted.
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class MipModel:
    """The 0/1 model. All its solves share `work`, whose unit is roughly a millisecond."""

    def __init__(
        self, duals: Duals, start: Integers, work: float, job: Job, most_peak: float = np.inf
    ) -> None:
        self._problem, self._job, self._start = duals.problem, job, start
        self._well, self._crew, least_left_out = _likeliest_pairs(duals, start)
        self._bound_without = duals.lp_bound + least_left_out
        """What a partition costs at least if it uses a pair that the model leaves out."""
        self._work_left = work
        self._cancelled = threading.Event()
        self.bound = -np.inf
        self.proved = False

        self._highs = highspy.Highs()
        for name, value in {**_OPTIONS, "random_seed": job.seed % 2**31}.items():
            self._highs.setOptionValue(name, value)
        self._build(most_peak)
        self._set_start()

    @property
    def spent(self) -> bool:
        return self._work_left <= 0

    def solve(self) -> list[Integers]:
        """The partitions found, the best last. Sets `bound` and `proved`."""
        self.proved = False
        if self.spent or self._job.should_stop():
            return []
        highs = self._highs
        highs.cbMipInterrupt.subscribe(self._look_up)
        # Only a main thread that is in Python sees Ctrl-C, so HiGHS runs in another.
        with ThreadPoolExecutor(1) as thread:
            try:
                thread.submit(highs.run).result()
            except BaseException:
                self._cancelled.set()
                raise
        highs.cbMipInterrupt.clear()

        info, solution = highs.getInfo(), highs.getSolution()
        optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        self.proved = optimal and info.objective_function_value <= self._bound_without
        self.bound = min(info.mip_dual_bound, self._bound_without)
        found = [saved.col_value for saved in highs.getSavedMipSolutions()]
        found += [solution.col_value] if solution.value_valid else []
        return [self._partition(values) for values in found]

    def rule_out(self, crew_of: Integers) -> None:
        used = np.flatnonzero(crew_of[self._well] == self._crew)
        self._highs.addRow(-np.inf, len(used) - 1, len(used), used, np.ones(len(used)))

    def _look_up(self, event: Any) -> None:
        """HiGHS calls this at fixed points of its search, so the calls measure its work."""
        self._work_left -= 0.25 + (len(self._well) / 1000) ** 2
        event.interrupt(self.spent or self._cancelled.is_set() or self._job.should_stop())

    def _build(self, most_peak: float) -> None:
        problem, highs, pairs = self._problem, self._highs, len(self._well)
        days = problem.days[self._well, self._crew]
        once, unlimited = np.ones(problem.wells), np.full(problem.crews, -np.inf)
        lower, upper = np.concatenate([once, unlimited]), np.concatenate([once, -problem.head])
        highs.addRows(len(lower), lower, upper, 0, [], [], [])
        highs.addCols(
            pairs,
            days * problem.labour[self._crew],
            np.zeros(pairs),
            np.ones(pairs),
            2 * pairs,
            2 * np.arange(pairs),
            np.stack([self._well, problem.wells + self._crew], axis=1).ravel(),
            np.stack([np.ones(pairs), days], axis=1).ravel(),
        )
        highs.changeColsIntegrality(pairs, np.arange(pairs), np.ones(pairs, np.uint8))
        crew_rows = problem.wells + np.arange(problem.crews)
        highs.addCol(
            1, -np.inf, most_peak + 1e-7, problem.crews, crew_rows, -np.ones(problem.crews)
        )

    def _set_start(self) -> None:
        peak, _ = self._problem.peak_and_value(self._start)
        values = np.append(self._start[self._well] == self._crew, peak)
        self._highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)

    def _partition(self, values: list[float]) -> Integers:
        used = np.array(values[:-1]) > 0.5
        crew_of = self._start.copy()
        crew_of[self._well[used]] = self._crew[used]
        return crew_of


def _likeliest_pairs(duals: Duals, start: Integers) -> tuple[Integers, Integers, float]:
    """The wells and crews of the start and of the pairs of least regret; the least left out."""
    regret = duals.regret.copy()
    regret[np.arange(len(start)), start] = -1
    order = np.argsort(regret, axis=None, kind="stable")
    size = min(len(start) + MOST_PAIRS, int(duals.problem.choices.sum()))
    well, crew = np.divmod(np.sort(order[:size]), duals.problem.crews)
    return well, crew, float(regret.flat[order[size]]) if size < regret.size else np.inf
