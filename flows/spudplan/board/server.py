"""Starting and stopping the board's web server."""

import errno
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import uvicorn

from spudplan.board.app import make_app
from spudplan.board.board import Board
from spudplan.board.guards import Access
from spudplan.request import Request
from spudplan_stages.errors import InputError, Problem, SpudplanError

_PORT = 4201


@contextmanager
def serving_board(
    request: Request, access: Access, port: int | None = None, flag: str = "--port"
) -> Iterator[str]:
    """Serves from a thread, and gives the board's address. `flag` is what messages call `port`."""
    board = Board(request)
    config = uvicorn.Config(
        make_app(board, access),
        lifespan="off",
        ws="none",
        log_config=None,
        access_log=False,
        timeout_graceful_shutdown=3,
    )
    with _listener(access.host, port, flag) as listener:
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        url = access.public_url or _url(access.host, listener.getsockname()[1])
        thread.start()
        try:
            yield url.rstrip("/") + "/"
        finally:
            server.should_exit = True
            board.jobs.cancel_all()
            thread.join()


def _listener(host: str, port: int | None, flag: str) -> socket.socket:
    """With no port given, another campaign's board may have the usual one."""
    if port is not None and not 0 <= port < 2**16:
        raise InputError([Problem("expected 0 to 65535", flag, value=str(port))])
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, _PORT if port is None else port), family=family)
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return _listener(host, 0, flag)
        cause = str(error.strerror).partition(" (")[0]
        raise SpudplanError(
            f"The board can't listen on {host}, port {_PORT if port is None else port}: {cause}. "
            f"Choose another --host or {flag}."
        ) from None


def _url(host: str, port: int) -> str:
    name = socket.gethostname() if host in ("0.0.0.0", "::") else host
    return f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"
