"""Locking wells in the adopted plan, so that replans keep the planner's decisions."""

from collections.abc import Collection
from datetime import datetime, time, timedelta
from pathlib import Path

from spudplan_stages.errors import InputError, Problem, did_you_mean
from spudplan_stages.replan.adopted_plan import AdoptedPlan, open_adopted
from spudplan_stages.runs.adopted import Adopted, read_adopted, write_adopted
from spudplan_stages.runs.lock import locked
from spudplan_stages.runs.record import WellLock


def lock_wells(out: Path, wells: Collection[str], with_date: bool = False) -> dict[str, WellLock]:
    """Lock the wells as the adopted plan has them. Returns all the locks."""
    _in_force(out)
    with locked(out):
        pointer, adopted = _in_force(out), open_adopted(out)
        assert adopted
        locks = pointer.locks | locks_of(adopted, dict.fromkeys(wells, with_date))
        return _stored(out, pointer, locks)


def unlock_wells(out: Path, wells: Collection[str]) -> dict[str, WellLock]:
    """Returns the locks that are left."""
    _in_force(out)
    with locked(out):
        pointer = _in_force(out)
        if free := [well for well in wells if well not in pointer.locks]:
            raise InputError(
                [
                    Problem(f"{well} is not locked{did_you_mean(well, pointer.locks)}")
                    for well in free
                ]
            )
        return _stored(out, pointer, {w: it for w, it in pointer.locks.items() if w not in wells})


def locks_of(plan: AdoptedPlan, with_date: dict[str, bool]) -> dict[str, WellLock]:
    """The locks that hold these wells as `plan` has them."""
    day_0 = datetime.combine(plan.campaign.settings.start, time())
    locks, problems = {}, []
    for well, dated in with_date.items():
        row = plan.wells.get(well)
        if row is None:
            problems.append(f"{well} is not in the adopted plan{did_you_mean(well, plan.wells)}")
        elif row["status"] != "planned":
            problems.append(f"{well} is already spudded, so no replan changes it")
        else:
            spud = day_0 + timedelta(days=row["start_day"]) if dated else None
            locks[well] = WellLock(crew=row["crew"], rig=row["rig"], spud=spud)
    if problems:
        raise InputError([Problem(cause) for cause in problems])
    return locks


def _in_force(out: Path) -> Adopted:
    """Called before the folder is held as well, so that a mistyped one isn't created."""
    if pointer := read_adopted(out):
        return pointer
    cause = "has no adopted plan; run `spudplan plan` first, or give the right --out"
    raise InputError([Problem(cause, str(out))])


def _stored(out: Path, pointer: Adopted, locks: dict[str, WellLock]) -> dict[str, WellLock]:
    write_adopted(out, pointer.model_copy(update={"locks": locks}))
    return locks
