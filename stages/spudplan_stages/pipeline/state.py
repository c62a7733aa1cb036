"""What a run knows so far, and each stage's input drawn from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.tables import DURATIONS, STEP_SCHEDULES, VALUES
from spudplan_stages.pipeline import contracts, partitions, views
from spudplan_stages.pipeline.assess import AssessInput
from spudplan_stages.pipeline.completion import Completer
from spudplan_stages.pipeline.job import Findings, Job
from spudplan_stages.pipeline.reads import with_columns_read
from spudplan_stages.pipeline.registry import Installed
from spudplan_stages.pipeline.schedules import drilling_rows, stacked


@dataclass
class RunState:
    """A campaign, and the tables that the stages have made of it so far."""

    campaign: Campaign
    outputs: dict[str, pa.Table] = field(default_factory=dict)
    """By stage."""
    given: pa.Table = field(default_factory=STEP_SCHEDULES.empty)
    """Plans to start from, which are candidates themselves."""
    adopted: pa.Table = field(default_factory=STEP_SCHEDULES.empty)
    remaining: dict[str, pa.Table] = field(default_factory=dict)
    """In a replan, the Oilfield's tables for the work that is left, by attribute."""
    unfrozen: Mapping[str, pa.Table] = field(default_factory=dict)
    however_dear: tuple[str, ...] = ()
    """These two as in AssessInput."""
    _last_views: views.Views | None = field(default=None, repr=False)

    @property
    def oilfield(self) -> Oilfield:
        """Known once times are estimated; a first-free horizon, once partition has run."""
        return replace(self._without_horizon(), horizon=self._horizon())

    @property
    def completer(self) -> Completer:
        return Completer(self.oilfield, self.campaign.limits, self.campaign.settings.start)

    def copy(self) -> "RunState":
        """One that stages can fill in without touching this one."""
        return replace(self, outputs=dict(self.outputs), remaining=dict(self.remaining))

    def starting_plans(self) -> pa.Table:
        """The given plans, repaired where the campaign has more than drilling."""
        return self.completer.completed(self.given, ", repaired")

    def scores(self) -> partitions.Scores:
        return partitions.score(self._partition(Job()), self.outputs["partition"])

    def quickest(self) -> pa.Table:
        """The rows of the quickest partition."""
        table = self.outputs["partition"]
        if not table.num_rows:
            return table
        scores = self.scores()
        return table.take(scores.rows[scores.quickest])

    def input_for(self, installed: Installed, job: Job) -> Any:
        inputs = self.plain_input(installed.kind.stage, job)
        return with_columns_read(inputs, installed, self.campaign, self.remaining)

    def plain_input(self, stage: str, job: Job) -> Any:
        return getattr(self, f"_{stage}")(job)

    def assess_input(self, plugins: Mapping[str, str], findings: Findings) -> AssessInput:
        """With the router's and the refiner's names, if they ran, and what the refiner found."""
        oilfield, settings = self.oilfield, self.campaign.settings
        bounds = Findings() if views.has_optional_wells(oilfield) else findings
        quickest = ["plan_days"] if settings.refine.plugin == "none" else []  # As in the paper.
        return AssessInput(
            oilfield=oilfield,
            routed=self.outputs["route"],
            refined=self.outputs["refine"],
            given=self.starting_plans() if plugins else self.given,
            plugins=plugins,
            paper_order=self.outputs["order"].filter(pc.field("order") == 1),
            partitions=self.outputs["clones"],
            quickest=self.quickest().select(["well", "crew"]),
            adopted=self.adopted,
            unfrozen=self.unfrozen,
            limits=self.campaign.limits,
            keep=settings.keep,
            however_dear=(*self.however_dear, *quickest),
            cost_bound=bounds.bound,
            fleet_bound=bounds.fleet_bound,
            risk=settings.risk,
            seed=settings.seed,
            start=settings.start,
            sources=self.campaign.sources,
        )

    def _estimate(self, job: Job) -> contracts.EstimateInput:
        campaign = self.campaign
        progress = campaign.progress
        took = pc.subtract(progress["finished"], progress["spudded"])
        finished = DURATIONS.table(
            {"well": progress["well"], "crew": progress["crew"], "days": took}
        )
        return contracts.EstimateInput(
            wells=campaign.wells.select(["well", "days", "complexity"]),
            crews=campaign.crews.select(["crew", "productivity"]),
            tenders=campaign.tenders,
            finished=finished.drop_null().filter(pc.field("days") > 0),
            job=job,
        )

    def _moves(self, job: Job) -> contracts.MovesInput:
        campaign, settings = self.campaign, self.campaign.settings.moves
        sites = campaign.sites.filter(~pc.field("site").isin(views.sites_of_units_alone(campaign)))
        has_wells = index_of(sites["site"], campaign.wells["site"]) >= 0
        return contracts.MovesInput(
            sites=sites.append_column("has_wells", pa.array(has_wells)),
            listed=campaign.listed_moves,
            base_days=settings.base_days,
            km_per_day=settings.km_per_day,
            skid_days=settings.skid_days,
            job=job,
        )

    def _value(self, job: Job) -> contracts.ValueInput:
        campaign, settings = self.campaign, self.campaign.settings
        starts = (campaign.crews["ready"], campaign.progress["spudded"])
        return contracts.ValueInput(
            wells=campaign.wells.select(["well", "rate", "decline", "b", "curve", "value"]),
            curves=campaign.curves,
            price_deck=campaign.prices_in_force,
            discount=settings.economics.discount,
            life_years=settings.economics.life_years,
            start=settings.start,
            first_day=min(0.0, *(pc.min(days).as_py() or 0.0 for days in starts)),
            job=job,
        )

    def _partition(self, job: Job) -> contracts.PartitionInput:
        oilfield, settings = self._views().drilling, self.campaign.settings
        return contracts.PartitionInput(
            wells=oilfield.wells.select(["well"]),
            crews=oilfield.crews.select(["crew", "wage", "ready"]),
            durations=oilfield.durations,
            keep=settings.partition.keep,
            labour_weight=settings.partition.labour_weight,
            balance=settings.partition.balance,
            clone_wells=settings.clones.wells,
            job=job,
        )

    def _clones(self, job: Job) -> contracts.ClonesInput:
        return contracts.ClonesInput(
            partitions=self.outputs["partition"],
            clone_wells=self.campaign.settings.clones.wells,
            job=job,
        )

    def _order(self, job: Job) -> contracts.OrderInput:
        oilfield = self._views().drilling
        return contracts.OrderInput(
            wells=oilfield.wells.select(["well", "rate", "testing_days"]),
            crews=oilfield.crews.select(["crew", "ready"]),
            durations=oilfield.durations,
            partitions=self.outputs["clones"],
            horizon=self._horizon(),
            keep=self.campaign.settings.order.keep,
            job=job,
        )

    def _route(self, job: Job) -> contracts.RouteInput:
        drilling, full = self._views_with_horizon()
        return contracts.RouteInput(
            oilfield=drilling,
            full_oilfield=full,
            orders=self.outputs["order"],
            waiting=self.campaign.settings.route.waiting,
            job=job,
        )

    def _refine(self, job: Job) -> contracts.RefineInput:
        drilling, full = self._views_with_horizon()
        plans = stacked(self.outputs["route"], self.starting_plans())
        adopted = stacked(self.adopted)
        adopted_wells = views.rows_of_wells(drilling_rows(adopted), drilling.wells)
        return contracts.RefineInput(
            oilfield=drilling,
            full_oilfield=full,
            plans=views.rows_of_wells(drilling_rows(plans), drilling.wells),
            step_plans=plans,
            quickest=self.quickest().select(["well", "crew"]),
            adopted=adopted_wells.select(["well", "crew", "rig", "start_day"]),
            adopted_steps=adopted,
            limits=self.campaign.limits,
            keep=self.campaign.settings.keep,
            job=job,
        )

    def _without_horizon(self) -> Oilfield:
        campaign = self.campaign
        whole = Oilfield(
            wells=campaign.wells,
            crews=campaign.crews,
            rigs=campaign.rigs,
            sites=campaign.sites,
            blackouts=campaign.blackouts,
            durations=self.outputs["estimate"],
            moves=self.outputs["moves"],
            one_rig_per_site=campaign.settings.one_rig_per_site,
            prices=campaign.prices,
            horizon=None,
            well_ratings=campaign.well_ratings,
            rig_ratings=campaign.rig_ratings,
            steps=campaign.steps,
            well_steps=campaign.well_steps,
            units=campaign.units,
            economics=campaign.economics(self.outputs.get("value", VALUES.empty())),
        )
        return replace(whole, **self.remaining)

    def _horizon(self) -> float | None:
        settings = self.campaign.settings
        if settings.horizon is None:
            return None
        if not isinstance(settings.horizon, str):
            return settings.day(settings.horizon, end_of_day=True)
        if not self.outputs.get("partition"):
            return None
        scores = self.scores()
        loads = scores.loads[scores.quickest]
        ready = self.remaining.get("crews", self.campaign.crews)["ready"].to_numpy()
        return float((ready + loads)[loads > 0].min())

    def _views(self) -> views.Views:
        """Every stage asks, so they are kept while the tables that they come from are equal."""
        wanted = views.Views(self._without_horizon(), self.campaign)
        if self._last_views is None or self._last_views != wanted:
            self._last_views = wanted
        return self._last_views

    def _views_with_horizon(self) -> tuple[Oilfield, Oilfield]:
        both, horizon = self._views(), self._horizon()
        return replace(both.drilling, horizon=horizon), replace(both.full, horizon=horizon)
