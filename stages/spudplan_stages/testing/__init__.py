"""The conformance kit: hold a plugin to its contract from your own test suite."""

from spudplan_stages.devkit.cases import CASES
from spudplan_stages.devkit.conformance import check_plugin

__all__ = ["CASES", "check_plugin"]
