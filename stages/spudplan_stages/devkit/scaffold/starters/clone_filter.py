"""A spudplan clone filter: which partitions differ enough to be worth keeping."""

import pyarrow as pa
import pyarrow.compute as pc
from pydantic import Field

from spudplan_stages import ClonesInput, Options, plugin


class FilterOptions(Options):
    """What a planner can set, in plan.toml or with --set."""

    share: float = Field(default=0.2, ge=0, le=1)
    """The least share of wells that must be on another crew."""


@plugin(contract=1)
def starter(inputs: ClonesInput, options: FilterOptions) -> pa.Table:
    """Keep partitions that differ from each better one in a share of the wells."""
    partitions: dict[int, set[tuple[str, str]]] = {}
    for row in inputs.partitions.to_pylist():
        partitions.setdefault(row["partition"], set()).add((row["well"], row["crew"]))
    kept: list[int] = []
    for number, pairs in sorted(partitions.items()):
        if all(len(pairs - partitions[other]) >= options.share * len(pairs) for other in kept):
            kept.append(number)
    return inputs.partitions.filter(pc.field("partition").isin(kept))
