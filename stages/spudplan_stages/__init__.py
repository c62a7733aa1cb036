"""The names that plugins are written against. Everything else in this package is private."""

from spudplan_stages.errors import InputError
from spudplan_stages.model.dispatch import dispatch
from spudplan_stages.model.jit import inlined, kernel
from spudplan_stages.model.matrix import duration_matrix, index_of
from spudplan_stages.model.model import Model
from spudplan_stages.model.move_times import MoveTimes
from spudplan_stages.model.oilfield import Limits, Oilfield, Prices
from spudplan_stages.model.production import Production
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.model.tables import (
    DURATIONS,
    MOVES,
    ORDERS,
    PARTITIONS,
    SCHEDULES,
    STEP_SCHEDULES,
    TOLERANCE,
    VALUES,
)
from spudplan_stages.pipeline.contracts import (
    ClonesInput,
    EstimateInput,
    MovesInput,
    OrderInput,
    PartitionInput,
    RefineInput,
    RouteInput,
    ValueInput,
)
from spudplan_stages.pipeline.definition import Options, plugin
from spudplan_stages.pipeline.job import Job

__all__ = [
    "DURATIONS",
    "MOVES",
    "ORDERS",
    "PARTITIONS",
    "SCHEDULES",
    "STEP_SCHEDULES",
    "TOLERANCE",
    "VALUES",
    "ClonesInput",
    "EstimateInput",
    "InputError",
    "Job",
    "Limits",
    "Model",
    "MoveTimes",
    "MovesInput",
    "Oilfield",
    "Options",
    "OrderInput",
    "PartitionInput",
    "Prices",
    "Production",
    "RefineInput",
    "RouteInput",
    "Schedule",
    "ValueInput",
    "dispatch",
    "duration_matrix",
    "index_of",
    "inlined",
    "kernel",
    "plugin",
]
