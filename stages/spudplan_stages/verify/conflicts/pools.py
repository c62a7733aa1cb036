"""Groups of crews, of rigs, or a site, each with the wells that can go nowhere else."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spudplan_stages.verify.checker.blackouts import Calendar
from spudplan_stages.verify.checker.records import Rig
from spudplan_stages.verify.checker.wording import Row, counted, listed
from spudplan_stages.verify.conflicts.premises import Mask, Premises, or_never

# Tenders can give every well a set of crews of its own; the commonest sets are the telling ones.
_MOST_GROUPS = 30


class Member(NamedTuple):
    """Something that serves one well at a time."""

    ready: float
    until: float
    calendar: Calendar
    row: Row


class Pool(NamedTuple):
    """Some crews, some rigs or a site, and the required wells that can go nowhere else."""

    name: str
    members: list[Member]
    wells: NDArray[np.intp]
    sole_rig: Rig | None = None


def find_pools(given: Premises) -> list[Pool]:
    """The smallest first, as their conflicts are the easiest to act on."""
    pools = [*_rig_pools(given), *_crew_pools(given), *_site_pools(given)]
    crowded = (pool for pool in pools if len(pool.wells) > 1)
    return sorted(crowded, key=lambda pool: len(pool.members))


def _crew_pools(given: Premises) -> Iterator[Pool]:
    calendar = given.lookup.blackouts.of_drilling
    for group, wells in _groups(given.by_crew, given.required):
        crews = [given.crews[index] for index in group]
        members = [
            Member(c.ready, or_never(c.until), calendar(c.name, c.rig, None), ("crews", c.row))
            for c in crews
        ]
        kind = "rig" if all(crew.kind == "rig" for crew in crews) else "crew"
        yield Pool(_named(kind, [crew.name for crew in crews]), members, wells)


def _rig_pools(given: Premises) -> Iterator[Pool]:
    calendar = given.lookup.blackouts.of_drilling
    hire = Member(-math.inf, math.inf, calendar(None, None, None), ("rigs", None))
    for group, wells in _groups(np.column_stack([given.by_rig, given.by_hire]), given.required):
        rigs = [given.rigs[index] for index in group if index < len(given.rigs)]
        hires = given.hires if len(rigs) < len(group) else 0
        if hires >= len(wells):
            continue
        members = [
            Member(r.ready, or_never(r.until), calendar(None, r.name, None), ("rigs", r.row))
            for r in rigs
        ]
        name = _named("rig", [rig.name for rig in rigs]) if rigs else "no rig of the fleet"
        sole = rigs[0] if len(rigs) == 1 and not hires else None
        if sole and (owner := given.lookup.tied_crew.get(sole.name)):
            with_rig = "" if owner.name == sole.name else f" with {name}"
            name = f"{owner.kind} {owner.name}{with_rig}"
        elif hires or (given.hires == 0 and len(rigs) > 1):
            name += f" (limits.hired_rigs allows {counted(hires, 'hire')})"
        yield Pool(name, members + [hire] * int(hires), wells, sole)


def _site_pools(given: Premises) -> Iterator[Pool]:
    if not given.lookup.oilfield.one_rig_per_site:
        return
    by_site = defaultdict(list)
    for well in filter(given.is_required, given.wells):
        by_site[well.site].append(well.index)
    for site, wells in by_site.items():
        calendar = given.lookup.blackouts.of_drilling(None, None, site)
        member = Member(-math.inf, math.inf, calendar, ("sites", None))
        yield Pool(f"site {site} (one_rig_per_site)", [member], np.array(wells))


def _groups(may: Mask, required: Mask) -> Iterator[tuple[list[int], NDArray[np.intp]]]:
    """Sets of columns, each with the required rows that may use no other column."""
    may, indices = may[required], np.flatnonzero(required)
    if not may.size:
        return
    packed = np.packbits(may, axis=1)
    rows = packed.view(f"V{packed.shape[1]}").ravel()
    _, firsts, counts = np.unique(rows, return_index=True, return_counts=True)
    commonest = may[firsts[np.argsort(-counts, kind="stable")]]
    single = commonest.sum(axis=1) == 1
    groups = [*commonest[single], *commonest[~single][:_MOST_GROUPS], may.any(axis=0)]
    for group in {group.tobytes(): group for group in groups}.values():
        outside = (packed & ~np.packbits(group)).any(axis=1)
        yield np.flatnonzero(group).tolist(), indices[~outside]


def _named(kind: str, names: list[str]) -> str:
    return f"{kind}{'' if len(names) == 1 else 's'} {listed(names)}"
