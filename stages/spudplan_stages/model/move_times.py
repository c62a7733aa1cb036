"""Move days between two sites, read from a MOVES table."""

import math

import pyarrow as pa

EARTH_RADIUS_KM = 6371.0088


class MoveTimes:
    """`MoveTimes(oilfield.sites, oilfield.moves).days("P1", "P2")`, in plain Python."""

    def __init__(self, sites: pa.Table, moves: pa.Table) -> None:
        self._sites = {site["site"]: site for site in sites.to_pylist()}
        origins, targets, days, per_km = (
            moves[name].to_pylist() for name in ("from", "to", "days", "days_per_km")
        )
        pairs = zip(origins, targets, strict=True)
        self._rules = dict(zip(pairs, zip(days, per_km, strict=True), strict=True))

    def days(self, origin: str, target: str) -> float:
        rule = self._rules.get((origin, target))
        if rule is None:
            if origin == target:
                return 0.0
            rule = self._rules.get((origin, None)) or self._rules[None, None]
        days, per_km = rule
        return float(days + per_km * self.km(origin, target) if per_km else days)

    def km(self, origin: str, target: str) -> float:
        """By great circle or on the plane; 0 when the two have no kind of position in common."""
        a, b = self._sites[origin], self._sites[target]
        if a["latitude"] is not None and b["latitude"] is not None:
            lat_a, lat_b = math.radians(a["latitude"]), math.radians(b["latitude"])
            east = math.radians(b["longitude"] - a["longitude"])
            haversine = (
                math.sin((lat_b - lat_a) / 2) ** 2
                + math.cos(lat_a) * math.cos(lat_b) * math.sin(east / 2) ** 2
            )
            return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(1.0, haversine)))
        if a["x_km"] is not None and b["x_km"] is not None:
            return math.hypot(a["x_km"] - b["x_km"], a["y_km"] - b["y_km"])
        return 0.0
