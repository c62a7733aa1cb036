"""The board's one page."""

from contextlib import suppress
from hashlib import sha256

from spudplan.board.board import HERE, Board
from spudplan.board.drafts import PlanName
from spudplan.board.uploads import MOST_BYTES
from spudplan_stages.errors import InputError
from spudplan_stages.intake.columns import TABLE_NAMES
from spudplan_stages.intake.formats import EXTENSIONS
from spudplan_stages.model.campaign import campaign_name
from spudplan_stages.report import language as report
from spudplan_stages.report.gantt import GANTT_SCRIPTS, GANTT_STYLES
from spudplan_stages.report.page import render_page

_SCRIPTS = (
    *("server", "draft", "show", "moving", "selection", "optional"),
    *("adopting", "runs", "upload", "main"),
)


def board_page(board: Board, asked: PlanName | None) -> str:
    """It opens on the plan asked for, or else on the plan in force."""
    language, in_force, problem = board.language, None, None
    try:
        in_force = board.in_force()
    except InputError as error:
        problem = str(error)
    if base := asked or in_force:
        with suppress(InputError):  # The page is told why when it asks for the plan.
            language = board.published(base)[0].language
    data = {
        "start": "2000-01-01",  # Until a plan brings its own.
        "board": sha256(bytes(board.out)).hexdigest()[:16],
        "base": base and base.model_dump(),
        "inForce": in_force and in_force.model_dump(),
        "problem": problem,
        "tables": TABLE_NAMES if board.request.campaign.is_dir() else [],
        "mostBytes": MOST_BYTES,
    }
    return render_page(
        HERE / "templates" / "board.html",
        language,
        data=data,
        styles=[*GANTT_STYLES, HERE / "styles" / "board.css"],
        scripts=[
            *GANTT_SCRIPTS,
            report.HERE / "scripts" / "changes.js",
            *(HERE / "scripts" / f"{name}.js" for name in _SCRIPTS),
        ],
        name=campaign_name(board.request.campaign),
        extensions=",".join(EXTENSIONS),
    )
