"""Small campaigns that between them show everything a report can, and their runs."""

from spudplan import api
from spudplan_stages.devkit.generator import write_campaign

QUICK = {"refine.plugin": "none", "effort": 0.05, "threads": 1, "risk.draws": 200}
AWKWARD = ["</script><b>", "=1+1", "007", "<r>x</r>", "a&amp;b %{x}", "https://example.org/w"]
AWKWARD_SITE = '<a href="x">P</a> &lt;'
SITES = {"A": (0, 0), AWKWARD_SITE: (50, 0), "C": (0, 100)}


def well(name, site, days, rate, **more):
    x_km, y_km = SITES[site]
    return dict(well=name, site=site, x_km=x_km, y_km=y_km, days=days, rate=rate, **more)


RULED = {
    "wells": [
        well(AWKWARD[0], "A", 20.25, 90, due="2027-01-10", testing_days=5, Operator="=2+2"),
        well(AWKWARD[1], AWKWARD_SITE, 30.5, 70, due="9999-12-31", End="early"),
        well(AWKWARD[2], "C", 25.125, 50, earliest="2027-06-01"),
        well(AWKWARD[3], "A", 15.75, 30),
        well(AWKWARD[4], AWKWARD_SITE, 22, 40, testing_days=8),
        well(AWKWARD[5], "C", 28, 60),
    ],
    "crews": [{"crew": "<i>C1</i>"}, {"crew": "C2"}],
    "rigs": [
        {"rig": "@R1", "site": "A", "x_km": 0, "y_km": 0},
        {"rig": "R2", "site": "C", "x_km": 0, "y_km": 100},
    ],
    "blackouts": [
        {"kind": "crew", "target": "C2", "from": "2027-09-01", "to": "9999-12-31"},
        {"kind": "site", "target": "C", "from": "2027-05-01", "to": "2027-05-10", "stops": "moves"},
    ],
}


def shale_well(name, site, days, rate, **more):
    return well(name, site, days, rate, decline=0.7, capex=2_000_000, testing_days=2, **more)


FRAC = "<i>frac</i>"
SHALE = {
    "wells": [
        shale_well("A1", "A", 20, 300),
        shale_well("A2", "A", 20, 200),
        shale_well("A3", "A", 10, 150, **{f"{FRAC}_days": 0}),
        shale_well("C1", "C", 30, 400),
    ],
    "rigs": [{"rig": "R1", "day_rate": 30_000, "has": "skids"}, {"rig": "R2", "day_rate": 40_000}],
    "steps": [
        {"step": FRAC, "needs": "frac", "per": "site", "days": 10, "cost": 1_000_000},
        {"step": "flowback", "days": 8},
    ],
    "units": [{"unit": "Spread", "kind": "frac", "day_rate": 80_000}],
    "blackouts": [{"target": "C", "from": 10, "to": 20, "stops": "pause", "pace": 0.5}],
}


def planned(campaign, folder, settings=None):
    """`campaign` is a path or rows by table name; the rows are written to folder/campaign."""
    if isinstance(campaign, dict):
        campaign = write_campaign(campaign, folder / "campaign")
    return api.plan(campaign, out=folder / "runs", settings=QUICK | (settings or {}))


def table(sheet):
    """The rows under the header, up to the first gap."""
    header, *rows = sheet.iter_rows(min_row=3, values_only=True)
    end = next((index for index, row in enumerate(rows) if row[0] is None), len(rows))
    return [dict(zip(header, row, strict=True)) for row in rows[:end]]
