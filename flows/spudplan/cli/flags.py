"""Arguments and flags that several commands share."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import Parameter

if TYPE_CHECKING:
    from spudplan.request import Request

Campaign = Annotated[
    Path, Parameter(help="A folder of tables, or a workbook with a sheet for each.")
]
Out = Annotated[Path | None, Parameter(help="Where runs are kept. Default: runs/CAMPAIGN.")]
Set = Annotated[
    list[str] | None,
    Parameter(
        name="--set", help="KEY=VALUE: a setting, such as route.plugin=dispatch. Repeatable."
    ),
]
Config = Annotated[Path | None, Parameter(help="A TOML file of settings, over the campaign's own.")]
From = Annotated[
    Path | None, Parameter(name="--from", help="Your own schedule, to start from and to beat.")
]
Activities = Annotated[
    Path | None,
    Parameter(help="The schedule's steps other than drilling. Default: its run's or workbook's."),
]
Stage = Annotated[
    str, Parameter(help="estimate, moves, value, partition, clones, order, route or refine.")
]
Host = Annotated[
    str | None,
    Parameter(help="Default: 127.0.0.1. Beyond it, PREFECT_SERVER_API_AUTH_STRING is needed."),
]
Trial = Annotated[bool, Parameter(help="Publish the run without adopting it.")]
Direct = Annotated[bool, Parameter(help="Run the same stages without Prefect.")]
Json = Annotated[bool, Parameter(help="Print one JSON object to standard output.")]


@Parameter(name="*")
@dataclass(frozen=True, kw_only=True)
class RunFlags:
    """The flags of every command that searches for plans."""

    out: Out = None
    assignments: Set = None
    config: Config = None
    effort: Annotated[float | None, Parameter(help="Scales the searches' work. Default: 1.")] = None
    time_limit: Annotated[
        float | None, Parameter(help="Seconds after which the searches return their best so far.")
    ] = None
    seed: Annotated[int | None, Parameter(help="The same seed gives the same plans.")] = None
    rerun: Annotated[
        list[str] | None, Parameter(help="A stage to run even if it is cached. Repeatable.")
    ] = None

    def request(
        self,
        campaign: Path,
        start_from: Path | None = None,
        trial: bool = False,
        activities: Path | None = None,
    ) -> "Request":
        from spudplan.request import Request

        named = {"effort": self.effort, "time_limit": self.time_limit, "seed": self.seed}
        given = {name: value for name, value in named.items() if value is not None}
        return Request(
            campaign=campaign,
            out=self.out,
            settings=settings_of(self.assignments) | given,
            config=self.config,
            rerun=tuple(self.rerun or ()),
            start_from=start_from,
            activities=activities,
            trial=trial,
        )


NO_FLAGS = RunFlags()


def settings_of(assignments: Sequence[str] | None) -> dict[str, Any]:
    from spudplan_stages.model.settings.layers import parse_assignments

    return parse_assignments(assignments or ())
