"""Scenarios as the user states them: a grid of fleet sizes, a file of named ones, or both."""

import math
import re
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, ValidationError, ValidatorFunctionWrapHandler, field_validator

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake.limits import MOST_CREWS, MOST_RIGS, MOST_UNITS
from spudplan_stages.model.settings.layers import setting_names, setting_problems, toml_layer
from spudplan_stages.model.settings.section import Moment, Section

BASE = "base"
MOST_SCENARIOS = 10_000


class Scenario(Section):
    """How one version of the campaign differs from it."""

    crews: int | None = Field(default=None, ge=1, le=MOST_CREWS)
    """How many crews there are, before those of `add_crews`."""
    rigs: int | None = Field(default=None, ge=1, le=MOST_RIGS)
    """How many rigs there are, before those of `add_rigs`."""
    units: dict[str, Annotated[int, Field(ge=1, le=MOST_UNITS)]] = Field(default_factory=dict)
    """How many units of a kind there are, as `{frac = 2}`, before those of `add_units`."""
    add_crews: int = Field(default=0, ge=0, le=MOST_CREWS)
    """How many average crews join."""
    add_rigs: int = Field(default=0, ge=0, le=MOST_RIGS)
    """How many rigs join."""
    add_units: dict[str, Annotated[int, Field(ge=0, le=MOST_UNITS)]] = Field(default_factory=dict)
    """How many units of a kind join."""
    drop_crews: list[str] = Field(default_factory=list)
    """The crews that leave, by name."""
    drop_rigs: list[str] = Field(default_factory=list)
    """The rigs that leave, by name."""
    drop_units: list[str] = Field(default_factory=list)
    """The units that leave, by name."""
    earliest: dict[str, Moment] = Field(default_factory=dict)
    """Wells that are delayed: for each, the date or day before which it can't be spudded."""
    scale_durations: float = Field(default=1.0, gt=0)
    """Multiplies the drilling days of every well."""
    scale_prices: float = Field(default=1.0, ge=0)
    """Multiplies `economics.price`, or every row of the `prices` table."""
    settings: dict[str, Any] = Field(default_factory=dict)
    """Settings over the campaign's own, plugins and `economics.price` included."""

    @field_validator("drop_crews", "drop_rigs", "drop_units", mode="before")
    @classmethod
    def _as_names(cls, given: object) -> list[object]:
        """One name needs no list, and crew 7 no quotes."""
        names = given if isinstance(given, list | tuple) else [given]
        return [str(name) if type(name) is int else name for name in names]

    @field_validator("earliest", mode="wrap")
    @classmethod
    def _by_example(cls, given: object, read: ValidatorFunctionWrapHandler) -> object:
        try:
            return read(given)
        except ValidationError:
            raise ValueError("expected a date or day for each well, as {W1 = 2027-03-15}") from None


def grid(crews: str | None, rigs: str | None, units: Sequence[str] = ()) -> dict[str, Scenario]:
    """Every mix of the counts. Each of `units` is such as "frac=1..3"."""
    if crews is None and rigs is None and not units:
        return {}
    by_kind = _unit_counts(units)
    axes: list[Sequence[Any]] = [
        [None] if crews is None else _counts(crews, "--crews", MOST_CREWS),
        [None] if rigs is None else _counts(rigs, "--rigs", MOST_RIGS),
        *by_kind.values(),
    ]
    if (size := math.prod(map(len, axes))) > MOST_SCENARIOS:
        raise InputError(f"{size:,} scenarios are more than the limit of {MOST_SCENARIOS:,}")
    scenarios = (
        Scenario(crews=c, rigs=r, units=dict(zip(by_kind, counts, strict=True)))
        for c, r, *counts in product(*axes)
    )
    return {_size_name(scenario): scenario for scenario in scenarios}


def read_scenarios(file: Path) -> dict[str, Scenario]:
    """A TOML table for each scenario. The campaign as it is comes first, to compare them with."""
    scenarios, problems = {BASE: Scenario()}, []
    for name, content in toml_layer(file).values.items():
        place = f'{file.name}, scenario "{name}"'
        if not isinstance(content, dict):
            problems.append(Problem("put it under a scenario's [name], not above one", place))
            continue
        try:
            scenarios[name] = Scenario.model_validate(content)
        except ValidationError as error:
            found = setting_problems(error, setting_names(Scenario), {})
            problems += [Problem(problem.cause, place, value=problem.value) for problem in found]
    if problems:
        raise InputError(problems)
    return scenarios


def _unit_counts(units: Sequence[str]) -> dict[str, list[int]]:
    by_kind: dict[str, list[int]] = {}
    for text in units:
        kind, _, counts = map(str.strip, text.rpartition("="))
        if not kind or kind.casefold() in map(str.casefold, by_kind):
            cause = "expected each kind of unit once, with its counts, such as frac=1..3"
            raise InputError([Problem(cause, "--units", value=text)])
        by_kind[kind] = _counts(counts, "--units", MOST_UNITS)
    return by_kind


def _counts(text: str, flag: str, most: int) -> list[int]:
    counts: set[int] = set()
    for part in text.split(","):
        found = re.fullmatch(r"\s*(\d{1,6})\s*(?:(?:\.\.|-)\s*(\d{1,6})\s*)?", part)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last <= most:
            cause = f"expected counts from 1 to {most}, such as 8, 6..10 or 6,8,12"
            raise InputError([Problem(cause, flag, value=text)])
        counts.update(range(first, last + 1))
    return sorted(counts)


def _size_name(scenario: Scenario) -> str:
    sizes = [(scenario.crews, "crew"), (scenario.rigs, "rig")]
    sizes += [(count, f"{kind} unit") for kind, count in scenario.units.items()]
    return ", ".join(f"{count} {noun}{'s' * (count > 1)}" for count, noun in sizes if count)
