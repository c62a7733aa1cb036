"""Small oilfields written out row by row, for testing routers without the stages before them."""

from spudplan_stages import DURATIONS, MOVES, ORDERS, Oilfield, Prices
from spudplan_stages.model.tables import BLACKOUTS, CREWS, RIGS, SITES, WELLS

PRICES = Prices(production=1, move_day=2, crew_day=2, hired_rig=None, change=2)


def oilfield(wells, crews, rigs, sites=(), moves=(), blackouts=(), one_rig_per_site=False):
    """Every crew takes a well's `days`. Unless `moves` says otherwise, a move is 2 days + km."""
    wells = [{"rate": 1, "testing_days": 0, "complexity": 0, "after": []} | well for well in wells]
    crews = [{"productivity": 1, "wage": 1, "ready": 0} | crew for crew in crews]
    rigs = [{"ready": 0} | rig for rig in rigs]
    placed = {site["site"]: site for site in sites}
    names = sorted({row["site"] for row in wells + rigs} | placed.keys())
    rules = {(None, None): {"days": 2, "days_per_km": 1}}
    rules |= {(move.get("from"), move.get("to")): {"days_per_km": 0} | move for move in moves}
    return Oilfield(
        wells=WELLS.from_rows(wells),
        crews=CREWS.from_rows(crews),
        rigs=RIGS.from_rows(rigs),
        sites=SITES.from_rows({"site": n, "kind": "named"} | placed.get(n, {}) for n in names),
        blackouts=BLACKOUTS.from_rows({"stops": "both"} | row for row in blackouts),
        durations=DURATIONS.from_rows(
            {"well": well["well"], "crew": crew["crew"], "days": well["days"]}
            for well in wells
            for crew in crews
            if well.get("crew") in (None, crew["crew"])
        ),
        moves=MOVES.from_rows(rules.values()),
        one_rig_per_site=one_rig_per_site,
        prices=PRICES,
        horizon=None,
    )


def orders(*queues):
    """An ORDERS table from one `{crew: [wells]}` for each order."""
    return ORDERS.from_rows(
        {"order": number, "partition": number, "well": well, "crew": crew, "position": position}
        for number, order in enumerate(queues, 1)
        for crew, wells in order.items()
        for position, well in enumerate(wells)
    )
