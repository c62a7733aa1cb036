"""When rigs arrive."""

from typing import NamedTuple

import numpy as np

from spudplan_plugins.field import Blackouts, Days, Field, Indices, Moves, move_days, move_window
from spudplan_plugins.field.lean import inner_kernel, lean_kernel


class Legs(NamedTuple):
    """The move before each well."""

    days: Days
    arrival: Days
    """-inf on a hired rig's first well."""
    slack: Days
    """inf unless the rig comes from another site."""


@inner_kernel
def trip(
    moves: Moves, blackouts: Blackouts, rig: int, origin: int, target: int, free: float
) -> tuple[float, float]:
    """The days of a move and the day it ends. A rig from site -1 is delivered in good time."""
    if origin < 0:
        return 0.0, -np.inf
    days = move_days(moves, origin, target)
    return days, move_window(blackouts, rig, origin, target, free, days) + days


def legs_of(field: Field, site: Indices, start: Days, end: Days, rig: Indices) -> Legs:
    """For wells on these sites, days and rigs."""
    count = max(field.fleet, int(rig.max(initial=0)) + 1)
    at, free = np.full(count, -1), np.zeros(count)
    at[: field.fleet], free[: field.fleet] = field.rigs.site, field.rigs.ready
    legs = np.empty((3, len(rig)))
    turns = np.argsort(start, kind="stable")
    _follow(field.moves, field.blackouts, turns, site, start, end, rig, at, free, legs)
    return Legs(*legs)


@lean_kernel
def _follow(
    moves: Moves,
    blackouts: Blackouts,
    turns: Indices,
    site: Indices,
    start: Days,
    end: Days,
    rigs: Indices,
    at: Indices,
    free: Days,
    legs: Days,
) -> None:
    for well in turns:
        rig = rigs[well]
        days, arrival = trip(moves, blackouts, rig, at[rig], site[well], free[rig])
        legs[0, well], legs[1, well] = days, arrival
        legs[2, well] = np.inf if at[rig] == site[well] else start[well] - arrival
        at[rig], free[rig] = site[well], end[well]
