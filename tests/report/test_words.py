"""What the report says, without a browser."""

import re
from string import Formatter

import pytest

from spudplan_stages.model.results import BEST_AT, LEFT_OUT_REASONS, NPV_PART_NAMES, WAIT_REASONS
from spudplan_stages.report import comparison, verdict
from spudplan_stages.report.assumptions import assumptions
from spudplan_stages.report.indicators import MAIN, best_plans
from spudplan_stages.report.language import HERE, Language
from spudplan_stages.report.view import RunView
from support.report_campaigns import RULED, planned

EN, RU = Language("en"), Language("ru")


def view_of(run, *plans):
    """The run, with its plans replaced by variations on a plain one."""
    view = RunView(run, EN)
    plain = view.plans[0] | {
        "late_days": 0,
        "hired_rigs": 0,
        "cost": 100,
        "idle_days": 1,
        "baseline": False,
    }
    view.plans = [plain | {"plan": index} | plan for index, plan in enumerate(plans, 1)]
    return view


def test_both_languages_have_the_same_sentences_and_blanks():
    def blanks(language):
        return {
            key: {name for _, name, _, _ in Formatter().parse(text) if name}
            for key, text in language.words.items()
            if isinstance(text, str)
        }

    assert blanks(RU) == blanks(EN)


def test_every_sentence_that_is_asked_for_exists():
    source = "".join(
        file.read_text("utf-8") for kind in ("py", "js", "html") for file in HERE.rglob(f"*.{kind}")
    )
    keys = set(re.findall(r"""(?:say|Column|detail)\(["'](\w+\.\w+)["'][,)]""", source))
    keys |= {f"best_at.{word}" for word in BEST_AT}
    keys |= {f"{form}.{reason}" for reason in WAIT_REASONS for form in ("wait", "wait_short")}
    keys |= {f"left_out_reason.{reason}" for reason in LEFT_OUT_REASONS}
    keys |= {f"part.{part}" for part in NPV_PART_NAMES}
    variants = ("with_", "without_", "in_terminal")
    keys |= {key.partition(".")[2] for key in EN.words if key.startswith(variants)}
    assert len(keys) > 100
    assert keys <= EN.words.keys()


def test_numbers_and_plurals():
    assert [EN.number(value, 1) for value in (1234.25, -0.01, -2)] == ["1,234.3", "0.0", "−2.0"]
    assert RU.number(1234.5, 1) == "1\u00a0234,5"
    assert [EN.amount(value) for value in (5.0, 0.125, 100.54)] == ["5", "0.125", "100.5"]
    assert [EN.days(days) for days in (0.96, 2.5, 30)] == ["1 day", "2.5 days", "30 days"]
    forms = [RU.count("rig", count).split()[1] for count in (1, 3, 5, 11, 21, 112)]
    assert forms == ["станок", "станка", "станков", "станков", "станок", "станков"]


@pytest.mark.parametrize(
    ("best", "other", "expected"),
    [
        ({}, {"cost": 110}, "lowest total cost of the 2 plans. It needs no hired rig."),
        ({}, {"cost": 90, "hired_rigs": 2}, "10.0% less, but that is before paying to hire 2 rigs"),
        ({}, {"cost": 90, "late_days": 3}, "meets every due date. Plan 2 costs 10.0% less, but is"),
        ({"late_days": 1}, {"cost": 110, "late_days": 3}, "misses them by the fewest days"),
        ({"changed_wells": 0}, {"cost": 99, "changed_wells": 5}, "but changes more wells"),
        ({}, {"cost": 90}, "within the limits that were set"),
    ],
)
def test_the_recommendation_gives_the_reason_that_decided_it(field_run, best, other, expected):
    assert expected in " ".join(verdict.why_recommended(view_of(field_run, best, other)))


def test_losses_against_the_papers_method_follow_the_gains(field_run):
    mine = {"cost": 105, "move_days": 7.5, "finish_day": 90}
    view = view_of(field_run, mine, {"baseline": True, "move_days": 20, "finish_day": 80})
    assert comparison.against_paper(view) == [
        "The recommended plan moves rigs for 12.5 days less.",
        "On the other hand, it costs 5.0% more, ends 10 days later.",
    ]


@pytest.mark.parametrize(
    ("bound", "fleet_bound", "expected", "telling"),
    [
        (None, None, "Not known", False),
        (100, 100, "Proved: no plan can", True),
        (96.13, None, "at most 4.1% above the best possible: no plan can cost less than 96.", True),
        (50, 90, "at most 11.2% above the best possible: no plan on the same rigs", True),
        (50, 79, "too loose", False),
    ],
)
def test_the_gap_to_the_bound(field_run, bound, fleet_bound, expected, telling):
    plan = {}
    for name, value in (("cost", bound), ("fleet_cost", fleet_bound)):
        plan |= {f"{name}_bound": value, f"{name}_gap": value and 100 / value - 1}
    view = view_of(field_run, plan)
    assert expected in comparison.gap(view)
    assert comparison.gap_is_telling(view) == telling


def test_plans_that_look_alike_share_the_mark_or_get_none(field_run):
    by_column = {indicator.column: indicator for indicator in MAIN}
    view = view_of(field_run, {"cost": 99.9}, {}, {"cost": 120, "min_slack_days": None})
    assert best_plans(by_column["cost"], view) == {1, 2}
    assert best_plans(by_column["hired_rigs"], view) == set()
    assert best_plans(by_column["min_slack_days"], view) == {3}


def test_only_what_was_not_given_is_called_assumed(tmp_path):
    given = {"costs.production": 2, "costs.move_day": 7, "horizon": 400, "risk.uncertainty": 0.1}
    lines = assumptions(RunView(planned(RULED, tmp_path, given), EN))
    assert "Prices, in money: a crew day costs 226.7." in lines
    assert "For the risk figures, move times vary by 30%." in lines
    assert not any("counted to" in line for line in lines)
