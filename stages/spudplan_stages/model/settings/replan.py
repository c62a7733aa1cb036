"""Settings of nightly replanning."""

from typing import Any

from pydantic import Field, field_validator

from spudplan_stages.model.settings.section import Section


class Replan(Section):
    """How firmly a replan holds to the work that is about to begin."""

    freeze_days: float = Field(default=14.0, ge=0)
    """Work due within this many days keeps its crew, rig or unit, and wells their dates."""
    unfreeze: tuple[str, ...] = ()
    """Wells or sites that the freeze doesn't hold, such as "W3;W9"."""

    @field_validator("unfreeze", mode="before")
    @classmethod
    def _split(cls, value: Any) -> Any:
        names = value if isinstance(value, list | tuple) else str(value).split(";")
        return tuple(filter(None, (str(name).strip() for name in names)))
