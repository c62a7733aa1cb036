"""The figures that lead a page."""

from typing import NamedTuple

from spudplan_stages.report import money
from spudplan_stages.report.language import NOTHING
from spudplan_stages.report.view import Plan, RunView


class Figure(NamedTuple):
    """`name` is a key under "name" in the words, and mostly a column of the plans table."""

    name: str
    value: str
    remark: str


def headline(view: RunView, plan: Plan) -> list[Figure]:
    language, say = view.language, view.language.say
    finish = Figure("finish_day", view.end_date(plan["finish_day"]), "")
    if plan["finish_p90"] is not None:
        finish = finish._replace(
            remark=say("verdict.finish_p90", date=view.end_date(plan["finish_p90"]))
        )
    moves, idle = (
        Figure(name, language.number(plan[name], 1), view.unit("days"))
        for name in ("move_days", "idle_days")
    )
    fleet = say("verdict.fleet", rigs=len(view.campaign.rigs))
    hires = Figure("hired_rigs", language.number(plan["hired_rigs"]), fleet)
    if view.has_money:
        return [*_money(view, plan), finish, hires if plan["hired_rigs"] else moves]
    until = say(
        "verdict.until", unit=view.unit("production"), date=view.end_date(plan["horizon_day"])
    )
    unit = view.unit("cost")
    lost = unit if view.given("costs.production") else say("verdict.lost", unit=unit)
    return [
        finish,
        Figure("production", language.number(plan["production"]), until),
        Figure("cost", language.number(plan["cost"]), lost),
        moves,
        idle,
        *[hires] * view.has_crews,
    ]


def _money(view: RunView, plan: Plan) -> list[Figure]:
    language, say = view.language, view.language.say
    spread = ""
    if plan["npv_p10"] is not None:
        low, high = (language.short(plan[name]) for name in ("npv_p10", "npv_p90"))
        spread = say("verdict.npv_range", low=low, high=high)
    need, _, repaid = money.cash_need(view, plan)
    drilled = len(view.schedule(plan))
    offered = language.number(drilled + len(view.left_out(plan)))
    return [
        Figure("npv", view.money(plan["npv"]), spread),
        Figure("capex", view.money(plan["capex"]), say("verdict.undiscounted")),
        Figure("payback", repaid or NOTHING, say("verdict.cash_need", amount=language.short(need))),
        Figure("wells", language.number(drilled), say("verdict.of_wells", wells=offered)),
    ]
