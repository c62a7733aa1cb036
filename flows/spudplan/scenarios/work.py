"""One scenario as a parcel for a worker, which shares no file with the caller."""

import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path

import pyarrow as pa

from spudplan_stages.errors import InputError, PluginError, SpudplanError
from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.fingerprint import source_hash
from spudplan_stages.model.shape import Shape
from spudplan_stages.pipeline.graph import Pipeline
from spudplan_stages.pipeline.job import Findings
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.registry import Chosen, Installed, load
from spudplan_stages.pipeline.state import RunState
from spudplan_stages.pipeline.store import Store
from spudplan_stages.publish import outcome_of, publish

Entry = tuple[pa.Table, Findings]
Versions = Mapping[tuple[str, str], str]
"""By stage and plugin name; spudplan itself is under two empty names."""


@dataclass(frozen=True)
class ScenarioTask:
    """All that a worker needs to plan a scenario."""

    name: str
    campaign: Campaign
    given: pa.Table
    cached: dict[str, Entry]
    versions: Versions


@dataclass(frozen=True)
class ScenarioResult:
    """What a worker sends back: the run, and the stages' outputs for the cache."""

    files: dict[str, bytes]
    """The run folder's, by relative path."""
    computed: dict[str, Entry]


@dataclass(frozen=True)
class Workers:
    """What carries scenarios out: local processes, or a cluster."""

    slots: int
    """How many scenarios run at once."""
    threads: int
    """For each of them."""
    carry_out: Callable[[ScenarioTask], ScenarioResult]


@dataclass
class _MemoryCache:
    """A worker's cache: what it was sent, and what it will send back."""

    known: dict[str, Entry]
    computed: dict[str, Entry] = field(default_factory=dict)

    def get(self, key: str, shape: Shape) -> Entry | None:
        return self.known.get(key)

    def put(self, key: str, table: pa.Table, findings: Findings) -> None:
        self.computed[key] = table, findings


class _MissError(Exception):
    """Ends a dry run at the first stage that isn't cached."""


@dataclass
class _CacheReader(_MemoryCache):
    """Takes entries from the disk until one is missing."""

    disk: Store = field(kw_only=True)
    rerun: tuple[str, ...] = field(kw_only=True)

    def get(self, key: str, shape: Shape) -> Entry:
        entry = None if key.partition("-")[0] in self.rerun else self.disk.get(key, shape)
        if entry is None:
            raise _MissError
        self.known[key] = entry
        return entry


def pack(
    name: str, campaign: Campaign, given: pa.Table, store: Store, rerun: tuple[str, ...]
) -> ScenarioTask:
    """With the stages that are cached already, which is also how a sweep resumes."""
    hits = _CacheReader({}, disk=store, rerun=rerun)
    pipeline = Pipeline(_state(campaign, given), hits, quiet=True)
    with suppress(_MissError):
        pipeline.estimate_times()
        pipeline.solve()
    return ScenarioTask(name, campaign, given, hits.known, versions_of(pipeline.plugins))


def carry_out(work: ScenarioTask) -> ScenarioResult:
    require_versions(work.versions)
    cache = _MemoryCache(work.cached)
    pipeline = Pipeline(_state(work.campaign, work.given), cache, quiet=True)
    pipeline.estimate_times()
    outcome = outcome_of(pipeline, pipeline.solve())
    with tempfile.TemporaryDirectory() as out:
        folder = publish(outcome, Path(out)).path
        files = [file for file in folder.rglob("*") if file.is_file()]
        return ScenarioResult(
            {f.relative_to(folder).as_posix(): f.read_bytes() for f in files}, cache.computed
        )


def _state(campaign: Campaign, given: pa.Table) -> RunState:
    """A sweep compares fleets, so it needs the best plan that hires nothing."""
    return RunState(campaign, given=given, however_dear=("present_fleet",))


def versions_of(plugins: Mapping[str, Chosen]) -> Versions:
    versions = {(stage, c.installed.name): _version(c.installed) for stage, c in plugins.items()}
    return {("", ""): _own_version(), **versions}


def require_versions(wanted: Versions) -> None:
    """Run on a worker: other code would give other plans under the same cache keys."""
    for (stage, name), version_wanted in wanted.items():
        try:
            found = _version(load(KINDS[stage], name)) if stage else _own_version()
        except (InputError, PluginError) as error:
            raise PluginError(f"On a worker, {error}. Install {version_wanted} there.") from None
        if found != version_wanted:
            raise SpudplanError(
                f"A worker has {found}, but this machine has {version_wanted}. "
                "Install the same on both."
            )


def _version(installed: Installed) -> str:
    return f"{installed.package} {installed.version} (source {installed.source[:8]})"


def _own_version() -> str:
    return f"spudplan {version('spudplan')} (source {source_hash('spudplan_stages')[:8]})"
