"""The judge of anyone's schedule: plain Python that knows every rule and no solver."""

from spudplan_stages.verify.checker.judgement import Checker, Judgement
from spudplan_stages.verify.checker.money import Payment
from spudplan_stages.verify.checker.timed import TimedStep, TimedWell

__all__ = ["Checker", "Judgement", "Payment", "TimedStep", "TimedWell"]
