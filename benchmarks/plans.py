"""Whole plans on each family of campaigns, beside the peer that is strong there."""

from functools import partial

import pyarrow as pa

from benchmarks import synthetic
from benchmarks.campaigns import FIELDS
from benchmarks.comparison import Comparison, Options, compare
from benchmarks.peers import annealer, cpsat_rules, highs_npv, jobshop, vrp
from benchmarks.peers.cpsat_plan import Row
from benchmarks.peers.dispatch import dispatch_rule

_LATENCY = ("latency-st70", "latency-rat99", "latency-lin105", *synthetic.LATENCY)
_WINDOWS = ("windows-R1", "windows-C1", "windows-R2")
_SHOPS = ("flow-1", "flow-11", "flow-31", "hybrid-1", "hybrid-200", "hybrid-361")


def refine(*campaigns: str, options: Options | None = None) -> None:
    """Pad fields: a rule of thumb, and CP-SAT given 20 times as long, with and without a hint."""
    for comparison in compare(campaigns or FIELDS, "cost", options):
        hint = dispatch_rule(comparison.state.oilfield)
        comparison.add_plan("dispatch rule", pa.Table.from_pylist(hint))
        comparison.add_shared_schedule()
        comparison.add_peer("CP-SAT", cpsat_rules.least_cost, 20)
        _add_hinted(comparison, hint, 20)


def rules(*campaigns: str, options: Options | None = None) -> None:
    """200 wells with rules planted on 15% and 60% of the rows, around a schedule with no hire."""
    for comparison in compare(campaigns or ("pads-200", *synthetic.RULES), "cost", options):
        if comparison.name in synthetic.RULES:
            planted = synthetic.planted(comparison.name)[1]
            comparison.add_plan("the planted schedule", pa.Table.from_pylist(planted))
            _add_hinted(comparison, planted, 3)


def latency(*campaigns: str, options: Options | None = None) -> None:
    """One rig's workovers: the best known, or else a plain annealer given 20 times as long."""
    for comparison in compare(campaigns or _LATENCY, "cost", options):
        if not comparison.best_known:
            comparison.add_peer("plain annealer", annealer.anneal, 20)


def windows(*campaigns: str, options: Options | None = None) -> None:
    """Move days under permits and due dates: PyVRP on one core, given as long."""
    for comparison in compare(campaigns or _WINDOWS, "move_days", options):
        comparison.add_peer("PyVRP", vrp.least_moves, 1)


def tied(*campaigns: str, options: Options | None = None) -> None:
    """1 to 5 tied rigs, with short and long moves: a plain annealer on one core, given as long."""
    for comparison in compare(campaigns or ("workovers-80", *synthetic.TIED), "cost", options):
        comparison.add_peer("plain annealer", annealer.anneal, 1)


def shops(*campaigns: str, options: Options | None = None) -> None:
    """Steps as flow shops: the best known, and PyJobShop on CP-SAT given 10 times as long."""
    for comparison in compare(campaigns or _SHOPS, "cost", options):
        comparison.add_peer("PyJobShop", jobshop.least_cost, 10)


def money(*campaigns: str, options: Options | None = None) -> None:
    """npv: the shared schedule, or where drilling is the only step HiGHS given 10 times as long."""
    for comparison in compare(campaigns or ("vaca-muerta", "offshore-60"), "npv", options):
        comparison.add_shared_schedule()
        campaign = comparison.state.campaign
        if not campaign.well_steps.num_rows:
            comparison.add_peer("HiGHS", partial(highs_npv.most_npv, campaign.limits.capex), 10)


def _add_hinted(comparison: Comparison, hint: list[Row], factor: float) -> None:
    comparison.add_peer("CP-SAT, hinted", partial(cpsat_rules.least_cost, hint=hint), factor)
