"""Which lanes can't take an activity, and why. The model says which; the checker's records, why."""

from collections.abc import Sequence

from spudplan.board.drafts import Edit, Edits
from spudplan_stages.model.activity_keys import Key
from spudplan_stages.model.model import Model
from spudplan_stages.model.schedule import Schedule
from spudplan_stages.report.language import Language
from spudplan_stages.verify.checker.lookup import Lookup
from spudplan_stages.verify.checker.records import Well

_MOST_REASONS = 3


def lane_resources(model: Model, schedule: Schedule) -> dict[str, int]:
    """The number of the resource in each lane, by the page's key, such as "crew:C1"."""
    oilfield, resources, hires = model.oilfield, model.resources, schedule.hires(model)
    firsts = {"crew": 0, "unit": resources.crews, "rig": resources.first_rig}
    own = {
        f"{kind}:{name}": number
        for kind, first in firsts.items()
        for number, name in enumerate(getattr(oilfield, f"{kind}s")[kind].to_pylist(), first)
    }
    hired = zip(oilfield.hire_names(len(hires)), hires.tolist(), strict=True)
    return own | {f"rig:{name}": number for name, number in hired}


def lane_refusals(
    edits: Edits, edit: Edit, keys: Sequence[Key], language: Language
) -> dict[str, str | None]:
    """By lane, why it can't take these activities, or None. One that is absent can take nothing."""
    model = edits.model
    [schedule] = Schedule.read(model, edit.table)
    activities = {key: model.activities.keys[key] for key in keys}

    def refusal(lane: str, resource: int) -> str | None:
        barred = (key for key, one in activities.items() if not may_take(model, resource, one))
        first = next(barred, None)
        return first and _why_not(edits.editor.checker.lookup, first, lane, language)

    return {lane: refusal(lane, one) for lane, one in lane_resources(model, schedule).items()}


def why_not_added(edits: Edits, edit: Edit, name: str, language: Language) -> str:
    """Of an optional well that the dispatcher leaves out although it is asked for."""
    lookup = edits.editor.checker.lookup
    well = lookup.wells[name]
    if absent := [other for other in well.after if other in edit.judgement.left_out]:
        return language.say("refusal.follows", names=", ".join(absent))
    kinds = {unit.kind for unit in lookup.units.values()}
    for step in (lookup.steps[step] for step in well.steps):
        if step.needs and step.needs not in kinds:
            return language.say("lane.needs_unit", step=step.name, kind=step.needs)
    reasons = (_why_not_drill(lookup, well, "rig", rig, language) for rig in lookup.rigs)
    return "; ".join(list(dict.fromkeys(reasons))[:_MOST_REASONS])


def may_take(model: Model, resource: int, activity: int) -> bool:
    """A rig also needs a crew that may work with it."""
    resources = model.resources
    if resource < resources.first_rig:
        return bool(model.days_table[activity, resource] < float("inf"))
    kinds, column = resources.hire_kinds, resource - resources.first_rig
    if resource >= resources.first_hire:
        column = (resource - resources.first_hire) % kinds - kinds
    suits = activity < model.activities.drillings and model.suits_table[activity, column]
    return bool(suits and crews_for(model, resource, activity))


def crews_for(model: Model, rig: int, activity: int) -> list[int]:
    """The crews that may drill it with that rig."""
    partner = model.resources.partner
    untied = (crew for crew in range(model.resources.crews) if partner[crew] < 0)
    crews = [int(partner[rig])] if partner[rig] >= 0 else untied
    return [crew for crew in crews if may_take(model, crew, activity)]


def _why_not(lookup: Lookup, key: Key, lane: str, language: Language) -> str:
    (step, well, *_), (kind, _, name) = key, lane.partition(":")
    if step is None and kind != "unit":
        return _why_not_drill(lookup, lookup.wells[str(well)], kind, name, language)
    if step is None:
        return language.say("lane.no_drilling")
    needs = lookup.steps[step].needs
    if needs is None:
        return language.say("lane.needs_none", step=step)
    if kind == "unit" and lookup.units[name].kind == needs:
        return language.say("lane.other_unit", step=step)
    return language.say("lane.needs_unit", step=step, kind=needs)


def _why_not_drill(lookup: Lookup, well: Well, kind: str, name: str, language: Language) -> str:
    crew = lookup.crews[name] if kind == "crew" else lookup.tied_crew.get(name)
    rig = lookup.rig((crew.rig or "") if crew else name)
    others = (well.other_crews(crew.name) if crew else []) or (
        well.other_rigs(rig.name) if rig else []
    )
    if others:
        return language.say("lane.kept_for", well=well.name, names=", ".join(others))
    for need, fact in rig.shortfalls(well) if rig else ():
        return language.say("lane.falls_short", well=well.name, need=need, rig=name, fact=fact)
    if crew and lookup.days(well, crew) == float("inf"):
        return language.say("lane.no_days", well=well.name, crew=crew.name)
    return language.say(
        "lane.no_rig" if kind == "crew" else "lane.no_crew", well=well.name, rig=name
    )
