"""Scenarios as the user states them: a grid of fleet sizes, a file of named ones, or both."""

import re
from itertools import product
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError, ValidatorFunctionWrapHandler, field_validator

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.intake.limits import MOST_CREWS, MOST_RIGS
from spudplan_stages.model.settings.layers import setting_names, setting_problems, toml_layer
from spudplan_stages.model.settings.section import Moment, Section

BASE = "base"
MOST_SCENARIOS = 10_000


class Scenario(Section):
    crews: int | None = Field(default=None, ge=1, le=MOST_CREWS)
    """How many crews there are, before those of `add_crews`."""
    rigs: int | None = Field(default=None, ge=1, le=MOST_RIGS)
    """How many rigs there are, before those of `add_rigs`."""
    add_crews: int = Field(default=0, ge=0, le=MOST_CREWS)
    """How many average crews join."""
    add_rigs: int = Field(default=0, ge=0, le=MOST_RIGS)
    """How many rigs join."""
    drop_crews: list[str] = Field(default_factory=list)
    """The crews that leave, by name."""
    drop_rigs: list[str] = Field(default_factory=list)
    """The rigs that leave, by name."""
    earliest: dict[str, Moment] = Field(default_factory=dict)
    """Wells that are delayed: for each, the date or day before which it can't be spudded."""
    scale_durations: float = Field(default=1.0, gt=0)
    """Multiplies the days of every well."""
    settings: dict[str, Any] = Field(default_factory=dict)
    """Settings over the campaign's own, plugins included."""

    @field_validator("drop_crews", "drop_rigs", mode="before")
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


def grid(crews: str | None, rigs: str | None) -> dict[str, Scenario]:
    if crews is None and rigs is None:
        return {}
    sizes = list(product(_counts(crews, "--crews", MOST_CREWS), _counts(rigs, "--rigs", MOST_RIGS)))
    if len(sizes) > MOST_SCENARIOS:
        raise InputError(f"{len(sizes):,} scenarios are more than the limit of {MOST_SCENARIOS:,}")
    return {size_name(c, r): Scenario(crews=c, rigs=r) for c, r in sizes}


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


def _counts(text: str | None, flag: str, most: int) -> list[int | None]:
    if text is None:
        return [None]
    counts: set[int] = set()
    for part in text.split(","):
        found = re.fullmatch(r"\s*(\d{1,6})\s*(?:(?:\.\.|-)\s*(\d{1,6})\s*)?", part)
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last <= most:
            cause = f"expected counts from 1 to {most}, such as 8, 6..10 or 6,8,12"
            raise InputError([Problem(cause, flag, value=text)])
        counts.update(range(first, last + 1))
    return [*sorted(counts)]


def size_name(crews: int | None, rigs: int | None) -> str:
    sizes = ((crews, "crew"), (rigs, "rig"))
    return ", ".join(f"{count} {noun}{'s' * (count > 1)}" for count, noun in sizes if count)
