"""Seeded synthetic campaigns, for the examples, the tests and the benchmarks."""

from spudplan_stages.devkit.generator.pads import PLAN_TOML, Tables, generate, write_campaign
from spudplan_stages.devkit.generator.rules import RULES, plant_rules
from spudplan_stages.devkit.generator.wider import Generated, offshore, shale

__all__ = [
    "PLAN_TOML",
    "RULES",
    "Generated",
    "Tables",
    "generate",
    "offshore",
    "plant_rules",
    "shale",
    "write_campaign",
]
