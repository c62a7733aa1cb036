"""A peer's decisions as a dated plan."""

from collections.abc import Mapping, Sequence

import pyarrow as pa

from spudplan_stages import Model, Schedule, dispatch


def from_queues(model: Model, queues: Mapping[int, Sequence[int]]) -> pa.Table:
    """Each tied crew's wells in order, as early as they can be."""
    schedule = Schedule.open(model)
    for crew, wells in queues.items():
        schedule.crew[wells], schedule.start[wells] = crew, range(len(wells))
    return dated(model, schedule)


def dated(model: Model, schedule: Schedule) -> pa.Table:
    return Schedule.table(model, [plan for plan in [dispatch(model, schedule)] if plan])
