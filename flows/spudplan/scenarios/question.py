"""What a sweep is asked, read and checked before any worker is started."""

from collections import Counter
from dataclasses import dataclass, replace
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
from spudplan_stages.scenarios.comparison import Row
from spudplan_stages.scenarios.definition import Scenario, grid, read_scenarios
from spudplan_stages.scenarios.fleet import fleet
from spudplan_stages.scenarios.nesting import next_smaller
from spudplan_stages.scenarios.variant import mistakes, settings_of


@dataclass(frozen=True, kw_only=True)
class SweepRequest:
    request: Request
    crews: str | None = None
    rigs: str | None = None
    file: Path | None = None
    dask: str | None = None


@dataclass(frozen=True, kw_only=True)
class Question:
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

    def row(self, name: str) -> Row:
        """A grid's rows have the sizes asked for, even where a tie leaves a crew or rig out."""
        scenario = self.scenarios[name]
        crews, rigs = map(len, fleet(self.campaign, scenario))
        if name in self.in_grid:
            crews, rigs = scenario.crews or crews, scenario.rigs or rigs
        return {"scenario": name, "crews": crews, "rigs": rigs, "in_grid": name in self.in_grid}


def read_question(asked: SweepRequest) -> Question:
    if asked.dask and not find_spec("prefect_dask"):
        raise InputError("--dask needs the dask extra: install spudplan as spudplan[dask]")
    sizes = grid(asked.crews, asked.rigs)
    named = read_scenarios(asked.file) if asked.file else {}
    if not sizes and not named:
        raise InputError(
            "Say what to compare: --crews 6..10, --rigs 8..14, or a file of scenarios."
        )
    campaign = asked.request.read()
    choose_all(campaign.settings, KINDS)
    if problems := [p for name in named for p in _mistakes(campaign, named, name, sizes, asked)]:
        raise InputError(problems)
    if campaign.progress.num_rows:
        ignored = "Scenarios plan every well from the start, and ignore the progress table."
        campaign = replace(campaign, warnings=(*campaign.warnings, ignored))
    scenarios = named | sizes
    return Question(
        campaign=campaign,
        scenarios=scenarios,
        in_grid=frozenset(sizes),
        smaller=next_smaller(campaign, scenarios),
        out=asked.request.runs_folder,
        rerun=asked.request.rerun,
    )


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


def prepared(question: Question, runner: Runner) -> Question:
    """Run the base campaign's stages that named scenarios share, and fix a first-free horizon."""
    campaign = question.campaign
    first_free = campaign.settings.horizon == "first-free"
    if not first_free and question.in_grid == question.scenarios.keys():
        return question
    pipeline = Pipeline(RunState(campaign), question.store, runner)
    pipeline.estimate_times()
    try:
        pipeline.refuse_impossible()
    except NoPlanError:
        if first_free:
            raise
        return question  # A scenario may be what makes it possible.
    pipeline.run("partition")
    if not first_free:
        return question
    horizon = {"horizon": pipeline.state.oilfield.horizon}
    settings = with_overrides(campaign.settings, horizon, "first-free")
    return replace(question, campaign=replace(campaign, settings=settings))
