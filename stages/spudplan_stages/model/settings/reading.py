"""Settings that say how to read the user's tables."""

from typing import Any, Literal

from pydantic import Field, field_validator

from spudplan_stages.model.settings.section import Section


class Input(Section):
    """How to read the tables."""

    date_order: Literal["dmy", "mdy"] | None = None
    """Whether 03/04/2027 has the day first ("dmy") or the month. Unset: the table must show it."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, which settles values like 1,234. Unset: the table must show it."""
    encoding: str | None = None
    """The code page of text files that aren't Unicode. Unset: Windows-1251 or -1252, detected."""
    own: tuple[str, ...] = ()
    """Columns ("Operator" or "wells.Operator"), files and sheets that are yours, and no rules."""
    tables: dict[str, str] = Field(default_factory=dict)
    """For a table, the file or sheet that holds it, if that has another name."""
    units: dict[str, dict[str, str]] = Field(default_factory=dict)
    """For a table's column, its unit, such as wells.days = "hours", over what the header says."""

    def owns(self, table: str, header: str) -> bool:
        names = {header.casefold(), f"{table}.{header}".casefold()}
        return any(name.casefold() in names for name in self.own)

    @field_validator("own", mode="before")
    @classmethod
    def _listed(cls, names: Any) -> Any:
        """A cell of the settings sheet lists them between semicolons."""
        return [name.strip() for name in names.split(";")] if isinstance(names, str) else names

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode("utf-8" if name is None else name)
        except (LookupError, ValueError):
            raise ValueError('expected an encoding such as "windows-1251" or "cp866"') from None
        return name
