"""What routed plans are worth, so that only those that a planner could want are passed on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spudplan_plugins.field import Field, Plan
from spudplan_plugins.routers.travel import legs_of
from spudplan_plugins.routers.visits import count_hires
from spudplan_stages import TOLERANCE


class Scores(NamedTuple):
    """A plan's indicators, turned so that less is better."""

    late_days: float
    hired_rigs: float
    cost: float
    deferral: float
    move_days: float
    tightness: float
    """Minus the least slack."""
    idle_days: float
    finish_day: float
    plan_days: float
    labour_days: float


class Scored(NamedTuple):
    plan: Plan
    scores: Scores
    rank: tuple[float, float, float]


def scored(field: Field, plan: Plan) -> Scored:
    wells, crews, prices = field.wells, field.crews, field.oilfield.prices
    days = field.days[np.arange(len(plan.crew)), plan.crew]
    end = plan.start + days
    legs = legs_of(field, wells.site, plan.start, end, plan.rig)
    load = np.bincount(plan.crew, days, minlength=len(crews.ready))
    last_end = crews.ready.copy()
    np.maximum.at(last_end, plan.crew, end)
    horizon = np.inf if field.oilfield.horizon is None else field.oilfield.horizon
    deferral = (wells.rate * np.minimum(end + wells.testing_days, horizon)).sum()
    late, hires, move_days = end - wells.due, count_hires(field, plan.rig), legs.days.sum()
    scores = Scores(
        late_days=late[late > TOLERANCE].sum(),
        hired_rigs=hires,
        cost=prices.production * deferral
        + prices.move_day * move_days
        + prices.crew_day * (crews.wage * (last_end - crews.ready)).sum()
        + (prices.hired_rig or 0.0) * hires,
        deferral=deferral,
        move_days=move_days,
        tightness=-legs.slack.min(),
        idle_days=(last_end - crews.ready - load).sum(),
        finish_day=end.max(),
        plan_days=load.max(),
        labour_days=(crews.wage * load).sum() / len(load),
    )
    ranked_hires = hires if prices.hired_rig is None else 0
    return Scored(plan, scores, (round(scores.late_days, 6), ranked_hires, scores.cost))


def undominated(offers: Sequence[Scored]) -> list[Scored]:
    """Those that no other matches on every score; of equals, the first."""
    table = np.array([offer.scores for offer in offers])
    alive = np.ones(len(offers), bool)
    for index in reversed(range(len(offers))):
        alive[index] = False
        alive[index] = not (alive & (table <= table[index] + TOLERANCE).all(axis=1)).any()
    return [offer for offer, kept in zip(offers, alive, strict=True) if kept]


def shortlist(offers: Sequence[Scored], most: int) -> list[Scored]:
    """The best at each thing, with and without waits, and then the best by rank up to `most`."""
    ranked = sorted(offers, key=lambda offer: offer.rank)
    unbroken = [offer for offer in ranked if offer.scores.idle_days <= TOLERANCE]
    chosen = [*ranked[:1], *unbroken[:1]]
    for group in filter(None, (ranked, unbroken)):
        chosen += [group[best] for best in np.array([o.scores for o in group]).argmin(axis=0)]
    wanted = {id(offer) for offer in chosen}
    for offer in ranked:
        if len(wanted) < most:
            wanted.add(id(offer))
    return [offer for offer in offers if id(offer) in wanted]
