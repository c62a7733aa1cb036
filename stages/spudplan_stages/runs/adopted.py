"""The pointer to the adopted plan: the one in force, from which the next replan starts."""

import logging
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from pydantic import BaseModel, ValidationError

from spudplan_stages.errors import InputError, Problem
from spudplan_stages.runs.durable import write_atomically
from spudplan_stages.runs.lock import locked
from spudplan_stages.runs.record import WellLock
from spudplan_stages.runs.run import StoredRun

POINTER = "adopted.json"

log = logging.getLogger("spudplan")


class Adopted(BaseModel, frozen=True):
    """Which plan is in force, and the wells that the planner has locked."""

    run: str
    """The name of a run's folder, beside the pointer."""
    plan: int
    since: datetime
    locks: dict[str, WellLock] = {}
    """By well. They share the file so that a plan and its locks change in one step."""


def read_adopted(out: Path) -> Adopted | None:
    """None before the first run. A damaged pointer is an error."""
    content = _pointer(out)
    try:
        return None if content is None else Adopted.model_validate_json(content)
    except ValidationError:
        cause = "damaged; choose the plan in force again with `spudplan adopt RUN PLAN`"
        raise InputError([Problem(cause, str(out / POINTER))]) from None


def write_adopted(out: Path, pointer: Adopted) -> None:
    write_atomically(out / POINTER, pointer.model_dump_json(indent=2).encode())


def read_locks(out: Path) -> dict[str, WellLock]:
    """None if the pointer is damaged, since adopting a plan is how it is mended."""
    with suppress(InputError):
        if pointer := read_adopted(out):
            return pointer.locks
    return {}


def adopt(run: StoredRun, plan: int, locks: Mapping[str, WellLock] | None = None) -> None:
    """Put a plan in force. The locks stay as they are, unless `locks` replaces them."""
    out = run.path.parent
    with locked(out):
        # Opened again, since it may have been pruned while we waited.
        refuse_unknown_plan(StoredRun(run.path), plan)
        kept = read_locks(out) if locks is None else dict(locks)
        pointer = Adopted(run=run.path.name, plan=plan, since=datetime.now(UTC), locks=kept)
        write_adopted(out, pointer)


def refuse_unknown_plan(run: StoredRun, plan: int) -> None:
    numbers = run.plans["plan"].to_pylist()
    if plan not in numbers:
        offered = ", ".join(map(str, numbers))
        raise InputError([Problem(f"there is no plan {plan}; it has {offered}", str(run.path))])


def adopting(out: Path, trial: bool = False) -> Callable[[StoredRun], StoredRun]:
    """Call as a run begins. The result adopts its rank 1, unless a plan was adopted meanwhile."""
    before = _pointer(out)

    def adopt_unless_overtaken(run: StoredRun) -> StoredRun:
        with locked(out):
            if _pointer(out) == before:
                adopt(run, 1)
            else:
                log.warning(
                    "Another plan was adopted during this run, and stays in force. "
                    "To use this one instead: %s",
                    adopt_command(run.path, 1),
                )
        return run

    return (lambda run: run) if trial else adopt_unless_overtaken


def replacement_warnings(out: Path, has_progress: bool) -> list[str]:
    """For a plan made from day 0 that is about to replace the plan in force."""
    warnings = []
    with suppress(InputError):
        if pointer := read_adopted(out):
            if has_progress or StoredRun(out / pointer.run).record.replan:
                warnings.append(
                    "The campaign is under way, but this plan ignores all that has happened, and "
                    "it replaces the plan in force. To put that one back: "
                    + adopt_command(out / pointer.run, pointer.plan)
                )
            if pointer.locks:
                warnings.append(
                    "This plan ignores the locked wells, and the next replan puts them back. "
                    "`spudplan unlock` frees them."
                )
    return warnings


def adopt_command(run: Path, plan: int) -> str:
    folder = f'"{run}"' if " " in str(run) else run
    return f"spudplan adopt {folder} {plan}"


def _pointer(out: Path) -> bytes | None:
    try:
        return (out / POINTER).read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return None
