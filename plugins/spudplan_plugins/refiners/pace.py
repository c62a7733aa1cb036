"""How much work the search may do, on which threads, and when it must stop."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import TypeVar

from spudplan_stages import Job

Result = TypeVar("Result")


class Pace:
    """A unit of work is about a nanosecond."""

    def __init__(self, job: Job, open_wells: float) -> None:
        self.job = job
        seconds = min(3.6 * (open_wells / 60) ** 0.8, 140.0) * min(1.0, open_wells / 20) ** 1.5
        # Work gets slower as the campaign outgrows the processor's caches.
        slowness = 1.2 + 0.65 * math.log10(max(1.0, open_wells / 100)) + open_wells / 5000
        self.full_lane = 1e9 * seconds / slowness
        """Work for each of two threads at an effort of 1."""
        self.lane = self.full_lane * job.effort
        self.tried = 0
        self._done = 0.0
        self._lock = threading.Lock()
        self._abandoned = threading.Event()

    def should_stop(self) -> bool:
        return self._abandoned.is_set() or self.job.should_stop()

    def count(self, work: float, tried: int = 0) -> None:
        with self._lock:
            self.tried += tried
            self._done += work
        if threading.current_thread() is threading.main_thread():
            self._report()

    def side_by_side(self, tasks: Sequence[Callable[[], Result]]) -> list[Result]:
        """Run tasks that share nothing they change. They may be long if they ask `should_stop`."""
        if self.job.threads <= 1:
            return [task() for task in tasks]
        with ThreadPoolExecutor(self.job.threads, thread_name_prefix="spudplan-refine") as pool:
            try:
                futures = [pool.submit(task) for task in tasks]
                while wait(futures, 0.1, FIRST_EXCEPTION).not_done:
                    self._report()
                    for future in futures:
                        if future.done():
                            future.result()
                return [future.result() for future in futures]
            except BaseException:
                self._abandoned.set()
                raise

    def _report(self) -> None:
        self.job.progress(min(0.99, self._done / max(1.0, 2 * self.lane)))
