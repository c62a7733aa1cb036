"""Which header is proposed for each of a table's columns, and what is asked where none is sure."""

from spudplan_stages.intake.cells.samples import Sample
from spudplan_stages.intake.cells.units import states_other_unit, states_time
from spudplan_stages.intake.columns import CREWS, DURATIONS, RIGS, WELLS
from spudplan_stages.intake.fields import Field, Kind, Table
from spudplan_stages.intake.headers import Rank
from spudplan_stages.intake.matching import Matching
from spudplan_stages.intake.proposal.draft import MINE, Draft, Setting, quoted
from spudplan_stages.intake.spelling import words
from spudplan_stages.intake.tables.steps import usual_step
from spudplan_stages.intake.tableset import TableSet
from spudplan_stages.intake.vocabulary import translations

_MOST_ANSWERS = 8


def map_columns(table: Table, matching: Matching, tables: TableSet, draft: Draft) -> None:
    chosen, source = dict(matching.chosen), tables.holders[table.name].label
    dated = table is WELLS and "days" not in chosen and {"start", "end"} <= chosen.keys()
    if not dated:
        chosen.pop("end", None)
    if table.key not in chosen and "site" in chosen and chosen["site"].index == 0:
        del chosen["site"]  # In a list of rigs, "Plataforma" may be the rig.
    comment = f"spudplan's column = the header in {quoted(source)}."
    for name, match in chosen.items():
        setting, header = f"columns.{table.name}.{name}", quoted(match.header)
        unread: Setting = setting, ""
        if name == "start" and not dated and matching.samples[match.header].texts:
            answers = {"no": unread, "yes": (setting, match.header)}
            draft.choose(f"Must the wells be spudded on the dates in {header}?", answers, "no")
        elif match.rank > Rank.TRADE and match.heading.field.absent:
            draft.choose(
                f"Is {header} the {name}?", {"yes": (setting, match.header), "no": unread}, "yes"
            )
        elif match.rank is not Rank.OWN_NAME or (dated and name == "end"):
            draft.set(setting, match.header, comment)
            comment = ""
    left = {h: s for h, s in matching.columns if s.texts and not usual_step(h)}
    for match in chosen.values():
        left.pop(match.header, None)
    wanted = [field for field in table.fields if field.absent is None]
    if table is WELLS:
        timed = dated or DURATIONS.name in tables.holders
        valued = not chosen.keys().isdisjoint(("value", "curve"))
        needless = {"days": timed, "site": False, "rate": valued}
        wanted += [table[name] for name in needless if not needless[name]]
    for field in (field for field in wanted if field.name not in chosen):
        _find_column(table, field, left, matching, draft)


def _find_column(
    table: Table, field: Field, left: dict[str, Sample], matching: Matching, draft: Draft
) -> None:
    """Takes the column that it settles on out of `left`."""
    setting, needed = f"columns.{table.name}.{field.name}", field.name not in ("site", "rate")
    options = [header for header, sample in left.items() if _may_hold(sample, field, table)]
    options = [header for header in options if not states_other_unit(header, field.kind)]
    if field.kind is Kind.NAME:
        options.sort(key=lambda header: left[header].is_numbers)
    hinted = [header for header in options if matching.hints.get(header) == field.name]
    if not options:
        return
    if len(in_its_unit := [header for header in options if _has_unit(header, field)]) == 1:
        hinted += in_its_unit
    # Names come first in a table, and a start comes before its end.
    in_order = needed and (len(options) == 1 or field.kind is not Kind.DAYS)
    answers: dict[str, Setting] = {h: (setting, h) for h in (hinted + options)[:_MOST_ANSWERS]}
    answers |= {} if needed else {MINE: (setting, "")}
    question = f"Which column of the {table.name} is {field.name} ({field.kind.value})?"
    draft.choose(question, answers, *(hinted or options * in_order)[:1])
    header = str(draft.values.get(setting, ""))
    left.pop(header, None)
    if header and field.kind is Kind.DAYS and not states_time(header):
        name = f"input.units.{table.name}.{field.name}"
        units: dict[str, Setting] = {unit: (name, unit) for unit in ("days", "hours", "weeks")}
        draft.choose(f"What is the unit of {quoted(header)}?", units, "days")


def _has_unit(header: str, field: Field) -> bool:
    is_flow = not translations("volumes").keys().isdisjoint(words(header))
    return states_time(header) and field.kind is (Kind.RATE if is_flow else Kind.DAYS)


def _may_hold(sample: Sample, field: Field, table: Table) -> bool:
    if field.kind is not Kind.NAME or sample.is_dates:
        return sample.suits(field)
    if field.name == "site":
        return sample.has_repeats and not sample.is_flags
    unique = not sample.has_repeats and 2 * sample.filled > len(sample.cells.codes)
    return unique or table not in (WELLS, CREWS, RIGS)
