"""The Gantt chart as another page uses it, and the figures about resources, on a plan by hand."""

import pytest

from spudplan_stages.devkit.generator import write_campaign
from spudplan_stages.intake import read_campaign
from spudplan_stages.model.results import ACTIVITIES, SCHEDULE
from spudplan_stages.report.gantt import GANTT_SCRIPTS, GANTT_STYLES, gantt_data
from spudplan_stages.report.language import Language
from spudplan_stages.report.page import write_page
from spudplan_stages.report.resources import bottleneck, resources
from spudplan_stages.report.view import CampaignView
from support.browser import lanes, opened_offline
from support.report_campaigns import FRAC, SHALE

PAGE = """{% extends "base.html" %}
{% block body %}<main><div id="gantt"></div></main>{% endblock %}"""
SCRIPT = """
const calls = [];
const gantt = new Gantt(byId("gantt"), {
  onSelect: (bar) => calls.push(["select", bar && barName(bar)]),
  onKey: ({ key }, bar) => key === "l" && calls.push(["key", bar.well]),
  canDrag: (bar) => bar.well === "A2",
  onDrag: (bar, hit) => gantt.setGhost(hit && { lane: hit.lane.key, from: hit.start, to: 99 }),
  onDrop: (bar, hit) => calls.push(["drop", bar.well, hit?.lane.name, Math.round(hit?.start)]),
});
gantt.setData(DATA);
"""


def job(start, end, **more):
    usual = {"status": "planned", "move_days": 0, "wait_days": 0, "late_days": 0}
    return usual | {"start_day": start, "end_day": end} | more


def drilling(well, rig, start, end, onstream, **more):
    return job(
        start, end, well=well, site=well[0], crew=rig, rig=rig, onstream_day=onstream, **more
    )


WELLS = [
    drilling("A1", "R1", 0, 20, 82),
    drilling("A2", "R1", 20, 40, 82),
    drilling("A3", "R1", 40, 50, 60),
    drilling("C1", "R2", 0, 35, 55),
]
STEPS = [
    job(35, 45, step=FRAC, site="C", unit="Spread", wait_days=35, wait_reason="step"),
    job(52, 72, step=FRAC, site="A", unit="Spread", move_days=2, wait_days=7, wait_reason="step"),
    *(
        job(start, start + 8, step="flowback", well=well, site=well[0])
        for well, start in {"C1": 45, "A3": 50, "A1": 72, "A2": 72}.items()
    ),
]
PLAN = SCHEDULE.from_rows(WELLS), ACTIVITIES.from_rows(STEPS)


@pytest.fixture(scope="module")
def campaign(tmp_path_factory):
    return read_campaign(write_campaign(SHALE, tmp_path_factory.mktemp("shale")))


@pytest.fixture(scope="module")
def opened(browser, campaign, tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    (folder / "page.html").write_text(PAGE)
    (folder / "page.js").write_text(SCRIPT)
    write_page(
        folder / "out.html",
        folder / "page.html",
        CampaignView(campaign, Language("en")).language,
        data=gantt_data(campaign, *PLAN, today=5),
        styles=GANTT_STYLES,
        scripts=[*GANTT_SCRIPTS, folder / "page.js"],
    )
    with opened_offline(browser, folder / "out.html") as page:
        yield page


@pytest.fixture
def page(opened):
    opened.reload()
    return opened


def point(page, lane, day):
    return page.evaluate("([lane, day]) => Object.values(gantt.pointOf(lane, day))", [lane, day])


def test_rigs_without_crews_are_shown_once_above_the_units(page):
    assert page.locator(".views button").all_text_contents() == ["Rigs", "Sites", "Wells"]
    assert lanes(page) == {"R1": ["A1", "A2", "A3"], "R2": ["C1"], "Spread": ["C", "A"]}
    assert page.locator(".legend li").all_text_contents() == [
        *("Drilling", FRAC, "Move", "Waiting", "Pause or slow work", "Today")
    ]
    assert page.locator("main i").count() == 0


def test_a_well_and_a_pad_are_shown_from_first_step_to_onstream(page):
    by_well = lanes(page, "well")
    assert by_well["A1"] == by_well["A2"] == ["R1", FRAC, "flowback"]
    assert by_well["A3"] == ["R1", "flowback"]
    assert lanes(page, "site") == {
        "A": ["A1", "A2", "A3", "flowback", "flowback"],
        "": [FRAC],
        "C": ["C1", FRAC, "flowback"],
    }
    x, y = point(page, "site:C", 55)
    page.mouse.move(x, y + 8)
    assert "Onstream: 25 Feb 2027" in page.inner_text("#tip")


def test_a_pad_is_named_where_its_wells_names_do_not_fit(page):
    page.evaluate("DATA.wells.well[2] = 'long '.repeat(40), gantt.setData(DATA)")
    assert page.locator("[data-lane='rig:R1'] text").all_text_contents() == ["A"]


def test_pauses_and_waits_are_explained(page):
    x, y = point(page, "rig:R2", 15)
    page.mouse.move(x, y + 13)
    assert "Speed of work: 50%" in page.inner_text("#tip")
    page.mouse.move(*point(page, "unit:Spread", 46))
    assert "5 days for the well's previous step" in page.inner_text("#tip")


def test_the_hooks_hear_of_clicks_keys_and_drags(page):
    page.mouse.click(*point(page, "rig:R1", 10))
    page.keyboard.press("ArrowRight")
    page.keyboard.press("l")
    for called_off in (False, True):
        page.mouse.move(*point(page, "rig:R1", 25))
        page.mouse.down()
        page.mouse.move(*point(page, "rig:R2", 45))
        assert page.locator("[data-lane='rig:R2'] .mark-ghost").count() == 1
        if called_off:
            page.keyboard.press("Escape")
        page.mouse.up()
    assert page.evaluate("calls.map(call => call.join(' '))") == [
        *("select A1", "select A2", "key A2", "drop A2 R2 40", "drop A2  NaN")
    ]


def test_bars_are_flagged_and_lanes_dimmed(page):
    page.evaluate("gantt.setFlags({locked: [barKey({well: 'C1'})]})")
    page.evaluate("step => gantt.setFlags({changed: [barKey({step, site: 'A'})]})", FRAC)
    page.evaluate("gantt.dimLanes({'rig:R1': 'has no <b>HPHT</b>'})")
    assert page.locator("[data-lane='rig:R2'] .mark-locked").count() == 1
    assert page.locator("[data-lane='unit:Spread'] .mark-changed").count() == 1
    assert page.locator(".dimmed .reason").all_text_contents() == ["has no <b>HPHT</b>"]
    page.evaluate("gantt.dimLanes()")
    assert page.locator(".dimmed").count() == 0


def test_new_data_keeps_zoom_scroll_and_selection_and_few_lanes_are_drawn(page, campaign):
    def many(shift):
        wells = [drilling(f"W{n}", "R1", n + shift, n + shift + 1, n + 9) for n in range(2000)]
        return gantt_data(campaign, SCHEDULE.from_rows(wells))

    page.evaluate("data => (gantt.setData(data), gantt.setView('well'))", many(0))
    page.fill(".gantt input", "W1500")
    state = "[gantt.days, gantt.parts.lanes.scrollTop, gantt.selected.well]"
    before = page.evaluate(state)
    page.evaluate("data => gantt.setData(data)", many(1))
    assert page.evaluate(state) == before
    assert "W1500" in lanes(page)
    assert len(lanes(page)) < 80
    hit = page.evaluate("([x, y]) => gantt.hitTest(x, y).bar", point(page, "well:W1500", 1501.5))
    assert (hit["well"], hit["start_day"]) == ("W1500", 1501)
    row = page.locator("[data-lane='well:W1500']").bounding_box()
    assert row["y"] + row["height"] / 2 == pytest.approx(point(page, "well:W1500", 0)[1])


def test_utilisation_counts_work_and_moves_until_the_plan_ends(campaign):
    shares = {one.name: one.utilisation for one in resources(campaign, *PLAN)}
    assert shares == pytest.approx({"R1": 50 / 80, "R2": 35 / 80, "Spread": 32 / 80})


def test_the_bottleneck_is_the_busiest_kind_of_resource_if_any_is_busy(campaign):
    view = CampaignView(campaign, Language("en"))
    long_frac = ACTIVITIES.from_rows([job(50, 200, step=FRAC, site="A", unit="Spread")])
    named = "The bottleneck is the frac units, busy 75% of the time."
    assert bottleneck(view, PLAN[0], long_frac) == named
    late_frac = ACTIVITIES.from_rows([job(100, 200, step=FRAC, site="A", unit="Spread")])
    assert "frac units, busy 50% of the time and with hardly" in bottleneck(
        view, PLAN[0], late_frac
    )
    held_up = drilling("C1", "R2", 60, 70, 70, wait_days=60, wait_reason="permit")
    assert bottleneck(view, SCHEDULE.from_rows([held_up]), ACTIVITIES.empty()) == (
        "No resource is a bottleneck: even the rigs are busy only 7% of the time. "
        "Drilling waits most for a permit."
    )
