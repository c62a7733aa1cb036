"""Plugins, found through entry points. One is imported only when it is asked for."""

import os
import sys
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from importlib.metadata import Distribution, EntryPoints, entry_points
from pathlib import Path
from typing import get_type_hints

import pyarrow as pa
from pydantic import BaseModel, ValidationError

from spudplan_stages.errors import InputError, PluginError, Problem, did_you_mean
from spudplan_stages.model.fingerprint import source_hash
from spudplan_stages.model.settings import Settings
from spudplan_stages.model.settings.layers import setting_names, setting_problems
from spudplan_stages.pipeline.definition import CONTRACT, Plugin
from spudplan_stages.pipeline.kinds import KINDS, Kind
from spudplan_stages.runs.record import PluginRecord


@dataclass(frozen=True)
class Installed:
    """A plugin, with the name and the package under which it is installed."""

    kind: Kind
    name: str
    package: str
    version: str
    plugin: Plugin

    @property
    def source(self) -> str:
        return source_hash(self.plugin.function.__module__.partition(".")[0])

    def __str__(self) -> str:
        return _label(self.kind, self.name, f"{self.package} {self.version}")


@dataclass(frozen=True)
class Chosen:
    """A plugin with its options for a run."""

    installed: Installed
    options: BaseModel

    @property
    def record(self) -> PluginRecord:
        installed = self.installed
        return PluginRecord(
            name=installed.name,
            package=installed.package,
            version=installed.version,
            source=installed.source,
            options=self.options.model_dump(mode="json"),
        )


def plugin_names(kind: Kind) -> list[str]:
    """Those installed, the default first. None is imported."""
    default = getattr(Settings(), kind.stage).plugin
    names = installed_points().select(group=kind.group).names
    return sorted(names, key=lambda name: (name != default, name))


def choose_all(settings: Settings, stages: Iterable[str]) -> dict[str, Chosen]:
    """Each stage's plugin, so that a wrong name or option is reported before any work is done."""
    points = installed_points()
    chosen, problems = {}, []
    for stage in stages:
        kind = KINDS[stage]
        try:
            name = getattr(settings, stage).plugin
            installed = load(kind, name, points)
            chosen[stage] = with_options(installed, settings)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return chosen


def with_options(installed: Installed, settings: Settings) -> Chosen:
    section = getattr(settings, installed.kind.stage)
    model, prefix = installed.plugin.options_type, f"{installed.kind.stage}."
    try:
        return Chosen(installed, model.model_validate(section.options, extra="forbid"))
    except ValidationError as error:
        known = setting_names(model, prefix) + setting_names(Settings)
        problems = setting_problems(error, known, {}, prefix)
        suffix = f" ({prefix}plugin is {installed.name})"
        raise InputError([Problem(p.cause + suffix, value=p.value) for p in problems]) from None


def load(kind: Kind, name: str, points: EntryPoints | None = None) -> Installed:
    named = list((points or installed_points()).select(group=kind.group, name=name))
    if not named:
        names = plugin_names(kind)
        raise InputError(
            f'setting {kind.stage}.plugin: "{name}" is not installed '
            f"(there are {', '.join(names)}){did_you_mean(name, names)}"
        )
    packages = [_name_and_version(p.dist) if p.dist else (p.module, "") for p in named]
    label = _label(kind, name, " and ".join(" ".join(package) for package in packages))
    if len(named) > 1:
        raise PluginError(f"{label}: the name is taken twice; uninstall or rename one of them")
    try:
        found = named[0].load()
    except (Exception, SystemExit) as error:
        raise PluginError(f"{label} can't be imported: {type(error).__name__}: {error}") from error
    return Installed(kind, name, *packages[0], checked(found, kind, label))


def checked(found: object, kind: Kind, label: str) -> Plugin:
    if not isinstance(found, Plugin):
        raise PluginError(f"{label} is not marked with @plugin(contract={CONTRACT})")
    if found.contract != CONTRACT:
        raise PluginError(
            f"{label} was written for plugin contract {found.contract}, "
            f"but this spudplan has contract {CONTRACT}"
        )
    if found.input_type is not kind.input_type:
        raise PluginError(
            f"{label} takes {found.input_type.__name__}, "
            f"but plugins in {kind.group} take {kind.input_type.__name__}"
        )
    _check_reads(found, label)
    return found


def _check_reads(plugin: Plugin, label: str) -> None:
    hints = get_type_hints(plugin.input_type)
    hints = get_type_hints(hints["oilfield"]) if "oilfield" in hints else hints
    tables = [name for name, hint in hints.items() if hint is pa.Table]
    if not isinstance(plugin.reads, Mapping) or any(
        isinstance(columns, str) or not isinstance(columns, Collection)
        for columns in plugin.reads.values()
    ):
        raise PluginError(f'{label}: reads must be lists by table, as in {{"wells": ["site"]}}')
    for name in plugin.reads:
        if name not in tables:
            hint = "; wells and rigs have their sites' positions" if name == "sites" else ""
            raise PluginError(
                f'{label} reads a table "{name}", but those of '
                f"{plugin.input_type.__name__} are {', '.join(tables)}{hint}"
            )


def _label(kind: Kind, name: str, package: str) -> str:
    return f'The {kind.noun.replace("_", " ")} "{name}" from {package}'


def installed_points() -> EntryPoints:
    """Spudplan's entry points. Parsing is slow, so it is done again only once they change."""
    declared: list[object] = [*sys.path]
    for folder in sys.path:
        with suppress(OSError), os.scandir(folder or ".") as entries:
            files = [f"{e.path}/entry_points.txt" for e in entries if e.name.endswith("-info")]
            declared += [(f, Path(f).read_bytes()) for f in files if os.access(f, os.R_OK)]
    return _parsed(tuple(declared))


@lru_cache(maxsize=1)
def _parsed(declared: tuple[object, ...]) -> EntryPoints:
    groups = [kind.group for kind in KINDS.values()]
    everything = entry_points()
    return EntryPoints(point for group in groups for point in everything.select(group=group))


@lru_cache(maxsize=32)
def _name_and_version(package: Distribution) -> tuple[str, str]:
    return package.name, package.version
