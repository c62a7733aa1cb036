"""The tables and columns that a planner may give, and the other names that they go by."""

from dataclasses import replace

from spudplan_stages.intake import limits
from spudplan_stages.intake.fields import Field, Kind, Table


def _named(english: str, russian: str, of_russian: str) -> str:
    """A thing's column also goes by its name, number or code."""
    forms = [
        f"{noun} {part}"
        for noun in english.split(",")
        for part in ("", "name", "id", "no", "number")
    ]
    for noun in of_russian.split(","):
        forms += [f"{part} {noun}" for part in ("№", "номер", "название", "наименование", "имя")]
    return ",".join([*forms, russian])


_VAGUE = ";name, id, название, наименование, имя"
_WELL = _named("well,wellbore", "скважина, скв, скважина №, скв №", "скважины,скв")
_CREW = _named("crew,team,brigade", "бригада, буровая бригада, бригада №", "бригады")
_RIG = _named(
    "rig,drilling rig",
    "буровая, буровая установка, установка, станок, буровой станок, БУ",
    "буровой,буровой установки,установки,станка,БУ",
)
_SITE = _named(
    "site,pad,well pad,cluster",
    "куст, кустовая площадка, площадка, КП, куст №",
    "куста,площадки,КП",
)
_DAYS = "duration, продолжительность, длительность, дни, дней, сутки, суток, сут, hours, часы"

WELL = Field("well", Kind.NAME, f"{_WELL}{_VAGUE}, wells, скважины, uwi")
CREW = Field("crew", Kind.NAME, f"{_CREW}; contractor, подрядчик")
RIG = Field("rig", Kind.NAME, _RIG)
SITE = Field("site", Kind.NAME, f"{_SITE}; location, местоположение", "a site of its own")
DAYS = Field(
    "days",
    Kind.DAYS,
    f"{_DAYS}, drilling days, drill days, drilling time, drill time, drilling duration, "
    "drilling hours, planned days, planned duration, время бурения, срок бурения, дни бурения, "
    "продолжительность бурения, длительность бурения, срок строительства, время строительства, "
    "продолжительность строительства; time, drilling, время, бурение",
    least=0,
    most=1e6,
    positive=True,
)
POSITION = (
    Field("latitude", Kind.ANGLE, "lat, широта", "unknown", least=-90, most=90),
    Field("longitude", Kind.ANGLE, "lon, long, lng, долгота", "unknown", least=-180, most=360),
    Field("x_km", Kind.LENGTH, "x, easting, x coordinate, координата x", "unknown"),
    Field("y_km", Kind.LENGTH, "y, northing, y coordinate, координата y", "unknown"),
)
READY = Field(
    "ready",
    Kind.MOMENT,
    "ready date, ready from, available, available from, availability, free from, готовность, "
    "дата готовности, готова, готова с, свободна с, доступна с, дата освобождения; "
    "start, start date, from, начало, дата начала",
    "day 0",
    default=0,
    least=0,
)
UNTIL = Field(
    "until",
    Kind.MOMENT,
    "available until, available to, contract end, contract until, end of contract, доступна до, "
    "окончание контракта, конец контракта, контракт до, окончание договора; "
    "end, end date, to, до, окончание, дата окончания",
    "no end",
    end_of_day=True,
)
RIG_CLASS = Field(
    "rig_class",
    Kind.AMOUNT,
    "hook load, rated depth, required class, required rig class, грузоподъёмность, класс буровой, "
    "класс БУ, класс станка, класс установки; class, класс",
    "any rig will do",
    least=0,
)
DAY_RATE = Field("day_rate", Kind.DAY_RATE, "", "0", least=0, added=True)
STEP = Field("step", Kind.NAME, "")
UNIT = Field("unit", Kind.NAME, "")
BATCH = Field("batch", Kind.NAME, "", "one group for the site", added=True)

WELLS = Table(
    "wells",
    "well, well list, скважины, скважина, список скважин, фонд скважин",
    (
        WELL,
        SITE,
        *POSITION,
        replace(DAYS, absent="taken from the durations table"),
        Field(
            "complexity",
            Kind.SHARE,
            "difficulty, сложность, коэффициент сложности, сложность скважины",
            "0",
            default=0,
            least=0,
            most=1,
        ),
        Field(
            "rate",
            Kind.RATE,
            "oil rate, production rate, flow rate, initial rate, daily production, дебит, "
            "дебит нефти, начальный дебит, запускной дебит, ожидаемый дебит, плановый дебит; "
            "production, gas rate, добыча, дебит газа",
            "1",
            default=1,
            least=0,
        ),
        Field(
            "testing_days",
            Kind.DAYS,
            "testing, testing time, test days, completion days, completion time, освоение, "
            "время освоения, срок освоения, дни освоения, продолжительность освоения, "
            "длительность освоения, испытание, испытания",
            "0",
            default=0,
            least=0,
            most=1e6,
        ),
        replace(CREW, synonyms=f"{_CREW}, forced crew, assigned crew", absent="any crew"),
        replace(RIG, synonyms=f"{_RIG}, forced rig, assigned rig", absent="any rig"),
        Field(
            "earliest",
            Kind.MOMENT,
            "earliest start, earliest spud, not before, permit date, не ранее, не раньше, "
            "начало не ранее, раннее начало, дата разрешения",
            "no limit",
        ),
        Field(
            "due",
            Kind.MOMENT,
            "due date, deadline, finish by, не позднее, не позже, крайний срок, срок сдачи, "
            "срок окончания, окончание не позднее; срок",
            "no due date",
            end_of_day=True,
        ),
        Field(
            "start",
            Kind.MOMENT,
            "start date, spud, spud date, pinned start, fixed start, начало, дата начала, "
            "начало бурения, дата начала бурения, дата забуривания, забуривание",
            "free",
        ),
        Field(
            "after",
            Kind.NAME,
            "predecessor, predecessors, depends on, после, после скважин, после скважины, "
            "предшественник, предшественники",
            "no predecessors",
        ),
        RIG_CLASS,
        Field(
            "uncertainty",
            Kind.SHARE,
            "duration uncertainty, неопределённость, разброс",
            "the setting risk.uncertainty",
            least=0,
            most=3,
        ),
        Field("rig_type", Kind.NAME, "", "any type", added=True),
        Field("needs", Kind.NAME, "", "nothing", added=True),
        Field("latest", Kind.MOMENT, "", "no limit", end_of_day=True, added=True),
        Field("after_days", Kind.DAYS, "", "0", least=0, most=1e6, added=True),
        BATCH,
        Field("decline", Kind.SHARE, "", "0", least=0, most=1, added=True),
        Field("b", Kind.AMOUNT, "", "0", least=0, most=10, added=True),
        Field("curve", Kind.NAME, "", "rate and decline", added=True),
        Field("value", Kind.MONEY, "", "from its production", added=True),
        Field("capex", Kind.MONEY, "", "0", least=0, added=True),
        Field("optional", Kind.FLAG, "", "no", added=True),
    ),
    limits.MOST_WELLS,
)
CREWS = Table(
    "crews",
    "crew, crew list, teams, brigades, бригады, бригада, буровые бригады, список бригад",
    (
        replace(CREW, synonyms=f"{_CREW}{_VAGUE}, crews, бригады, contractor, подрядчик"),
        Field(
            "productivity",
            Kind.SHARE,
            "efficiency, производительность, коэффициент производительности, эффективность; "
            "skill, performance",
            "1",
            default=1,
            least=0,
            most=999,
            positive=True,
        ),
        Field(
            "wage",
            Kind.AMOUNT,
            "wages, day rate, daily rate, salary, pay, зарплата, заработная плата, оплата, "
            "оплата труда, ставка, суточная ставка; cost, rate, стоимость",
            "1",
            default=1,
            least=0,
        ),
        READY,
        UNTIL,
        replace(RIG, synonyms=f"{_RIG}, tied rig, own rig", absent="any untied rig"),
    ),
    limits.MOST_CREWS,
)
RIGS = Table(
    "rigs",
    "rig, rig list, fleet, drilling rigs, буровые, буровые установки, установки, станки, "
    "буровые станки, БУ",
    (
        replace(RIG, synonyms=f"{_RIG}{_VAGUE}, rigs, буровые, станки"),
        SITE,
        *POSITION,
        READY,
        UNTIL,
        replace(RIG_CLASS, absent="it can drill any well"),
        Field("rig_type", Kind.NAME, "", "no type", added=True),
        Field("has", Kind.NAME, "", "nothing", added=True),
        DAY_RATE,
    ),
    limits.MOST_RIGS,
)
DURATIONS = Table(
    "durations",
    "duration, tender, tenders, tender matrix, длительности, длительность, продолжительности, "
    "продолжительность, сроки бурения, тендер",
    (WELL, CREW, replace(DAYS, blanks=True)),
    limits.MOST_PAIRS,
)
MOVES = Table(
    "moves",
    "move, rig moves, move times, переезды, переезд, перемещения, передвижки",
    (
        Field("from", Kind.NAME, "from site, from pad, origin, откуда, из, от, с, с куста"),
        Field("to", Kind.NAME, "to site, to pad, destination, куда, в, до, на, на куст"),
        Field(
            "days",
            Kind.DAYS,
            f"{_DAYS}, move days, move time, время переезда, длительность переезда, "
            "продолжительность переезда; time, move, время, переезд",
            least=0,
            most=1e6,
            blanks=True,
        ),
    ),
    limits.MOST_PAIRS,
)
BLACKOUTS = Table(
    "blackouts",
    "blackout, downtime, closures, простои, запреты, остановки, перерывы",
    (
        Field("target", Kind.NAME, "applies to, resource, объект, ресурс; name, кто, цель"),
        Field("from", Kind.MOMENT, "start, start date, begin, с, от, начало, дата начала"),
        Field(
            "to",
            Kind.MOMENT,
            "end, end date, until, по, до, конец, окончание, дата окончания",
            end_of_day=True,
        ),
        Field("stops", Kind.NAME, "останавливает, запрещает, запрет, что запрещено", "both"),
        Field("pace", Kind.SHARE, "", "0", least=0, most=1, added=True),
    ),
    limits.MOST_ROWS,
)
PROGRESS = Table(
    "progress",
    "actuals, факт, выполнение, ход работ, прогресс",
    (
        WELL,
        replace(CREW, absent="not known"),
        replace(RIG, absent="not known"),
        Field(
            "move_started",
            Kind.MOMENT,
            "move start, начало переезда, дата начала переезда, переезд начат",
            "no move yet",
        ),
        Field(
            "spudded",
            Kind.MOMENT,
            "spud, spud date, started, actual start, начало бурения, дата начала бурения, "
            "забурена, забуривание, дата забуривания; start, start date, начало, дата начала",
            "not begun",
        ),
        Field(
            "finished",
            Kind.MOMENT,
            "completed, actual end, finish date, окончание бурения, дата окончания бурения, "
            "закончена, завершена, пробурена; finish, end, end date, окончание, дата окончания",
            "not finished",
        ),
        Field(
            "expected_end",
            Kind.MOMENT,
            "expected finish, forecast end, ожидаемое окончание, прогноз окончания",
            "estimated",
        ),
        replace(STEP, absent="drilling", added=True),
        replace(UNIT, absent="not known", added=True),
    ),
    limits.MOST_ROWS,
)
STEPS = Table(
    "steps",
    "step",
    (
        STEP,
        Field("needs", Kind.NAME, "", "it holds no unit"),
        Field("days", Kind.DAYS, _DAYS, "0", default=0, least=0, most=1e6),
        Field("per", Kind.NAME, "", "well"),
        Field("site_days", Kind.DAYS, "", "0", default=0, least=0, most=1e6),
        Field("lag", Kind.DAYS, "", "0", default=0, least=0, most=1e6),
        Field("cost", Kind.MONEY, "", "0", default=0, least=0),
        Field("clear_km", Kind.LENGTH, "clear", "no such rule", least=0),
    ),
    limits.MOST_STEPS,
    added=True,
)
UNITS = Table(
    "units",
    "unit",
    (
        UNIT,
        Field("kind", Kind.NAME, ""),
        replace(SITE, absent="its first move takes no time"),
        *POSITION,
        READY,
        UNTIL,
        DAY_RATE,
        Field("base_days", Kind.DAYS, "", "the setting moves.base_days", least=0, most=1e6),
        Field(
            "km_per_day", Kind.AMOUNT, "", "the setting moves.km_per_day", least=0, positive=True
        ),
    ),
    limits.MOST_UNITS,
    added=True,
)
PRICES = Table(
    "prices",
    "price deck",
    (Field("from", Kind.MOMENT, "date"), Field("price", Kind.MONEY, "")),
    limits.MOST_ROWS,
    added=True,
)
CURVES = Table(
    "curves",
    "type curves",
    (
        Field("curve", Kind.NAME, ""),
        Field("month", Kind.AMOUNT, "", least=1, most=2400),
        Field("rate", Kind.RATE, "", least=0),
    ),
    limits.MOST_CURVE_ROWS,
    added=True,
)
TABLES = (WELLS, CREWS, RIGS, DURATIONS, MOVES, BLACKOUTS, PROGRESS, STEPS, UNITS, PRICES, CURVES)

SETTINGS = Table(
    "settings",
    "setting, config, parameters, настройки, параметры",
    (
        Field("setting", Kind.NAME, "key, name, parameter, option, настройка, параметр, ключ"),
        Field("value", Kind.NAME, "значение"),
    ),
    limits.MOST_ROWS,
)
