"""
The points in long work where it may be stopped or paused. Every report of progress is one.

Whoever may pause some work *listens* at its checkpoints. A listener belongs to the greenlet, or stack, on which the
work runs. So nothing has to be put back when the work is paused, and Ctrl-C cannot leave a listener on other work.
"""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager

from greenlet import getcurrent


class _Thread(threading.local):
    #: The signal that the task on this thread is no longer wanted.
    stop: threading.Event | None = None


_THIS_THREAD = _Thread()


def checkpoint(work: float = 0) -> None:
    """
    End the work here if it is no longer wanted, and let it wait if its turn is over. Call this every few ms.

    ``work`` is a number of steps times the usual seconds of one. It is counted and never timed, and steps that a cache
    may spare are left out. So it is the same in every run.
    """
    if _THIS_THREAD.stop is not None and _THIS_THREAD.stop.is_set():
        raise CancelledError
    listener = getattr(getcurrent(), "listener", None)
    if listener is not None:
        listener(work)


@contextmanager
def stopped_by(event: threading.Event | None) -> Iterator[None]:
    """Make the work within end at its next checkpoint, once ``event`` is set."""
    _THIS_THREAD.stop = event
    try:
        yield
    finally:
        _THIS_THREAD.stop = None


def listen(listener: Callable[[float], None] | None) -> None:
    """Have every checkpoint on this greenlet call ``listener`` with its work."""
    getcurrent().listener = listener


# A pool of processes may fork in the middle of a turn. Its worker must not pause, and so resume a copy of the race.
os.register_at_fork(after_in_child=lambda: listen(None))
