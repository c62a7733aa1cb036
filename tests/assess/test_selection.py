import random
from dataclasses import replace

import pytest

from spudplan_stages import Limits
from spudplan_stages.model.results import PLANS, SCHEDULE, YOURS
from spudplan_stages.model.settings.risk import Risk
from spudplan_stages.pipeline.assess import well_changes
from support.assessing import assessed, plans_of
from support.judging import judge, tiny
from support.oilfields import orders

FIELD = tiny(W3={"rate": 5})
PAPER = {"C1": ["W1", "W3"], "C2": ["W2"]}
WAITING = "W1 C1 R1 2, W2 C2 R2 2, W3 C1 R1 14"
HIRING = "W1 C1 hire-1 0, W2 C2 hire-2 0, W3 C1 R1 10"
BEST = "W3 C1 R1 2, W2 C2 R2 2, W1 C1 R1 14"


def column(assessment, name):
    return assessment.plans[name].to_pylist()


def priced(field=FIELD, **prices):
    return replace(field, prices=replace(field.prices, **prices))


def test_plans_rank_by_lateness_then_hires_then_cost():
    plans = {"hiring": "W3 C1 hire-1 0, W2 C2 hire-2 0, W1 C1 R1 10", "fleet": BEST}
    assert column(assessed(FIELD, plans), "origin") == ["fleet", "hiring"]
    assert column(assessed(tiny(W2={"due": 11}), plans), "origin") == ["hiring", "fleet"]
    assert column(assessed(priced(hired_rig=1), plans), "origin") == ["hiring", "fleet"]
    assert column(assessed(priced(hired_rig=20), plans), "origin") == ["fleet", "hiring"]


def test_the_baseline_is_the_papers_queues_with_least_waiting_and_gains_count_from_it():
    wasteful = "W1 C1 hire-1 0, W2 C2 hire-2 0, W3 C1 hire-3 10"
    routed = {"waiting": WAITING, "wasteful": wasteful, "paper": HIRING}
    plans = assessed(FIELD, routed, {"best": BEST}, paper=PAPER).plans.to_pylist()
    (baseline,) = (plan for plan in plans if plan["baseline"])
    assert (plans[0]["origin"], baseline["origin"]) == ("best", "paper")
    assert plans[0]["gain_hired_rigs"] == 2
    assert plans[0]["gain_move_days"] == 2 - 6
    assert plans[0]["gain_production"] == (10 + 10 + 5 * 20) - (5 * 12 + 12 + 24)
    assert plans[0]["gain_cost"] == baseline["cost"] - plans[0]["cost"]


def test_a_dominated_plan_is_dropped_unless_it_is_the_baseline():
    plans = {"routed": {"waiting": WAITING}, "refined": {"best": BEST}}
    assert column(assessed(FIELD, **plans), "origin") == ["best"]
    assert column(assessed(FIELD, **plans, paper=PAPER, keep=1), "origin") == ["best", "waiting"]


def test_a_baseline_that_breaks_a_limit_comes_last_with_a_warning():
    routed = {"waiting": WAITING}
    result = assessed(FIELD, routed, {"hiring": HIRING}, paper=PAPER, limits=Limits(idle_days=0))
    assert column(result, "origin") == ["hiring", "waiting"]
    assert "present_fleet" not in column(result, "best_at")[1]
    assert "breaks limits.idle_days" in result.warnings[0]


def test_a_near_copy_is_no_choice_but_real_slack_is():
    def origins(later):
        padded = f"W3 C1 R1 {2 + later}, W2 C2 R2 {2 + later}, W1 C1 R1 {14 + 2 * later}"
        return column(assessed(FIELD, {"best": BEST, "padded": padded}), "origin")

    assert origins(0) == origins(0.1) == ["best"]
    assert origins(3) == ["best", "padded"]


def test_slack_does_not_excuse_a_plan_that_is_far_later():
    plans = {"best": BEST, "padded": "W3 C1 R1 12, W2 C2 R2 12, W1 C1 R1 34"}
    slow = {"testing_days": 500}  # So that neither plan is much dearer.
    assert column(assessed(tiny(W1={"due": 34}, W2=slow), plans), "origin") == ["best", "padded"]
    assert column(assessed(tiny(W1={"due": 33}, W2=slow), plans), "origin") == ["best"]


def test_a_far_dearer_plan_is_listed_only_as_the_papers_quickest_or_the_planners_own():
    alone, shared = "W1 C1 R1 2, W2 C1 R1 14, W3 C1 R1 26", "W1 C1 R1 50, W2 C2 R2 50, W3 C1 R1 62"
    plans = {"alone": alone, "shared": shared}
    assert column(assessed(FIELD, plans), "origin") == ["alone"]
    assert column(assessed(FIELD, plans, however_dear=("plan_days",)), "origin") == [
        "alone",
        "shared",
    ]
    result = assessed(FIELD, {"alone": alone}, given={YOURS: shared}, keep=1)
    costs = column(result, "cost")
    assert column(result, "origin") == ["alone", YOURS]
    assert "yours" in column(result, "best_at")[1]
    assert column(result, "gain_over_yours") == [costs[1] - costs[0], 0]


def test_a_refiners_version_of_the_planners_schedule_is_not_theirs():
    result = assessed(FIELD, refined={YOURS: BEST}, given={YOURS: WAITING})
    assert column(result, "origin") == ["from your schedule", YOURS]


def test_the_list_fills_in_the_stated_order():
    field = tiny(W1={"due": 10}, W2={"testing_days": 500}, W3={"rate": 5})
    plans = {
        "slack": "W1 C1 hire-1 0, W2 C2 R2 12, W3 C1 R1 12",
        "continuous": HIRING,
        "fleet": WAITING,
        "on time": "W1 C1 hire-1 0, W3 C2 R2 2, W2 C1 R1 10",
    }
    lists = [set(column(assessed(field, plans, keep=keep), "origin")) for keep in (1, 2, 3, 4)]
    added = [
        (longer - shorter).pop() for shorter, longer in zip([set(), *lists], lists, strict=False)
    ]
    assert added == ["on time", "fleet", "continuous", "slack"]


def test_benching_a_crew_does_not_make_a_refined_plan_continuous():
    alone = {"alone": "W1 C1 hire-1 0, W2 C1 R1 10, W3 C1 R2 20"}
    assert column(assessed(FIELD, refined=alone, paper=PAPER), "continuous") == [False]
    assert column(assessed(FIELD, refined={"both": HIRING}, paper=PAPER), "continuous") == [True]


def test_nor_a_routed_one_unless_its_partition_did_so():
    alone = {"alone": "W1 C1 hire-1 0, W2 C1 R1 10, W3 C1 R2 20"}
    assert column(assessed(FIELD, alone, paper=PAPER), "continuous") == [False]
    shared = orders({"C1": ["W1", "W2", "W3"]})
    assert column(assessed(FIELD, alone, paper=PAPER, partitions=shared), "continuous") == [True]


def test_the_baseline_given_back_with_rounded_starts_is_listed_once():
    given = {"theirs": WAITING.replace("14", "14.0000001")}
    result = assessed(FIELD, {"paper": WAITING}, given=given, paper=PAPER)
    assert column(result, "baseline") == [True]


def test_all_plans_share_the_horizon_of_rank_1():
    slow = "W3 C1 R1 4, W2 C2 R2 4, W1 C1 R1 18.5"
    dominated = "W3 C1 R1 2, W2 C2 R2 2, W1 C1 R1 99"
    result = assessed(FIELD, {"best": BEST, "slow": slow, "dominated": dominated})
    assert column(result, "horizon_day") == [24, 24]
    assert column(result, "production") == [5 * 12 + 12, 5 * 10 + 10]


def test_a_change_of_the_adopted_plan_must_pay_for_itself():
    def first(change):
        result = assessed(
            priced(change=change), {"new": BEST}, given={"old": WAITING}, adopted=WAITING
        )
        return [column(result, name)[0] for name in ("origin", "changed_wells", "cost")]

    old, new = (judge(FIELD, plan).indicators["cost"] for plan in (WAITING, BEST))
    assert first((old - new) / 2 - 1) == ["new", 2, new]
    assert first((old - new) / 2) == ["old", 0, old]


def test_a_tie_goes_to_the_given_plan():
    mirrored = "W3 C2 R2 2, W2 C1 R1 2, W1 C2 R2 14"
    assert column(assessed(FIELD, {"ours": BEST}, given={"theirs": mirrored}), "origin") == [
        "theirs"
    ]


def test_changes_are_of_crew_rig_or_predecessor_but_not_of_date():
    old = plans_of({"": "W1 C1 R1 0, W2 C1 R1 20, W3 C2 R2 0, W4 C2 R2 20"})
    new = plans_of({"": "W1 C1 R1 5, W9 C1 R1 25, W2 C1 R1 45, W3 C2 R3 0, W4 C3 R2 20"})
    assert well_changes(old, new) == {"W2": ["queue"], "W3": ["rig"], "W4": ["crew", "queue"]}


def test_no_wells_give_one_empty_plan():
    result = assessed(tiny(0), risk=Risk())
    assert PLANS.validated(result.plans).select(["rank", "cost"]).to_pylist() == [
        {"rank": 1, "cost": 0}
    ]
    assert SCHEDULE.validated(result.schedule).num_rows == 0


def random_plan(draw):
    free, rows = {"C1": 0, "C2": 0}, []
    for well in draw.sample(["W1", "W2", "W3", "W4", "W5"], 5):
        crew, rig = draw.choice(["C1", "C2"]), draw.choice(["R1", "R2", "hire-1", "hire-2"])
        start = max(free[crew], free.get(rig, 0) + 2) + draw.choice([0, 0, 3])
        free[crew] = free[rig] = start + 10
        rows.append(f"{well} {crew} {rig} {start}")
    return ", ".join(rows)


def losses(plan):
    less = ("late_days", "hired_rigs", "plan_days", "labour_days", "move_days", "idle_days")
    slack = plan["min_slack_days"]
    return {name: plan[name] for name in (*less, "finish_day", "cost")} | {
        "production": -plan["production"],
        "min_slack_days": -1e9 if slack is None else -slack,
    }


@pytest.mark.parametrize("seed", range(6))
def test_any_list_is_ranked_undominated_and_truly_labelled(seed):
    draw = random.Random(seed)
    field = tiny(5, W1={"rate": 9}, W2={"due": 30}, C2={"wage": 1.3})
    offered = {str(n): random_plan(draw) for n in range(60)}
    result = assessed(field, offered, risk=Risk(draws=20))
    plans = PLANS.validated(result.plans).to_pylist()
    assert SCHEDULE.validated(result.schedule).num_rows == 5 * len(plans)
    assert 2 < len(plans) <= 8

    def rank(plan):
        return plan["late_days"], plan["hired_rigs"], plan["cost"]

    assert plans == sorted(plans, key=rank)
    assert rank(plans[0]) == min(rank(judge(field, plan).indicators) for plan in offered.values())
    for plan in plans:
        mine, others = losses(plan), [losses(other) for other in plans if other is not plan]
        assert all(any(mine[name] < other[name] for name in mine) for other in others)
        assert plan["best_at"] and plan["finish_p10"] < plan["finish_p90"]
        for label in mine.keys() & plan["best_at"].split(", "):
            assert all(mine[label] <= other[label] for other in others)
