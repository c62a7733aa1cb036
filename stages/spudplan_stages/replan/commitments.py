"""What earlier nights have settled: the rigs hired, the crews taken on, the limits used up."""

from collections.abc import Collection

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.oilfield import HIRED_NAME, Oilfield
from spudplan_stages.model.settings import Settings
from spudplan_stages.replan.actuals import Actuals
from spudplan_stages.replan.adopted_plan import AdoptedPlan
from spudplan_stages.replan.freeze import Hold
from spudplan_stages.replan.whole_campaign import WholeCampaign


def joined_days(campaign: Campaign, adopted: AdoptedPlan, now: float) -> dict[str, float]:
    """A crew added to the table today hasn't stood idle since day 0, whatever its `ready` says."""
    known, earlier = set(adopted.campaign.crews["crew"].to_pylist()), adopted.memory.joined_days
    crews = campaign.crews["crew"].to_pylist()
    return {crew: earlier.get(crew, now) for crew in crews if crew in earlier or crew not in known}


def agreed_hires(campaign: Campaign, adopted: AdoptedPlan) -> list[str]:
    """The hires of a plan that the planner picked over rank 1, in order of first use.

    With no price on a hire, any plan with fewer would outrank that choice the next night.
    """
    if campaign.settings.costs.hired_rig is not None:
        return []
    rigs = dict.fromkeys(row["rig"] for row in adopted.wells.values())
    picked = adopted.figures["rank"] != 1
    return [
        rig
        for rig in rigs
        if HIRED_NAME.fullmatch(rig) and (picked or rig in adopted.memory.agreed_hires)
    ]


def hired_fleet(actuals: Actuals, holds: list[Hold], agreed: list[str]) -> list[str]:
    """The hired rigs that are no longer a choice: in use, and then as many as the limit allows."""
    in_use = [rig for rig in [*actuals.last_of_rig, *actuals.moving] if _hired(rig, actuals)]
    held = [hold.name for hold in holds if hold.kind == "rig"]
    wanted = [rig for rig in dict.fromkeys(in_use + held + agreed) if _hired(rig, actuals)]
    limit = actuals.campaign.limits.hired_rigs
    return wanted if limit is None else wanted[: max(limit, len(set(in_use)))]


def _hired(rig: str, actuals: Actuals) -> bool:
    return rig not in actuals.lookup.rigs and bool(HIRED_NAME.fullmatch(rig))


def settings_ahead(
    actuals: Actuals, left: Oilfield, hires: Collection[str], adopted: AdoptedPlan | None
) -> Settings:
    settings = actuals.campaign.settings
    limits, horizon = settings.limits, settings.horizon
    unspent: dict[str, float] = {}
    if limits.hired_rigs is not None:
        unspent["hired_rigs"] = max(0, limits.hired_rigs - len(hires))
    if limits.idle_days is not None:
        unspent["idle_days"] = max(0.0, limits.idle_days - _idle_so_far(actuals, left))
    # Worked out afresh, it would move every night, and the cost with it.
    if horizon == "first-free" and adopted and adopted.campaign.settings.horizon == horizon:
        horizon = adopted.figures["horizon_day"]
    return settings.model_copy(
        update={
            "limits": limits.model_copy(update=unspent),
            "horizon": horizon,
            # Risk is estimated afterwards, with the wells that are being drilled.
            "risk": settings.risk.model_copy(update={"draws": 0}),
        }
    )


def _idle_so_far(actuals: Actuals, left: Oilfield) -> float:
    between = sum(well.wait_days for well in WholeCampaign(actuals, None).timed([]))
    since = (crew["ready"] - actuals.idle_since(crew["crew"]) for crew in left.crews.to_pylist())
    return float(between + sum(since))
