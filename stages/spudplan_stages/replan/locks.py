"""Locking wells in the adopted plan, so that replans keep the planner's decisions."""

import math
from collections.abc import Collection, Iterator, Mapping
from datetime import datetime, time, timedelta
from pathlib import Path

from spudplan_stages.errors import InputError, Problem, did_you_mean
from spudplan_stages.model.settings import Settings
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row, open_adopted
from spudplan_stages.replan.freeze import Hold
from spudplan_stages.replan.history.actuals import Actuals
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


def live_locks(adopted: AdoptedPlan, actuals: Actuals, warnings: list[str]) -> dict[str, WellLock]:
    """Those of the wells that have yet to spud, less what an earlier night found impossible."""
    settings, live = actuals.campaign.settings, {}
    for well, lock in adopted.locks.items():
        if well in actuals.spudded or well not in actuals.lookup.wells:
            continue
        live[well], row = lock, adopted.wells.get(well)
        if adopted.memory.locks.get(well) != lock:
            continue
        if row is None or (row["crew"], row["rig"]) != (lock.crew, lock.rig):
            lapsed = f"The lock on {well}"
            del live[well]
        elif lock.spud and lock.spud.date() != settings.moment(row["start_day"]).date():
            lapsed = f"The date that {well} is locked to"
            live[well] = WellLock(crew=lock.crew, rig=lock.rig)
        else:
            continue
        warnings.append(f"{lapsed} could not be kept, and no longer holds. Lock or unlock it anew.")
    return live


def resource_holds(locks: Mapping[str, WellLock]) -> Iterator[Hold]:
    for well, lock in locks.items():
        row = {"well": well, "crew": lock.crew, "rig": lock.rig}
        yield from (Hold.of(row, kind, locked=True) for kind in ("crew", "rig"))


def date_holds(
    locks: Mapping[str, WellLock], shifted: list[Row], settings: Settings
) -> Iterator[Hold]:
    """A well that is pushed by some hours keeps its date all the same."""
    pushed = {row["well"]: row["start_day"] for row in shifted if not row["step"]}
    for well, lock in locks.items():
        if lock.spud:
            day = settings.day(lock.spud)
            if math.floor(pushed.get(well, day)) == math.floor(day + TOLERANCE):
                day = pushed.get(well, day)
            yield Hold.of({"well": well, "start_day": day}, "start_day", locked=True)


def _in_force(out: Path) -> Adopted:
    """Called before the folder is held as well, so that a mistyped one isn't created."""
    if pointer := read_adopted(out):
        return pointer
    cause = "has no adopted plan; run `spudplan plan` first, or give the right --out"
    raise InputError([Problem(cause, str(out))])


def _stored(out: Path, pointer: Adopted, locks: dict[str, WellLock]) -> dict[str, WellLock]:
    write_adopted(out, pointer.model_copy(update={"locks": locks}))
    return locks
