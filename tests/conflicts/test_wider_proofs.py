import pytest

from spudplan_stages import Limits
from spudplan_stages.verify.conflicts import find_conflicts
from support.judging import SOURCES, START, blackout, tiny, with_money, with_ratings, with_steps

HPHT = {"needs": ["hpht"]}
FRAC = {"frac": {"needs": "frac", "lag": 4, "cost": 10}}
PAD = {"pad": {"per": "site", "site_days": 20}, "drill": {"lag": 1}}

# What is said of each campaign, given edits to its one difficult well; and the limits.
IMPOSSIBLE = {
    "W1 needs a rating for 398 m of water depth and hpht; no rig has both": (
        lambda w: with_ratings(
            tiny(W1=HPHT | w, R1={"has": ["hpht"]}), {"W1": 398}, {"R1": (0, 99)}
        ),
        {},
    ),
    "wells.csv, row 2: W1 needs hpht, which no rig has": (lambda w: tiny(W1=HPHT | w), {}),
    "must be drilled with R1, but rig R1 has no hpht": (
        lambda w: tiny(W1=HPHT | w | {"listed_rigs": ["R1"]}, R2={"has": ["hpht"]}),
        {},
    ),
    "steps.csv, row 3: The step frac needs a unit, and there is no unit of kind frac": (
        lambda w: with_steps(tiny(1, W1=w), FRAC),
        {},
    ),
    "limits.capex is 1,009, but the 1 required well and their steps cost 1,010": (
        lambda w: with_steps(tiny(1, W1=w | {"capex": 1000}), FRAC, {"U1": {}}),
        {"capex": 1009},
    ),
    "after drill and a lag of 4 days it can't start before 15 January 2027 (day 14), it takes 3 "
    "days, and it can't end before 18 January 2027 (day 17), but the contract of unit U1": (
        lambda w: with_steps(tiny(1, W1=w), FRAC, {"U1": {"until": 16}}),
        {},
    ),
    "(day 17), but limits.finish_day is": (
        lambda w: with_steps(tiny(1, W1=w), FRAC, {"U1": {}}),
        {"finish_day": 16},
    ),
    "kind frac take at least 6 days in all, but U1 can give only 5 before its contract ends": (
        lambda w: with_steps(tiny(2, W1=w), FRAC, {"U1": {"until": 19}}),
        {},
    ),
    "the steps before drilling hold it until 25 January 2027 (day 24)": (
        lambda w: with_steps(tiny(1, W1=w | {"start": 23}), PAD),
        {},
    ),
    "nothing starts during the pause of site P1": (
        lambda w: tiny(W1=w | {"start": 5}, blackouts=[blackout("P1", 4, 6, "pause")]),
        {},
    ),
    "it takes 10 days (20 with pauses)": (
        lambda w: tiny(W1=w, blackouts=[blackout("P1", 0, 99, "pause", 0.5)]),
        {"finish_day": 19},
    ),
    "it follows W2 by 5 days, which can't end before 11 January": (
        lambda w: tiny(W1=w | {"after": ["W2"], "after_days": 5, "start": 14}),
        {},
    ),
    "W1 and W2 are both pinned to crew C1": (
        lambda w: tiny(W1=w | {"start": 5, "crew": "C1"}, W2={"start": 6, "crew": "C1"}),
        {},
    ),
    "take at least 30 days in all": (lambda w: tiny(W1=w), {"finish_day": 14}),
    "runs out of other work": (lambda w: tiny(W1=w | {"earliest": 100}), {"idle_days": 79}),
}


def conflicts(field, **limits):
    return list(map(str, find_conflicts(with_money(field), Limits(**limits), START, SOURCES)))


@pytest.mark.parametrize("said", IMPOSSIBLE)
def test_a_required_well_makes_a_campaign_impossible_but_an_optional_one_does_not(said):
    campaign, limits = IMPOSSIBLE[said]
    (message,) = conflicts(campaign({}), **limits)
    assert said in message
    assert conflicts(campaign({"optional": True}), **limits) == []


def test_a_required_well_makes_its_predecessors_required():
    (message,) = conflicts(tiny(W1=HPHT | {"optional": True}, W2={"after": ["W1"]}))
    assert "W1 needs hpht" in message


def test_an_optional_well_may_fill_a_wait():
    field = tiny(2, W1={"earliest": 10}, W2={"optional": True})
    assert conflicts(field, idle_days=0) == []
