"""The names that plugins are written against. Everything else in this package is private."""

from spudplan_stages.contracts import (
    ClonesInput,
    EstimateInput,
    MovesInput,
    OrderInput,
    PartitionInput,
    RefineInput,
    RouteInput,
)
from spudplan_stages.definition import Options, plugin
from spudplan_stages.errors import InputError
from spudplan_stages.jit import inlined, kernel
from spudplan_stages.job import Job
from spudplan_stages.matrix import duration_matrix, index_of
from spudplan_stages.move_times import MoveTimes
from spudplan_stages.oilfield import Limits, Oilfield, Prices
from spudplan_stages.tables import DURATIONS, MOVES, ORDERS, PARTITIONS, SCHEDULES, TOLERANCE

__all__ = [
    "DURATIONS",
    "MOVES",
    "ORDERS",
    "PARTITIONS",
    "SCHEDULES",
    "TOLERANCE",
    "ClonesInput",
    "EstimateInput",
    "InputError",
    "Job",
    "Limits",
    "MoveTimes",
    "MovesInput",
    "Oilfield",
    "Options",
    "OrderInput",
    "PartitionInput",
    "Prices",
    "RefineInput",
    "RouteInput",
    "duration_matrix",
    "index_of",
    "inlined",
    "kernel",
    "plugin",
]
