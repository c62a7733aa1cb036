"""The names of a campaign, for checking the columns that refer to them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.spelling import difference, fold, split_names, suggestion


@dataclass(frozen=True)
class Roster:
    """The names of each kind of thing: well, crew, rig and unit."""

    names: Mapping[str, list[str] | None]
    """None where a table couldn't be read, so that nothing is known about its names."""
    progress: Frame | None
    former: Mapping[str, Collection[str]]

    def check(self, frame: Frame, column: str, kind: str) -> None:
        if (known := self.names[kind]) is not None:
            frame.refuse_unknown(column, known, kind)

    def lists(
        self, frame: Frame, column: str, kind: str, excused: Collection[str] = ()
    ) -> list[list[str]]:
        """The names that each cell lists, less the `excused`. Unknown ones are refused."""
        known = self.names[kind]
        if known is None:
            return [[] for _ in range(len(frame))]
        present = set(known)
        ever = present | set(excused)
        lists = [split_names(text, ever) if text else [] for text in frame.name_list(column)]
        unknown = {
            index: missing
            for index, names in enumerate(lists)
            if (missing := [name for name in names if name not in ever])
        }

        def cause(index: int) -> str:
            hints = (f'"{name}"{suggestion(name, known)}' for name in unknown[index][:3])
            return " ".join(f"no such {kind}: {hint}" for hint in hints)

        frame.refuse(list(unknown), column, cause)
        return [[name for name in names if name in present] for names in lists]

    def past(self, kind: str) -> list[str]:
        """What has left the campaign: the names that only `progress` or `former` has."""
        present = set(self.names[kind] or ())
        names = [*(names_in(self.progress, kind) or ()), *self.former.get(kind, ())]
        return [name for name in names if name not in present]


def names_in(frame: Frame | None, column: str) -> list[str] | None:
    if frame is None:
        return None
    return [name for name in dict.fromkeys(frame.name_list(column)) if name is not None]


def check_own_names(frame: Frame) -> None:
    column = frame.table.fields[0].name
    cause = f"this {column} is in row {{}} already; each needs one row"
    if frame.table.name == "wells":
        cause += (
            '. For two jobs on one well, give each a name of its own ("W1 a", "W1 b") and the '
            "same site, and put the first in the column after of the second"
        )
    frame.refuse_repeats([column], cause)
    warn_of_twins([frame], column)


def warn_of_twins(frames: Sequence[Frame], column: str, bare: Callable[[str], str] = fold) -> None:
    """Names that are the same when made `bare` are more often one thing than two."""
    first: dict[str, str] = {}
    for frame in frames:
        twins, seen = {}, set()
        for index, name in enumerate(frame.name_list(column)):
            if name is not None and name not in seen:
                seen.add(name)
                twin = first.setdefault(bare(name), name)
                if twin != name:
                    twins[index] = (
                        f'counts as another {column} than "{twin}"{difference(name, twin)}'
                    )
        frame.warn(list(twins), column, twins.__getitem__)
