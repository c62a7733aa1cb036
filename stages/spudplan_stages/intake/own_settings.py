"""The settings that a campaign carries: its plan.toml and its settings sheet."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from spudplan_stages.errors import InputError, Problem, did_you_mean
from spudplan_stages.intake.cells.dates import date_readings
from spudplan_stages.intake.cells.grid import Grid
from spudplan_stages.intake.cells.numerals import readings
from spudplan_stages.intake.columns import SETTINGS, TABLE_NAMES, TABLES
from spudplan_stages.intake.formats.encoding import detect_encoding
from spudplan_stages.intake.headers import Headers
from spudplan_stages.intake.messages import Messages, refusal
from spudplan_stages.intake.reader import Reader
from spudplan_stages.intake.sources import Sources, source_named
from spudplan_stages.intake.spelling import key
from spudplan_stages.intake.vocabulary import translations
from spudplan_stages.model.settings import Settings
from spudplan_stages.model.settings.layers import (
    Layer,
    build_settings,
    parse_assignments,
    setting_names,
)

_READING = ("start", "timezone", "input.", "columns.")
_COLUMNS = [f"{table.name}.{field.name}" for table in TABLES for field in table.fields]
_TRUTH = {"yes": True, "no": False}


def read_settings(sources: Sources, overrides: Sequence[Layer], messages: Messages) -> Settings:
    """If some are wrong, returns those needed to read the tables, whose problems count too."""
    layers: list[Layer] = []
    if sources.plan_file:
        with messages.catching():
            layers.append(_toml(sources.data[sources.plan_file], sources.plan_file, messages))
    source = source_named(sources.all, SETTINGS, messages)
    if source and (sheets := source.sheets):
        sources.settings_file = source.file
        with messages.catching():
            grid = Reader(_for_reading([*layers, *overrides]), messages).grid(SETTINGS, sheets)
            layers += _sheet(grid, layers, overrides, messages)
    layers += overrides
    for layer in layers:
        _check_names(layer, messages)
    with messages.catching():
        return build_settings(layers)
    return _for_reading(layers)


def _toml(data: bytes, file: str, messages: Messages) -> Layer:
    text = data.decode(detect_encoding(data, file, None, messages))
    try:
        return Layer(file, tomllib.loads("\n".join(text.replace("\u00a0", " ").splitlines())))
    except tomllib.TOMLDecodeError as error:
        hint = "; write dates as 2027-12-31, fractions with a point, and text in quotes"
        raise refusal(f"not valid TOML: {error}{hint}", file) from None


def _for_reading(layers: Sequence[Layer]) -> Settings:
    good: list[Layer] = []
    for layer in layers:
        for name, value in layer.flat().items():
            if name.startswith(_READING):
                with suppress(InputError):
                    build_settings([*good, Layer(layer.source, {name: value})])
                    good.append(Layer(layer.source, {name: value}))
    return build_settings(good)


def _sheet(
    grid: Grid, before: Sequence[Layer], after: Sequence[Layer], messages: Messages
) -> list[Layer]:
    """A layer for each row, so that a mistake is traced to its row."""
    entries = list(_entries(grid, messages))
    dialect = [Layer("", {name: text}) for _, name, text, _ in entries if name.startswith("input.")]
    settings = _for_reading([*before, *dialect, *after])
    earlier = {name: (x.source, value) for x in before for name, value in x.flat().items()}
    layers, rows = [], dict[str, int]()
    for row, name, text, typed in entries:
        if rows.setdefault(name, row) != row:
            messages.refuse(Problem(f"{name} is set in row {rows[name]} too", grid.source, row))
        try:
            value = _value(name, text, typed, settings, messages)
        except ValueError as error:
            messages.refuse(Problem(f"setting {name}: {error}", grid.source, row, value=text))
            continue
        if name in earlier and earlier[name][1] != value:
            cause = f"{name} differs in {earlier[name][0]}; the value here is used"
            messages.warn(Problem(cause, grid.source, row, value=text))
        layers.append(Layer(f"{grid.source}, row {row}", {name: value}))
    return layers


def _entries(grid: Grid, messages: Messages) -> Iterator[tuple[int, str, str, bool]]:
    """Row, name, value and whether that is typed. The first known name shows where they are."""
    known = {key(name): name for name in setting_names(Settings)} | translations("settings")
    rows = [[*grid.row(index), ""] for index in range(len(grid.rows))]
    found = next(
        (
            (index, column)
            for index, row in enumerate(rows)
            for column, text in enumerate(row[:-1])
            if key(text) in known
            or ("." in text and text.partition(".")[0] in Settings.model_fields)
        ),
        None,
    )
    headers = Headers(SETTINGS)
    header = next((i for i, row in enumerate(rows) if headers.score(row) >= 8), None)
    if found is None:
        if any(any(row) for row in rows[0 if header is None else header + 1 :]):
            cause = "not used: it names no setting; expected rows like: start, 2027-01-01"
            messages.warn(Problem(cause, grid.source))
        return
    names, values = found[1], found[1] + 1
    if header is not None and header < found[0]:
        meanings = [headers.best(text) for text in rows[header]]
        values = next(i for i, h in enumerate(meanings) if h and h.field.name == "value")
    else:
        header = -1
    for index, row in enumerate(rows[header + 1 :], header + 1):
        name, text, number = row[names], row[values], int(grid.rows[index])
        if (number, values) in grid.unsaved:
            messages.warn(Problem("the formula has no saved value", grid.source, number))
        if not name or text in ("", "-") or name.startswith("#"):
            continue
        if index < found[0] and (" " in name or name.endswith(":")):
            cause = "not a setting; taken for a title"
            messages.warn(Problem(cause, grid.source, number, value=name))
        else:
            typed = bool(grid.cells.typed[grid.cells.codes[index, values]])
            if grid.separator == "," and text.isdigit() and row[values + 1].isdigit():
                messages.refuse(Problem("write the fraction with a point", grid.source, number))
            yield number, known.get(key(name), name), text, typed


def _value(name: str, text: str, typed: bool, settings: Settings, messages: Messages) -> Any:
    if name.startswith(("columns.", "input.")):
        return text.strip('"')
    if dates := date_readings(text):
        if len(set(dates.values())) > 1 and settings.input.date_order is None:
            messages.unsettled.setdefault("input.date_order", text)
            raise ValueError(
                'the day or the month may come first; set input.date_order to "dmy" or "mdy"'
            )
        return dates.get(settings.input.date_order or "") or next(iter(dates.values()))
    numbers, unit = readings(text)
    if numbers and unit in ("", "%"):
        mark = "." if typed else settings.input.decimal
        if len(set(numbers.values())) > 1 and mark is None and "," in text:
            messages.unsettled.setdefault("input.decimal", text)
            raise ValueError('"," may mark a fraction or group thousands; set input.decimal')
        number = numbers.get(mark or ".", next(iter(numbers.values()))) / (100 if unit else 1)
        return int(number) if number.is_integer() else number
    flag = translations("flags").get(key(text), "") if len(text) > 1 else ""
    return _TRUTH.get(flag, parse_assignments([f"value={text}"])["value"])


def _check_names(layer: Layer, messages: Messages) -> None:
    """The tables and columns in the names of settings, which Settings takes on trust."""
    taken: dict[tuple[str, str], str] = {}
    for name, header in layer.flat().items():
        cause, named = "", re.fullmatch(r"(input\.tables|input\.units|columns)\.(.+)", name)
        if named is None:
            continue
        section, own = named.groups()
        known = TABLE_NAMES if section == "input.tables" else _COLUMNS
        if own not in known and not re.fullmatch(r"wells\..+_(days|cost)", own):
            usage = "; expected columns.TABLE.COLUMN = header" * (section == "columns")
            cause = f"unknown setting {name}{did_you_mean(own, known) or usage}"
        elif section == "columns" and header and isinstance(header, str):
            other = taken.setdefault((own.partition(".")[0], key(header)), name)
            both = {name.rpartition(".")[2], other.rpartition(".")[2]}
            if other != name and both != {"crew", "rig"}:
                cause = f"{name} and {other} name the same column"
        if cause:
            messages.refuse(Problem(cause, layer.source))
