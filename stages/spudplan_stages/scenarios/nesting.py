"""Which scenarios' plans are valid in which others, because only the fleet has grown."""

from collections import defaultdict
from collections.abc import Mapping

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.fingerprint import fingerprint
from spudplan_stages.scenarios.definition import Scenario
from spudplan_stages.scenarios.fleet import Fleets
from spudplan_stages.scenarios.variant import settings_of


def next_smaller(campaign: Campaign, scenarios: Mapping[str, Scenario]) -> dict[str, list[str]]:
    """For each scenario, the largest fleets within its own. Smaller fleets are listed first."""
    fleets = Fleets(campaign)
    members = {name: fleets.of(scenario).members for name, scenario in scenarios.items()}
    families: dict[str, list[str]] = defaultdict(list)
    smaller: dict[str, list[str]] = {}
    for name in sorted(scenarios, key=lambda name: len(members[name])):
        scenario = scenarios[name]
        rest = (
            settings_of(campaign, scenario),
            scenario.earliest,
            scenario.scale_durations,
            scenario.scale_prices,
        )
        family = families[fingerprint(rest)]
        smaller[name] = []
        for other in reversed(family):
            within = members[other] <= members[name]
            if within and not any(members[other] <= members[kept] for kept in smaller[name]):
                smaller[name].append(other)
        family.append(name)
    return smaller
