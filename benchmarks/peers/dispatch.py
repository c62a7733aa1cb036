"""The rule of thumb: the next well in Smith's order to the first free crew, on the cheapest rig."""

from typing import Any

from spudplan_stages import MoveTimes, Oilfield


def dispatch_rule(field: Oilfield) -> list[dict[str, Any]]:
    """It knows ties, but no field rule."""
    moves, prices = MoveTimes(field.sites, field.moves), field.prices
    days: dict[str, dict[str, float]] = {}
    for row in field.durations.to_pylist():
        days.setdefault(row["well"], {})[row["crew"]] = row["days"]
    crews = {crew["crew"]: crew for crew in field.crews.to_pylist()}
    rigs = {rig["rig"]: rig for rig in field.rigs.to_pylist()}
    untied = [rig for rig in rigs if all(crew["rig"] != rig for crew in crews.values())]
    wells = field.wells.to_pylist()
    wells.sort(key=lambda w: -w["rate"] * len(days[w["well"]]) / sum(days[w["well"]].values()))
    schedule = []
    for well in wells:
        crew = min((crews[name] for name in days[well["well"]]), key=lambda c: c["ready"])
        day_price = prices.production * well["rate"] + prices.crew_day * crew["wage"]
        offers = []
        for name in [crew["rig"]] if crew["rig"] else untied:
            move = moves.days(rigs[name]["site"], well["site"])
            start = max(crew["ready"], rigs[name]["ready"] + move)
            offers.append((day_price * start + prices.move_day * move, start, name))
        _, start, rig = min(offers)
        crew["ready"] = start + days[well["well"]][crew["crew"]]
        rigs[rig].update(ready=crew["ready"], site=well["site"])
        schedule.append(
            {"well": well["well"], "crew": crew["crew"], "rig": rig, "start_day": start}
        )
    return schedule
