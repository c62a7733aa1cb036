"""An Oilfield by index: rows keep their tables' order, and nothing is NaN or empty."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spudplan_plugins.field.blackouts import Blackouts, read_blackouts
from spudplan_plugins.field.columns import Days, Indices, group_starts, numbers
from spudplan_plugins.field.moves import Moves, read_moves
from spudplan_stages import Oilfield, duration_matrix, index_of


class Wells(NamedTuple):
    site: Indices
    rate: Days
    testing_days: Days
    rig: Indices
    """The forced rig, or -1. Forced crews show in `Field.days`."""
    rig_class: Days
    """-inf: any rig will do."""
    earliest: Days
    """The later of the permit and the pinned start; -inf with neither."""
    latest: Days
    """The pinned start; inf with none."""
    due: Days
    """inf with none."""
    after_first: Indices
    after: Indices
    """Well w waits for `after[after_first[w] : after_first[w + 1]]`."""


class Crews(NamedTuple):
    wage: Days
    ready: Days
    until: Days
    rig: Indices
    """The rig it is tied to, or -1."""


class Rigs(NamedTuple):
    site: Indices
    ready: Days
    until: Days
    rig_class: Days
    """inf: it can drill any well."""
    crew: Indices
    """The crew it is tied to, or -1."""


@dataclass(frozen=True, kw_only=True)
class Field:
    """The tuples and arrays can be handed to kernels as they are."""

    oilfield: Oilfield
    wells: Wells
    crews: Crews
    rigs: Rigs
    days: Days
    """By well and crew; inf where the crew may not drill the well."""
    moves: Moves
    blackouts: Blackouts

    @property
    def fleet(self) -> int:
        """How many rigs there are. Higher numbers in a plan are hired rigs."""
        return len(self.rigs.site)

    @property
    def hired_class(self) -> float:
        return float(self.rigs.rig_class.max()) if self.fleet else np.inf


def read_field(oilfield: Oilfield) -> Field:
    crews = Crews(
        wage=numbers(oilfield.crews, "wage"),
        ready=numbers(oilfield.crews, "ready"),
        until=numbers(oilfield.crews, "until", np.inf),
        rig=index_of(oilfield.crews["rig"], oilfield.rigs["rig"]),
    )
    rigs = Rigs(
        site=index_of(oilfield.rigs["site"], oilfield.sites["site"]),
        ready=numbers(oilfield.rigs, "ready"),
        until=numbers(oilfield.rigs, "until", np.inf),
        rig_class=numbers(oilfield.rigs, "rig_class", np.inf),
        crew=index_of(oilfield.rigs["rig"], oilfield.crews["rig"]),
    )
    return Field(
        oilfield=oilfield,
        wells=_read_wells(oilfield),
        crews=crews,
        rigs=rigs,
        days=duration_matrix(oilfield.wells, oilfield.crews, oilfield.durations),
        moves=read_moves(oilfield.sites, oilfield.moves),
        blackouts=read_blackouts(oilfield),
    )


def _read_wells(oilfield: Oilfield) -> Wells:
    wells = oilfield.wells
    lists = wells["after"].combine_chunks()
    after = index_of(pa.chunked_array([pc.list_flatten(lists)]), wells["well"])
    waiting = np.array(pc.list_parent_indices(lists), dtype=np.int64)
    return Wells(
        site=index_of(wells["site"], oilfield.sites["site"]),
        rate=numbers(wells, "rate"),
        testing_days=numbers(wells, "testing_days"),
        rig=index_of(wells["rig"], oilfield.rigs["rig"]),
        rig_class=numbers(wells, "rig_class", -np.inf),
        earliest=np.maximum(numbers(wells, "earliest", -np.inf), numbers(wells, "start", -np.inf)),
        latest=numbers(wells, "start", np.inf),
        due=numbers(wells, "due", np.inf),
        after_first=group_starts(waiting[after >= 0], wells.num_rows),
        after=after[after >= 0],
    )
