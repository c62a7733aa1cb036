"""Links from a run's artifacts to the board that `spudplan serve` keeps beside Prefect."""

import json
import os
from pathlib import Path
from urllib.parse import quote

_SERVED = "_SPUDPLAN_BOARD"


def tell_runs_of_board(out: Path, url: str) -> None:
    """Runs are child processes, so they find it in their environment."""
    os.environ[_SERVED] = json.dumps({str(out): url})


def board_links(run: Path) -> list[str]:
    """As Markdown. There are none for a run in a folder that no board serves."""
    url, name = json.loads(os.environ.get(_SERVED, "{}")).get(str(run.parent)), quote(run.name)
    places = {
        "Open on the board": f"?run={name}&plan=1",
        "Read the report": f"runs/{name}/report.html",
        "Download the workbook": f"runs/{name}/plan.xlsx",
    }
    return [f"[{text}]({url}{place})" for text, place in places.items() if url]
