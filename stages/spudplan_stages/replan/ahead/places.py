"""Notional sites, which give a rig the right first move in the work that is left."""

from spudplan_stages.replan.adopted_plan import Row
from spudplan_stages.replan.history.actuals import Actuals


class NotionalSites:
    """Sites that exist only to give a rig the right first move, and the blackouts still ahead."""

    def __init__(self, actuals: Actuals) -> None:
        self._lookup, self._whole = actuals.lookup, actuals.lookup.oilfield
        self._names: dict[str, str] = {}
        self.sites: list[Row] = []
        self.moves: list[Row] = []
        self.blackouts = [b for b in self._whole.blackouts.to_pylist() if b["to"] > actuals.now]

    def supplier(self) -> str:
        """From here a rig is delivered anywhere at once."""
        name, new = self._named("delivery")
        if new:
            self.sites.append({"site": name, "kind": "rig"})
            self.moves.append({"from": name, "to": None, "days": 0.0, "days_per_km": 0.0})
        return name

    def arriving(self, site: str) -> str:
        """As `site`, except that a rig that has just moved in needs no skid to its first well."""
        if not self._lookup.move_days(site, site):
            return site
        name, new = self._named(f"{site} (arriving)")
        if new:
            sites, moves = self._whole.sites.to_pylist(), self._whole.moves.to_pylist()
            self.sites += [
                row | {"site": name, "kind": "rig"} for row in sites if row["site"] == site
            ]
            self.moves += [
                m | {"from": name} for m in moves if m["from"] == site and m["to"] != site
            ]
            self.moves.append({"from": name, "to": site, "days": 0.0, "days_per_km": 0.0})
            closures = [b for b in self.blackouts if (b["kind"], b["target"]) == ("site", site)]
            self.blackouts += [blackout | {"target": name} for blackout in closures]
        return name

    def _named(self, wish: str) -> tuple[str, bool]:
        if wish in self._names:
            return self._names[wish], False
        name, taken = wish, set(self._whole.sites["site"].to_pylist())
        while name in taken:
            name += "'"
        self._names[wish] = name
        return name, True
