"""What to tell the user when no plan keeps within their limits."""

from dataclasses import asdict

from spudplan_stages.errors import Problem
from spudplan_stages.model.oilfield import Limits, missed_limits
from spudplan_stages.pipeline.assess.candidates import Candidate
from spudplan_stages.verify.checker.wording import Wording


def nearest_misses(valid: list[Candidate], limits: Limits, wording: Wording) -> list[Problem]:
    """Why none of these plans will do: the limits that none keeps, or else the nearest plan's."""
    missed = {candidate: missed_limits(limits, candidate.indicators) for candidate in valid}

    def told(name: str, candidate: Candidate, which: str) -> Problem:
        limit, found = getattr(limits, name), candidate.indicators[name]
        return wording.missed_limit(name, limit, found, f"the nearest plan {which}")

    never_kept = [name for name in asdict(limits) if all(name in m for m in missed.values())]
    if never_kept:
        return [
            told(name, min(valid, key=lambda plan: missed[plan][name]), "found")
            for name in never_kept
        ]
    nearest = min(valid, key=lambda plan: (len(missed[plan]), sum(missed[plan].values())))
    return [told(name, nearest, "that keeps the other limits") for name in missed[nearest]]
