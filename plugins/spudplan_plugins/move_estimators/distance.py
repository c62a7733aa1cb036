"""Move days from the distance between sites."""

from collections import defaultdict
from typing import Any

import pyarrow as pa

from spudplan_stages import MOVES, MovesInput, Options, plugin

Site = dict[str, Any]
_NAMES_SHOWN = 5


@plugin(contract=1)
def distance(inputs: MovesInput, options: Options) -> pa.Table:
    """moves.base_days + km / moves.km_per_day between sites, moves.skid_days within one"""
    sites = inputs.sites.to_pylist()
    if not inputs.listed.num_rows and not any(s["kind"] == "named" or _placed(s) for s in sites):
        inputs.job.note("no sites, positions or moves are given, so moves take no time")
        return MOVES.from_rows([_rule(None, None, 0.0)])
    nowhere = {site["site"] for site in sites if site["kind"] == "rig" and not _placed(site)}
    _warn_of_unknown_distances(inputs, [site for site in sites if site["site"] not in nowhere])
    return MOVES.from_rows(
        [
            _rule(None, None, inputs.base_days, 1 / inputs.km_per_day),
            *(_rule(site, None, 0.0) for site in sorted(nowhere)),
            *(_rule(s["site"], s["site"], inputs.skid_days) for s in sites if inputs.skid_days),
        ]
    )


def _rule(origin: str | None, target: str | None, days: float, per_km: float = 0.0) -> Site:
    return {"from": origin, "to": target, "days": days, "days_per_km": per_km}


def _placed(site: Site) -> bool:
    return site["latitude"] is not None or site["x_km"] is not None


def _warn_of_unknown_distances(inputs: MovesInput, sites: list[Site]) -> None:
    listed = defaultdict(set)
    for move in inputs.listed.to_pylist() if not all(map(_placed, sites)) else ():
        listed[move["from"]].add(move["to"])
        listed[move["to"]].add(move["from"])
    unknown = [
        site["site"]
        for site in sites
        if not _placed(site)
        and any(
            other is not site
            and (other["has_wells"] or site["has_wells"])
            and other["site"] not in listed[site["site"]]
            for other in sites
        )
    ]
    if unknown:
        more = f" and {len(unknown) - _NAMES_SHOWN} more" if len(unknown) > _NAMES_SHOWN else ""
        inputs.job.warn(
            f"No position is given for {', '.join(unknown[:_NAMES_SHOWN])}{more}: unlisted moves "
            f"to and from there are taken as moves.base_days, {inputs.base_days:g} days."
        )
