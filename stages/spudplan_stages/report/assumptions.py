"""What the plans rest on that the planner didn't give."""

import pyarrow.compute as pc

from spudplan_stages.report.reading import Reading


def assumptions(reading: Reading) -> list[str]:
    topics = (_start, _overruns, _rates, _prices, _hires, _moves, _positions, _horizon, _spread)
    return [line for topic in topics if (line := topic(reading))]


def _start(reading: Reading) -> str | None:
    if reading.given("start"):
        return None
    return reading.language.say("assumed.start", date=reading.date(0))


def _rates(reading: Reading) -> str | None:
    return None if reading.has_rates else reading.language.say("assumed.rates")


def _prices(reading: Reading) -> str | None:
    language = reading.language
    names = ["move_day", "crew_day", *(["change"] if reading.run.changes is not None else [])]
    prices = [
        language.say(f"assumed.{name}", price=language.amount(reading.record.prices[name] or 0))
        for name in names
        if not reading.given(f"costs.{name}")
    ]
    if not prices:
        return None
    key = "prices" if reading.given("costs.production") else "prices_in_production"
    return language.say(f"assumed.{key}", prices="; ".join(prices), unit=reading.unit("cost"))


def _hires(reading: Reading) -> str | None:
    if reading.given("costs.hired_rig") or not any(plan["hired_rigs"] for plan in reading.plans):
        return None
    return reading.language.say("assumed.hires")


def _moves(reading: Reading) -> str | None:
    language, moves = reading.language, reading.campaign.settings.moves
    if not reading.has_moves:
        return None
    parts = [
        language.say(f"assumed.{name}", value=language.amount(getattr(moves, name)))
        for name in ("base_days", "km_per_day")
        if not reading.given(f"moves.{name}")
    ]
    if not parts or moves.plugin != "distance":
        return None
    key = "unlisted_moves" if len(reading.campaign.listed_moves) else "moves"
    return language.say(f"assumed.{key}", parts=", ".join(parts))


def _positions(reading: Reading) -> str | None:
    campaign = reading.campaign
    if len(campaign.listed_moves) or not reading.has_moves:
        return None
    unplaced = sum(
        site["kind"] != "rig" and site["latitude"] is None and site["x_km"] is None
        for site in campaign.sites.to_pylist()
    )
    if not unplaced:
        return None
    return reading.language.say("assumed.positions", sites=reading.language.count("site", unplaced))


def _horizon(reading: Reading) -> str | None:
    if reading.campaign.settings.horizon is not None:
        return None
    date = reading.end_date(reading.plans[0]["horizon_day"])
    return reading.language.say("assumed.horizon", date=date)


def _overruns(reading: Reading) -> str | None:
    if reading.record.replan is None:
        return None
    told = reading.campaign.progress.filter(
        pc.field("expected_end") >= reading.record.replan.as_of_day
    )
    estimated = reading.schedule(reading.plans[0]).filter(
        (pc.field("status") == "drilling") & ~pc.field("well").isin(told["well"].combine_chunks())
    )
    if not len(estimated):
        return None
    names = reading.first_wells(estimated.sort_by("end_day"), "end_day", reading.end_date)
    return reading.language.say("assumed.overruns", names=names)


def _spread(reading: Reading) -> str | None:
    language, campaign = reading.language, reading.campaign
    used = {
        "uncertainty": campaign.wells["uncertainty"].null_count,
        "move_uncertainty": reading.has_moves,
    }
    parts = [
        language.say(f"assumed.{name}", value=language.percent(spread, 0))
        for name, spread in campaign.settings.risk
        if used.get(name) and not reading.given(f"risk.{name}")
    ]
    if not parts or reading.plans[0]["finish_p50"] is None:
        return None
    return language.say("assumed.spread", parts=", ".join(parts))
