"""Running independent tasks on threads or on the user's executor, so that Ctrl-C still works."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from functools import cache
from numbers import Integral
from queue import Empty, SimpleQueue
from threading import Event
from typing import Any, NamedTuple, TypeVar

from sage_upq.runtime import clusters
from sage_upq.runtime.cgroups import cores_allowed
from sage_upq.runtime.checkpoints import checkpoint, stopped_by
from sage_upq.runtime.limits import Allowance, allowed
from sage_upq.runtime.lock import unlocked
from sage_upq.runtime.progress import Progress

T = TypeVar("T")

_POLL_SECONDS = 0.1
_MAX_TASKS = 256


def _cores() -> int:
    return min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, _quota())


@cache
def _quota() -> int:
    return min(cores_allowed(), default=sys.maxsize)


class Workers(NamedTuple):
    """Where work runs. ``threads=None`` means every core."""

    threads: int | None = None
    executor: Executor | None = None

    def thread_count(self) -> int:
        """Return the number of threads to start."""
        return _cores() if self.threads is None else min(self.threads, 4 * _cores())

    def for_sage(self) -> "Workers":
        """Leave out a pool of threads. Sage is not thread-safe, and Ctrl-C can crash it in a second thread."""
        return Workers(self.threads) if isinstance(self.executor, ThreadPoolExecutor) else self


EVERY_CORE = Workers()


def read_workers(threads: object, executor: object) -> Workers:
    """Check the ``threads`` and ``executor`` arguments of a public method."""
    if threads is not None and (not isinstance(threads, Integral) or int(threads) < 1):
        raise ValueError(f"threads must be a positive integer or None, not {threads!r}")
    if executor is not None and not isinstance(executor, Executor):
        raise ValueError(
            f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}; "
            "for a Dask client, pass client.get_executor()"
        )
    return Workers(None if threads is None else int(threads), executor)


def parts(items: Sequence[T]) -> list[Sequence[T]]:
    """Cut a list into runs, each one task for an executor."""
    size = len(items) // _MAX_TASKS + 1
    return [items[start : start + size] for start in range(0, len(items), size)]


def _run(task: Callable[[], T], stop: Event | None, allowance: Allowance) -> T:
    with stopped_by(stop), allowed(allowance):
        return task()


def _submit(executor: Executor, task: Callable[[], T], stop: Event) -> Future[T]:
    """Send a task to any executor. Only one on a thread of this process can see ``stop``."""
    if clusters.is_dask(executor):
        return clusters.submit(executor, task)
    size = getattr(executor, "_max_workers", 1)  # the standard pools have no public way to tell
    if isinstance(executor, ThreadPoolExecutor):
        return executor.submit(_run, task, stop, Allowance(parts_in_process=size, parts_on_machine=size))
    return executor.submit(_run, task, None, Allowance(parts_on_machine=size))


def gather(executor: Executor, tasks: Iterable[Callable[[], T]], on_done: Callable[[T], object]) -> list[T]:
    """Return the results of ``tasks`` in order. After an error or Ctrl-C they are dropped, and on threads stopped."""
    stop = Event()
    futures: list[Future[T]] = []
    finished: SimpleQueue[Future[T]] = SimpleQueue()
    try:
        for task in tasks:
            futures.append(_submit(executor, task, stop))
            futures[-1].add_done_callback(finished.put)
        for _ in futures:
            on_done(_next(finished).result())
        return [future.result() for future in futures]
    finally:
        stop.set()
        for future in futures:
            future.cancel()
        futures.clear()


def _next(finished: SimpleQueue[T]) -> T:
    """Wait for an item, waking often: a signal may have been delivered to another thread."""
    while True:
        try:
            return finished.get(timeout=_POLL_SECONDS)
        except Empty:
            checkpoint()


def gather_with_progress(executor: Executor, tasks: list[Callable[[], T]], label: str) -> list[T]:
    """Return the results of ``tasks`` in order, with a progress bar if they take long."""
    with unlocked(), Progress(label, len(tasks)) as progress:
        return gather(executor, tasks, lambda _: progress.advance())


class ThreadPool(ThreadPoolExecutor):
    """Threads whose failure to start is reported as what it is, a lack of memory."""

    def submit(self, *args: Any, **kwargs: Any) -> Future[Any]:
        """Schedule a call."""
        try:
            return super().submit(*args, **kwargs)
        except RuntimeError as error:
            raise MemoryError(f"{error}; try threads=1") from None
