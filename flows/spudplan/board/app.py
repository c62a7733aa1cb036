"""The board over HTTP: the page, a run's report and workbook, and the calls that the page makes."""

from collections.abc import Callable
from datetime import date
from typing import Any, TypeVar

from pydantic import BaseModel, Field, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from spudplan.board import uploads
from spudplan.board.board import Board
from spudplan.board.drafts import Draft, PlanName, Token
from spudplan.board.guards import Access, Guard
from spudplan.board.moves import Choice, Move
from spudplan.board.page import board_page
from spudplan.board.understanding import understand
from spudplan.board.views import past_runs
from spudplan.display import describe_error
from spudplan_stages.errors import InputError, SpudplanError
from spudplan_stages.model.activity_keys import Key

_MOST_JSON_BYTES = 2 * 2**20
_RUN_FILES = ("report.html", "plan.xlsx")
Body = TypeVar("Body", bound=BaseModel)


class _Lanes(BaseModel):
    """Asks where these activities may go."""

    draft: Draft
    activities: list[Key]


class _Move(BaseModel):
    """Asks for a draft's next edit."""

    draft: Draft
    move: Move


class _Choice(BaseModel):
    """Asks for a draft's next edit, with an optional well added or left out."""

    draft: Draft
    choice: Choice


class _Adoption(BaseModel):
    """Asks to put a draft in force, in place of the plan that was when the draft began."""

    draft: Draft
    note: str = Field("", max_length=2_000)
    replacing: PlanName | None


class _Trial(BaseModel):
    """Asks for a trial run."""

    upload: uploads.Upload | None = None
    as_of: date | None = None


class _Job(BaseModel):
    """Asks how a job stands, or to cancel it."""

    job: Token
    cancel: bool = False


def make_app(board: Board, access: Access) -> Starlette:
    routes = [
        Route("/", _page),
        Route("/runs/{run}/{file}", _run_file),
        Route("/api/upload", _upload, methods=["POST"]),
        _call("open", PlanName, board.open),
        _call("show", Draft, board.show),
        _call("lanes", _Lanes, lambda body: board.lanes(body.draft, body.activities)),
        _call("move", _Move, lambda body: board.move(body.draft, body.move)),
        _call("choose", _Choice, lambda body: board.move(body.draft, body.choice)),
        _call("improve", Draft, board.improve),
        _call("adopt", _Adoption, lambda body: board.adopt(body.draft, body.note, body.replacing)),
        _call("understand", uploads.Upload, lambda body: understand(body, board.request)),
        _call("try", _Trial, lambda body: board.try_campaign(body.upload, body.as_of)),
        _call("job", _Job, lambda body: _job(board, body)),
        Route("/api/runs", lambda _: JSONResponse(past_runs(board.out, board.language))),
    ]
    app = Starlette(
        routes=routes,
        middleware=[Middleware(Guard, access)],
        exception_handlers=dict.fromkeys(
            (SpudplanError, OSError, ValidationError, HTTPException), _refusal
        ),
    )
    app.state.board = board
    return app


def _call(name: str, body_type: type[Body], answer: Callable[[Body], Any]) -> Route:
    async def endpoint(request: Request) -> Response:
        body = body_type.model_validate_json(await _body(request, _MOST_JSON_BYTES))
        return await run_in_threadpool(lambda: JSONResponse(answer(body)))

    return Route(f"/api/{name}", endpoint, methods=["POST"])


def _page(request: Request) -> Response:
    query = request.query_params
    asked = PlanName.model_validate({"plan": 1, **query}) if "run" in query else None
    return HTMLResponse(board_page(request.app.state.board, asked))


def _run_file(request: Request) -> Response:
    run, name = request.path_params["run"], request.path_params["file"]
    try:
        file = request.app.state.board.run_folder(run) / name
    except InputError as error:
        raise HTTPException(404, str(error)) from None
    if name not in _RUN_FILES or file.is_symlink() or not file.is_file():
        raise HTTPException(404)
    return FileResponse(file, filename=None if file.suffix == ".html" else f"{run}-{name}")


async def _upload(request: Request) -> Response:
    name, data = request.query_params.get("name", ""), await _body(request, uploads.MOST_BYTES)
    upload = await run_in_threadpool(uploads.receive, request.app.state.board.request, name, data)
    return JSONResponse(upload.model_dump())


def _job(board: Board, asked: _Job) -> dict[str, Any]:
    if (job := board.jobs.by_name.get(asked.job)) is None:
        return {"running": False}  # The server was restarted.
    if asked.cancel:
        job.cancel()
    return job.state


async def _body(request: Request, most: int) -> bytes:
    """Counted as it comes, since a request need not state its length."""
    data = bytearray()
    async for chunk in request.stream():
        data += chunk
        if len(data) > most:
            raise HTTPException(413, f"Too large: the limit is {most / 2**20:g} MB.")
    return bytes(data)


def _refusal(_: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return JSONResponse({"error": error.detail}, error.status_code)
    if isinstance(error, ValidationError):
        first = error.errors()[0]
        return JSONResponse({"error": f"{'.'.join(map(str, first['loc']))}: {first['msg']}"}, 400)
    return JSONResponse({"error": describe_error(error)}, 422)
