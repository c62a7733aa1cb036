"""A scenario's crews and rigs. A larger count always holds every crew and rig of a smaller one."""

from collections.abc import Iterator
from itertools import count, islice
from statistics import fmean
from typing import Any

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.scenarios.definition import Scenario

Row = dict[str, Any]


def fleet(campaign: Campaign, scenario: Scenario) -> tuple[list[Row], list[Row]]:
    crews, rigs = _whole_pairs(
        [crew for crew in campaign.crews.to_pylist() if crew["crew"] not in scenario.drop_crews],
        [rig for rig in campaign.rigs.to_pylist() if rig["rig"] not in scenario.drop_rigs],
        campaign,
    )
    crew_count, rig_count = _sizes_asked(scenario, len(crews), len(rigs))
    all_tied = not campaign.crews["rig"].null_count
    if all_tied:
        # A crew is of no use without a rig of its own, so one count alone sets both.
        crew_count = rig_count = min(
            (n for n in (crew_count, rig_count) if n is not None), default=len(crews)
        )
        rigs = [rig for rig in rigs if any(crew["rig"] == rig["rig"] for crew in crews)]
    new_crews = list(islice(_new_crews(campaign), max(0, (crew_count or 0) - len(crews))))
    new_rigs = list(islice(_new_rigs(campaign), max(0, (rig_count or 0) - len(rigs))))
    if all_tied:
        for crew, rig in zip(new_crews, new_rigs, strict=True):
            crew["rig"] = rig["rig"]
    kept_crews, kept_rigs = _by_need(crews, rigs, campaign)
    chosen_crews = {crew["crew"] for crew in kept_crews[:crew_count]}
    chosen_rigs = {rig["rig"] for rig in kept_rigs[:rig_count]}
    return _whole_pairs(
        [crew for crew in crews if crew["crew"] in chosen_crews] + new_crews,
        [rig for rig in rigs if rig["rig"] in chosen_rigs] + new_rigs,
        campaign,
    )


def _sizes_asked(scenario: Scenario, crews: int, rigs: int) -> tuple[int | None, int | None]:
    """None where the scenario doesn't say."""

    def asked(total: int | None, present: int, added: int) -> int | None:
        return (total or present) + added if total or added else None

    return (
        asked(scenario.crews, crews, scenario.add_crews),
        asked(scenario.rigs, rigs, scenario.add_rigs),
    )


def _whole_pairs(
    crews: list[Row], rigs: list[Row], campaign: Campaign
) -> tuple[list[Row], list[Row]]:
    """A tied crew and its rig work only with each other, so they leave together."""
    present = {rig["rig"] for rig in rigs}
    crews = [crew for crew in crews if crew["rig"] is None or crew["rig"] in present]
    deserted = set(campaign.crews["rig"].to_pylist()) - {crew["rig"] for crew in crews}
    return crews, [rig for rig in rigs if rig["rig"] not in deserted]


def _by_need(crews: list[Row], rigs: list[Row], campaign: Campaign) -> tuple[list[Row], list[Row]]:
    """Those that a well is forced to, or a kept crew tied to, are the last to be dropped."""
    forced_crews, forced_rigs = (
        set(campaign.wells[n].to_pylist()) - {None} for n in ("crew", "rig")
    )
    crews = sorted(
        crews, key=lambda c: c["crew"] not in forced_crews and c["rig"] not in forced_rigs
    )
    owner = {crew["rig"]: place for place, crew in enumerate(crews)}
    rigs = sorted(
        rigs, key=lambda r: (owner.get(r["rig"], len(crews)), r["rig"] not in forced_rigs)
    )
    return crews, rigs


def _new_crews(campaign: Campaign) -> Iterator[Row]:
    crews = campaign.crews
    average = {name: fmean(crews[name].to_pylist()) for name in ("productivity", "wage", "ready")}
    for name in _new_names("extra-crew", crews["crew"].to_pylist()):
        yield {"crew": name, **average, "rig": None}


def _new_rigs(campaign: Campaign) -> Iterator[Row]:
    rigs = campaign.rigs
    classes = rigs["rig_class"].to_pylist()
    like_the_fleet = {
        "site": rigs["site"][0].as_py(),
        "ready": fmean(rigs["ready"].to_pylist()),
        "rig_class": None if None in classes else max(classes),
    }
    for name in _new_names("extra-rig", rigs["rig"].to_pylist()):
        yield {"rig": name, **like_the_fleet}


def _new_names(stem: str, taken: list[str]) -> Iterator[str]:
    return (f"{stem}-{number}" for number in count(1) if f"{stem}-{number}" not in taken)
