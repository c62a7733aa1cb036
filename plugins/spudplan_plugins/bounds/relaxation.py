"""Lagrangian relaxation: "each well is drilled once" becomes a price paid for drilling it."""

from abc import ABC, abstractmethod

import numpy as np

from spudplan_plugins.bounds.workload import Machines
from spudplan_plugins.threads import Steps
from spudplan_stages.model.record import Floats

_SLICE = 5e7
"""Work between two yields."""
_MOST_ROUNDS = 1500
_ROUND, _CALL = 60_000, 6_000
"""Python's work in a round, and in calling a kernel."""
_FIRST_STEP = 0.2
"""As a share of what a well's days cost it and a mean well."""


class Relaxation(ABC):
    """Each machine picks its most profitable wells on its own, and subgradients tune the prices."""

    def __init__(self, machines: Machines) -> None:
        self.machines = machines
        self.prices = np.zeros(len(machines.rate))
        self.missing = np.zeros(len(machines.rate))
        """By how much each well is short of being picked once. Kernels share these two."""

    @abstractmethod
    def pick(self, machine: int) -> tuple[float, float]:
        """The cost of its best pick, less the prices, and the work that it took to find."""

    def settle(self, total: float, step: float) -> float:
        """The bound from a round's total, if there are more prices than the wells'."""
        return total

    def ascend(self, days: Floats, ceiling: Floats, target: float, work: float) -> Steps[float]:
        """The best bound found. `days` is about how long each well holds a machine."""
        machines, prices, missing = self.machines, self.prices, self.missing
        count = len(machines.days)
        scale = days * (machines.rate + machines.rate.mean() + 1e-9) / np.sqrt(count)
        best, pull = float(machines.alone.sum()), np.zeros(len(prices))
        rounds, spent, paused = 0, 0.0, 0.0
        while rounds < 2 or (spent < work and rounds < _MOST_ROUNDS):
            np.minimum(prices, ceiling, out=prices)
            missing[:], total = 1.0, float(prices.sum())
            for machine in range(count):
                cost, took = self.pick(machine)
                total, spent = total + cost, spent + took + _CALL
                if spent > paused + _SLICE:
                    paused = spent
                    yield
            rounds, spent = rounds + 1, spent + _ROUND
            done = min(1.0, max(spent / max(work, 1.0), rounds / _MOST_ROUNDS))
            step = _FIRST_STEP * min(0.3, 8 * done / rounds) ** done
            best = max(best, self.settle(total, step))
            if best >= target:
                break
            # Prices far too high make routes go in circles, which must not lengthen the step.
            pull += 0.25 * (missing / max(1.0, np.sqrt(np.mean(missing**2))) - pull)
            prices += step * scale * pull
        return best
