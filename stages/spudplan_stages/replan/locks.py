"""Locking wells in the adopted plan, so that replans keep the planner's decisions."""

import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from datetime import datetime, time, timedelta
from functools import lru_cache
from pathlib import Path

import numpy as np

from spudplan_stages.errors import InputError, Problem, did_you_mean
from spudplan_stages.model.activity_keys import well_key
from spudplan_stages.model.settings import Settings
from spudplan_stages.model.tables import TOLERANCE
from spudplan_stages.replan.adopted_plan import AdoptedPlan, Row, open_adopted
from spudplan_stages.replan.freeze import Freeze, Hold
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.runs.adopted import Adopted, adopt, read_adopted, read_locks, write_adopted
from spudplan_stages.runs.lock import locked
from spudplan_stages.runs.record import WellLock
from spudplan_stages.runs.run import StoredRun


def lock_wells(out: Path, wells: Collection[str], with_date: bool = False) -> dict[str, WellLock]:
    """Lock the wells as the adopted plan has them. Returns the locks in force."""
    _in_force(out)
    with locked(out):
        pointer, adopted = _in_force(out), open_adopted(out)
        assert adopted
        locks = pointer.locks | _locks_of(adopted, dict.fromkeys(wells, with_date))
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


def locks_in_force(out: Path) -> dict[str, WellLock]:
    """Less those that have lapsed, and those of wells that are spudded."""
    with suppress(InputError):  # With the plan's run gone, nothing tells that any has lapsed.
        if (pointer := read_adopted(out)) and pointer.locks:
            return dict(_in_force_under(out, pointer.model_dump_json()))
    return read_locks(out)


@lru_cache(maxsize=1)
def _in_force_under(out: Path, pointer: str) -> dict[str, WellLock]:
    """Kept while the pointer is the same, as the board asks at every drag."""
    adopted = open_adopted(out)
    assert adopted
    spudded = {well for well, row in adopted.wells.items() if row["status"] != "planned"}
    kept = unlapsed(adopted, adopted.campaign.settings)
    return {well: lock for well, lock in kept.items() if well not in spudded}


def dated_locks(out: Path) -> dict[str, bool]:
    """The locked wells, each with whether its date is locked too."""
    return {well: lock.spud is not None for well, lock in locks_in_force(out).items()}


def unlapsed(adopted: AdoptedPlan, settings: Settings) -> dict[str, WellLock]:
    """Its locks, less what the replan that made it could not keep. `settings` date its days."""
    locks = dict(adopted.locks)
    for well, lock in adopted.locks.items():
        if adopted.memory.locks.get(well) != lock:
            continue
        row = adopted.wells.get(well)
        if row is None or (row["crew"], row["rig"]) != (lock.crew, lock.rig):
            del locks[well]
        elif lock.spud and lock.spud.date() != settings.moment(row["start_day"]).date():
            locks[well] = WellLock(crew=lock.crew, rig=lock.rig)
    return locks


def _locks_of(plan: AdoptedPlan, with_date: Mapping[str, bool]) -> dict[str, WellLock]:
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


def adopt_edit(run: StoredRun, plan: int = 1, locks: Mapping[str, bool] | None = None) -> None:
    """Put a plan in force, with these wells locked anew as it has them; by default those that
    are locked now. One that it has spudded, or leaves out, is unlocked."""
    out, edited = run.path.parent, AdoptedPlan.of(run, plan)
    ahead = {well for well, row in edited.wells.items() if row["status"] == "planned"}
    with locked(out):
        wanted = dated_locks(out) if locks is None else locks
        adopt(run, plan, _locks_of(edited, {w: wanted[w] for w in wanted if w in ahead}))


def live_locks(adopted: AdoptedPlan, actuals: Actuals, warnings: list[str]) -> dict[str, WellLock]:
    """Those of the wells that have yet to spud, less what an earlier night found impossible."""
    kept = unlapsed(adopted, actuals.campaign.settings)
    ahead = [w for w in adopted.locks if w in actuals.lookup.wells and w not in actuals.spudded]
    for well in (well for well in ahead if kept.get(well) != adopted.locks[well]):
        lapsed = f"The date that {well} is locked to" if well in kept else f"The lock on {well}"
        warnings.append(f"{lapsed} could not be kept, and no longer holds.")
    return {well: kept[well] for well in ahead if well in kept}


def resource_holds(locks: Mapping[str, WellLock]) -> Iterator[Hold]:
    for well, lock in locks.items():
        row = {"well": well, "crew": lock.crew, "rig": lock.rig}
        yield from (Hold.of(row, kind, locked=True) for kind in ("crew", "rig"))


def date_holds(
    locks: Mapping[str, WellLock], shifted: list[Row], settings: Settings, freeze: Freeze
) -> Iterator[Hold]:
    """A lock is on a date: the spud may come as many hours later on it as it has to."""
    pushed = {row["well"]: row["start_day"] for row in shifted if not row["step"]}
    for well, lock in locks.items():
        if lock.spud:
            day = settings.day(lock.spud)
            spud, midnight = pushed.get(well, day), math.floor(day + TOLERANCE) + 1
            times = [spud] if midnight - 1 <= spud < midnight else np.arange(day, midnight, 1 / 24)
            holds = [Hold(well_key(well), well, "start_day", float(t), locked=True) for t in times]
            yield next(filter(freeze.allows, holds), holds[0]) if holds[1:] else holds[0]


def _in_force(out: Path) -> Adopted:
    """Called before the folder is held as well, so that a mistyped one isn't created."""
    if pointer := read_adopted(out):
        return pointer
    cause = "has no adopted plan; run `spudplan plan` first, or give the right --out"
    raise InputError([Problem(cause, str(out))])


def _stored(out: Path, pointer: Adopted, locks: dict[str, WellLock]) -> dict[str, WellLock]:
    write_adopted(out, pointer.model_copy(update={"locks": locks}))
    return locks_in_force(out)
