from dataclasses import replace

import pytest

from support.judging import FOR_GOOD, blackout, judge, rows_of, tight, tiny

PLAN = "W1 C1 R1 2, W2 C2 R2 2, W3 C1 R1 14"


def causes(field, schedule=PLAN):
    return [violation.cause for violation in judge(field, schedule).violations]


# Each rule as the last value that PLAN keeps, a value just past it, and what is then said.
BOUNDARIES = [
    ("C1", "ready", 2, 2.01, "W1 starts on 3 January 2027 (day 2), 0.01 days before crew C1 is"),
    ("R1", "ready", 0, 0.01, "rig R1 is 0.01 days late for W1"),
    ("C1", "until", 24, 23, "crew C1, which runs to the end of 23 January 2027 (day 23)"),
    ("R1", "until", 24, 23.99, "0.01 days after the contract of rig R1"),
    ("W3", "earliest", 14, 15, "1 day before its earliest date, 16 January 2027 (day 15)"),
    ("W3", "start", 14, 14.5, "W3 is pinned to 15 January 2027 12:00 (day 14.5)"),
    ("W3", "start", 14, 13.99, "W3 is pinned to"),
    ("W3", "rig", "R1", "R2", "W3 must be drilled with R2, not with R1"),
]


@pytest.mark.parametrize(("name", "column", "kept", "broken", "said"), BOUNDARIES)
def test_a_rule_holds_on_its_boundary_and_breaks_past_it(name, column, kept, broken, said):
    assert causes(tiny(**{name: {column: kept}})) == []
    (cause,) = causes(tiny(**{name: {column: broken}}))
    assert said in cause


def test_a_millionth_of_a_day_is_rounding_but_ten_are_not():
    assert causes(tiny(), "W1 C1 R1 1.9999995, W2 C2 R2 2, W3 C1 R1 14") == []
    assert "0.00001 days late" in causes(tiny(), "W1 C1 R1 1.99999, W2 C2 R2 2, W3 C1 R1 14")[0]


def test_a_successor_may_start_the_moment_its_predecessor_ends():
    assert causes(tiny(W2={"days": 12}, W3={"after": ["W2"]})) == []
    (cause,) = causes(tiny(W2={"days": 12.5}, W3={"after": ["W2"]}))
    assert "0.5 days before its predecessor W2 ends" in cause


def test_a_predecessor_that_starts_later_is_found_too():
    assert "its predecessor W3" in causes(tiny(W2={"after": ["W3"]}))[0]


def test_a_rig_of_just_the_class_or_of_no_stated_class_will_do():
    assert causes(tiny(W1={"rig_class": 250}, R1={"rig_class": 250})) == []
    assert causes(tiny(W1={"rig_class": 250})) == []
    assert causes(tiny(W1={"rig_class": 320}, R1={"rig_class": 250})) == [
        "W1 needs class 320, but R1 is class 250"
    ]


def test_a_hired_rig_has_the_best_class_of_the_fleet():
    fleet = {"R1": {"rig_class": 200}, "R2": {"rig_class": 250}}
    plan = "W1 C1 hire-1 0, W2 C2 R2 2, W3 C1 R1 14"
    assert causes(tiny(W1={"rig_class": 250}, **fleet), plan) == []
    assert causes(tiny(W1={"rig_class": 251}, **fleet), plan) == [
        "W1 needs class 251, but hire-1 is a rig like R1 or R2"
    ]


def test_a_hired_rig_moves_like_any_other_after_its_first_well():
    (cause,) = causes(tiny(2), "W1 C1 hire-1 0, W2 C1 hire-1 11")
    assert "rig hire-1 is 1 day late for W2" in cause


def test_a_forced_crew_is_kept():
    field = replace(tiny(W1={"crew": "C2"}), durations=tiny().durations)
    assert causes(field) == ["W1 must be drilled by C2, not by C1"]


def test_a_crew_with_no_duration_for_a_well_may_not_drill_it():
    field = tiny()
    (cause,) = causes(replace(field, durations=field.durations.slice(1)))
    assert "W1 is given to C1, which has no duration for it" in cause


def test_a_tie_binds_both_the_crew_and_the_rig():
    assert causes(tiny(C1={"rig": "R1"})) == []
    assert causes(tiny(2, C1={"rig": "R1"}), "W1 C1 hire-1 2, W2 C2 R1 2") == [
        "C1 works only with R1, but drills W1 with hire-1",
        "R1 works only with C1, but C2 uses it for W2",
    ]


def test_double_bookings_are_found_behind_a_short_well():
    field = tiny(W1={"days": 30}, W2={"days": 1})
    found = causes(field, "W1 C1 R1 2, W2 C1 R2 3, W3 C1 R2 10")
    assert [cause.split(" starts")[0] for cause in found] == [
        "crew C1 is double-booked: W2",
        "crew C1 is double-booked: W3",
    ]
    assert causes(tiny(2), "W1 C1 R1 2, W2 C2 R1 11")[0].startswith("rig R1 is double-booked")


def test_one_rig_per_site_allows_one_well_right_after_another():
    pad = {"W1": {"site": "P"}, "W2": {"site": "P"}}
    assert causes(tiny(2, **pad), "W1 C1 R1 2, W2 C2 R2 2") == []
    field = tiny(2, one_rig_per_site=True, **pad)
    assert causes(field, "W1 C1 R1 2, W2 C2 R2 12") == []
    assert "site P has room for one rig" in causes(field, "W1 C1 R1 2, W2 C2 R2 11.9")[0]


@pytest.mark.parametrize("target", ["C1", "R1", "P1", "*"])
def test_a_well_may_touch_a_blackout_but_not_overlap_it(target):
    def under(begins, ends, stops="work"):
        return causes(tiny(1, [blackout(target, begins, ends, stops)]), "W1 C1 R1 2")

    assert under(0, 2) == under(12, 20) == under(5, 6, "moves") == []
    for begins, ends in [(0, 2.01), (11.99, 20), (5, 6)]:
        (cause,) = under(begins, ends)
        assert "has a blackout from" in cause


def test_the_blackouts_of_others_do_not_apply():
    others = [blackout(target, 0, 99) for target in ("C2", "R2", "P2")]
    assert causes(tiny(1, others), "W1 C1 R1 2") == []


@pytest.mark.parametrize("target", ["R1", "Y", "P1", "*"])
def test_a_move_takes_the_first_unbroken_window(target):
    closed = [blackout(target, 1, 5, "moves"), blackout(target, 6, 8, "moves")]
    field = tiny(1, [*closed, blackout(target, 10, 20, "moves")])
    (row,) = judge(field, "W1 C1 R1 13").schedule.to_pylist()
    assert (row["move_start_day"], row["slack_days"]) == (8, 3)
    assert "a blackout holds it until the end of 8 January" in causes(field, "W1 C1 R1 9.9")[0]


def test_a_skid_waits_for_a_blackout_unless_it_takes_no_time():
    pad = {"W1": {"site": "Y"}, "blackouts": [blackout("*", 0, 5, "moves")]}
    assert causes(tiny(1, **pad), "W1 C1 R1 0") == []
    skid = [{"from": "Y", "to": "Y", "days": 1}]
    assert "6 days late" in causes(tiny(1, moves=skid, **pad), "W1 C1 R1 0")[0]


def test_a_late_well_breaks_no_rule():
    judgement = judge(tiny(W1={"due": 12}, W3={"due": 20}, W2={"due": 2_900_000}), PLAN)
    assert judgement.violations == []
    assert judgement.indicators["late_days"] == 4


def test_every_fault_of_the_rows_is_listed_at_once():
    assert causes(tiny(), "W1 C1 R1 2, W1 C1 R1 30, W22 C2 R2 2, W2 C9 hire-0 2") == [
        "W1 is in the schedule more than once",
        'W22 is not a well of this campaign; did you mean "W2"?',
        "W2 is given to C9, which is no crew",
        "W2 is put on hire-0, which is no rig",
        "W3 is missing from the schedule",
    ]


def test_a_violation_points_to_the_schedule_if_it_has_rows_and_else_to_the_campaign():
    field = tiny(1, C1={"until": 5})
    (ours,) = judge(field, "W1 C1 R1 2").violations
    (theirs,) = judge(field, [row | {"row": 7} for row in rows_of("W1 C1 R1 2")]).violations
    assert (ours.file, ours.row) == ("crews.csv", 2)
    assert (theirs.file, theirs.row) == ("schedule.csv", 7)
    assert theirs.cause.endswith("(crews.csv, row 2)")


def test_waiting_out_a_blackout_to_the_year_9999_is_no_plan():
    (cause,) = causes(tiny(1, [blackout("C1", 0, FOR_GOOD)]), f"W1 C1 R1 {FOR_GOOD}")
    assert "W1 is put off for good" in cause


def test_a_day_beyond_the_calendar_is_told_as_a_number():
    assert "day 99999999999" in causes(tiny(1, W1={"earliest": 99999999999}), "W1 C1 R1 2")[0]


def test_schedules_built_by_the_rules_pass():
    for seed in range(80):
        assert causes(*tight(seed)) == [], seed
