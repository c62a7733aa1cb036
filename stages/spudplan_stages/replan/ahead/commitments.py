"""What earlier nights have settled: the rigs hired, the crews taken on, the limits used up."""

from collections.abc import Callable, Collection, Iterable

from spudplan_stages.model.campaign import Campaign
from spudplan_stages.model.oilfield import HIRED_NAME, Oilfield
from spudplan_stages.model.results import YOURS
from spudplan_stages.model.settings import Settings
from spudplan_stages.replan.adopted_plan import AdoptedPlan
from spudplan_stages.replan.history.actuals import Actuals
from spudplan_stages.replan.whole_campaign import WholeCampaign


def joined_days(campaign: Campaign, adopted: AdoptedPlan, now: float) -> dict[str, float]:
    """A crew added to the table today hasn't stood idle since day 0, whatever its `ready` says."""
    known, earlier = set(adopted.campaign.crews["crew"].to_pylist()), adopted.memory.joined_days
    crews = campaign.crews["crew"].to_pylist()
    return {crew: earlier.get(crew, now) for crew in crews if crew in earlier or crew not in known}


def agreed_hires(campaign: Campaign, adopted: AdoptedPlan) -> list[str]:
    """The hires of a plan that the planner made or picked over rank 1, in order of first use.

    With no price on a hire, any plan with fewer would outrank that choice the next night.
    """
    if campaign.settings.costs.hired_rig is not None:
        return []
    rigs = dict.fromkeys(row["rig"] for row in adopted.wells.values())
    picked = adopted.figures["rank"] != 1 or adopted.figures["origin"] == YOURS
    return [
        rig
        for rig in rigs
        if HIRED_NAME.fullmatch(rig) and (picked or rig in adopted.memory.agreed_hires)
    ]


def hired_fleet(actuals: Actuals, wanted: Iterable[str]) -> dict[str, str | None]:
    """The hired rigs that are no longer a choice: those in use, then the `wanted` as far as the
    limit allows. Each comes with the rig of the fleet that it is like."""
    lookup, limit = actuals.lookup, actuals.campaign.limits.hired_rigs

    def hired(rigs: Iterable[str]) -> list[str]:
        return [r for r in dict.fromkeys(rigs) if r not in lookup.rigs and HIRED_NAME.fullmatch(r)]

    def like(hire: str) -> str | None:
        names = [well for well, one in actuals.spudded.items() if one.rig == hire]
        names += [row["well"] for row in actuals.ahead if row["rig"] == hire]
        wells = [lookup.wells[name] for name in names if name in lookup.wells]
        best = max(
            lookup.rigs_suiting(wells) or lookup.rigs.values(),
            key=lambda rig: (rig.day_rate or 0.0, sum(map(rig.suits, lookup.wells.values()))),
            default=None,
        )
        return best.name if best else None

    in_use = hired(name for kind, name in [*actuals.last, *actuals.moving] if kind == "rig")
    hires = hired([*in_use, *wanted])
    return {
        hire: like(hire) for hire in hires[: None if limit is None else max(limit, len(in_use))]
    }


def settings_ahead(
    actuals: Actuals, left: Oilfield, hires: Collection[str], adopted: AdoptedPlan | None
) -> Settings:
    """With the limits less what is used up."""
    settings = actuals.campaign.settings
    limits, horizon = settings.limits, settings.horizon
    used: dict[str, Callable[[], float]] = {
        "hired_rigs": lambda: len(hires),
        "idle_days": lambda: _idle_so_far(actuals, left),
        "capex": lambda: _spent(actuals),
    }
    unspent = {
        name: max(0, limit - so_far())
        for name, so_far in used.items()
        if (limit := getattr(limits, name)) is not None
    }
    # Worked out afresh, it would move every night, and the cost with it.
    if horizon == "first-free" and adopted and adopted.campaign.settings.horizon == horizon:
        horizon = adopted.figures["horizon_day"]
    return settings.model_copy(
        update={
            "limits": limits.model_copy(update=unspent),
            "horizon": horizon,
            # Risk is estimated afterwards, with the work that is under way.
            "risk": settings.risk.model_copy(update={"draws": 0}),
        }
    )


def _idle_so_far(actuals: Actuals, left: Oilfield) -> float:
    between = sum(well.wait_days for well in WholeCampaign(actuals, None).judgement().wells)
    since = (crew["ready"] - actuals.idle_since(crew["crew"]) for crew in left.crews.to_pylist())
    return float(between + sum(since))


def _spent(actuals: Actuals) -> float:
    wells = actuals.lookup.wells
    return sum(
        wells[well].steps[one.step].cost if one.step else wells[well].capex or 0.0
        for one in actuals.begun
        for well in one.wells
    )
