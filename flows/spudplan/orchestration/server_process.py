"""A Prefect server as a child process: `python server_process.py HOST PORT [--full]`.

It prints its port, or why it can't listen, and then "ready". It stops when its standard input
closes, which happens however the parent ends.
"""

import asyncio
import gc
import os
import socket
import sys
import threading
import time
from typing import TextIO

_DRAIN_SECONDS = 30


def main(host: str, port: int, full: bool) -> None:
    parent = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        print(str(error.strerror).partition(" (")[0], file=parent)
        return
    port = listener.getsockname()[1]
    print(port, file=parent)
    # By default, any web page that the user has open may call the API.
    os.environ.setdefault("PREFECT_SERVER_API_CORS_ALLOWED_ORIGINS", f"http://127.0.0.1:{port}")
    database_open, orphaned = threading.Event(), threading.Event()
    threading.Thread(target=_watch_parent, args=(database_open, orphaned), daemon=True).start()
    # Collecting while Prefect's many classes are being made finds nothing and takes long.
    gc.disable()
    asyncio.run(_serve(listener, full, parent, database_open, orphaned))


def _watch_parent(database_open: threading.Event, orphaned: threading.Event) -> None:
    os.read(0, 1)
    if not database_open.is_set():
        os._exit(0)
    orphaned.set()


async def _serve(
    listener: socket.socket,
    full: bool,
    parent: TextIO,
    database_open: threading.Event,
    orphaned: threading.Event,
) -> None:
    import uvicorn
    from prefect.server.api.server import create_app

    app = create_app(ephemeral=not full)
    config = uvicorn.Config(
        app, lifespan="off", log_config=None, access_log=False, timeout_graceful_shutdown=3
    )
    server = uvicorn.Server(config)

    def stop_when_orphaned() -> None:
        orphaned.wait()
        server.should_exit = True

    threading.Thread(target=stop_when_orphaned, daemon=True).start()
    database_open.set()
    # The services are stopped here and not by uvicorn, which would drop the events in flight.
    async with app.router.lifespan_context(app):
        gc.freeze()
        gc.enable()
        if not orphaned.is_set():
            print("ready", file=parent)
            await server.serve([listener])
        await _events_recorded()


async def _events_recorded() -> None:
    """Task runs reach the database as events, through a queue in memory."""
    from prefect.server.utilities.messaging.memory import METRICS

    deadline = time.monotonic() + _DRAIN_SECONDS
    events = METRICS["events"]
    while events["consumed"] < events["published"] and time.monotonic() < deadline:
        await asyncio.sleep(0.02)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), full="--full" in sys.argv)
    os._exit(0)  # Everything is saved, and unloading the modules takes a second.
