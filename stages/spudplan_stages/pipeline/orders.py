"""The order stage: checking a plugin's orders, and dropping partitions that produce too little."""

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from spudplan_stages.model.matrix import duration_matrix, index_of
from spudplan_stages.pipeline.contracts import OrderInput
from spudplan_stages.pipeline.table_checks import WrongTableError, by_well, known, renumbered


def settle_orders(inputs: OrderInput, table: pa.Table) -> pa.Table:
    wells, crews = inputs.wells["well"], inputs.crews["crew"]
    numbers, rows = by_well(table, "order", wells)
    crew, position = known(table, "crew", crews, "crew"), table["position"].to_numpy()
    partition = table["partition"].to_numpy()
    given, given_rows = by_well(inputs.partitions, "partition", wells)
    given_crews = index_of(inputs.partitions["crew"], crews)[given_rows]
    wanted = dict(zip(given.tolist(), given_crews, strict=True))
    lines: dict[int, list[int]] = {number: [] for number in wanted}
    for line, (number, row) in enumerate(zip(numbers, rows, strict=True)):
        source = int(partition[row[0]])
        if (partition[row] != source).any() or not np.array_equal(
            crew[row], wanted.get(source, [])
        ):
            raise WrongTableError(f"order {number} doesn't keep the crews of partition {source}")
        if len(set(zip(crew[row].tolist(), position[row].tolist(), strict=True))) < len(row):
            raise WrongTableError(f"order {number} puts two wells at one position of a crew")
        lines[source].append(line)
    if unordered := [number for number, found in lines.items() if not found]:
        raise WrongTableError(f"partition {unordered[0]} has no order")
    kept = [line for found in lines.values() for line in found[: inputs.keep]]
    return renumbered(table, "order", rows[kept])


def onstream_days(inputs: OrderInput, orders: pa.Table) -> NDArray[np.float64]:
    """By order and well, if no crew ever waits."""
    _, rows = by_well(orders, "order", inputs.wells["well"])
    crews = index_of(orders["crew"], inputs.crews["crew"])[rows]
    positions = orders["position"].to_numpy()[rows]
    durations = duration_matrix(inputs.wells, inputs.crews, inputs.durations)
    ends = np.empty(rows.shape)
    for end, crew, position in zip(ends, crews, positions, strict=True):
        queued = np.lexsort((position, crew))
        days = durations[queued, crew[queued]]
        total = days.cumsum()
        first = np.searchsorted(crew[queued], crew[queued])
        end[queued] = inputs.crews["ready"].to_numpy()[crew[queued]] + total - (total - days)[first]
    return np.asarray(ends + inputs.wells["testing_days"].to_numpy())


def deferred_production(inputs: OrderInput, orders: pa.Table) -> NDArray[np.float64]:
    """Σ rate · min(onstream, horizon) of each order."""
    horizon = np.inf if inputs.horizon is None else inputs.horizon
    onstream = np.minimum(onstream_days(inputs, orders), horizon)
    return np.asarray(onstream @ inputs.wells["rate"].to_numpy())


def drop_behind(inputs: OrderInput, orders: pa.Table, share: float, spared: list[int]) -> pa.Table:
    """Without a horizon production has no end, so the least deferral is set against each one's."""
    _, rows = by_well(orders, "order", inputs.wells["well"])
    deferred = deferred_production(inputs, orders)
    if inputs.horizon is None:
        close = deferred.min() >= share * deferred
    else:
        production = inputs.horizon * inputs.wells["rate"].to_numpy().sum() - deferred
        close = production >= share * production.max()
    partition = orders["partition"].to_numpy()[rows[:, 0]]
    return renumbered(orders, "order", rows[np.isin(partition, [*partition[close], *spared])])
