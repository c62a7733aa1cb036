"""The shape of every table that stages exchange."""

import pyarrow as pa

from spudplan_stages.model.shape import Column, Shape, flag, integer, names, number, text

TOLERANCE = 1e-6
"""Days closer than this are equal."""


# The campaign, as intake leaves it: defaults filled in, every time in days from `start`.
# `row` is the row as the user sees it; it is empty where no file holds the row.

WELLS = Shape(
    {
        "well": text(),
        "site": text(),
        "days": number(nullable=True, least=0, above=True),
        "complexity": number(least=0, most=1),
        "rate": number(least=0),
        "testing_days": number(least=0),
        "crew": text(nullable=True),
        "rig": text(nullable=True),
        "earliest": number(nullable=True),
        "due": number(nullable=True),
        "start": number(nullable=True),
        "after": Column(pa.list_(pa.string())),
        "rig_class": number(nullable=True, least=0),
        "uncertainty": number(nullable=True, least=0),
        "row": integer(nullable=True),
        # Where several are listed, `crew` or `rig` is empty. A well must keep to both columns.
        "listed_crews": names(),
        "listed_rigs": names(),
        "rig_types": names(),  # these two spelt as in `rigs`, and empty without a match there
        "needs": names(),
        "latest": number(nullable=True),
        "after_days": number(nullable=True, least=0),
        "batch": text(nullable=True),
        # The rest count only where money is on.
        "decline": number(nullable=True, least=0, most=1),
        "b": number(nullable=True, least=0),
        "curve": text(nullable=True),
        "value": number(nullable=True),
        "capex": number(nullable=True, least=0),
        "optional": flag(nullable=True),
    },
    unique=("well",),
)
CREWS = Shape(
    {
        "crew": text(),
        "productivity": number(least=0, above=True),
        "wage": number(least=0),  # already divided by the mean wage
        "ready": number(),
        "until": number(nullable=True),
        "rig": text(nullable=True),
        "row": integer(nullable=True),
    },
    unique=("crew",),
)
RIGS = Shape(
    {
        "rig": text(),
        "site": text(),
        "ready": number(),
        "until": number(nullable=True),
        "rig_class": number(nullable=True, least=0),  # empty: it can drill any well
        "row": integer(nullable=True),
        "rig_type": text(nullable=True),
        "has": names(),
        "day_rate": number(nullable=True, least=0),
        "on_hire": flag(nullable=True),  # in a replan: it has worked, so is paid from `ready` on
    },
    unique=("rig",),
)
WELL_RATINGS = Shape(
    {"well": text(), "rating": text(), "value": number()}, unique=("well", "rating")
)
"""What wells ask of a rig. `rating` is the wells table's column, such as water_depth_m."""
RIG_RATINGS = Shape(
    {
        "rig": text(),
        "rating": text(),
        "least": number(nullable=True),  # both in the unit of the wells' column
        "most": number(nullable=True),
    },
    unique=("rig", "rating"),
)

DRILL = "drill"
"""The row of STEPS that stands for drilling."""
STEPS = Shape(
    {
        "step": text(),
        "needs": text(nullable=True),  # a `kind` of UNITS
        "per": text(among=("well", "site")),
        "site_days": number(least=0),
        "lag": number(least=0),
        "clear_km": number(nullable=True, least=0),
        "row": integer(nullable=True),
    },
    unique=("step",),
)
"""What is done to each well, in order. Unless it is empty, it has the row DRILL."""
WELL_STEPS = Shape(
    {
        "well": text(),
        "step": text(),
        "days": number(least=0),
        "cost": number(least=0),
        # A replan sets these three, for what has happened and for the freeze.
        "earliest": number(nullable=True),
        "start": number(nullable=True),
        "unit": text(nullable=True),
    },
    unique=("well", "step"),
)
"""A row for each step other than drilling that a well doesn't skip, with its own days and cost."""
UNITS = Shape(
    {
        "unit": text(),
        "kind": text(),
        "site": text(nullable=True),  # empty: it comes from nowhere, in 0 days
        "ready": number(),
        "until": number(nullable=True),
        "day_rate": number(nullable=True, least=0),
        "base_days": number(least=0),
        "km_per_day": number(least=0, above=True),
        "on_hire": flag(nullable=True),  # as in RIGS
        "row": integer(nullable=True),
    },
    unique=("unit",),
)
PRICE_DECK = Shape({"from": number(), "price": number()}, unique=("from",))
"""By ascending day. `economics.price` is a deck of one row."""
CURVES = Shape(
    {"curve": text(), "month": integer(), "rate": number(least=0)}, unique=("curve", "month")
)
"""Each curve's months run from 1 without a gap."""
POSITIONS = ("latitude", "longitude", "x_km", "y_km")
"""The columns of SITES that say where a site is."""
SITES = Shape(
    {
        "site": text(),
        # "well", "rig" and "unit" mark the site of its own that a row naming no site gets.
        "kind": text(among=("named", "well", "rig", "unit")),
        "latitude": number(nullable=True, least=-90, most=90),
        "longitude": number(nullable=True, least=-180, most=360),
        "x_km": number(nullable=True),
        "y_km": number(nullable=True),
    },
    unique=("site",),
)
LISTED_MOVES = Shape({"from": text(), "to": text(), "days": number(least=0)}, unique=("from", "to"))
BLACKOUTS = Shape(
    {
        "kind": text(among=("crew", "rig", "unit", "site", "all")),
        "target": text(),
        "from": number(),
        "to": number(),  # half-open
        "stops": text(among=("work", "moves", "both", "pause")),
        "row": integer(nullable=True),
        "pace": number(nullable=True, least=0, most=1),  # of a pause; empty is 0
    }
)
PROGRESS = Shape(
    {
        "well": text(),
        "crew": text(nullable=True),
        "rig": text(nullable=True),
        "move_started": number(nullable=True),
        "spudded": number(nullable=True),
        "finished": number(nullable=True),
        "expected_end": number(nullable=True),
        "row": integer(nullable=True),
    },
    unique=("well",),
)
STEP_PROGRESS = Shape(
    {
        "well": text(),
        "step": text(),
        "unit": text(nullable=True),
        "started": number(nullable=True),
        "finished": number(nullable=True),
        "expected_end": number(nullable=True),
        "row": integer(nullable=True),
    },
    unique=("well", "step"),
)
"""The rows of the user's progress table that name another step than drilling, well by well."""

_DECISION = {
    "well": text(nullable=True),  # empty for a site's activity
    "crew": text(nullable=True),  # these two for drilling
    "rig": text(nullable=True),
    "start_day": number(),
    "step": text(nullable=True),  # empty for drilling
    "site": text(nullable=True),  # these two name a site's activity
    "batch": text(nullable=True),
    "unit": text(nullable=True),
}

GIVEN_SCHEDULE = Shape(
    {
        **_DECISION,
        # The user gave a date alone, which means the earliest feasible time on that day.
        "any_time": flag(),
        "row": integer(nullable=True),
    }
)
"""Anyone's schedule, as read. A well that is missing or repeated is for the checker to report."""

# What plugins return.

DURATIONS = Shape(
    {"well": text(), "crew": text(), "days": number(least=0, above=True)},
    unique=("well", "crew"),
)
"""A row for each crew that may drill a well. The user's tender matrix has this shape too."""

MOVES = Shape(
    {
        "from": text(nullable=True),
        "to": text(nullable=True),
        "days": number(least=0),
        "days_per_km": number(least=0),
    },
    unique=("from", "to"),
)
"""A move takes `days + days_per_km * km` by the first row of (from, to), (from, empty),
(empty, empty). The open rows keep the table small when there are thousands of sites; they don't
apply within a site, which without a row of its own takes 0 days. An unknown distance is 0 km."""

VALUES = Shape({"well": text(), "day": number(), "worth": number()}, unique=("well", "day"))
"""What a well is worth on the day that it comes onstream, in that day's money. The worth runs
straight between a well's rows, and level beyond them."""

PARTITIONS = Shape(
    {"partition": integer(), "well": text(), "crew": text()}, unique=("partition", "well")
)

ORDERS = Shape(
    {
        "order": integer(),
        "partition": integer(),
        "well": text(),
        "crew": text(),
        "position": integer(),  # ascending within a crew's queue
    },
    unique=("order", "well"),
)

SCHEDULES = Shape(
    {
        "plan": integer(),
        "well": text(),
        "crew": text(),
        "rig": text(),
        "start_day": number(),
        "origin": text(nullable=True),  # where the plan came from, in a few words
    },
    unique=("plan", "well"),
)
"""The decisions of a plan. Ends, moves, slack and waits follow from these."""

STEP_SCHEDULES = Shape({"plan": integer(), **_DECISION, "origin": text(nullable=True)})
"""As SCHEDULES, with a row for every activity of the wells that the plan doesn't leave out."""
