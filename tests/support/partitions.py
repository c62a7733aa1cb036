"""Partition inputs from a matrix of days, and brute force to judge the answers by."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pyarrow as pa
from hypothesis import strategies as st

from spudplan_stages import DURATIONS, Job, PartitionInput, duration_matrix
from spudplan_stages.pipeline.job import Findings
from spudplan_stages.pipeline.partitions import score, settle_partitions


def partition_input(days, wage=1, ready=0, keep=20, labour_weight=1, balance="load", **job):
    days = np.array(days, float)
    wells = pa.array([f"W{i}" for i in range(days.shape[0])], pa.string())
    crews = pa.array([f"C{j}" for j in range(days.shape[1])])
    well, crew = np.nonzero(np.isfinite(days))
    each = np.ones(len(crews))
    return PartitionInput(
        wells=pa.table({"well": wells}),
        crews=pa.table({"crew": crews, "wage": each * wage, "ready": each * ready}),
        durations=DURATIONS.table(
            {"well": wells.take(well), "crew": crews.take(crew), "days": days[well, crew]}
        ),
        keep=keep,
        labour_weight=labour_weight,
        balance=balance,
        clone_wells=1,
        job=Job(**job),
    )


@dataclass
class Answer:
    """A partitioner's table as the stage settles and scores it."""

    crews: np.ndarray
    values: np.ndarray
    quickest: tuple[float, float]
    findings: Findings


def answer(partitioner, inputs):
    scores = score(inputs, settle_partitions(inputs, partitioner(inputs)))
    quickest = scores.longest[scores.quickest], scores.t_y[scores.quickest]
    return Answer(scores.crews, scores.t_y, quickest, inputs.job.findings)


def brute_force(inputs):
    """Every partition's T_Y, ascending; and the quickest's peak and T_Y."""
    days = duration_matrix(inputs.wells, inputs.crews, inputs.durations)
    every = np.array(list(product(*(np.flatnonzero(np.isfinite(row)) for row in days))))
    taken = days[range(len(days)), every]
    loads = np.stack([(taken * (every == crew)).sum(axis=1) for crew in range(days.shape[1])], 1)
    head = inputs.crews["ready"].to_numpy() * (inputs.balance == "finish")
    peaks = (loads + head).max(axis=1)
    values = peaks + inputs.labour_weight * (loads * inputs.crews["wage"].to_numpy()).mean(axis=1)
    return np.sort(values), (peaks.min(), values[peaks < peaks.min() + 1e-9].min())


@st.composite
def small_inputs(draw, most_wells=7, **job):
    """Whole or float days, twin crews, forbidden pairs, unpaid crews, and every setting."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    wells = draw(st.sampled_from(range(most_wells, 0, -1)))
    crews = draw(st.sampled_from([3, 4, 2, 1]))
    columns = np.vstack(
        [random.uniform(1, 9, (wells, crews)), random.uniform([[0], [-3]], [[2], [12]], (2, crews))]
    )
    if draw(st.booleans()):
        columns = columns.round()
    if draw(st.booleans()):
        columns = columns[:, random.integers(0, min(2, crews), crews)]
    days, (wage, ready) = columns[:wells], columns[wells:]
    forbidden = random.random(days.shape) < draw(st.sampled_from([0, 0.3, 1]))
    forbidden[range(wells), random.integers(0, crews, wells)] = False
    return partition_input(
        np.where(forbidden, np.inf, days),
        wage,
        ready,
        keep=draw(st.sampled_from([5, 1, 30])),
        labour_weight=draw(st.sampled_from([1, 0, 0.1, 50])),
        balance=draw(st.sampled_from(["load", "finish"])),
        **job,
    )
