"""Choosing tonight's plan: the adopted one as it is, its dates shifted, or a repair by search."""

import logging
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import pyarrow as pa

from spudplan_stages.errors import NoPlanError, Problem
from spudplan_stages.model.activity_keys import key
from spudplan_stages.model.model import Model
from spudplan_stages.model.settings.layers import with_overrides
from spudplan_stages.pipeline.assess import Assessment
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.schedules import stacked
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row, all_rows, as_given, by_key, label
from spudplan_stages.replan.checking import ScheduleChecker
from spudplan_stages.replan.dating import redated
from spudplan_stages.replan.freeze import Freeze, Hold
from spudplan_stages.replan.gains import Gain, best_of
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.replan.history.begun import MINUTE
from spudplan_stages.replan.news import News
from spudplan_stages.replan.whole_campaign import WholeCampaign
from spudplan_stages.runs.record import StageRecord

log = logging.getLogger("spudplan")

_PROHIBITIVE = 200
"""At this many times its price, a change is made only for the rules' sake, or to be less late."""
_FREEZE_EFFORT = 0.3
"""The share of the effort that goes into learning what the freeze costs."""


class Repair:
    """The search for the work that is left, kept in proportion to the news."""

    def __init__(
        self, pipeline: Pipeline, actuals: Actuals, freeze: Freeze, adopted: AdoptedPlan
    ) -> None:
        self._pipeline, self._state, self._freeze = pipeline, pipeline.state, freeze
        self._actuals, self._adopted = actuals, adopted
        oilfield = self._state.oilfield
        self._price = (oilfield.economics or oilfield.prices).change
        self.shifted: list[Row] = []
        """The adopted plan with each date as late as it is pushed, valid or not."""
        self.dates_only: Assessment | None = None
        """The best valid plan that keeps the adopted plan's queues."""
        self.republished = False
        self._searches: list[dict[str, StageRecord]] = []
        self._pushed_far: list[Hold] = []
        self.shift()

    def shift(self) -> None:
        """Call again once a hold has been added."""
        self._model = Model(self._state.oilfield)
        self.shifted = self._redated(never_earlier=True).to_pylist()

    def overdue(self) -> Iterator[News]:
        """Work that was to begin before today, and that nothing holds back."""
        now, planned = self._actuals.now, by_key(self._state.adopted.to_pylist())
        for row in self.shifted:
            was = planned.get(key(row), row)["start_day"]
            if was < math.floor(now) and row["start_day"] < math.floor(now) + 1:
                event, when = "begin" if row["step"] else "spud", self._actuals.wording.when(was)
                text = f"{label(row)} was to {event} on {when}, and has not"
                yield News(text, key(row), days=now - was, is_overdue=True)

    def fault_of_shifting(self) -> Problem | None:
        """The first rule or limit that the adopted plan breaks with its dates shifted."""
        judgement, beyond = ScheduleChecker(self._state, None, {}).whole(as_given(self.shifted))
        return next(iter(judgement.violations + beyond), None)

    def choose(self, news: list[News], frozen: list[Row], asked: bool) -> Assessment:
        """`asked`: the planner wants a search, and whatever it finds that pays its price."""
        shifted = as_given(self.shifted)
        if not news and not asked and (same := _offered(self._pipeline, shifted)):
            self.republished, self.dates_only = self._is_unmoved(), same
            log.info("There is no news, so there is nothing to search for")
            return same
        both = stacked(shifted, self._redated(never_earlier=False))
        self.dates_only = _offered(self._aside(), both)
        best = all_rows(self.dates_only) if self.dates_only else self.shifted
        self._protect_dates(frozen, best)
        self._state.given = stacked(as_given(best), self._state.given)
        if asked or self._state.campaign.settings.costs.change is not None:
            chosen = self._search()
        else:
            chosen = self._in_proportion(news)
        self._sum_up_searches()
        return chosen

    def without_freeze(
        self, chosen: Assessment, news: list[News]
    ) -> tuple[Gain, list[Hold]] | None:
        """What lifting the freeze would gain, if that is much, and the holds in the way."""
        frozen = [hold for hold in self._freeze.holds if not hold.locked]
        if not frozen or not self._searches:
            return None
        pipeline = self._aside()
        pipeline.state.remaining |= self._state.unfrozen
        pipeline.state.given = as_given(all_rows(chosen))
        effort = _FREEZE_EFFORT * self._state.campaign.settings.effort
        try:
            with overriding(pipeline, {"effort": effort, "costs.change": 2 * self._price}):
                free = pipeline.solve()
        except NoPlanError:
            return None
        plan, gain = by_key(all_rows(free)), Gain.of(free, over=chosen)
        broken = [hold for hold in frozen if hold.is_given_up(plan)]
        is_much = gain.is_much(best_of(chosen), self._price, len(news))
        return (gain, broken) if broken and is_much else None

    def _in_proportion(self, news: list[News]) -> Assessment:
        """The least change that deals with the news, unless more is worth the disruption."""
        least = self.dates_only or self._search(_PROHIBITIVE * self._price)
        whole = WholeCampaign(self._actuals, self._state.oilfield.horizon)
        harm = Gain.between(self._adopted.figures, whole.judgement(least).indicators)
        if least is self.dates_only and harm.is_less_late:
            timely = self._search(_PROHIBITIVE * self._price)
            least = timely if Gain.of(timely, over=least).is_less_late else least
        # A gain beyond the news' own effect is just another optimum that the search came upon.
        opened = any(item.opens_choices for item in news)
        most, price = math.inf if opened else abs(harm.value), self._price
        for is_last in (False, True) if most >= price else ():
            found = self._search(price)
            gain = Gain.of(found, over=least)
            # Of very many changes a few bring most of the gain, and a higher price finds those.
            is_final = is_last or gain.excess(len(news)) == 1
            if is_final and gain.pays(self._price, len(news), most, late_days_count=opened):
                return found
            price *= max(2.0, gain.excess(len(news)))
        log.info("No further change is worth the disruption")
        return self._pipeline.offer(as_given(all_rows(least), best_of(least)["origin"]))

    def _search(self, price: float | None = None) -> Assessment:
        with overriding(self._pipeline, {} if price is None else {"costs.change": price}):
            found = self._solve()
            plan = by_key(all_rows(found))
            if any(hold.is_given_up(plan) for hold in self._pushed_far):
                self._freeze.add(self._pushed_far)
                self._pushed_far = []
                found = self._solve()
        self._state.given = stacked(self._state.given, as_given(all_rows(found), "repaired"))
        return found

    def _solve(self) -> Assessment:
        found = self._freeze.solve()
        self._searches.append(dict(self._pipeline.records))
        return found

    def _sum_up_searches(self) -> None:
        """Later searches find the first one's work in the cache, which is no reuse to speak of."""
        records = self._pipeline.records
        for stage, first in self._searches[0].items() if self._searches else ():
            runs = {id(one[stage]): one[stage] for one in self._searches}.values()
            summed = {
                "cached": first.cached,
                "seconds": sum(run.seconds for run in runs),
                "cut_short": any(run.cut_short for run in runs),
                "notes": self._searches[-1][stage].notes,
            }
            records[stage] = records[stage].model_copy(update=summed)

    def _protect_dates(self, frozen: list[Row], best: list[Row]) -> None:
        """Work that is pushed far is pinned only if need be, as another order may do better."""
        planned = {key(row): row["start_day"] for row in frozen}
        for hold in self._freeze.released:
            planned.pop(hold.activity, None)
        days = self._state.campaign.settings.replan.freeze_days
        pins = [Hold.of(row, "start_day") for row in best if key(row) in planned]
        self._pushed_far = [pin for pin in pins if float(pin.value) > planned[pin.activity] + days]
        self._freeze.add(pin for pin in pins if pin not in self._pushed_far)

    def _redated(self, never_earlier: bool) -> pa.Table:
        return redated(self._model, self._state.adopted, self._state.campaign.limits, never_earlier)

    def _aside(self) -> Pipeline:
        """A pipeline whose work leaves no trace in the run."""
        return Pipeline(self._state.copy(), quiet=True)

    def _is_unmoved(self) -> bool:
        planned = {key(row): row["start_day"] for row in self._state.adopted.to_pylist()}
        return all(
            abs(row["start_day"] - planned.get(key(row), math.inf)) <= MINUTE
            for row in self.shifted
        )


@contextmanager
def overriding(pipeline: Pipeline, overrides: Mapping[str, Any]) -> Iterator[None]:
    """Within, the pipeline has those settings."""
    campaign = pipeline.state.campaign
    settings = with_overrides(campaign.settings, overrides, "replan")
    pipeline.state.campaign = replace(campaign, settings=settings)
    try:
        yield
    finally:
        pipeline.state.campaign = campaign


def _offered(pipeline: Pipeline, plans: pa.Table) -> Assessment | None:
    try:
        return pipeline.offer(plans)
    except NoPlanError:
        return None
