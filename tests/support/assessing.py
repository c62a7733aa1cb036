"""The assess stage on plans written as text."""

from spudplan_stages import SCHEDULES, Limits
from spudplan_stages.model.settings.risk import Risk
from spudplan_stages.pipeline.assess import AssessInput, assess
from support.judging import SOURCES, START, rows_of
from support.oilfields import orders


def plans_of(plans):
    """From texts by origin."""
    return SCHEDULES.from_rows(
        row | {"plan": number, "origin": origin}
        for number, (origin, text) in enumerate((plans or {}).items(), 1)
        for row in rows_of(text)
    )


def assessed(field, routed=None, refined=None, given=None, adopted=None, paper=None, **others):
    """`paper` is the paper's queues by crew, and stands for the quickest partition too."""
    order = orders(paper or {})
    defaults = {"limits": Limits(), "keep": 8, "cost_bound": None, "risk": Risk(draws=0)}
    return assess(
        AssessInput(
            oilfield=field,
            routed=plans_of(routed),
            refined=plans_of(refined),
            given=plans_of(given),
            plugins={"route": 'router "a"', "refine": 'refiner "b"'},
            paper_order=order,
            quickest=order.select(["well", "crew"]),
            adopted=plans_of(adopted and {"adopted": adopted}),
            seed=0,
            start=START,
            sources=SOURCES,
            **defaults | others,
        )
    )
