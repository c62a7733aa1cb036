"""The conformance kit: hold a plugin to its contract from your own test suite."""

from spudplan_stages.testing.cases import CASES
from spudplan_stages.testing.conformance import check_plugin

__all__ = ["CASES", "check_plugin"]
