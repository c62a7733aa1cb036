"""Campaigns for tests, taken through the real intake and stages."""

import tempfile
from pathlib import Path

from spudplan_stages.devkit.generator import PLAN_TOML, write_campaign
from spudplan_stages.intake import read_campaign
from spudplan_stages.model.settings.layers import Layer
from spudplan_stages.pipeline.call import call
from spudplan_stages.pipeline.job import Job
from spudplan_stages.pipeline.kinds import KINDS
from spudplan_stages.pipeline.registry import load, with_options
from spudplan_stages.pipeline.state import RunState
from support.paths import ROOT

FIELD_10, FIELD_20, FIELD_60 = (ROOT / "tests" / "data" / f"field-{n}" for n in (10, 20, 60))


def campaign_of(source, settings=None, toml=PLAN_TOML):
    """From a path, or from rows by table name. `settings` has dotted keys."""
    layers = [Layer("test", settings or {})]
    if isinstance(source, Path):
        return read_campaign(source, layers)
    with tempfile.TemporaryDirectory() as folder:
        return read_campaign(write_campaign(source, Path(folder), toml), layers)


def state_of(source, settings=None, toml=PLAN_TOML, through="moves"):
    """A run's state with every stage up to `through` run: see `.oilfield` and `.plain_input`."""
    state = RunState(campaign_of(source, settings, toml))
    given = state.campaign.settings
    for stage, kind in KINDS.items():
        chosen = with_options(load(kind, getattr(given, stage).plugin), given)
        job = Job(seed=given.seed, effort=given.effort)
        state.outputs[stage] = call(chosen, state.input_for(chosen.installed, job))
        if stage == through:
            return state
    raise KeyError(through)
