import pytest

from spudplan_stages import Limits
from spudplan_stages.verify.conflicts import find_conflicts
from support.judging import FOR_GOOD, SOURCES, START, blackout, tiny


def conflicts(limits=None, **edits):
    return [str(p) for p in find_conflicts(tiny(**edits), Limits(**limits or {}), START, SOURCES)]


SMALL_RIGS = {"R1": {"rig_class": 200}, "R2": {"rig_class": 250}}
TIED = {"C1": {"rig": "R1"}, "C2": {"rig": "R2"}}
NO_HIRES = {"hired_rigs": 0}
OWN_CREW = {"crew": "R1", "rig": "R1", "row": None}

IMPOSSIBLE = {
    "wells.csv, row 2: W1 needs class 320, the largest rig is 250": {
        "W1": {"rig_class": 320},
        **SMALL_RIGS,
    },
    "with R1, but rig R1 is class 200 where the well needs class 250 (rigs.csv, row 2)": {
        "W1": {"rig_class": 250, "rig": "R1"},
        **SMALL_RIGS,
    },
    "forced on crew C1, but C1 works only with R1, which is class 200 where the well needs": {
        "W1": {"rig_class": 250, "crew": "C1"},
        **SMALL_RIGS | TIED,
    },
    "C1 works only with R1, not with the well's forced rig R2 (crews.csv, row 2)": {
        "W1": {"crew": "C1", "rig": "R2"},
        **TIED,
    },
    "the well's forced rig R2 works only with C2, not C1 (crews.csv, row 3)": {
        "W1": {"crew": "C1", "rig": "R2"},
        "C2": {"rig": "R2"},
    },
    "C1 has no untied rig that suits it, and limits.hired_rigs is 0": {
        "W1": {"crew": "C1", "rig_class": 250},
        "C2": {"rig": "R2"},
        "limits": NO_HIRES,
        **SMALL_RIGS,
    },
    "W1 → W3 → W1 is a cycle": {"W1": {"after": ["W3"]}, "W3": {"after": ["W1", "W2"]}},
    "W2 → W2 is a cycle": {"W2": {"after": ["W2"]}},
    "W1 and W2 are both pinned to rig R1 on 4 March 2027": {
        "W1": {"start": 60, "rig": "R1"},
        "W2": {"start": 62, "rig": "R1"},
    },
    "W1 and W2 are both pinned to crew C2 on": {
        "W1": {"start": 5, "crew": "C2"},
        "W2": {"start": 14.9, "crew": "C2"},
    },
    "W1 and W2 are both pinned to site P (one_rig_per_site)": {
        "W1": {"start": 5, "site": "P"},
        "W2": {"start": 5, "site": "P"},
        "one_rig_per_site": True,
    },
    "all 3 are being drilled on 6 January 2027 (day 5), but they have only crews C1 and C2": {
        name: {"start": 5} for name in ("W1", "W2", "W3")
    },
    "rig R1 can't be there before 18 January 2027 (day 17): it drills the pinned W1": {
        "W1": {"start": 5, "crew": "C1"},
        "W2": {"start": 16, "crew": "C1"},
        **TIED,
    },
    "must wait out a blackout (blackouts.csv, row 2)": {
        "W1": {"start": 5, "rig": "R1"},
        "W2": {"start": 40, "rig": "R1"},
        "blackouts": [blackout("*", 16, 39, "moves")],
    },
    "(day 20), with limits.min_slack_days of 3": {
        "W1": {"start": 5, "rig": "R1"},
        "W2": {"start": 19, "rig": "R1"},
        "limits": {"min_slack_days": 3},
    },
    "rig R1 can't be there before 3 January 2027 (day 2); no other": {
        "W1": {"start": 1},
        "limits": NO_HIRES,
    },
    "crew C1 is ready on 10 January 2027 (day 9) (crews.csv, row 2)": {
        "W1": {"start": 8, "crew": "C1"},
        "C1": {"ready": 9},
    },
    "rig R1 is ready on 10 January 2027 (day 9) (rigs.csv, row 2)": {
        "W1": {"start": 8, "rig": "R1"},
        "C1": OWN_CREW | {"ready": 9},
    },
    "in that time rig R1 can give only": {
        "W1": {"rig": "R1"},
        "W2": {"rig": "R1"},
        "C1": OWN_CREW,
        "R1": {"until": 15},
    },
    "pinned date, 2 January 2027 (day 1): its earliest date is 4 January": {
        "W1": {"start": 1, "earliest": 3}
    },
    "it doesn't fit before the blackout of site P1 from 11 January": {
        "W1": {"start": 5},
        "blackouts": [blackout("P1", 10, 20)],
    },
    "to the end of the calendar, so it would end after the year 9999 (blackouts.csv, row 2)": {
        "blackouts": [blackout("P1", 5, FOR_GOOD)]
    },
    "its earliest date is 31 December 9999": {"W1": {"earliest": FOR_GOOD - 1}},
    "it follows W1 → W2, which can't end before 24 January 2027 (day 23)": {
        "W1": {"earliest": 3},
        "W2": {"after": ["W1"]},
        "W3": {"after": ["W2"], "start": 22},
    },
    "the contract of crew C2 runs to the end of 7 February 2027 (day 38)": {
        "W1": {"earliest": 30},
        "C1": {"until": 35},
        "C2": {"until": 38},
    },
    "the contract of rig R1 runs to": {"W1": {"rig": "R1"}, "R1": {"until": 11}},
    "take at least 30 days in all and must be drilled between 1 January 2027 (day 0) and": {
        "C1": {"until": 12},
        "C2": {"until": 13},
    },
    "crews C1 and C2 can give only 29 days": {
        "C1": {"until": 20},
        "C2": {"until": 20},
        "blackouts": [blackout("C1", 0, 11)],
    },
    "rigs R1 and R2 (limits.hired_rigs allows 0 hires) can give only 28 days": {
        "R1": {"until": 14},
        "R2": {"until": 14},
        "limits": NO_HIRES,
    },
    "so no plan ends before 16 January 2027 (day 15)": {"limits": {"finish_day": 14}},
    "can't end before 20 February 2027 (day 50), but limits.finish_day is": {
        "W2": {"earliest": 40},
        "limits": {"finish_day": 49},
    },
    "runs out of other work at least 80 days before that": {
        "W1": {"earliest": 100},
        "limits": {"idle_days": 79},
    },
    "wait through at least 1 move of 2 days or more": {"limits": {"idle_days": 1}, **TIED},
}


@pytest.mark.parametrize("said", IMPOSSIBLE)
def test_an_impossible_campaign_gets_one_message_that_says_why(said):
    (message,) = conflicts(**IMPOSSIBLE[said])
    assert said in message


RIGS_ONLY = {"C1": OWN_CREW, "C2": {"crew": "R2", "rig": "R2", "row": None}}


@pytest.mark.parametrize(
    ("said", "edits"),
    [
        ("any rig that may drill it", {"W1": {"earliest": 100}, "limits": {"idle_days": 79}}),
        ("but the rigs must visit 3 sites", {"limits": {"idle_days": 1}}),
        (
            "no other rig comes nearer",
            {"W1": {"start": 1}, "R1": {"ready": 5}, "R2": {"ready": 5}},
        ),
        (
            "W1 is forced on rig R1, but R1 is not among the rigs that it lists",
            {"W1": {"crew": "R1", "rig": "R2"}},
        ),
    ],
)
def test_a_campaign_of_rigs_alone_hears_of_no_crew(said, edits):
    told = " ".join(conflicts(**RIGS_ONLY | edits))
    assert said in told and "crew" not in told


POSSIBLE = {
    "no rules": {},
    "another crew stands in for one that is gone": {"blackouts": [blackout("C1", 0, FOR_GOOD)]},
    "a due date is soft": {"W1": {"due": 1, "start": 5}},
    "a hired rig needs no move": {"W1": {"start": 0}},
    "hires outlast the fleet": {"R1": {"until": 1}, "R2": {"until": 1}},
    "a hire has the class of a tied rig": {
        "W1": {"crew": "C1", "rig_class": 250},
        "C2": {"rig": "R2"},
        **SMALL_RIGS,
    },
    "a way round by another well is quicker than the direct move": {
        "W1": {"start": 2, "rig": "R1"},
        "W2": {"start": 26, "rig": "R1"},
        "moves": [{"from": "P1", "to": "P2", "days": 50}],
    },
}


@pytest.mark.parametrize("why", POSSIBLE)
def test_what_only_looks_impossible_is_let_through(why):
    assert conflicts(**POSSIBLE[why]) == []


def test_a_long_list_of_conflicts_is_cut_short():
    heavy = {f"W{n}": {"rig_class": 999} for n in range(1, 31)}
    found = conflicts(wells=30, **heavy, **SMALL_RIGS)
    assert len(found) == 11
    assert found[-1].startswith("There are more conflicts")
