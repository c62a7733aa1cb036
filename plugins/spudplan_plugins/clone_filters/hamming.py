import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spudplan_stages import ClonesInput, Options, index_of, plugin


@plugin(contract=1)
def hamming(inputs: ClonesInput, options: Options) -> pa.Table:
    """Drop a partition that puts at most `clones.wells` wells on another crew than a better one."""
    rows = inputs.partitions
    numbers, partition = np.unique(rows["partition"].to_numpy(), return_inverse=True)
    wells = pa.chunked_array([pc.unique(rows["well"])])
    crews = pa.chunked_array([pc.unique(rows["crew"])])
    crew_of = np.zeros((len(numbers), len(wells)), np.int64)
    crew_of[partition, index_of(rows["well"], wells)] = index_of(rows["crew"], crews)

    kept = np.zeros(len(numbers), bool)
    for candidate, its_crews in enumerate(crew_of):
        moved_wells = (crew_of[kept] != its_crews).sum(axis=1)
        kept[candidate] = (moved_wells > inputs.clone_wells).all()
    return rows.filter(kept[partition])
