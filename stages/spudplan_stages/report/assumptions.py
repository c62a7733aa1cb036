"""What the plans rest on that the planner didn't give."""

import pyarrow.compute as pc

from spudplan_stages.report.view import RunView


def assumptions(view: RunView) -> list[str]:
    topics = (_start, _overruns, _rates, _prices, _hires, _moves, _positions, _horizon, _spread)
    return [*money_assumptions(view), *(line for topic in topics if (line := topic(view)))]


def money_assumptions(view: RunView) -> list[str]:
    if not view.has_money:
        return []
    campaign, language = view.campaign, view.language
    economics, wells = campaign.settings.economics, campaign.wells
    by_arps = wells.filter(pc.field("curve").is_null() & pc.field("value").is_null())
    if view.record.plugins["value"].package != "spudplan":
        by_arps = by_arps.slice(0, 0)  # Another's valuer has assumptions of its own.
    unpriced = ["move_day"] * view.has_moves + ["crew_day"] * view.has_crews
    counts = {
        "discount": not view.given("economics.discount"),
        "life": len(by_arps) and not view.given("economics.life_years"),
        "no_decline": by_arps["decline"].null_count,
        "exponential": by_arps.filter(pc.field("decline") > 0)["b"].null_count,
        "no_capex": wells["capex"].null_count,
        "no_rig_rate": campaign.rigs["day_rate"].null_count,
        "no_unit_rate": campaign.units["day_rate"].null_count,
        **{f"free_{name}": not view.given(f"costs.{name}") for name in unpriced},
    }
    figures = {
        "discount": language.percent(economics.discount, 0),
        "years": language.amount(economics.life_years),
    }
    return [
        language.say(f"assumed.{key}", count=language.number(count), **figures)
        for key, count in counts.items()
        if count
    ]


def _start(view: RunView) -> str | None:
    if view.given("start"):
        return None
    return view.language.say("assumed.start", date=view.date(0))


def _rates(view: RunView) -> str | None:
    return None if view.has_rates else view.language.say("assumed.rates")


def _prices(view: RunView) -> str | None:
    if view.has_money:
        return None
    language = view.language
    names = ["move_day", "crew_day", *(["change"] if view.run.changes is not None else [])]
    prices = [
        language.say(f"assumed.{name}", price=language.amount(view.record.prices[name] or 0))
        for name in names
        if not view.given(f"costs.{name}")
    ]
    if not prices:
        return None
    key = "prices" if view.given("costs.production") else "prices_in_production"
    return language.say(f"assumed.{key}", prices="; ".join(prices), unit=view.unit("cost"))


def _hires(view: RunView) -> str | None:
    if view.given("costs.hired_rig") or not any(plan["hired_rigs"] for plan in view.plans):
        return None
    return view.language.say("assumed.hires")


def _moves(view: RunView) -> str | None:
    language, moves = view.language, view.campaign.settings.moves
    if not view.has_moves:
        return None
    parts = [
        language.say(f"assumed.{name}", value=language.amount(getattr(moves, name)))
        for name in ("base_days", "km_per_day")
        if not view.given(f"moves.{name}")
    ]
    if not parts or moves.plugin != "distance":
        return None
    key = "unlisted_moves" if len(view.campaign.listed_moves) else "moves"
    return language.say(f"assumed.{key}", parts=", ".join(parts))


def _positions(view: RunView) -> str | None:
    campaign = view.campaign
    if len(campaign.listed_moves) or not view.has_moves:
        return None
    unplaced = sum(
        site["kind"] != "rig" and site["latitude"] is None and site["x_km"] is None
        for site in campaign.sites.to_pylist()
    )
    if not unplaced:
        return None
    return view.language.say("assumed.positions", sites=view.language.count("site", unplaced))


def _horizon(view: RunView) -> str | None:
    if view.campaign.settings.horizon is not None:
        return None
    date = view.end_date(view.plans[0]["horizon_day"])
    return view.language.say("assumed.horizon", date=date)


def _overruns(view: RunView) -> str | None:
    if view.record.replan is None:
        return None
    told = view.campaign.progress.filter(pc.field("expected_end") >= view.record.replan.as_of_day)
    estimated = view.schedule(view.plans[0]).filter(
        (pc.field("status") == "drilling") & ~pc.field("well").isin(told["well"].combine_chunks())
    )
    if not len(estimated):
        return None
    names = view.first_wells(estimated.sort_by("end_day"), "end_day", view.end_date)
    return view.language.say("assumed.overruns", names=names)


def _spread(view: RunView) -> str | None:
    language, campaign = view.language, view.campaign
    used = {
        "uncertainty": campaign.wells["uncertainty"].null_count,
        "move_uncertainty": view.has_moves,
    }
    parts = [
        language.say(f"assumed.{name}", value=language.percent(spread, 0))
        for name, spread in campaign.settings.risk
        if used.get(name) and not view.given(f"risk.{name}")
    ]
    if not parts or view.plans[0]["finish_p50"] is None:
        return None
    return language.say("assumed.spread", parts=", ".join(parts))
