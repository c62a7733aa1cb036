"""Workers on this machine: a process for each, so that one that dies takes no other with it."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait
from queue import LifoQueue

from spudplan.scenarios.study import Study
from spudplan.scenarios.work import ScenarioResult, ScenarioTask, Workers, carry_out
from spudplan_stages.errors import SpudplanError
from spudplan_stages.model.jit import compile_ahead
from spudplan_stages.pipeline.graph import Runner


@contextmanager
def local_workers(study: Study, runner: Runner) -> Iterator[Workers]:
    threads = study.campaign.settings.threads_in_force
    slots = min(threads, study.width)
    compile_ahead(threads)  # The smallest fleet runs alone, and would compile on one core.
    context = multiprocessing.get_context("spawn")
    # Workers live as long as this pipe is open, however the sweep or its process ends.
    lifeline, holder = context.Pipe(duplex=False)

    def new_process() -> ProcessPoolExecutor:
        return ProcessPoolExecutor(1, context, initializer=_begin, initargs=(lifeline,))

    idle = LifoQueue[ProcessPoolExecutor]()
    for _ in range(slots):
        idle.put(new_process())

    def in_a_process(work: ScenarioTask) -> ScenarioResult:
        process = idle.get()
        try:
            return process.submit(carry_out, work).result()
        except BrokenProcessPool:
            process = new_process()
            raise SpudplanError("its process died: out of memory, or a crash in a plugin") from None
        finally:
            idle.put(process)

    try:
        yield Workers(slots, threads // slots, lambda w: runner(w.name, lambda: in_a_process(w)))
    finally:
        while not idle.empty():
            idle.get().shutdown()
        holder.close()


def _begin(lifeline: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr  # What a plugin prints must not end up in the caller's JSON.
    threading.Thread(target=_end_with, args=(lifeline,), daemon=True).start()


def _end_with(lifeline: Connection) -> None:
    wait([lifeline])
    os._exit(1)
