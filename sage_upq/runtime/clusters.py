"""
What a part needs to run on a Dask worker.

Dask opens a message on the worker's event loop, where waiting for the package's lock would stop its heartbeats; or, if
the message is large, on another thread, where Sage cannot be imported. So a part travels as bytes, beside a function
whose own unpickling imports nothing. That function has the event loop import the package, and then opens the bytes.
"""

import pickle
import sys
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar
from urllib.parse import urlsplit
from uuid import uuid4

from sage_upq.runtime.limits import Allowance, allowed
from sage_upq.runtime.lock import locked

T = TypeVar("T")

#: The share of a worker's ``memory_limit`` that is used. By default Dask kills a worker at 0.95.
_USABLE_SHARE = 0.9


def is_dask(executor: Executor) -> bool:
    """Tell whether this is the executor of a Dask client, without importing Dask."""
    module = sys.modules.get("distributed.cfexecutor")
    return module is not None and isinstance(executor, module.ClientExecutor)


def submit(executor: Executor, task: Callable[[], T]) -> Future[T]:
    """Send a task to a Dask cluster."""

    # Dask pickles a nested function by its code, and not by name. So this one must use no name of this package.
    def sage_upq_part(message: bytes, token: str) -> Any:
        from importlib import import_module

        from distributed import get_worker
        from distributed.utils import sync

        worker = get_worker()

        async def on_the_event_loop() -> tuple[Any, dict[str, int]]:
            return import_module("sage_upq.runtime.clusters"), await worker.scheduler.ncores()

        module, threads_by_address = sync(worker.loop, on_the_event_loop)
        return module.run_on_worker(message, worker, threads_by_address)

    # Without the token, Dask would take two equal tasks for one, and so a repeated call for a cancelled one.
    return executor.submit(sage_upq_part, pickle.dumps(task), uuid4().hex)


def run_on_worker(message: bytes, worker: Any, threads_by_address: dict[str, int]) -> Any:
    """Open a task and run it, within the worker's limit and its share of the machine's memory."""
    host = urlsplit(worker.address).hostname
    on_this_machine = sum(count for address, count in threads_by_address.items() if urlsplit(address).hostname == host)
    limit = worker.memory_manager.memory_limit
    allowance = Allowance(
        process_limit=int(_USABLE_SHARE * limit) if limit else None,
        parts_in_process=worker.state.nthreads,
        parts_on_machine=max(on_this_machine, worker.state.nthreads),
    )
    task = locked(pickle.loads)(message)  # it may hold Sage's objects
    with allowed(allowance):
        return task()
