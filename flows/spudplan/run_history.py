"""Finding, listing and pruning the folders of runs that the user names."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spudplan.request import Request
from spudplan_stages.errors import InputError, Problem
from spudplan_stages.model.settings.layers import Layer, build_settings, toml_layer
from spudplan_stages.runs.adopted import read_adopted
from spudplan_stages.runs.history import read_history, run_folders
from spudplan_stages.runs.prune import Pruned, prune
from spudplan_stages.runs.run import StoredRun


@dataclass(frozen=True)
class RunsFolder:
    """A folder of one campaign's runs, with that campaign if the user named it."""

    path: Path
    campaign: Path | None = None

    def prune(self, settings: Mapping[str, Any], config: Path | None) -> Pruned:
        """By the campaign's settings, or with no campaign by those of the latest run."""
        if self.campaign:
            request = Request(
                campaign=self.campaign, out=self.path, settings=settings, config=config
            )
            return prune(self.path, request.read_under_way().settings.prune)
        latest = [
            Layer("run.json", {"prune": run.record.settings.get("prune", {})})
            for run in read_history(self.path).runs[:1]
        ]
        layers = [*latest, *([toml_layer(config)] if config else []), Layer("--set", settings)]
        return prune(self.path, build_settings(layers).prune)


def find_folders(campaign: Path | None, out: Path | None) -> list[RunsFolder]:
    """Those that hold runs. `campaign` may itself be a folder of runs, or of such folders."""
    for path in filter(None, (campaign, out)):
        if not path.exists():
            raise InputError([Problem("no such file or folder", str(path))])
    if campaign is None:
        return _holding_runs(out or Path("runs"))
    if out is None and (found := _holding_runs(campaign, nested=campaign.name == "runs")):
        return found
    path = Request(campaign=campaign, out=out).runs_folder
    return [RunsFolder(path, campaign)] if run_folders(path) else []


def _holding_runs(folder: Path, nested: bool = True) -> list[RunsFolder]:
    inner = sorted(folder.glob("*/")) if nested and not run_folders(folder) else []
    return [RunsFolder(path.resolve()) for path in [folder, *inner] if run_folders(path)]


def list_runs(out: Path) -> tuple[list[dict[str, Any]], list[str]]:
    """A row for each run, the latest first, and what couldn't be read."""
    history = read_history(out)
    rows, warnings, adopted = [], history.unreadable, {}
    try:
        if pointer := read_adopted(out):
            adopted = {pointer.run: pointer.plan}
    except InputError as error:
        warnings.append(str(error))
    for run in history.runs:
        try:
            rows.append(_row(run) | {"adopted_plan": adopted.get(run.path.name)})
        except InputError as error:
            warnings.append(str(error))
    return rows, warnings


def _row(run: StoredRun) -> dict[str, Any]:
    record, best = run.record, run.plans.slice(0, 1).to_pylist()[0]
    calendar = build_settings([Layer("run.json", {"start": record.settings["start"]})])
    return {
        "run": run.path,
        "created": record.created,
        "as_of": calendar.moment(record.replan.as_of_day) if record.replan else None,
        "cost": best["cost"],
        "npv": best["npv"],
        "changed_wells": best["changed_wells"],
        "warnings": run.warnings,
    }
