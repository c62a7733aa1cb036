"""Settings that say how to read the user's tables."""

from typing import Literal

from pydantic import field_validator

from spudplan_stages.model.settings.section import Section


class Input(Section):
    date_order: Literal["dmy", "mdy"] | None = None
    """Whether 03/04/2027 has the day first ("dmy") or the month. Unset: the table must show it."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, which settles values like 1,234. Unset: the table must show it."""
    encoding: str | None = None
    """The code page of text files that aren't Unicode. Unset: Windows-1251 or -1252, detected."""

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode("utf-8" if name is None else name)
        except (LookupError, ValueError):
            raise ValueError('expected an encoding such as "windows-1251" or "cp866"') from None
        return name
