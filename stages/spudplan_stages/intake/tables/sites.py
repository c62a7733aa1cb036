"""The sites: those that rows name, and one of its own for each well or rig that names none."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from spudplan_stages.intake.frame import Frame
from spudplan_stages.intake.spelling import letters_and_numbers
from spudplan_stages.intake.tables.positions import GEOGRAPHIC, PLANE, check_positions, distance_km
from spudplan_stages.intake.tables.roster import warn_of_twins

_SITE_KM = 10
"""Positions further apart than this are hardly on one site."""


@dataclass(frozen=True)
class Sites:
    """The campaign's sites, and where each well, rig and unit is."""

    rows: dict[str, dict[str, Any]]
    """Rows of the canonical table, by name."""
    of: dict[str, list[str | None]]
    """By "well", "rig" and "unit", the site of each row."""

    @property
    def are_given(self) -> bool:
        """Whether any row names a site or has a position."""
        placed = (GEOGRAPHIC[0], PLANE[0])
        return any(s["kind"] == "named" or s.keys() & placed for s in self.rows.values())


def find_sites(frames: Sequence[Frame]) -> Sites:
    """From the wells, then the rigs and the units."""
    axes = check_positions(frames)
    warn_of_twins(frames, "site", letters_and_numbers)
    warn_of_twins(frames[:1], "batch", letters_and_numbers)
    _warn_of_unmerged(frames[0])
    taken = {site for frame in frames for site in frame.distinct("site")}
    rows: dict[str, dict[str, Any]] = {}
    return Sites(rows, {frame.table.key: _add(rows, frame, taken, axes) for frame in frames})


def _add(
    rows: dict[str, dict[str, Any]], frame: Frame, taken: set[str], axes: tuple[str, str]
) -> list[str | None]:
    kind = frame.table.key
    points = np.column_stack([frame.given(axis) for axis in axes])
    placed = ~np.isnan(points.sum(axis=1))
    names, firsts = list[str | None](), np.full_like(points, np.nan)
    pairs = zip(frame.name_list(kind), frame.name_list("site"), strict=True)
    for index, (own, named) in enumerate(pairs):
        if kind == "unit" and not named and not placed[index]:
            names.append(None)
            continue
        name = named or _unused(own or "", kind, taken)
        site = rows.setdefault(name, {"site": name, "kind": "named" if named else kind})
        if placed[index]:
            if axes[0] not in site:
                site.update(zip(axes, points[index].tolist(), strict=True))
            firsts[index] = [site[axis] for axis in axes]
        names.append(name)
    apart = distance_km(points, firsts, axes)
    cause = "km from the site's first position, which is the one used"
    frame.warn(apart > _SITE_KM, "site", lambda index: f"{apart[index]:,.0f} {cause}")
    return names


def _unused(name: str, kind: str, taken: set[str]) -> str:
    site, copy = name, 0
    while site in taken:
        copy += 1
        site = f"{name} ({kind})" if copy == 1 else f"{name} ({kind} {copy})"
    taken.add(site)
    return site


def _warn_of_unmerged(wells: Frame) -> None:
    """Saving merged pad cells as CSV leaves the pad's name in its first row only."""
    named = [site for site in wells.name_list("site") if site]
    empty = wells.is_empty("site")
    placed = ~(wells.is_empty(GEOGRAPHIC[0]) & wells.is_empty(PLANE[0]))
    if named and not empty[0] and len(named) == len(set(named)):
        cause = (
            "empty, so this well has a site of its own, as do others like it; "
            "if it is on the site above, repeat that name"
        )
        wells.warn_once(empty & ~placed, "site", cause)
