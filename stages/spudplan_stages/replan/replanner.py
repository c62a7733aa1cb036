"""One replan: the campaign as it stands, the work that is left, and the plans for it."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date, datetime

import pyarrow as pa

from spudplan_stages.errors import NoPlanError
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.tables import SCHEDULES
from spudplan_stages.pipeline.assess import Assessment
from spudplan_stages.pipeline.graph import Pipeline, Runner, run_directly
from spudplan_stages.pipeline.schedules import stacked
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.store import Store
from spudplan_stages.publish import Outcome, run_record
from spudplan_stages.replan import alerts, changes
from spudplan_stages.replan.actuals import Actuals
from spudplan_stages.replan.adopted_plan import AdoptedPlan, aligned
from spudplan_stages.replan.commitments import (
    agreed_hires,
    hired_fleet,
    joined_days,
    settings_ahead,
)
from spudplan_stages.replan.deleted_rows import cancelled_sites, restore_deleted
from spudplan_stages.replan.figures import adopted_figures, restated
from spudplan_stages.replan.freeze import Freeze, wanted_holds
from spudplan_stages.replan.progress import as_of_day, checked_progress
from spudplan_stages.replan.remaining import remaining_tables
from spudplan_stages.replan.republish import republish, restate_search
from spudplan_stages.replan.retime import ORIGIN, retimed
from spudplan_stages.runs.record import ReplanRecord
from spudplan_stages.verify.checker.lookup import Lookup


class Replanner:
    """Once made, its `state` holds the work that is left; `replan` then solves it."""

    def __init__(
        self,
        campaign: Campaign,
        as_of: date | datetime | float | None,
        adopted: AdoptedPlan | None,
        store: Store | None = None,
        runner: Runner = run_directly,
        rerun: Collection[str] = (),
    ) -> None:
        self.warnings: list[str] = []
        self._rerun = rerun
        now = as_of_day(campaign, as_of)
        self._memory = ReplanRecord(as_of_day=now)
        self._adopted = adopted = adopted and aligned(adopted, campaign, self.warnings)
        if adopted:
            self._memory.departed = adopted.departed(campaign)
            campaign = restore_deleted(campaign, adopted, now, self.warnings)
            self._memory.cancelled_sites = cancelled_sites(campaign, adopted)
            self._memory.joined_days = joined_days(campaign, adopted, now)
            self._memory.agreed_hires = agreed_hires(campaign, adopted)
        campaign = checked_progress(campaign, now, self._memory.cancelled_sites)

        self.state = RunState(campaign)
        self.pipeline = Pipeline(self.state, store, runner, rerun)
        self.pipeline.estimate_times()
        wells = adopted.wells if adopted else {}
        self.actuals = actuals = Actuals(campaign, self.state.oilfield, self._memory, wells)
        self.warnings += actuals.warnings

        ahead = actuals.lookup.wells.keys() - actuals.started.keys()
        self._rows = [
            row for well, row in wells.items() if well in ahead and row["status"] == "planned"
        ]
        self._holds = wanted_holds(actuals, self._rows)
        self._hires = hired_fleet(actuals, self._holds, self._memory.agreed_hires)
        laid_off = actuals.lookup.crews.keys() - {r["crew"] for r in self._rows} if adopted else ()
        self.state.remaining = remaining_tables(actuals, self._hires, laid_off, self.warnings)
        self.state.adopted = SCHEDULES.from_rows(
            r | {"plan": 1, "origin": ORIGIN} for r in self._rows
        )

    @contextmanager
    def looking_ahead(self) -> Iterator[None]:
        """Within, the state's limits and horizon are those of the work that is left."""
        campaign = self.state.campaign
        settings = settings_ahead(self.actuals, self.state.oilfield, self._hires, self._adopted)
        self.state.campaign = replace(campaign, settings=settings)
        try:
            yield
        finally:
            self.state.campaign = campaign

    def replan(self, start_from: Callable[["Replanner"], None] | None = None) -> Outcome:
        """`start_from` may add to `state.given`, once the frozen wells are in place."""
        adopted, actuals = self._adopted, self.actuals
        unchanged = not start_from and self._nothing_changed()
        with self.looking_ahead():
            freeze = Freeze(self.pipeline, self._holds)
            if start_from:
                start_from(self)
            rest = self._republished() if unchanged else None
            self._memory.republished = rest is not None
            if rest is None:
                self.state.given = stacked(self._retimed(never_earlier=False), self.state.given)
                rest = freeze.solve()
            left = self.state.oilfield
        whole = restated(rest, actuals, left, adopted if self._memory.republished else None)
        best = whole.plans.slice(0, 1).to_pylist()[0]
        restate_search(self.pipeline, best)

        self.warnings += freeze.warnings + alerts.moves_not_begun(actuals, self._rows)
        self.warnings += alerts.crews_running_out(actuals, left, whole.schedule)
        self.warnings += alerts.diverted_rigs(actuals, rest.schedule)
        self.warnings += alerts.out_of_date(actuals, left, adopted)
        if adopted:
            self._memory.adopted_run, self._memory.adopted_plan = adopted.run, adopted.plan
            self._memory.adopted_indicators = adopted_figures(adopted, best["horizon_day"])
        return Outcome(
            state=self.state,
            record=run_record(self.pipeline, self.warnings, self._memory),
            assessment=whole,
            changes=adopted and changes.changes_table(adopted, actuals, whole.schedule),
        )

    def _nothing_changed(self) -> bool:
        plugins = {stage: chosen.record for stage, chosen in self.pipeline.plugins.items()}
        return (
            self._adopted is not None
            and not self._rerun
            and changes.went_as_planned(self._adopted, self.actuals)
            and changes.same_inputs(self._adopted, self.state.campaign, plugins)
        )

    def _republished(self) -> Assessment | None:
        """None unless every well that is left can still start on its adopted date."""
        assert self._adopted
        plan = self._retimed(never_earlier=True)
        starts = dict(zip(plan["well"].to_pylist(), plan["start_day"].to_pylist(), strict=True))
        if len(starts) == self.state.remaining["wells"].num_rows and all(
            starts[row["well"]] - row["start_day"] <= changes.MINUTE for row in self._rows
        ):
            with suppress(NoPlanError):
                assessment = republish(self.pipeline, plan, self._adopted)
                self.warnings += assessment.warnings
                return assessment
        return None

    def _retimed(self, never_earlier: bool) -> pa.Table:
        slack = self.state.campaign.limits.min_slack_days or 0.0
        return retimed(self._rows, Lookup(self.state.oilfield), slack, never_earlier)
