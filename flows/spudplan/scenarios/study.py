"""What a sweep is asked, read and checked before any worker is started."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path

from spudplan.request import Request
from spudplan_stages.errors import InputError, NoPlanError, PluginError, Problem
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.settings.layers import with_overrides
from spudplan_stages.pipeline.graph import Pipeline, Runner
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.registry import choose_all
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.store import Store
from spudplan_stages.scenarios.comparison import CREWS, RIGS, GridAxis
from spudplan_stages.scenarios.definition import Scenario, grid, read_scenarios
from spudplan_stages.scenarios.fleet import Fleets, Row, unit_kinds
from spudplan_stages.scenarios.nesting import next_smaller
from spudplan_stages.scenarios.variant import mistakes, settings_of


@dataclass(frozen=True, kw_only=True)
class SweepRequest:
    """A sweep as the user asks for it."""

    request: Request
    crews: str | None = None
    rigs: str | None = None
    units: tuple[str, ...] = ()
    file: Path | None = None
    dask: str | None = None


@dataclass(frozen=True, kw_only=True)
class Study:
    """A campaign and the scenarios to compare."""

    campaign: Campaign
    scenarios: dict[str, Scenario]
    in_grid: frozenset[str]
    smaller: dict[str, list[str]]
    """For each scenario, those whose plans it starts from, and so waits for."""
    out: Path
    rerun: tuple[str, ...]

    @property
    def store(self) -> Store:
        return Store.under(self.out)

    @property
    def width(self) -> int:
        """About how many scenarios can run at once."""
        depth: dict[str, int] = {}
        for name, needs in self.smaller.items():
            depth[name] = 1 + max((depth[other] for other in needs), default=0)
        return max(Counter(depth.values()).values())

    @cached_property
    def axes(self) -> list[GridAxis]:
        """Crews, rigs, and each kind of unit of which some scenario sets or changes the number."""
        units, scenarios = self.campaign.units.to_pylist(), self.scenarios.values()
        dropped = {name for scenario in scenarios for name in scenario.drop_units}
        kinds = {kind.casefold() for s in scenarios for kind in [*s.units, *s.add_units]}
        kinds |= {unit["kind"].casefold() for unit in units if unit["unit"] in dropped}
        changed = [kind for kind in unit_kinds(self.campaign) if kind.casefold() in kinds]
        return [CREWS, RIGS, *(GridAxis("unit", kind) for kind in changed)]

    def row(self, name: str) -> Row:
        """A grid's rows have the sizes asked for, even where a tie leaves a crew or rig out."""
        scenario = self.scenarios[name]
        fleet = self.fleets.of(scenario)
        crews, rigs = len(fleet.crews), len(fleet.rigs)
        if name in self.in_grid:
            crews, rigs = scenario.crews or crews, scenario.rigs or rigs
        units = Counter(unit["kind"] for unit in fleet.units)
        return {
            "scenario": name,
            "in_grid": name in self.in_grid,
            "crews": crews,
            "rigs": rigs,
            **{axis.count: units[axis.kind] for axis in self.axes if axis.kind},
        }

    @cached_property
    def fleets(self) -> Fleets:
        return Fleets(self.campaign)


def read_study(asked: SweepRequest) -> Study:
    if asked.dask and not find_spec("prefect_dask"):
        raise InputError("--dask needs the dask extra: install spudplan as spudplan[dask]")
    sizes = grid(asked.crews, asked.rigs, asked.units)
    named = read_scenarios(asked.file) if asked.file else {}
    if not sizes and not named:
        raise InputError(
            "Say what to compare: --crews 6..10, --rigs 8..14, --units frac=1..3, "
            "or a file of scenarios."
        )
    campaign = asked.request.read()
    choose_all(campaign.settings, KINDS)
    problems = [p for name in named for p in _mistakes(campaign, named, name, sizes, asked)]
    if asked.units:
        problems += mistakes(campaign, next(iter(sizes.values())), "--units")
    if problems:
        raise InputError(problems)
    scenarios = named | sizes
    study = Study(
        campaign=campaign,
        scenarios=scenarios,
        in_grid=frozenset(sizes),
        smaller=next_smaller(campaign, scenarios),
        out=asked.request.runs_folder,
        rerun=asked.request.rerun,
    )
    warnings = (*campaign.warnings, *_warnings(study))
    return replace(study, campaign=replace(campaign, warnings=warnings))


def _warnings(study: Study) -> Iterator[str]:
    campaign, scenarios = study.campaign, study.scenarios.values()
    if campaign.has_progress:
        yield "Scenarios plan every well from the start, and ignore the progress table."
    yield from _fleet_warnings(study)
    if not campaign.settings.money_is_on:
        return
    own_values = campaign.wells["value"].drop_null()
    prices = {(settings_of(campaign, s).economics.price, s.scale_prices) for s in scenarios}
    if len(own_values) and len(prices) > 1:
        yield "A well that has a `value` of its own is worth that at any price."


def _fleet_warnings(study: Study) -> Iterator[str]:
    """For the rigs, and each kind of unit, if some scenario changes them."""
    fleets = study.fleets
    own, *others = map(fleets.of, [Scenario(), *study.scenarios.values()])
    for kind in ("", *unit_kinds(study.campaign)):
        name, rows = f"{kind} units" if kind else "rigs", own.of_kind(kind)
        if all(fleet.of_kind(kind) == rows for fleet in others):
            continue
        if fleets.first_site(kind) == fleets.midfield["site"]:
            move = "from the middle of the field" if fleets.has_positions else "of base_days"
            yield (
                f"The {name} have no site. One that a scenario adds is given a first move {move}. "
                "The campaign's own have none, which flatters them: give them a site."
            )
        if study.campaign.settings.money_is_on and not any(row["day_rate"] for row in rows):
            yield f"The {name} have no day_rate, so one more of them costs nothing in NPV."


def _mistakes(
    campaign: Campaign,
    named: dict[str, Scenario],
    name: str,
    sizes: dict[str, Scenario],
    asked: SweepRequest,
) -> list[Problem]:
    place = f'{Path(asked.file or "").name}, scenario "{name}"'
    if name in sizes:
        return [Problem("a scenario of the grid has that name too", place)]
    if problems := mistakes(campaign, named[name], place):
        return problems
    try:
        choose_all(settings_of(campaign, named[name]), KINDS)
    except InputError as error:
        return [replace(problem, file=place) for problem in error.problems]
    except PluginError:
        pass  # A broken plugin fails the scenarios that use it, and no other.
    return []


def prepared(study: Study, runner: Runner) -> Study:
    """Run the base campaign's stages that named scenarios share, and fix a first-free horizon."""
    campaign = study.campaign
    first_free = campaign.settings.horizon == "first-free"
    if not first_free and study.in_grid == study.scenarios.keys():
        return study
    pipeline = Pipeline(RunState(campaign), study.store, runner)
    pipeline.estimate_times()
    try:
        pipeline.refuse_impossible()
    except NoPlanError:
        if first_free:
            raise
        return study  # A scenario may be what makes it possible.
    pipeline.run("partition")
    if not first_free:
        return study
    horizon = {"horizon": pipeline.state.oilfield.horizon}
    settings = with_overrides(campaign.settings, horizon, "first-free")
    return replace(study, campaign=replace(campaign, settings=settings))
