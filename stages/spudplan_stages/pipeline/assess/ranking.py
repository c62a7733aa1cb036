"""Which of two plans is the better, and which plans nothing beats."""

import math
from functools import cmp_to_key

import numpy as np

from spudplan_stages.model.oilfield import Prices
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.pipeline.assess.candidates import Candidate

COMPARED = (
    *("late_days", "hired_rigs", "objective", "production", "finish_day", "move_days"),
    *("min_slack_days", "idle_days", "plan_days", "labour_days"),
)
"""The scores on which one plan can dominate another."""

# Sums over thousands of wells carry rounding noise in proportion to their size.
_RELATIVE = 1e-11


def equal(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=_RELATIVE, abs_tol=TOLERANCE)


def ranked(candidates: list[Candidate], prices: Prices) -> list[Candidate]:
    """Best first. Ties go to a given plan, then to the paper's, then to the first."""
    hires = ["hired_rigs"] if prices.hired_rig is None else []
    names = ["late_days", *hires, "objective"]

    def compare(a: Candidate, b: Candidate) -> int:
        for name in names:
            if not equal(a.scores[name], b.scores[name]):
                return -1 if a.scores[name] < b.scores[name] else 1
        return 0

    by_favour = sorted(candidates, key=lambda c: ("given" not in c.sources, not c.baseline))
    return sorted(by_favour, key=cmp_to_key(compare))


def undominated(candidates: list[Candidate], keep_first: bool) -> list[Candidate]:
    """Of ranked plans, those that no other matches on every score; of equal plans, the first.

    Only a plan that ties with the first can dominate it; `keep_first` drops that plan instead.
    """
    scores = np.array([[candidate.scores[name] for name in COMPARED] for candidate in candidates])
    margins = np.maximum(TOLERANCE, _RELATIVE * np.abs(np.where(np.isinf(scores), 0, scores)))
    # One at a time, against those still in: tolerances could otherwise drop a whole ring of plans.
    alive = np.ones(len(candidates), dtype=bool)
    if keep_first:
        alive[1:] = (scores[1:] > scores[0] + margins[0]).any(axis=1)
    for index in np.flatnonzero(alive)[::-1]:
        alive[index] = False
        as_good = (scores <= scores[index] + margins[index]).all(axis=1)
        better = (scores < scores[index] - margins[index]).any(axis=1)
        earlier = np.arange(len(candidates)) < index
        alive[index] = not (alive & as_good & (better | earlier)).any()
    return [candidate for candidate, kept in zip(candidates, alive, strict=True) if kept]
