"""The names of a campaign, for checking the columns that refer to them."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.spelling import difference, fold, split_names, suggestion


@dataclass(frozen=True)
class Roster:
    """The names of each kind of thing: well, crew, rig and unit."""

    frames: Mapping[str, Frame]
    progress: Frame
    former: Mapping[str, Collection[str]]

    def names(self, kind: str) -> list[str]:
        return self.frames[kind].distinct(kind)

    def lists(
        self, frame: Frame, column: str, kind: str, excused: Collection[str] = ()
    ) -> list[list[str]]:
        """The names that each cell lists, less the `excused`. Unknown ones are refused."""
        if not self.frames[kind].readable:
            return [[] for _ in range(len(frame))]
        present = set(known := self.names(kind))
        ever = present | set(excused)
        lists = [split_names(text, ever) if text else [] for text in frame.name_list(column)]

        def unknown(index: int) -> list[str]:
            """Beside a known name, a comma parts two names."""
            names = [name for name in lists[index] if name not in ever]
            parts = [part.strip() for name in names for part in name.split(",")]
            others = [part for part in parts if part not in ever]
            return others if 0 < len(others) < len(parts) else names

        def cause(index: int) -> str:
            shown = unknown(index)[:3]
            return " ".join(f'no such {kind}: "{n}"{suggestion(n, known)}' for n in shown)

        frame.refuse([not ever.issuperset(names) for names in lists], column, cause, unknown)
        return [[name for name in names if name in present] for names in lists]

    def past(self, kind: str) -> set[str]:
        """What has left the campaign: the names that only `progress` or `former` has."""
        return {*self.progress.distinct(kind), *self.former.get(kind, ())} - {*self.names(kind)}


def check_own_names(frame: Frame) -> None:
    column = frame.table.key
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
        twins, names = {}, frame.name_list(column)
        for name in frame.distinct(column):
            if (twin := first.setdefault(bare(name), name)) != name:
                cause = f'counts as another {column} than "{twin}"{difference(name, twin)}'
                twins[names.index(name)] = cause
        frame.warn(list(twins), column, twins.__getitem__)
