"""A plugin's line to the run: its budget, and what it wants to tell the user."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Findings:
    """What a plugin said about its result. It is stored with the result, so cache hits keep it."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    bound: float | None = None
    proved: bool = False
    fleet_bound: float | None = None
    cut_short: bool = False


@dataclass(kw_only=True)
class Job:
    """A plugin's budget of work, and its way to tell the user things.

    The same `seed` and `effort` must give the same result, whatever `threads` is.
    """

    seed: int = 0
    effort: float = 1.0
    threads: int = field(default=1, compare=False)
    _deadline: float = field(default=math.inf, compare=False)
    _on_progress: Callable[[float], None] | None = field(default=None, compare=False)
    findings: Findings = field(default_factory=Findings, compare=False)
    """What the plugin has said so far, for the run to read."""

    def should_stop(self) -> bool:
        """Whether time is up. Ask only while work is left: a yes marks the result as cut short."""
        if time.monotonic() >= self._deadline:
            self.findings.cut_short = True
        return self.findings.cut_short

    def progress(self, share: float) -> None:
        """Report the share of the work that is done, from 0 to 1."""
        if self._on_progress:
            self._on_progress(share)

    def note(self, text: str) -> None:
        """Say in a few words how the result was reached."""
        self.findings.notes.append(text)

    def warn(self, text: str) -> None:
        """Say something that the planner should act on or know was assumed."""
        self.findings.warnings.append(text)

    def bound(self, value: float, proved: bool = False) -> None:
        """Report a lower bound: on T_Y from a partitioner, on cost from a refiner."""
        self.findings.bound = float(value)
        self.findings.proved = bool(proved)

    def fleet_bound(self, value: float) -> None:
        """From a refiner: report a lower bound on the cost of the plans that hire no rig."""
        self.findings.fleet_bound = float(value)
