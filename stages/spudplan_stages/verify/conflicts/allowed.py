"""Which crew may drill which well, once forced crews and rigs, ties and classes are counted."""

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from spudplan_stages.model.matrix import index_of
from spudplan_stages.model.oilfield import Oilfield


def allowed_durations(oilfield: Oilfield) -> pa.Table:
    """The rows of `durations` for which the crew is permitted and has a rig that may drill."""
    durations = oilfield.durations
    well = index_of(durations["well"], oilfield.wells["well"])
    crew = index_of(durations["crew"], oilfield.crews["crew"])
    keep = (well >= 0) & (crew >= 0)
    keep[keep] = allowed_pairs(oilfield)[well[keep], crew[keep]]
    return durations if keep.all() else durations.filter(pa.array(keep))


def allowed_pairs(oilfield: Oilfield, hiring: bool = True) -> NDArray[np.bool_]:
    """By well and crew, whether or not the pair has a duration."""
    wells, crews, rigs = oilfield.wells, oilfield.crews, oilfield.rigs
    forced_crew = index_of(wells["crew"], crews["crew"])[:, None]
    forced_rig = index_of(wells["rig"], rigs["rig"])[:, None]
    tie = index_of(crews["rig"], rigs["rig"])
    needs = wells["rig_class"].fill_null(0.0).to_numpy()[:, None]
    has = rigs["rig_class"].fill_null(np.inf).to_numpy()
    untied = ~np.isin(np.arange(len(has)), tie)
    best_spare = has[untied | hiring].max(initial=-np.inf) if len(has) or not hiring else np.inf

    # A last entry for the index -1, which stands for "no rig named".
    has, untied = np.append(has, best_spare), np.append(untied, True)
    as_tied = (has[tie] >= needs) & ((forced_rig < 0) | (forced_rig == tie))
    as_free = (has[forced_rig] >= needs) & untied[forced_rig]
    permitted = (forced_crew < 0) | (forced_crew == np.arange(crews.num_rows))
    allowed: NDArray[np.bool_] = permitted & np.where(tie >= 0, as_tied, as_free)
    return allowed
