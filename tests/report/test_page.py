"""report.html in Chromium, with the network off."""

import re
from datetime import datetime

import pytest

from support.browser import lanes, opened_offline, rows
from support.report_campaigns import AWKWARD, AWKWARD_SITE


@pytest.fixture(scope="module")
def field(browser, field_run):
    with opened_offline(browser, field_run.path / "report.html") as page:
        yield page


@pytest.fixture(scope="module")
def ruled(browser, ruled_run):
    with opened_offline(browser, ruled_run.path / "report.html") as page:
        yield page


def wells_of(run, plan):
    return [row for row in run.schedule.to_pylist() if row["plan"] == plan]


def date_text(moment):
    return f"{moment.day} {moment:%b %Y}"


def assert_shows(text, value, column):
    if column.startswith("finish"):
        day = (datetime.strptime(text, "%d %b %Y") - datetime(2027, 1, 1)).days
        assert day < value <= day + 1, column
    else:
        rounding = 0.05 if column.endswith("_days") else 0.5
        assert float(text.replace(",", "")) == pytest.approx(value, abs=rounding + 1e-9), column


def test_every_figure_equals_the_plans_table(field, field_run):
    plans = {plan["plan"]: plan for plan in field_run.plans.to_pylist()}
    cells = field.eval_on_selector_all(
        "[data-column]",
        """cells => cells.map(cell => [
            Number(cell.closest('[data-plan]')?.dataset.plan ?? 1),
            cell.dataset.column, cell.textContent])""",
    )
    assert len(cells) == (6 + 16) * len(plans)
    for plan, column, text in cells:
        assert_shows(text, plans[plan][column], column)


def test_the_first_screen_holds_the_headline_and_the_schedule(field, field_run):
    box = field.locator(".gantt .lanes").bounding_box()
    assert box["y"] + field.evaluate("scrollY") + box["height"] < 500
    assert field.locator("#gains").bounding_box()["y"] > 2000
    assert (field_run.path / "report.html").stat().st_size < 250_000


def test_the_best_of_a_column_is_marked(field, field_run):
    cheapest = min(field_run.plans.to_pylist(), key=lambda plan: plan["cost"])["plan"]
    marked = field.locator("#plans tr:has(.best[data-column=cost])")
    assert marked.get_attribute("data-plan") == str(cheapest)


def test_choosing_a_plan_redraws_everything_below(field, field_run):
    assert len(field_run.plans) > 1
    for plan in (len(field_run.plans), 1):
        field.click(f"#plans [data-plan='{plan}'] [data-column=cost]")
        wells = sorted(wells_of(field_run, plan), key=lambda row: row["start_day"])
        assert set(field.locator(".plan-name").all_text_contents()) == {f"Plan {plan}"}
        assert f"Plan {plan}" in field.inner_text(".verdict:visible h2")
        for view in ("rig", "crew"):
            queues = {}
            for row in wells:
                name = re.sub(r"hire-\d+", r"\g<0> (hired)", row[view])
                queues.setdefault(name, []).append(row["well"])
            assert {lane: drawn for lane, drawn in lanes(field, view).items() if drawn} == queues

        moves = {row["well"]: row for row in wells if row["slack_days"] is not None}
        listed = rows(field, "#tightest")
        assert len(listed) == len(moves)
        assert [float(row[-1]) for row in listed] == sorted(float(row[-1]) for row in listed)
        for well, _, origin, site, _, spud, days, slack in listed:
            move = moves[well]
            assert (origin, site) == (move["from_site"], move["site"])
            assert spud == date_text(move["start_date"])
            assert_shows(days, move["move_days"], "move_days")
            assert_shows(slack, move["slack_days"], "slack_days")
        moved = sum(float(row[-1]) for row in rows(field, "#rig-list"))
        assert moved == pytest.approx(sum(row["move_days"] for row in wells), abs=0.3)


def test_cumulative_production_at_the_horizon_is_each_plans_figure(field, field_run):
    drawn = field.evaluate(
        "DATA.plans.map(plan => plan.produced[DATA.productionDays.indexOf(DATA.horizon)])"
    )
    assert drawn == pytest.approx(field_run.plans["production"].to_pylist())
    field.hover("#cumulative")
    assert re.match(r"\d+ \w{3} 2027Plan 1: [\d,]+Plan 2", field.text_content("#tip"))


def test_on_a_phone_nothing_overflows_and_the_sites_fill_the_map(field):
    field.set_viewport_size({"width": 360, "height": 740})
    field.wait_for_function("() => byId('map').firstChild.clientWidth < 360")
    assert field.evaluate("document.documentElement.scrollWidth") == 360
    dots = [dot.bounding_box() for dot in field.locator("#map .plot > :is(circle, rect)").all()]
    assert len(dots) == field.evaluate("map.places.size")
    assert max(max(d[side] for d in dots) - min(d[side] for d in dots) for side in "xy") > 200
    field.set_viewport_size({"width": 1366, "height": 900})
    field.wait_for_function("() => byId('map').firstChild.clientWidth > 360")


def test_the_map_keeps_its_names_through_zooming_and_following_a_rig(field):
    def names():
        return set(field.locator("#map .site").all_text_contents())

    whole = names()
    assert whole >= {"P1", "P2", "P3"}
    field.locator("#rig-list button").first.click()
    for _ in range(3):
        field.click("#map-zoom [aria-label='Zoom in']")
    field.press("#map", "ArrowLeft")
    assert names() < whole
    field.click("#map-zoom >> text=Show all")
    assert names() == whole


def test_a_plan_is_chosen_by_keyboard_and_on_the_chart(field):
    field.focus("#plans input:checked")
    field.keyboard.press("ArrowDown")
    assert field.input_value("#plan-choice") == "2"
    field.locator("#tradeoff .point").first.click(force=True)
    field.wait_for_function("() => byId('plan-choice').value === '1'")


def test_the_gantt_chart_works_by_keyboard(field):
    queues = list(lanes(field, "crew").values())
    field.focus(".gantt .lanes")
    for key, well in [("Right", queues[0][0]), ("Right", queues[0][1]), ("Left", queues[0][0])]:
        field.keyboard.press(f"Arrow{key}")
        assert field.text_content(".gantt .details b") == well
    field.keyboard.press("ArrowDown")
    assert field.text_content(".gantt .details b") == queues[1][0]
    for _ in range(3):
        field.keyboard.press("+")
    assert all(len(queue) <= 1 for queue in lanes(field).values())
    field.keyboard.press("0")
    field.keyboard.press("Escape")
    assert list(lanes(field, "crew").values()) == queues


def test_pointing_at_a_bar_gives_its_dates(field, field_run):
    well = wells_of(field_run, 1)[0]
    field.locator(".gantt .lanes").get_by_text(well["well"], exact=True).hover(force=True)
    dates = f"{date_text(well['start_date'])} – {date_text(well['end_date'])}"
    assert dates in field.inner_text("#tip")


def test_a_well_is_found_and_the_zoomed_chart_is_dragged(field):
    field.fill(".gantt input", "w1")
    assert field.text_content(".gantt .details b") == "W1"
    field.press(".gantt input", "Enter")
    assert field.text_content(".gantt .details b") == "W10"
    field.fill(".gantt input", "W99")
    assert field.text_content(".gantt [role=status]") == "No such well"

    field.click(".gantt .zoom [aria-label='Zoom in']")
    before = field.text_content(".gantt thead")
    box = field.locator(".gantt tbody").bounding_box()
    field.mouse.move(box["x"] + 900, box["y"] + 10)
    field.mouse.down()
    field.mouse.move(box["x"] + 100, box["y"] + 10)
    field.mouse.up()
    assert field.text_content(".gantt thead") != before
    field.click(".gantt .zoom >> text=Show all")


def test_it_prints_on_landscape_a4_with_both_gantt_charts(field):
    field.evaluate(
        """() => addEventListener('beforeprint', () => {
            window.printed = [...document.querySelectorAll('.gantt thead svg, .chart > svg')]
                .map(svg => svg.getBoundingClientRect().right - document.querySelector('main').offsetLeft);
            window.gantts = [...document.querySelectorAll('.gantt table')].filter(g => g.offsetHeight).length;
        })"""  # noqa: E501
    )
    pdf = field.pdf(prefer_css_page_size=True)
    sizes = {tuple(map(float, box.split())) for box in re.findall(rb"/MediaBox \[(.*?)\]", pdf)}
    assert [size[2:] for size in sizes] == [pytest.approx((842, 595), abs=1)]
    assert field.evaluate("gantts") == 2
    assert max(field.evaluate("printed")) <= 277 / 25.4 * 96


def test_names_appear_as_typed(ruled):
    assert AWKWARD[0] in ruled.inner_text(".verdict .findings")
    assert AWKWARD_SITE in ruled.locator("#map text").all_text_contents()
    assert "<i>C1</i>" in lanes(ruled, "crew")
    for name in AWKWARD:
        ruled.fill(".gantt input", name)
        assert ruled.text_content(".gantt .details b") == name
    assert ruled.locator("main i, main a[href=x]").count() == 0


def test_waits_blackouts_and_late_wells_are_drawn_and_explained(ruled):
    legend = ruled.locator(".gantt .legend li").all_text_contents()
    assert {"Waiting", "Testing", "Late", "No rig moves"} <= set(legend)
    assert "for a permit" in ruled.text_content("#waits")
    late, endless = rows(ruled, "#due")
    assert (late[0], *late[2:5]) == (AWKWARD[0], "10 Jan 2027", "21 Jan 2027", "10.3")
    assert (endless[2], endless[5]) == ("31 Dec 9999", "100%")


def test_dates_in_the_year_9999_leave_the_axes_alone(ruled):
    ruled.click(".gantt .zoom >> text=Show all")
    for axis in (".gantt thead", "#daily"):
        assert re.findall(
            r"\b\d{4}\b", " ".join(ruled.locator(f"{axis} text").all_text_contents())
        ) == ["2027"]
