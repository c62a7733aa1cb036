"""The tables and columns that a planner may give."""

from dataclasses import replace
from functools import partial

from spudplan_stages.intake import limits
from spudplan_stages.intake.fields import Field, Kind, Table

_name = partial(Field, kind=Kind.NAME)
_moment = partial(Field, kind=Kind.MOMENT)
_from = partial(_moment, periods=True)
_until = partial(_moment, periods=True, end_of_day=True)
_days = partial(Field, kind=Kind.DAYS, absent="0", default=0, least=0, most=1e6)
_share = partial(Field, kind=Kind.SHARE, absent="0", default=0, least=0, most=1)
_money = partial(Field, added=True, money=True)

WELL, CREW, RIG, STEP, UNIT = map(_name, ("well", "crew", "rig", "step", "unit"))
SITE = _name("site", absent="a site of its own")
BATCH = _name("batch", absent="one group for the site", added=True)
DAYS = Field("days", Kind.DAYS, least=0, most=1e6, positive=True, entry="drilling_days")
POSITION = (
    Field("latitude", Kind.ANGLE, "unknown", least=-90, most=90),
    Field("longitude", Kind.ANGLE, "unknown", least=-180, most=360),
    Field("x_km", Kind.LENGTH, "unknown"),
    Field("y_km", Kind.LENGTH, "unknown"),
)
CONTRACT = (
    _from("ready", absent="day 0", default=0, least=0),
    _until("until", absent="no end"),
)
DAY_RATE = Field("day_rate", Kind.DAY_RATE, "0", least=0, added=True)

WELLS = Table(
    "wells",
    (
        WELL,
        SITE,
        *POSITION,
        replace(DAYS, absent="from durations"),
        _share("complexity"),
        Field("rate", Kind.RATE, "1", default=1, least=0),
        _days("testing_days"),
        replace(CREW, absent="any crew"),
        replace(RIG, absent="any rig"),
        _name("rig_type", absent="any type", added=True),
        _name("needs", absent="nothing", added=True),
        Field("rig_class", Kind.AMOUNT, "any rig", least=0),
        _from("earliest", absent="no limit"),
        _until("latest", absent="no limit", added=True),
        _until("due", absent="no due date"),
        _moment("start", absent="free"),
        _moment("end", absent="not used", end_of_day=True, added=True),
        _name("after", absent="no predecessors"),
        _days("after_days", added=True),
        _share("uncertainty", absent="risk.uncertainty", most=3),
        BATCH,
        _money("decline", Kind.SHARE, "0", least=0, most=1),
        _money("b", Kind.AMOUNT, "0", least=0, most=10),
        _money("curve", Kind.NAME, "rate and decline"),
        _money("value", Kind.MONEY, "from production"),
        _money("capex", Kind.MONEY, "0", least=0),
        _money("optional", Kind.FLAG, "no"),
    ),
    limits.MOST_WELLS,
)
CREWS = Table(
    "crews",
    (
        CREW,
        _share("productivity", absent="1", default=1, most=999, positive=True),
        Field("wage", Kind.AMOUNT, "1", default=1, least=0),
        *CONTRACT,
        replace(RIG, absent="any untied rig"),
    ),
    limits.MOST_CREWS,
)
RIGS = Table(
    "rigs",
    (
        RIG,
        SITE,
        *POSITION,
        *CONTRACT,
        _name("rig_type", absent="no type", added=True),
        _name("has", absent="nothing", added=True),
        Field("rig_class", Kind.AMOUNT, "any well", least=0),
        DAY_RATE,
    ),
    limits.MOST_RIGS,
)
DURATIONS = Table(
    "durations", (WELL, CREW, replace(DAYS, blanks=True)), limits.MOST_PAIRS, pairs=True
)
MOVES = Table(
    "moves",
    (_name("from"), _name("to"), _days("days", absent=None, blanks=True)),
    limits.MOST_PAIRS,
    pairs=True,
)
BLACKOUTS = Table(
    "blackouts",
    (
        _name("target"),
        _from("from"),
        _until("to"),
        _name("stops", absent="both"),
        _share("pace", added=True),
    ),
    limits.MOST_ROWS,
)
PROGRESS = Table(
    "progress",
    (
        WELL,
        replace(STEP, absent="drilling", added=True),
        replace(CREW, absent="not known"),
        replace(RIG, absent="not known"),
        replace(UNIT, absent="not known", added=True),
        _moment("move_started", absent="no move yet"),
        _moment("spudded", absent="not begun"),
        _moment("finished", absent="not finished"),
        _moment("expected_end", absent="estimated"),
    ),
    limits.MOST_ROWS,
)
STEPS = Table(
    "steps",
    (
        STEP,
        _name("needs", absent="no unit"),
        _days("days"),
        _name("per", absent="well"),
        _days("site_days"),
        _days("lag"),
        Field("cost", Kind.MONEY, "0", default=0, least=0),
        Field("clear_km", Kind.LENGTH, "no such rule", least=0),
    ),
    limits.MOST_STEPS,
    added=True,
)
UNITS = Table(
    "units",
    (
        UNIT,
        _name("kind"),
        replace(SITE, absent="no first move"),
        *POSITION,
        *CONTRACT,
        DAY_RATE,
        _days("base_days", absent="moves.base_days"),
        Field("km_per_day", Kind.AMOUNT, "moves.km_per_day", least=0, positive=True),
    ),
    limits.MOST_UNITS,
    added=True,
)
PRICES = Table(
    "prices", (_from("from", years=True), Field("price", Kind.MONEY)), limits.MOST_ROWS, True
)
CURVES = Table(
    "curves",
    (
        _name("curve"),
        Field("month", Kind.AMOUNT, least=1, most=2400),
        Field("rate", Kind.RATE, least=0),
    ),
    limits.MOST_CURVE_ROWS,
    added=True,
)
TABLES = (WELLS, CREWS, RIGS, DURATIONS, MOVES, BLACKOUTS, PROGRESS, STEPS, UNITS, PRICES, CURVES)
TABLE_NAMES = [table.name for table in TABLES]

SETTINGS = Table("settings", (_name("setting"), _name("value")), limits.MOST_ROWS)

_WHEN = (
    Field("start_day", Kind.DAYS, "from start"),
    _moment("start", absent="from start_day"),
    _name("plan", absent="one plan"),
)
SCHEDULE = Table(
    "schedule",
    (WELL, replace(CREW, absent="the rig's own"), replace(RIG, absent="the crew's own"), *_WHEN),
    limits.MOST_SCHEDULE_ROWS,
)
ACTIVITIES = Table(
    "activities",
    (
        STEP,
        replace(WELL, absent="a site's step"),
        replace(SITE, absent="the well's"),
        BATCH,
        replace(UNIT, absent="none"),
        *_WHEN,
    ),
    limits.MOST_SCHEDULE_ROWS,
)
