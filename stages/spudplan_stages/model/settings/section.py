"""What every group of settings has in common."""

from datetime import date, datetime
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Strict


class Section(BaseModel):
    """A group of settings. Unknown names and non-finite numbers are refused."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


def _parse_moment(value: Any) -> Any:
    # Left to pydantic, midnight would turn into a date, which means the end of that day.
    if not isinstance(value, str):
        return value
    for parse in (float, date.fromisoformat, datetime.fromisoformat):
        try:
            return parse(value)
        except ValueError:
            continue
    return value


Moment = Annotated[
    Annotated[float, Strict()] | Annotated[datetime, Strict()] | Annotated[date, Strict()],
    BeforeValidator(_parse_moment),
]
"""A day number, or a date with or without a time."""
