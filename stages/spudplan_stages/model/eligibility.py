"""Which rig and which crew may drill which well."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.matrix import flattened, index_of, numbers
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.record import Flags

_RATING_TOLERANCE = 1e-9
"""A share by which converting units may have pushed a figure past its rating."""


def capable_rigs(oilfield: Oilfield) -> Flags:
    """By well and rig: whether the rig has the class, type, equipment and ratings for the well."""
    wells, rigs = oilfield.wells, oilfield.rigs
    capable = numbers(rigs, "rig_class", np.inf) >= numbers(wells, "rig_class")[:, None]
    capable &= _among_listed(wells, "rig_types", rigs["rig_type"])
    (needy, needs), (equipped, has) = flattened(wells, "needs"), flattened(rigs, "has")
    for word in needs.unique():
        lacking = ~np.isin(np.arange(rigs.num_rows), equipped[pc.equal(has, word).to_numpy()])
        capable[np.ix_(needy[pc.equal(needs, word).to_numpy()], lacking)] = False
    for rating in oilfield.well_ratings["rating"].unique():
        figure = _rated(oilfield.well_ratings, rating, wells["well"], "value")[:, None]
        least, most = (
            _rated(oilfield.rig_ratings, rating, rigs["rig"], name) for name in ("least", "most")
        )
        margin = _RATING_TOLERANCE * np.abs(figure)
        capable &= ~((figure > most + margin) | (figure < least - margin))
    return capable


def suitable_rigs(oilfield: Oilfield) -> tuple[Flags, Flags]:
    """By well: the rigs of the fleet that may drill it, and the kinds of hired rig that may.

    A hired rig is like one of the fleet, and none is like a rig that another outdoes.
    """
    wells, capable = oilfield.wells, capable_rigs(oilfield)
    names_a_rig = wells["rig"].is_valid().to_numpy()
    names_a_rig |= np.isin(np.arange(wells.num_rows), flattened(wells, "listed_rigs")[0])
    fleet = capable & _permitted(wells, "rig", oilfield.rigs)
    return fleet, _best_columns(capable) & ~names_a_rig[:, None]


def allowed_pairs(oilfield: Oilfield, hiring: bool = True) -> Flags:
    """By well and crew: whether the crew is permitted, and has a rig that may drill the well."""
    fleet, hired = suitable_rigs(oilfield)
    tie = index_of(oilfield.crews["rig"], oilfield.rigs["rig"])
    untied = ~np.isin(np.arange(oilfield.rigs.num_rows), tie)
    spare = fleet[:, untied].any(axis=1) | (hired.any(axis=1) & hiring)
    has_a_rig: Flags = np.column_stack([fleet, spare])[:, tie]
    return has_a_rig & _permitted(oilfield.wells, "crew", oilfield.crews)


def allowed_durations(oilfield: Oilfield) -> pa.Table:
    """The rows of `durations` whose pairs are allowed."""
    durations = oilfield.durations
    well = index_of(durations["well"], oilfield.wells["well"])
    crew = index_of(durations["crew"], oilfield.crews["crew"])
    keep = (well >= 0) & (crew >= 0)
    keep[keep] = allowed_pairs(oilfield)[well[keep], crew[keep]]
    return durations if keep.all() else durations.filter(pa.array(keep))


def _permitted(wells: pa.Table, name: str, fleet: pa.Table) -> Flags:
    """By well and crew, or rig: whether it is the one that the well names, and on its list."""
    forced = index_of(wells[name], fleet[name])[:, None]
    named: Flags = (forced < 0) | (forced == np.arange(fleet.num_rows))
    return named & _among_listed(wells, f"listed_{name}s", fleet[name])


def _among_listed(wells: pa.Table, column: str, names: pa.ChunkedArray) -> Flags:
    """By well and name: whether the well lists the name, or lists nothing."""
    rows, listed = flattened(wells, column)
    among = np.ones((wells.num_rows, len(names)), bool)
    among[rows] = False
    for name in listed.unique():
        matching = pc.equal(names, name).fill_null(False).to_numpy()
        among[np.ix_(rows[pc.equal(listed, name).to_numpy()], matching)] = True
    return among


def _rated(ratings: pa.Table, rating: pa.Scalar, names: pa.ChunkedArray, column: str) -> np.ndarray:
    """Each name's figure for one rating; NaN, which passes every limit, where it has none."""
    rows = ratings.filter(pc.field("rating") == rating)
    return np.append(numbers(rows, column, np.nan), np.nan)[index_of(names, rows.column(0))]


def _best_columns(capable: Flags) -> Flags:
    """The distinct columns that no other one covers; with no columns, one that is all true."""
    if not capable.size:
        return np.ones((len(capable), 1), bool)
    distinct = np.column_stack(list({column.tobytes(): column for column in capable.T}.values()))
    covered = (distinct.T.astype(np.float32) @ (~distinct).astype(np.float32)) == 0
    best: Flags = distinct[:, covered.sum(axis=1) == 1]
    return best
