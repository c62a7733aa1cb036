"""How a stage went, for run.json and for the log."""

from spudplan_stages.pipeline.job import Findings
from spudplan_stages.runs.record import StageRecord


def stage_record(
    findings: Findings, cached: bool, seconds: float, value: float | None
) -> StageRecord:
    bound, gap = findings.bound, None
    if value is not None and bound is not None and (bound > 0 or findings.proved):
        gap = 0.0 if findings.proved else max(0.0, value / bound - 1)
    return StageRecord(
        cached=cached,
        seconds=round(seconds, 3),
        notes=findings.notes,
        value=value,
        bound=bound,
        gap=gap,
        proved=findings.proved,
        cut_short=findings.cut_short,
    )


def stage_line(stage: str, plugin: str, record: StageRecord) -> str:
    details = list(record.notes)
    if record.proved:
        details.append("proved optimal")
    if record.cut_short:
        details.append("cut short")
    took = "cached" if record.cached else f"{record.seconds:.1f} s"
    return f"{stage:<10} {plugin:<15} {took:>7}  {'; '.join(details)}".rstrip()
