"""How long the planning board takes to answer a drag."""

import random
import time
from statistics import median

import httpx

from benchmarks.campaigns import on_disk
from benchmarks.measure import print_header, print_row
from spudplan.board.guards import Access
from spudplan.board.server import serving_board
from spudplan.planning import run_plan
from spudplan.request import Request
from spudplan_stages.devkit.generator import generate

_FLEETS = {200: (20, 26), 2000: (80, 104)}
_QUICK = {"effort": 0.02, "route.plugin": "dispatch", "refine.plugin": "none", "risk.draws": 0}


def main(*, drags: int = 20) -> None:
    """Random wells to random crews, one drag upon another: from the request to the whole answer."""
    print_header("Wells", "First drag, s", "Median, s", "Slowest, s", "Median CPU, s")
    for wells, fleet in _FLEETS.items():
        with on_disk(generate(wells, *fleet, seed=wells), f"pads-{wells}") as campaign:
            request = Request(campaign=campaign, out=campaign.parent / "runs", settings=_QUICK)
            (first, *rest), cpu = zip(*_drags(request, drags + 1), strict=True)
        seconds = (first, median(rest), max(rest), median(cpu))
        print_row(f"{wells:,}", *(f"{one:.2f}" for one in seconds))


def _drags(request: Request, count: int) -> list[tuple[float, float]]:
    """Seconds on the clock and of the processor, for each. The first also loads the model."""
    run, chance = run_plan(request), random.Random(1)
    timed: list[tuple[float, float]] = []
    draft: dict[str, object] = {"base": {"run": run.path.name, "plan": 1}}
    rows = run.schedule.to_pylist()
    with (
        serving_board(request, Access(), 0) as url,
        httpx.Client(base_url=url, trust_env=False, timeout=300) as client,
    ):
        while len(timed) < count:
            well, place = chance.sample(rows, 2)
            move = {
                "activities": [[None, well["well"], None, None]],
                "lane": f"crew:{place['crew']}",
                "day": place["start_day"],
            }
            clock, cpu = time.perf_counter(), time.process_time()
            answer = client.post("api/move", json={"draft": draft, "move": move})
            if answer.status_code != 422:  # As for a well that is dropped where it was.
                draft["edit"] = answer.json()["edit"]
                timed.append((time.perf_counter() - clock, time.process_time() - cpu))
    return timed
