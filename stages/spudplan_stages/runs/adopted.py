"""The pointer to the adopted plan: the one in force, from which the next replan starts."""

import logging
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

from pydantic import BaseModel, ValidationError

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.runs.durable import write_atomically
from spudplan_stages.runs.lock import locked
from spudplan_stages.runs.run import StoredRun

POINTER = "adopted.json"

log = logging.getLogger("spudplan")


class Adopted(BaseModel, frozen=True):
    run: str
    """The name of a run's folder, beside the pointer."""
    plan: int
    since: datetime


def read_adopted(out: Path) -> Adopted | None:
    """None before the first run. A damaged pointer is an error."""
    content = _pointer(out)
    try:
        return None if content is None else Adopted.model_validate_json(content)
    except ValidationError:
        cause = "damaged; choose the plan in force again with `spudplan adopt RUN PLAN`"
        raise InputError([Problem(cause, str(out / POINTER))]) from None


def adopt(run: StoredRun, plan: int) -> None:
    out = run.path.parent
    with locked(out):
        # Opened again, since it may have been pruned while we waited.
        numbers = StoredRun(run.path).plans["plan"].to_pylist()
        if plan not in numbers:
            offered = ", ".join(map(str, numbers))
            raise InputError([Problem(f"there is no plan {plan}; it has {offered}", str(run.path))])
        pointer = Adopted(run=run.path.name, plan=plan, since=datetime.now(UTC))
        write_atomically(out / POINTER, pointer.model_dump_json(indent=2).encode())


def adopting(out: Path) -> Callable[[StoredRun], StoredRun]:
    """Call as a run begins. The result adopts its rank 1, unless a plan was adopted meanwhile."""
    before = _pointer(out)

    def adopt_unless_overtaken(run: StoredRun) -> StoredRun:
        with locked(out):
            if _pointer(out) == before:
                adopt(run, 1)
            else:
                log.warning(
                    "Another plan was adopted during this run, and stays in force. "
                    "To use this one instead: spudplan adopt %s 1",
                    run.path,
                )
        return run

    return adopt_unless_overtaken


def _pointer(out: Path) -> bytes | None:
    try:
        return (out / POINTER).read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return None
