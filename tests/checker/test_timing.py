import pytest

from support.judging import blackout, judge, rows_of, tiny


def column(field, schedule, name):
    return judge(field, schedule).schedule[name].to_pylist()


def by_date(text):
    return [row | {"any_time": True} for row in rows_of(text)]


PAD = {"W1": {"site": "Y"}, "W2": {"site": "Y"}}


@pytest.mark.parametrize(
    ("edits", "start", "reason"),
    [
        ({}, 0, None),
        ({}, 10, "planned"),
        ({"R2": {"ready": 10}}, 10, "rig"),
        ({"W2": {"site": "P"}}, 2, "rig"),
        ({"W2": {"site": "P"}}, 2.5, "rig"),
        ({"W2": {"site": "P"}}, 30, "planned"),
        ({"W2": {"site": "P", "earliest": 10}}, 10, "permit"),
        ({"W2": {"site": "Y", "after": ["W1"], "earliest": 5}}, 10, "predecessor"),
        ({"W2": {"site": "Y", "start": 10}}, 10, "pinned"),
        ({"one_rig_per_site": True}, 10, "site"),
        ({"blackouts": [blackout("C2", 5, 10)]}, 10, "blackout"),
        ({"W2": {"site": "P"}, "blackouts": [blackout("R2", 1, 8, "moves")]}, 10, "blackout"),
    ],
)
def test_a_wait_carries_its_reason(edits, start, reason):
    judgement = judge(tiny(2, **PAD | edits), f"W1 C1 R1 0, W2 C2 R2 {start}")
    second = judgement.schedule.to_pylist()[1]
    assert judgement.violations == []
    assert (second["wait_days"], second["wait_reason"]) == (start, reason)


def test_only_a_move_between_sites_has_slack():
    field = tiny(W2={"site": "P1"})
    plan = "W1 C1 R1 5, W2 C1 R1 20, W3 C2 hire-1 21"
    assert column(field, plan, "slack_days") == [3, None, None]
    assert column(field, plan, "from_site") == ["Y", "P1", None]
    assert column(field, plan, "move_days") == [2, 0, 0]


def test_a_move_of_no_days_between_sites_has_slack():
    field = tiny(1, moves=[{"from": "Y", "days": 0}])
    assert column(field, "W1 C1 R1 4", "slack_days") == [4]


def test_a_date_alone_means_the_first_feasible_time_that_day():
    field = tiny(
        W1={"days": 10.25}, W2={"start": 2.5}, blackouts=[blackout("P3", 14, 14.75, "work")]
    )
    judgement = judge(field, by_date("W1 C1 R1 2, W2 C2 R2 2, W3 C1 R1 14"))
    assert judgement.violations == []
    assert judgement.schedule["start_day"].to_pylist() == [2, 2.5, 14.75]


def test_short_wells_share_a_date_ahead_of_a_long_one():
    short = {"site": "Y", "days": 0.25}
    field = tiny(W1={"site": "Y"}, W2=short, W3=short)
    judgement = judge(field, by_date("W1 C1 R1 0, W3 C1 R1 0, W2 C1 R1 0"))
    assert judgement.violations == []
    assert [(w.well.name, w.start) for w in judgement.wells] == [
        ("W3", 0),
        ("W2", 0.25),
        ("W1", 0.5),
    ]


def test_a_date_that_cannot_be_kept_breaks_only_the_rule_at_fault():
    field = tiny(2, W1={"days": 10.5})
    (violation,) = judge(field, by_date("W1 C1 R1 2, W2 C1 R1 12")).violations
    assert "rig R1 is 2 days late for W2" in violation.cause
