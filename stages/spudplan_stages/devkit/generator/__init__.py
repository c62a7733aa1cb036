"""Seeded synthetic campaigns, for the examples, the tests and the benchmarks."""

from spudplan_stages.devkit.generator.pads import PLAN_TOML, Tables, generate, write_campaign
from spudplan_stages.devkit.generator.rules import RULES, plant_rules

__all__ = ["PLAN_TOML", "RULES", "Tables", "generate", "plant_rules", "write_campaign"]
