"""A real board on loopback, and a small campaign for it."""

from contextlib import contextmanager
from dataclasses import dataclass

import httpx

from spudplan.board.guards import Access
from spudplan.board.server import serving_board
from spudplan.planning import run_plan
from spudplan.request import Request
from spudplan_stages.devkit.generator import write_campaign
from spudplan_stages.replan.adopted_plan import open_adopted

QUICK = """\
# The planner's own comment.
start = 2100-01-01
effort = 0.02
threads = 1
risk.draws = 0
moves.base_days = 2
"""
AWKWARD = "</script><img src=x>"
PADS = {
    "wells": [
        {"well": "A1", "site": "A", "days": 10, "rate": 90},
        {"well": "A2", "site": "A", "days": 12, "rate": 60},
        {"well": "A3", "site": "A", "days": 14, "rate": 10},
        {"well": "B1", "site": "B", "days": 11, "rate": 80, "rig_class": 400},
        {"well": "B2", "site": "B", "days": 13, "rate": 50},
        {"well": AWKWARD, "site": "B", "days": 15, "rate": 20},
    ],
    "crews": [{"crew": "C1", "rig": "R1"}, {"crew": "C2", "rig": "R2"}],
    "rigs": [
        {"rig": "R1", "site": "A", "rig_class": 250},
        {"rig": "R2", "site": "B", "rig_class": 400},
    ],
}
"""In the best plan C1 drills pad A and C2 pad B, each in the order of these rows."""


def planned(folder, tables=PADS, toml=QUICK):
    request = Request(campaign=write_campaign(tables, folder / "pads", toml), out=folder / "runs")
    run_plan(request)
    return request


def queues(request):
    """Of the plan in force, by crew."""
    found = {}
    for well, row in open_adopted(request.runs_folder).wells.items():
        found.setdefault(row["crew"], []).append(well)
    return found


@dataclass
class Served:
    request: Request
    url: str
    client: httpx.Client

    def call(self, name, /, status=200, **body):
        answer = self.client.post(f"api/{name}", json=body)
        assert answer.status_code == status, answer.text
        return answer.json()

    def draft(self, **more):
        adopted = open_adopted(self.request.runs_folder)
        return {"base": {"run": adopted.run, "plan": adopted.plan}, **more}

    def upload(self, name, data):
        return self.client.post("api/upload", params={"name": name}, content=data)


@contextmanager
def served(request, access=None):
    with (
        serving_board(request, access or Access(), 0) as url,
        httpx.Client(base_url=url, trust_env=False, timeout=300) as client,
    ):
        yield Served(request, url, client)
