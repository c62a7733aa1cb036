"""Whether what one plan gains over another is worth the wells that it changes."""

import math
from dataclasses import dataclass

from spudplan_stages.model.results import YOURS
from spudplan_stages.pipeline.assess import Assessment
from spudplan_stages.replan.adopted_plan import Row

CHANGES_PER_NEWS = 3
"""So many changes for each piece of news cost their plain price. More cost more each."""
_LATE_DAY = 10
"""How many changes a day of lateness saved is worth, and below, a hired rig that has no price."""
_HIRE = 100
_NOTICED_DAYS = 0.5
_MUCH = 0.005
"""A share of the cost or npv of the work that is left."""


def best_of(assessment: Assessment) -> Row:
    return dict(assessment.plans.slice(0, 1).to_pylist()[0])


@dataclass(frozen=True)
class Gain:
    """By how much a plan is better than another, and how many more wells it changes."""

    value: float = 0.0
    """Cost saved or, where money is on, npv gained."""
    late_days: float = 0.0
    hired_rigs: int = 0
    changes: int = 0

    @classmethod
    def of(cls, found: Assessment, over: Assessment) -> "Gain":
        return cls.between(best_of(found), best_of(over))

    @classmethod
    def between(cls, plan: Row, other: Row) -> "Gain":
        in_money = plan["npv"] is not None and other["npv"] is not None
        return cls(
            value=plan["npv"] - other["npv"] if in_money else other["cost"] - plan["cost"],
            late_days=other["late_days"] - plan["late_days"],
            hired_rigs=other["hired_rigs"] - plan["hired_rigs"],
            changes=(plan.get("changed_wells") or 0) - (other.get("changed_wells") or 0),
        )

    @property
    def figures(self) -> dict[str, float]:
        """As in ReplanRecord.gain."""
        return {"value": self.value, "late_days": self.late_days, "hired_rigs": self.hired_rigs}

    @property
    def is_less_late(self) -> bool:
        return self.late_days >= _NOTICED_DAYS

    def pays(
        self, price: float, news: int, most: float = math.inf, late_days_count: bool = False
    ) -> bool:
        """Whether it is worth its changes, if no more than `most` of its value counts."""
        ranked_first = (_LATE_DAY * self.late_days + _HIRE * max(0, self.hired_rigs)) * price
        worth = min(self.value, most) + ranked_first * late_days_count
        return self.changes <= 0 or worth >= self.changes * price * self.excess(news)

    def is_much(self, plan: Row, price: float, news: int) -> bool:
        size = abs(plan["cost"] if plan["npv"] is None else plan["npv"])
        return self.late_days >= 1 or (self.value >= _MUCH * size and self.pays(price, news))

    def excess(self, news: int) -> float:
        """How many times as many changes it makes as the news warrants; at least 1."""
        return max(1.0, self.changes / (CHANGES_PER_NEWS * max(1, news)))


def purpose(plan: Row, dates_only: Assessment | None) -> str:
    """Why a plan changes more than the adopted plan's dates."""
    if plan["origin"] == YOURS:
        return "your edit"
    if dates_only is None:
        return "the change keeps the rules"
    gain = Gain.between(plan, best_of(dates_only))
    if gain.is_less_late:
        return "the change cuts lateness"
    if gain.hired_rigs > 0:
        return "the change spares a hired rig"
    if gain.value <= 0:
        return "the change is part of this alternative"
    return "the change lowers the cost" if plan["npv"] is None else "the change raises the NPV"
