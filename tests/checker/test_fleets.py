import random

import pytest

from spudplan_stages.verify.checker.blackouts import Blackout, Calendar
from support.judging import blackout, causes, judge, rows_of, tiny, with_ratings

ONE = "W1 C1 R1 2"


@pytest.mark.parametrize(
    ("well", "kept", "broken", "said"),
    [
        ({"rig_types": ["semi", "ship"]}, {"rig_type": "ship"}, {"rig_type": "jackup"},
         "W1 needs a rig of type semi or ship, but R1 is of type jackup"),
        ({"rig_types": ["semi"]}, {"rig_type": "semi"}, {},
         "W1 needs a rig of type semi, but R1 has no type"),
        ({"needs": ["hpht", "mpd"]}, {"has": ["mpd", "dp", "hpht"]}, {"has": ["hpht"]},
         "W1 needs mpd, but R1 has no mpd"),
    ],
)  # fmt: skip
def test_a_rig_must_suit_its_well(well, kept, broken, said):
    assert causes(tiny(1, W1=well, R1=kept), ONE) == []
    assert causes(tiny(1, W1=well, R1=broken), ONE) == [said]


def test_a_rating_holds_at_both_ends_and_an_empty_one_is_no_limit():
    def said(least, most):
        return causes(with_ratings(tiny(1), {"W1": 398}, {"R1": (least, most)}), ONE)

    assert said(398, 398) == said(None, None) == []
    need = "W1 needs a rating for 398 m of water depth, but R1 is rated for"
    assert said(None, 397) == [f"{need} at most 397"]
    assert said(399, 500) == [f"{need} at least 399"]


def test_a_well_keeps_to_the_crews_and_rigs_that_it_lists():
    field = tiny(1, W1={"listed_crews": ["C1", "C9"], "listed_rigs": ["R1", "R2"]})
    assert causes(field, ONE) == []
    assert causes(field, "W1 C2 hire-1 2") == [
        "W1 must be drilled by C1 or C9, not by C2",
        "W1 must be drilled with R1 or R2, not with hire-1",
    ]


def test_the_wells_of_a_hired_rig_must_suit_one_and_the_same_rig_of_the_fleet():
    field = tiny(2, W1={"needs": ["a"]}, W2={"needs": ["b"]}, R1={"has": ["a"]}, R2={"has": ["b"]})
    assert causes(field, "W1 C1 hire-1 0, W2 C1 hire-2 12") == []
    assert causes(field, "W1 C1 hire-1 0, W2 C1 hire-1 12") == [
        "W2 needs b, but hire-1 is a rig like R1, as its earlier wells require"
    ]


def test_a_late_spud_and_a_late_end_both_count():
    judgement = judge(tiny(1, W1={"latest": 0.5, "due": 11}), ONE)
    assert (judgement.violations, judgement.indicators["late_days"]) == ([], 2.5)


def test_after_days_must_pass():
    field = tiny(2, W2={"after": ["W1"], "after_days": 5})
    judgement = judge(field, "W1 C1 R1 2, W2 C2 R2 17")
    assert (judgement.violations, judgement.wells[1].wait_reason) == ([], "predecessor")
    (cause,) = causes(field, "W1 C1 R1 2, W2 C2 R2 16.9")
    assert "predecessor W1 ends on 13 January 2027 (day 12), and 5 days must pass" in cause


@pytest.mark.parametrize("target", ["C1", "R1", "P1", "*"])
def test_a_pause_stretches_the_work_but_not_the_load_or_the_move(target):
    pauses = [blackout(target, 0, 8, "pause", 0.5), blackout(target, 4, 6, "pause")]
    judgement = judge(tiny(1, pauses), ONE)
    assert (judgement.violations, judgement.wells[0].end) == ([], 16)
    assert [judgement.indicators[name] for name in ("plan_days", "idle_days")] == [10, 6]


def test_nothing_starts_at_a_standstill():
    field = tiny(1, [blackout("R1", 2, 6.5, "pause")])
    assert "nothing starts while rig R1 is paused" in causes(field, ONE)[0]
    (well,) = judge(field, [row | {"any_time": True} for row in rows_of("W1 C1 R1 6")]).wells
    assert (well.start, well.wait_reason) == (6.5, "blackout")


def test_work_that_a_pause_stretches_must_keep_out_of_blackouts_and_contracts():
    pause = blackout("R1", 5, 6, "pause")
    assert "has a blackout" in causes(tiny(1, [pause, blackout("R1", 12.5, 20)]), ONE)[0]
    assert "after the contract" in causes(tiny(1, [pause], R1={"until": 12.5}), ONE)[0]


def test_rounding_noise_is_not_carried_over_a_standstill():
    (well,) = judge(tiny(1, [blackout("*", 12, 99, "pause")]), "W1 C1 R1 2.0000001").wells
    assert well.end == pytest.approx(12)


def test_the_end_of_paused_work_agrees_with_counting_day_by_day():
    for draw in map(random.Random, range(100)):
        pauses = [
            Blackout(day, day + draw.randint(1, 9), "all", "*", pace=draw.choice([0, 0.25, 0.5]))
            for day in draw.sample(range(30), 4)
        ]
        start, days = draw.randint(0, 20), draw.randint(1, 12)
        day, left = start, days
        while left > (pace := min((p.pace for p in pauses if p.begins <= day < p.ends), default=1)):
            day, left = day + 1, left - pace
        assert Calendar((), pauses).end(start, days) == day + left / pace


def test_a_clash_of_a_rig_and_its_own_crew_is_told_once():
    field = tiny(2, C1={"crew": "R1", "rig": "R1"})
    (problem,) = judge(field, "W1 R1 R1 2, W2 R1 R1 5").violations
    assert problem.cause.startswith("rig R1 is double-booked")
