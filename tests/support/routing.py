"""Routers run on an oilfield, and their plans judged by the checker."""

from datetime import date

import pyarrow.compute as pc

from spudplan_plugins.routers.matching import matching
from spudplan_stages import Job, RouteInput
from spudplan_stages.model.eligibility import allowed_durations
from spudplan_stages.verify.checker import Checker
from support.oilfields import orders


def routed(oilfield, *queues, router=matching, waiting=True, job=None):
    """Each plan's indicators, with its `origin` and its `rig`, `crew` and `start` by well."""
    table = router(
        RouteInput(oilfield=oilfield, orders=orders(*queues), waiting=waiting, job=job or Job())
    )
    checker = Checker(oilfield, date(2027, 1, 1))
    plans = []
    for number in pc.unique(table["plan"]):
        rows = table.filter(pc.field("plan") == number)
        judgement = checker.judge(rows)
        assert [str(violation) for violation in judgement.violations] == []
        wells = judgement.wells
        plans.append(
            judgement.indicators
            | {
                "origin": rows["origin"][0].as_py(),
                "rig": {this.well.name: this.rig.name for this in wells},
                "crew": {this.well.name: this.crew.name for this in wells},
                "start": {this.well.name: this.start for this in wells},
                "waits": {this.wait_reason for this in wells} - {None},
            }
        )
    return plans


def dealt(oilfield, shift=0):
    """Queues that know nothing of the rules: wells dealt round the crews that may drill them."""
    allowed = {}
    for row in allowed_durations(oilfield).to_pylist():
        allowed.setdefault(row["well"], []).append(row["crew"])
    queues = {}
    for turn, (well, crews) in enumerate(allowed.items()):
        queues.setdefault(crews[(turn + shift) % len(crews)], []).append(well)
    return queues
