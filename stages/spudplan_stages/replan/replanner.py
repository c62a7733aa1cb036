"""One replan: the campaign as it stands, the work that is left, and the plans for it."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date, datetime

from spudplan_stages.errors import InputError, Problem, did_you_mean
from spudplan_stages.model.activity_keys import key
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.pipeline.assess import Assessment
from spudplan_stages.pipeline.graph import Cache, Pipeline, Runner, run_directly
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.publish import Outcome, outcome_of
from spudplan_stages.replan import alerts
from spudplan_stages.replan.adopted_plan import AdoptedPlan, all_rows, as_given, by_key, in_force_on
from spudplan_stages.replan.ahead.commitments import (
    agreed_hires,
    hired_fleet,
    joined_days,
    settings_ahead,
)
from spudplan_stages.replan.ahead.remaining import remaining_tables
from spudplan_stages.replan.changes import changes_table
from spudplan_stages.replan.figures import adopted_figures, restate_search, restated
from spudplan_stages.replan.freeze import Freeze, frozen_holds, frozen_rows, kept_by
from spudplan_stages.replan.gains import Gain, best_of, purpose
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.replan.history.deleted_rows import cancelled_sites, restore_deleted
from spudplan_stages.replan.history.progress import as_of_day, checked_progress
from spudplan_stages.replan.locks import date_holds, live_locks, resource_holds, unlapsed
from spudplan_stages.replan.news import News, edits, field_news
from spudplan_stages.replan.repair import Repair
from spudplan_stages.runs.record import ReplanRecord
from spudplan_stages.verify.checker import Judgement


class Replanner:
    """Once made, its `state` holds the work and the limits that are left; `replan` solves it."""

    def __init__(
        self,
        campaign: Campaign,
        as_of: date | datetime | float | None,
        adopted: AdoptedPlan | None,
        store: Cache | None = None,
        runner: Runner = run_directly,
        rerun: Collection[str] = (),
    ) -> None:
        self.warnings: list[str] = []
        self._rerun, now = rerun, as_of_day(campaign, as_of)
        self._record = ReplanRecord(as_of_day=now)
        self._adopted = adopted = adopted and in_force_on(now, adopted, campaign, self.warnings)
        if adopted:
            campaign = self._carried_over(campaign, adopted)
        self.kept_locks = unlapsed(adopted, campaign.settings) if adopted else None
        """Those to adopt its plan with; None if no adopted plan tells which have lapsed."""
        _refuse_unknown_names(campaign, adopted)
        drilled, rows = (adopted.wells, adopted.rows) if adopted else ({}, [])
        campaign = checked_progress(campaign, now, self._record.cancelled_sites, drilled)

        self.state = RunState(campaign)
        self.pipeline = Pipeline(self.state, store, runner, rerun)
        self.pipeline.estimate_times()
        self.actuals = Actuals(campaign, self.state.oilfield, self._record, rows)
        self.warnings += self.actuals.warnings
        self._state_what_is_left()

    def replan(self, start_from: Callable[["Replanner"], Judgement] | None = None) -> Outcome:
        """`start_from` adds the planner's own schedule to `state.given`, and judges it."""
        adopted, actuals = self._adopted, self.actuals
        freeze = Freeze(self.pipeline, actuals.lookup)
        freeze.add(resource_holds(self._locks))
        own = start_from(self) if start_from else None
        freeze.add(kept_by(own, frozen_holds(actuals, self._frozen)))
        if adopted is None:
            rest = freeze.solve()
            self.warnings += alerts.holds_given_up(freeze, actuals, all_rows(rest))
            return self.outcome(rest, [])
        news = [*edits(adopted, actuals.campaign, self.pipeline), *field_news(adopted, actuals)]
        repair = Repair(self.pipeline, actuals, freeze, adopted)
        rest = self._repaired(repair, freeze, news, own)
        self.warnings += alerts.holds_given_up(freeze, actuals, all_rows(rest))
        outcome = self.outcome(rest, news, repair)
        told = {item.about for item in news if item.is_overdue}
        frozen = [row for row in self._frozen if key(row) not in told]
        outcome.record.warnings += [
            *alerts.starts_off_plan(actuals),
            *alerts.frozen_slips(frozen, outcome.changes),
        ]
        return outcome

    def outcome(self, rest: Assessment, news: list[News], repair: Repair | None = None) -> Outcome:
        """What is published, given plans for the work that is left."""
        adopted, actuals, record = self._adopted, self.actuals, self._record
        left = self.state.oilfield
        record.republished = bool(repair and repair.republished)
        whole = restated(rest, actuals, left, adopted if record.republished else None)
        best, changes = best_of(whole), None
        restate_search(self.pipeline, best)
        if adopted:
            whole = replace(whole, left_out=adopted.with_your_reasons(whole.left_out))
            record.adopted_run, record.adopted_plan = adopted.run, adopted.plan
            record.adopted_indicators = adopted_figures(adopted, best["horizon_day"])
            record.news = [item.text for item in news]
            shifted, dates_only = (repair.shifted, repair.dates_only) if repair else ([], None)
            record.gain = Gain.of(rest, dates_only).figures if dates_only else {}
            purposes = {plan["plan"]: purpose(plan, dates_only) for plan in rest.plans.to_pylist()}
            changes = changes_table(adopted, actuals, whole, news, shifted, purposes)
        warnings = [*self.warnings, *alerts.alerts(actuals, left, all_rows(whole))]
        outcome = outcome_of(self.pipeline, whole, warnings, actuals.campaign)
        outcome.record.replan = record
        return replace(outcome, changes=changes)

    def _carried_over(self, campaign: Campaign, adopted: AdoptedPlan) -> Campaign:
        """What earlier nights knew and the tables don't hold goes into it, or into the record."""
        record = self._record
        record.departed = adopted.departed(campaign)
        campaign = restore_deleted(campaign, adopted, record.as_of_day, self.warnings)
        record.cancelled_sites = cancelled_sites(campaign, adopted)
        record.joined_days = joined_days(campaign, adopted, record.as_of_day)
        record.agreed_hires = agreed_hires(campaign, adopted)
        record.locks = dict(adopted.locks)
        return campaign

    def _state_what_is_left(self) -> None:
        adopted, actuals, state = self._adopted, self.actuals, self.state
        wells = {None, *actuals.lookup.wells}  # A site's step names no well.
        ahead = [r for r in actuals.ahead if r["status"] == "planned" and r["well"] in wells]
        self._frozen = frozen_rows(actuals, ahead)
        self._locks = live_locks(adopted, actuals, self.warnings) if adopted else {}
        held = [*(lock.rig for lock in self._locks.values()), *(r["rig"] for r in self._frozen)]
        hires = hired_fleet(actuals, filter(None, held + self._record.agreed_hires))
        laid_off = actuals.lookup.crews.keys() - {row["crew"] for row in ahead} if adopted else ()
        state.remaining = remaining_tables(actuals, hires, laid_off, self.warnings)
        state.adopted = as_given(ahead)
        settings = settings_ahead(actuals, state.oilfield, hires, adopted)
        state.campaign = replace(state.campaign, settings=settings)

    def _repaired(
        self, repair: Repair, freeze: Freeze, news: list[News], own: Judgement | None
    ) -> Assessment:
        assert self._adopted
        settings = self.actuals.campaign.settings
        if dates := list(date_holds(self._locks, repair.shifted, settings, freeze)):
            freeze.add(dates)
            repair.shift()
        planned = by_key(self._adopted.rows)
        undone = (h for h in freeze.locks if not h.is_kept(planned, by_date=True))
        news += dict.fromkeys(
            News(f"{h.label} is locked", h.activity, opens_choices=True) for h in undone
        )
        overdue = list(repair.overdue())
        news += overdue
        self.warnings += alerts.overdue_work(overdue)
        # Plans that are counted to different horizons can't be weighed against each other.
        before = self._adopted.campaign.settings
        lifted = set(settings.replan.unfreeze) - set(before.replan.unfreeze)
        asked = bool(own or self._rerun or lifted or settings.horizon != before.horizon)
        rest = repair.choose(news, [] if own and not own.violations else self._frozen, asked)
        if not repair.dates_only and (fault := repair.fault_of_shifting()):
            self.warnings.append(f"Shifting dates was not enough: {fault.cause}")
        if cost := repair.without_freeze(rest, news):
            self.warnings.append(alerts.freeze_cost(*cost, settings.money_is_on))
        return rest


def _refuse_unknown_names(campaign: Campaign, adopted: AdoptedPlan | None) -> None:
    known = {*campaign.wells["well"].to_pylist(), *campaign.sites["site"].to_pylist()}
    for name in campaign.settings.replan.unfreeze:
        if name not in known and not (adopted and name in adopted.names["well"]):
            cause = f"no such well or site{did_you_mean(name, known)}"
            raise InputError([Problem(cause, "replan.unfreeze", value=name)])
