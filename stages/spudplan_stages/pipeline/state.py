"""What a run knows so far, and each stage's input drawn from it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.errors import InputError, Problem, did_you_mean
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.tables import DURATIONS, SCHEDULES, VALUES
from spudplan_stages.pipeline import contracts, partitions
from spudplan_stages.pipeline.job import Job
from spudplan_stages.pipeline.registry import Installed
from spudplan_stages.pipeline.schedules import stacked
from spudplan_stages.pipeline.values import ValueInput
from spudplan_stages.verify.conflicts import allowed_durations


@dataclass
class RunState:
    campaign: Campaign
    outputs: dict[str, pa.Table] = field(default_factory=dict)
    """By stage."""
    given: pa.Table = field(default_factory=lambda: SCHEDULES.table({}))
    """Plans to start from, which are candidates themselves."""
    adopted: pa.Table = field(default_factory=lambda: SCHEDULES.table({}))
    remaining: dict[str, pa.Table] = field(default_factory=dict)
    """In a replan, the Oilfield's tables for the work that is left, by attribute."""

    @property
    def oilfield(self) -> Oilfield:
        """Known once estimate and moves have run; a first-free horizon, once partition has."""
        oilfield = self._without_horizon()
        return replace(oilfield, horizon=self._horizon(oilfield))

    @property
    def adopted_rows(self) -> pa.Table:
        return self.adopted.select(["well", "crew", "rig", "start_day"])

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
        for table, columns in installed.plugin.reads.items():
            holder = getattr(inputs, "oilfield", inputs)
            wider = replace(holder, **{table: self._widened(holder, table, columns, installed)})
            inputs = wider if holder is inputs else replace(inputs, oilfield=wider)
        return inputs

    def plain_input(self, stage: str, job: Job) -> Any:
        return getattr(self, f"_{stage}")(job)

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
        has_wells = index_of(campaign.sites["site"], campaign.wells["site"]) >= 0
        return contracts.MovesInput(
            sites=campaign.sites.append_column("has_wells", pa.array(has_wells)),
            listed=campaign.listed_moves,
            base_days=settings.base_days,
            km_per_day=settings.km_per_day,
            skid_days=settings.skid_days,
            job=job,
        )

    def _value(self, job: Job) -> ValueInput:
        campaign, settings = self.campaign, self.campaign.settings
        starts = (campaign.crews["ready"], campaign.progress["spudded"])
        return ValueInput(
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
        oilfield, settings = self._without_horizon(), self.campaign.settings
        return contracts.PartitionInput(
            wells=oilfield.wells.select(["well"]),
            crews=oilfield.crews.select(["crew", "wage", "ready"]),
            durations=allowed_durations(oilfield),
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
        oilfield = self.oilfield
        return contracts.OrderInput(
            wells=oilfield.wells.select(["well", "rate", "testing_days"]),
            crews=oilfield.crews.select(["crew", "ready"]),
            durations=allowed_durations(oilfield),
            partitions=self.outputs["clones"],
            horizon=oilfield.horizon,
            keep=self.campaign.settings.order.keep,
            job=job,
        )

    def _route(self, job: Job) -> contracts.RouteInput:
        return contracts.RouteInput(
            oilfield=self._for_solvers(),
            orders=self.outputs["order"],
            waiting=self.campaign.settings.route.waiting,
            job=job,
        )

    def _refine(self, job: Job) -> contracts.RefineInput:
        return contracts.RefineInput(
            oilfield=self._for_solvers(),
            plans=stacked(self.outputs["route"], self.given),
            quickest=self.quickest().select(["well", "crew"]),
            adopted=self.adopted_rows,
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

    def _horizon(self, oilfield: Oilfield) -> float | None:
        settings = self.campaign.settings
        if settings.horizon is None:
            return None
        if not isinstance(settings.horizon, str):
            return settings.day(settings.horizon, end_of_day=True)
        if "partition" not in self.outputs or not oilfield.wells.num_rows:
            return None
        scores = self.scores()
        loads = scores.loads[scores.quickest]
        return float((oilfield.crews["ready"].to_numpy() + loads)[loads > 0].min())

    def _for_solvers(self) -> Oilfield:
        """Without the columns that no search reads, so that editing those reruns none."""
        oilfield = self.oilfield
        return replace(
            oilfield,
            wells=oilfield.wells.drop_columns(["row", "uncertainty"]),
            crews=self._crews_within_calendar(oilfield).drop_columns("row"),
            rigs=oilfield.rigs.drop_columns("row"),
            blackouts=oilfield.blackouts.drop_columns("row"),
            durations=allowed_durations(oilfield),
        )

    def _crews_within_calendar(self, oilfield: Oilfield) -> pa.Table:
        """Solvers know no dates, so they learn from `until` that 9999-12-31 is never waited for."""
        crews, never = oilfield.crews, self.campaign.settings.day(date.max, end_of_day=True)
        openings = (oilfield.blackouts["to"], crews["ready"], oilfield.rigs["ready"])
        if all((pc.max(days).as_py() or 0) < never - 1 for days in openings):
            return crews
        until = pc.min_element_wise(crews["until"], never - 1)
        return crews.set_column(crews.column_names.index("until"), "until", until)

    def _widened(
        self, holder: object, name: str, columns: Sequence[str], installed: Installed
    ) -> pa.Table:
        table = getattr(holder, name)
        key = table.column_names[0]
        sources = [self.remaining.get(name, getattr(self.campaign, name))]
        if name == "wells":
            sources.append(self.campaign.extras)
        offered = {column: source for source in sources[::-1] for column in source.column_names}
        for column in columns:
            if column not in offered:
                cause = f'{installed} needs a column "{column}"{did_you_mean(column, offered)}'
                raise InputError([Problem(cause, self.campaign.sources.get(name))])
            if column not in table.column_names:
                rows = pc.index_in(table[key], value_set=offered[column][key].combine_chunks())
                table = table.append_column(column, offered[column][column].take(rows))
        return table
