"""The paper's formula (1), with each crew's productivity learnt from the wells it has finished."""

import numpy as np
import pyarrow as pa
from pydantic import Field

from spudplan_plugins.estimators.multiplicative import by_formula
from spudplan_stages import EstimateInput, Options, index_of, plugin
from spudplan_stages.model.shape import with_column

_MOST_OFF = 3.0
"""A well counts as at most this many times slower or quicker than stated, and so does a crew."""


class HistoryOptions(Options):
    """How soon finished wells outweigh the stated productivity."""

    prior_wells: float = Field(default=3.0, gt=0)
    """A crew's stated productivity weighs as much as this many finished wells."""


@plugin(contract=1)
def history(inputs: EstimateInput, options: HistoryOptions) -> pa.Table:
    """Productivity learnt from finished wells, shrunk toward the stated value while they are few"""
    stated = by_formula(inputs, inputs.crews["productivity"].to_numpy())
    if not stated.num_rows:
        return stated
    crews = inputs.crews["crew"]
    names = stated["well"].take(np.arange(0, stated.num_rows, len(crews)))
    wells = inputs.wells.take(index_of(names, inputs.wells["well"]))
    expected = stated["days"].to_numpy().reshape(-1, len(crews))
    days, skill = wells["days"].to_numpy(), wells["complexity"].to_numpy()
    if not skill.any():
        # With no complexity given, productivity would change nothing however slow a crew proves.
        skill = np.ones_like(skill)

    well, crew = index_of(inputs.finished["well"], names), index_of(inputs.finished["crew"], crews)
    known = (well >= 0) & (crew >= 0)
    well, crew, took = well[known], crew[known], inputs.finished["days"].to_numpy()[known]
    overrun = (_within_reason(took, expected[well, crew]) - expected[well, crew]) / days[well]

    # Ridge regression: overrun = complexity · (stated productivity − true productivity) + noise.
    evidence = np.bincount(crew, skill[well] ** 2, len(crews))
    prior = options.prior_wells * np.mean(skill**2)
    shortfall = np.bincount(crew, skill[well] * overrun, len(crews)) / (evidence + prior)
    learnt = _within_reason(expected + np.outer(days * skill, shortfall), expected)

    inputs.job.note(_summary(crews.to_pylist(), learnt.sum(0) / expected.sum(0), len(took)))
    return with_column(stated, "days", learnt.ravel())


def _within_reason(days: np.ndarray, expected: np.ndarray) -> np.ndarray:
    return np.minimum(np.maximum(days, expected / _MOST_OFF), expected * _MOST_OFF)  # type: ignore[no-any-return]


def _summary(crews: list[str], pace: np.ndarray, finished: int) -> str:
    if not finished:
        return "no finished wells yet, so productivity is as stated"
    furthest = np.argsort(-abs(pace - 1), kind="stable")[:5]
    shown = [f"{crews[j]} {pace[j] - 1:+.0%}" for j in furthest if abs(pace[j] - 1) >= 0.005]
    source = f"learnt from {finished} finished well{'s' * (finished > 1)}"
    return f"{source}; days against stated: {', '.join(shown) or 'the same'}"
