"""The partition problem as arrays, an entry for each allowed pair of well and crew."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.campaigns import estimated
from spudplan_stages import Job, index_of


@dataclass(frozen=True)
class Loads:
    """The days and the labour of each pair."""

    well: np.ndarray
    crew: np.ndarray
    days: np.ndarray
    labour: np.ndarray
    """What the pair adds to T_Y besides the longest load."""

    @classmethod
    def of(cls, campaign: Path) -> "Loads":
        inputs = estimated(campaign).state.plain_input("partition", Job())
        if inputs.balance != "load":
            raise ValueError('the peers model only partition.balance = "load"')
        crew = index_of(inputs.durations["crew"], inputs.crews["crew"])
        days = inputs.durations["days"].to_numpy()
        price = inputs.labour_weight * inputs.crews["wage"].to_numpy() / inputs.crews.num_rows
        well = index_of(inputs.durations["well"], inputs.wells["well"])
        return cls(well, crew, days, days * price[crew])

    def of_wells(self) -> list[np.ndarray]:
        return [np.flatnonzero(self.well == well) for well in np.unique(self.well)]

    def of_crews(self) -> list[np.ndarray]:
        return [np.flatnonzero(self.crew == crew) for crew in np.unique(self.crew)]

    def t_y(self, chosen: np.ndarray) -> float:
        longest = np.bincount(self.crew[chosen], self.days[chosen]).max()
        return float(longest + self.labour[chosen].sum())
