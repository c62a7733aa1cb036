"""The names of a campaign, for checking the columns that refer to them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.spelling import difference, fold


@dataclass(frozen=True)
class Roster:
    """None where a table couldn't be read, so that nothing is known about its names."""

    well: list[str] | None
    crew: list[str] | None
    rig: list[str] | None
    progress: Frame | None
    former: Mapping[str, Collection[str]]

    def check(self, frame: Frame, column: str, kind: str) -> None:
        known = getattr(self, kind)
        if known is not None:
            frame.refuse_unknown(column, known, kind)

    def past(self, kind: str) -> list[str]:
        """What has left the campaign: the names that only `progress` or `former` has."""
        present = set(getattr(self, kind) or ())
        names = [*(names_in(self.progress, kind) or ()), *self.former.get(kind, ())]
        return [name for name in names if name not in present]


def names_in(frame: Frame | None, column: str) -> list[str] | None:
    if frame is None:
        return None
    return [name for name in dict.fromkeys(frame.name_list(column)) if name is not None]


def check_own_names(frame: Frame) -> None:
    column = frame.table.fields[0].name
    frame.refuse_repeats([column], f"this {column} is in row {{}} already; each needs one row")
    warn_of_twins([frame], column)


def warn_of_twins(frames: list[Frame], column: str) -> None:
    """Names that differ only in case or alphabet are more often one thing than two."""
    first: dict[str, str] = {}
    for frame in frames:
        twins, seen = {}, set()
        for index, name in enumerate(frame.name_list(column)):
            if name is not None and name not in seen:
                seen.add(name)
                twin = first.setdefault(fold(name), name)
                if twin != name:
                    twins[index] = (
                        f'counts as another {column} than "{twin}"{difference(name, twin)}'
                    )
        frame.warn(list(twins), column, twins.__getitem__)
