"""The estimate and moves stages: the user's own figures go over any plugin's."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.tables import MOVES
from spudplan_stages.pipeline.contracts import EstimateInput, MovesInput
from spudplan_stages.pipeline.table_checks import WrongTableError, known


def settle_durations(inputs: EstimateInput, table: pa.Table) -> pa.Table:
    wells = inputs.wells["well"]
    known(table, "well", wells, "well")
    known(table, "crew", inputs.crews["crew"], "crew")
    if inputs.tenders.num_rows:
        untendered = index_of(table["well"], inputs.tenders["well"]) < 0
        table = pa.concat_tables([table.filter(untendered), inputs.tenders])
    covered = np.bincount(index_of(table["well"], wells), minlength=len(wells)) > 0
    if not covered.all():
        raise WrongTableError(f'well "{wells[int(covered.argmin())]}" has no duration')
    return table


def settle_moves(inputs: MovesInput, table: pa.Table) -> pa.Table:
    sites = inputs.sites["site"]
    origin, target = known(table, "from", sites, "site"), known(table, "to", sites, "site")
    if ((origin < 0) & (target >= 0)).any():
        raise WrongTableError('a row has a "to" but no "from"')
    listed = _both_ways(inputs.listed, sites)
    overridden = np.isin(_pair_keys(table, sites), _pair_keys(listed, sites))
    table = pa.concat_tables([table.filter(~overridden), listed])
    _require_every_pair(table, inputs.sites)
    return table


def _pair_keys(table: pa.Table, sites: pa.ChunkedArray) -> np.ndarray:
    return index_of(table["from"], sites) * (len(sites) + 1) + index_of(table["to"], sites)


def _both_ways(listed: pa.Table, sites: pa.ChunkedArray) -> pa.Table:
    def moves(origin: str, target: str) -> pa.Table:
        zeros = np.zeros(listed.num_rows)
        ends = {"from": listed[origin], "to": listed[target]}
        return MOVES.table({**ends, "days": listed["days"], "days_per_km": zeros})

    out, back = moves("from", "to"), moves("to", "from")
    unlisted = ~np.isin(_pair_keys(back, sites), _pair_keys(out, sites))
    return pa.concat_tables([out, back.filter(unlisted)])


def _require_every_pair(table: pa.Table, sites: pa.Table) -> None:
    if table["from"].null_count:
        return
    names = sites["site"].to_pylist()
    for origin in names:
        targets = set(table.filter(pc.field("from") == origin)["to"].to_pylist())
        missing = None if None in targets else min(set(names) - targets - {origin}, default=None)
        if missing is not None:
            raise WrongTableError(f'no row gives the move from "{origin}" to "{missing}"')
