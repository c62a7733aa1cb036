"""Reads a campaign from its files."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import pyarrow as pa

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake.assembly import WITHOUT, Assembly
from spudplan_stages.intake.messages import Messages, Origin
from spudplan_stages.intake.own_settings import read_settings
from spudplan_stages.intake.reader import Reader
from spudplan_stages.intake.sources import find_sources
from spudplan_stages.intake.tableset import PluginColumns, TableSet
from spudplan_stages.intake.unused_sources import OWN
from spudplan_stages.model.campaign import SHAPES, Campaign, campaign_name
from spudplan_stages.model.settings.layers import Layer

_ATTRIBUTES = {"durations": "tenders", "moves": "listed_moves", "prices": "price_deck"}


def read_campaign(
    path: Path,
    layers: Sequence[Layer] = (),
    former: Mapping[str, Collection[str]] | None = None,
    plugin_columns: PluginColumns | None = None,
) -> Campaign:
    """Read a folder of tables or a workbook. `layers` override the campaign's own settings.

    `former` has the wells, crews, rigs, units and sites of earlier days, which rows may still
    refer to. Raises one InputError with every problem found.
    """
    passed_over: dict[Origin, Problem] = {}
    while True:
        assembly = Assembly(open_tables(path, layers, plugin_columns, passed_over), former or {})
        try:
            return _campaign(campaign_name(path), assembly.build(), assembly)
        except InputError:
            # An older campaign may mean something of its own by a name that is read now.
            misread = {} if assembly.uses_wider_model() else _misread(assembly.given)
            if not misread:
                raise
            passed_over |= misread


def open_tables(
    path: Path,
    layers: Sequence[Layer] = (),
    plugin_columns: PluginColumns | None = None,
    passed_over: Mapping[Origin, Problem] | None = None,
) -> TableSet:
    messages, passed_over = Messages(), passed_over or {}
    sources = find_sources(path, messages)
    settings = read_settings(sources, layers, messages)
    if "start" not in settings.model_fields_set:
        cause = f"start is not set, so day 0 is today, {settings.start}; set it in plan.toml"
        messages.warn(Problem(cause))
    for (_, header), problem in passed_over.items():
        what = "column" if header else "table"
        cause = f"{problem.cause}. So the {what} is not used; mend it, {OWN}"
        messages.warn(replace(problem, cause=cause))
    return TableSet.of(sources, Reader(settings, messages, frozenset(passed_over)), plugin_columns)


def read_as_far_as_possible(tables: TableSet) -> TableSet:
    """The same tables, with their frames and messages filled in, whatever errors they have."""
    with suppress(InputError):
        Assembly(tables, {}).build()
    return tables


def _misread(given: TableSet) -> dict[Origin, Problem]:
    """The first error in each column or table that was only guessed to be spudplan's."""
    messages = given.reader.messages
    labels = {sheet.source: s.label for s in given.holders.values() for sheet in s.sheets}
    guessed = messages.guessed - given.reader.passed_over
    found: dict[Origin, Problem] = {}
    for error in messages.errors:
        origins = ((error.file, error.column), (labels.get(error.file or ""), None))
        if origin := next((origin for origin in origins if origin in guessed), None):
            found.setdefault(origin, error)
    return found


def _campaign(name: str, built: Mapping[str, pa.Table], assembly: Assembly) -> Campaign:
    given, messages, sources = assembly.given, assembly.messages, assembly.given.sources
    files = {sources.plan_file, sources.settings_file, *(s.file for s in given.holders.values())}
    absent = [
        f"no {table} table: {so}" for table, so in WITHOUT.items() if table not in given.frames
    ]
    places = {_ATTRIBUTES.get(table, table): frame.source for table, frame in given.frames.items()}
    if built["step_progress"].num_rows:
        places["step_progress"] = places["progress"]
    return Campaign(
        name=name,
        settings=assembly.settings,
        extras=built["extras"],
        mean_rate=fmean(built["wells"]["rate"].to_pylist() or [0]) or 1.0,
        sources=places,
        files={file: data for file, data in sources.data.items() if file in files},
        warnings=tuple(dict.fromkeys(messages.warnings)),
        notes=(*dict.fromkeys(messages.notes), *absent, *assembly.unused),
        unused=assembly.unused,
        **{table: shape.validated(built[table]) for table, shape in SHAPES.items()},
    )
