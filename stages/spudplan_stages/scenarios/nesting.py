"""Which scenarios' plans are valid in which others, because only the fleet has grown."""

from collections import defaultdict
from collections.abc import Mapping

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.fingerprint import fingerprint
from spudplan_stages.scenarios.definition import Scenario
from spudplan_stages.scenarios.fleet import fleet
from spudplan_stages.scenarios.variant import settings_of


def next_smaller(campaign: Campaign, scenarios: Mapping[str, Scenario]) -> dict[str, list[str]]:
    """For each scenario, the largest fleets within its own. Smaller fleets are listed first."""
    members = {}
    for name, scenario in scenarios.items():
        crews, rigs = fleet(campaign, scenario)
        members[name] = {("crew", c["crew"]) for c in crews} | {("rig", r["rig"]) for r in rigs}
    families: dict[str, list[str]] = defaultdict(list)
    smaller: dict[str, list[str]] = {}
    for name in sorted(scenarios, key=lambda name: len(members[name])):
        scenario = scenarios[name]
        rest = (settings_of(campaign, scenario), scenario.earliest, scenario.scale_durations)
        family = families[fingerprint(rest)]
        smaller[name] = []
        for other in reversed(family):
            within = members[other] <= members[name]
            if within and not any(members[other] <= members[kept] for kept in smaller[name]):
                smaller[name].append(other)
        family.append(name)
    return smaller
