"""An interior-point method for the LP in which wells may be split among crews.

A well's row touches only its own pairs, so each Newton step boils down to one equation per crew.
That solves in seconds the millions of pairs that take a general LP solver many minutes.
It avoids BLAS, whose rounding, and so the plans, would vary with the number of cores.
"""

from typing import NamedTuple

import numpy as np

from spudplan_plugins.partitioners.problem import PartitionProblem
from spudplan_stages.model.jit import kernel
from spudplan_stages.model.record import Floats, Integers, Record


class _Point(NamedTuple):
    """Primal and dual values, or a step in them: the allowed pairs, then one entry per crew."""

    primal: Floats
    """The part of the well that the crew drills; the crew's slack under the peak."""
    dual: Floats
    """The pair's reduced cost; the crew's share."""


class Relaxation(Record):
    """Mehrotra's predictor-corrector method, from a start that is feasible on both sides."""

    first: Integers
    """Where each well's pairs begin."""
    crew: Integers
    pull: Floats
    weight: Floats
    matrix: Floats
    row: Floats

    def __init__(self, problem: PartitionProblem) -> None:
        allowed = np.isfinite(problem.days)
        self.choices = problem.choices
        self.first = np.concatenate([[0], np.cumsum(self.choices)])
        self.crew = np.flatnonzero(allowed) % problem.crews
        self.pairs = len(self.crew)
        self.real_crews = problem.crews
        self.unit = float(problem.days.min(axis=1).sum()) / problem.crews
        self.days = problem.days[allowed] / self.unit
        # A floor is one more crew, which has that head and may drill nothing.
        floor = [problem.floor] if np.isfinite(problem.floor) else []
        self.head = np.concatenate([problem.head, floor]) / self.unit
        self.row = np.zeros(len(self.head))
        self.scale = 1 + float(problem.labour.sum())

        shares = np.full(len(self.head), 1 / len(self.head))
        cost = self.days * (shares[: problem.crews] + problem.labour)[self.crew]
        least = np.minimum.reduceat(cost, self.first[:-1])
        reduced = cost - self._spread(least - 0.3 * least.mean())
        parts = 1 / reduced
        parts /= self._spread(self._by_well(parts))
        finish = self.head + self._by_crew(parts * self.days)
        slack = finish.max() + 0.1 - finish
        self.point = _Point(np.concatenate([parts, slack]), np.concatenate([reduced, shares]))

    def gap(self) -> float:
        """The duality gap, roughly as a share of the LP's value."""
        return float((self.point.primal * self.point.dual).sum()) / self.scale

    def shares(self) -> Floats:
        shares = self.point.dual[self.pairs :]
        return np.asarray(shares[: self.real_crews] / shares.sum())

    def level(self) -> float:
        """The crews' finishes, weighted by their shares: at the optimum, the peak."""
        finish = self.head + self._by_crew(self.point.primal[: self.pairs] * self.days)
        return float(np.average(finish, weights=self.point.dual[self.pairs :])) * self.unit

    def step(self) -> bool:
        """Move towards the optimum; False if rounding errors allow no further step."""
        primal, dual = self.point
        ratio = primal / dual
        pull = ratio[: self.pairs] * self.days
        weight = self._by_well(ratio[: self.pairs])
        matrix = np.diag(self._by_crew(pull * self.days) + ratio[self.pairs :])
        self.matrix, self.pull, self.weight = matrix, pull, weight
        _couple(self, len(weight), len(matrix))
        if not _invert(matrix):
            return False

        guess = self._direction(-primal, ratio, weight, matrix)
        ahead = self._advanced(guess, 1.0)
        gap = (primal * dual).sum()
        centring = max(((ahead.primal * ahead.dual).sum() / gap) ** 2, 0.05)
        wanted = (centring * gap / len(primal) - guess.primal * guess.dual) / dual - primal
        point = self._advanced(self._direction(wanted, ratio, weight, matrix), 0.95)
        if sound := bool((point.primal > 0).all() and (point.dual > 0).all()):
            self.point = point
        return sound

    def _direction(self, wanted: Floats, ratio: Floats, weight: Floats, inverse: Floats) -> _Point:
        """The step with primal + ratio · dual = wanted that keeps both sides feasible."""
        pairs, pair_ratio = self.pairs, ratio[: self.pairs]
        surplus = self._by_well(wanted[:pairs]) / weight
        parts = wanted[:pairs] - pair_ratio * self._spread(surplus)
        shares = (inverse * (self._by_crew(parts * self.days) + wanted[pairs:])).sum(axis=1)
        per_peak = inverse.sum(axis=1)
        shares -= per_peak * shares.sum() / per_peak.sum()
        cost = self.days * shares[self.crew]
        cost -= self._spread(self._by_well(pair_ratio * cost) / weight - surplus)
        dual = np.concatenate([cost, shares])
        return _Point(wanted - ratio * dual, dual)

    def _advanced(self, step: _Point, reach: float) -> _Point:
        """Take the step on each side, but no more than `reach` of the way to a zero."""
        moved = [
            now + change * (reach / max(reach, -(change / now).min()))
            for now, change in zip(self.point, step, strict=True)
        ]
        return _Point(*moved)

    def _by_well(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.first[:-1])

    def _by_crew(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.crew, values, len(self.head)), np.float64)

    def _spread(self, by_well: Floats) -> Floats:
        return np.repeat(by_well, self.choices)


@kernel
def _couple(lp: Relaxation, wells: int, crews: int) -> None:
    """Subtract each well's pull · pullᵀ / weight from the matrix."""
    for well in range(wells):
        for pair in range(lp.first[well], lp.first[well + 1]):
            lp.row[lp.crew[pair]] = lp.pull[pair]
        for pair in range(lp.first[well], lp.first[well + 1]):
            line, factor = lp.crew[pair] * crews, lp.pull[pair] / lp.weight[well]
            for other in range(crews):
                lp.matrix[line + other] -= factor * lp.row[other]
        for other in range(crews):
            lp.row[other] = 0.0


def _invert(matrix: Floats) -> bool:
    """Invert in place by Gauss-Jordan; False if the matrix isn't positive definite."""
    for index in range(len(matrix)):
        pivot = matrix[index, index]
        if not pivot > 0:
            return False
        column = matrix[:, index].copy()
        matrix[:, index] = 0
        matrix[index, index] = 1
        row = matrix[index] / pivot
        matrix -= column[:, None] * row
        matrix[index] = row
    return True
