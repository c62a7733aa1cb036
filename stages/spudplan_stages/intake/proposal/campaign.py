"""Makes a campaign of someone's own files, and proposes how to read them."""

from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from spudplan_stages.errors import InputError
from spudplan_stages.intake import limits
from spudplan_stages.intake.campaign import open_tables, read_as_far_as_possible
from spudplan_stages.intake.columns import CREWS, PRICES, RIGS, STEPS, TABLES, UNITS, WELLS
from spudplan_stages.intake.fields import Table
from spudplan_stages.intake.formats import EXTENSIONS, open_sheets
from spudplan_stages.intake.matching import Matching
from spudplan_stages.intake.messages import DIALECTS, refusal
from spudplan_stages.intake.proposal.columns import map_columns
from spudplan_stages.intake.proposal.draft import MINE, OWN, Ask, Draft, Setting, quoted
from spudplan_stages.intake.proposal.tables import place_tables
from spudplan_stages.intake.sources import PLAN_FILE, names_table, read_file
from spudplan_stages.intake.spelling import key, listing, split_names, words
from spudplan_stages.intake.tables.steps import usual_step
from spudplan_stages.intake.template import csv_bytes, write_new
from spudplan_stages.intake.unused import suspects
from spudplan_stages.intake.vocabulary import phrases
from spudplan_stages.model.settings.goals import EconomicsSettings
from spudplan_stages.model.settings.layers import Layer
from spudplan_stages.model.tables import DRILL

_DIALECT_QUESTIONS = {
    "input.date_order": ("Which comes first in dates?", "the day", "the month"),
    "input.decimal": ("Which is the decimal mark?", "a point", "a comma"),
}
"""Each with its answers, in the order of DIALECTS."""


def propose_campaign(
    folder: Path, paths: Sequence[Path], rigs: int | None = None, ask: Ask = lambda *_: None
) -> list[str]:
    """Copy the files into `folder` and write its plan.toml. Returns the questions left open.

    `rigs` is the size of the fleet, for files that have none. Nothing is ever overwritten.
    """
    given = {path: read_file(path) for path in _files(paths)}
    files = {folder / path.name: data for path, data in given.items()}
    if len(files) < len(given):
        raise InputError("two of the files have the same name; rename one")
    for path, data in given.items():
        open_sheets(data, path.name)
    new = {path: data for path, data in files.items() if not _is_among(path, list(given))}
    write_new({}, [path for path in (*new, folder / PLAN_FILE) if path.exists()])
    with TemporaryDirectory() as scratch:
        trial, draft = Path(scratch), Draft(ask)
        write_new({trial / path.name: data for path, data in files.items()})
        place_tables(trial, draft)
        _propose_money(trial, draft)
        tables = open_tables(trial, draft.layers)
        placed = [table for table in TABLES if table.name in tables.holders and not table.pairs]
        found = {t.name: tables.columns_in(tables.holders[t.name], t) for t in placed}
        if "start" not in tables.reader.settings.model_fields_set:
            _propose_start(list(found.values()), draft)
        for table in placed:
            map_columns(table, found[table.name], tables, draft)
        has_steps = any(names_table(source.name, STEPS) for source in tables.sources.all)
        added = {"rigs.csv": _fleet(found, rigs, draft)}
        added["steps.csv"] = [] if has_steps or STEPS in placed else _steps(found, draft)
        for name in filter(added.get, added):
            new[folder / name] = csv_bytes(added[name])
            write_new({trial / name: new[folder / name]})
        _settle_doubts(trial, draft)
    write_new(new | {folder / PLAN_FILE: draft.toml()})
    return draft.open_questions


def _files(paths: Sequence[Path]) -> Iterator[Path]:
    for path in paths:
        if path.is_dir():
            inside = (entry for entry in sorted(path.iterdir()) if entry.is_file())
            yield from (
                e for e in inside if e.suffix.lower() in EXTENSIONS and e.name[0] not in ".~"
            )
        elif path.suffix.lower() in EXTENSIONS or not path.exists():
            yield path
        else:
            raise refusal(f"expected a file of tables: {', '.join(EXTENSIONS)}", str(path))


def _is_among(path: Path, others: Sequence[Path]) -> bool:
    return path.exists() and any(path.samefile(other) for other in others)


def _propose_money(trial: Path, draft: Draft) -> None:
    """Only a setting switches money on, so files that are about money would be half read."""
    switch = "economics.discount", EconomicsSettings().discount
    if open_tables(trial, draft.layers).reader.settings.money_is_on:
        return
    tables = open_tables(trial, [*draft.layers, Layer(PLAN_FILE, dict([switch]))])
    wells = tables.holders.get(WELLS.name)
    chosen = tables.columns_in(wells, WELLS).chosen if wells else {}
    signs = [quoted(match.header) for match in chosen.values() if match.heading.field.money]
    priced = PRICES.name in tables.holders
    if signs := ["prices"] * priced + signs:
        question = f"The files have {listing(signs)}. Should plans be ranked in money, by NPV?"
        likely = "yes" if priced or {"value", "capex"} <= chosen.keys() else "no"
        draft.choose(question, {"yes": switch, "no": None}, likely)


def _propose_start(found: Sequence[Matching], draft: Draft) -> None:
    days = [
        date(when.year, when.month, when.day)
        for matching in found
        for sample in matching.samples.values()
        for when in sample.dates
    ]
    if days and max(days) < date.today():
        draft.set("start", min(days), "Day 0: the first of the files' dates, as all are past.")
    else:
        draft.set("start", date.today(), "Day 0: no work starts before it.")


def _fleet(found: dict[str, Matching], rigs: int | None, draft: Draft) -> list[list[str]]:
    """A table of rigs, if the files have no rigs and no crews: those that wells name, and more."""
    if found.keys() & {RIGS.name, CREWS.name}:
        if rigs is not None:
            raise InputError("--rigs is for files that list no rigs or crews, and these do")
        return []
    names = _names(found, WELLS, "rig")
    if rigs is None and not names:
        answer = (draft.ask("How many rigs are there?", ()) or "").strip()
        rigs = int(answer) if answer.isdecimal() else None
        if rigs is None:
            draft.open_questions.append("How many rigs are there? Taken: 1; add rows to rigs.csv.")
    if rigs is not None and not 1 <= rigs <= limits.MOST_CREWS:
        raise InputError(f"expected from 1 to {limits.MOST_CREWS} rigs")
    more = (f"Rig {number}" for number in range(1, 2 * limits.MOST_CREWS))
    names += [name for name in more if name not in names][: max((rigs or 1) - len(names), 0)]
    return [["rig", "ready", "until", "day_rate"], *([name, "", "", ""] for name in names)]


def _steps(found: dict[str, Matching], draft: Draft) -> list[list[str]]:
    """A table of steps, if the wells have the days of some, such as "Frac days"."""
    headers = [header for header, sample in found[WELLS.name].columns if sample.is_numbers]
    steps = list(dict.fromkeys(filter(None, map(usual_step, headers))))
    if not steps:
        return []
    kinds = _names(found, UNITS, "kind")
    needs = {step: next((kind for kind in kinds if key(step) in key(kind)), "") for step in steps}
    how = (f"{step} ({f'needs {kind}' if kind else 'no unit'})" for step, kind in needs.items())
    question = f"Should plans have the steps in the new steps.csv: {listing(how)}?"
    draft.choose(question, {"yes": None, "no": ("input.tables.steps", "")}, "yes")
    if "input.tables.steps" in draft.values:
        return []
    before = [step for step in steps if step in phrases("words.steps_before")]
    order = dict.fromkeys([*before, DRILL, *steps])
    return [["step", "needs", "per", "lag"], *([s, needs.get(s, ""), "well", ""] for s in order)]


def _names(found: dict[str, Matching], table: Table, column: str) -> list[str]:
    matching = found.get(table.name, Matching())
    if column not in matching.chosen:
        return []
    texts = matching.samples[matching.chosen[column].header].cells.to_list()
    return list(dict.fromkeys(n for text in texts for n in split_names(text, ()) if words(n)))


def _settle_doubts(trial: Path, draft: Draft) -> None:
    """What only a full reading shows: the dialect, and unused columns that may be rules."""
    for suspect in suspects(read_as_far_as_possible(open_tables(trial, draft.layers))):
        table, header = suspect.frame.table.name, suspect.header
        answers: dict[str, Setting] = {
            name: (f"columns.{table}.{name}", header)
            for name in suspect.options
            if f"columns.{table}.{name}" not in draft.values
        }
        if answers and all(answer in draft.offered for answer in answers.values()):
            continue
        answers[MINE] = OWN, f"{table}.{header}"
        unused = f"{quoted(header)} in the {table} is not used{suspect.reason}"
        if len(answers) == 1:
            question = f"{unused}; {suspect.remedy}. Or is it only for your own use?"
            draft.choose(question, {"yes": answers[MINE], "no": None})
        else:
            draft.choose(f"{unused}. Is it {' or '.join(list(answers)[:-1])}?", answers)
    messages = read_as_far_as_possible(open_tables(trial, draft.layers)).reader.messages
    for name, example in sorted(messages.unsettled.items()):
        question, *wordings = _DIALECT_QUESTIONS[name]
        answers = {w: (name, value) for w, value in zip(wordings, DIALECTS[name], strict=True)}
        draft.choose(f"{question} One value is {quoted(example)}.", answers)
