"""The points in long work where it may be stopped or paused. Every report of progress is one."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager


class _Thread(threading.local):
    #: The signal that the task on this thread is no longer wanted.
    stop: threading.Event | None = None
    #: What pauses the work on this thread, if its turn is over.
    pause: Callable[[], None] | None = None


_THIS_THREAD = _Thread()


def checkpoint() -> None:
    """End the work here if it is no longer wanted, and let it wait if its turn is over. Call this every few ms."""
    if _THIS_THREAD.stop is not None and _THIS_THREAD.stop.is_set():
        raise CancelledError
    if _THIS_THREAD.pause is not None:
        _THIS_THREAD.pause()


@contextmanager
def stopped_by(event: threading.Event | None) -> Iterator[None]:
    """Make the work within end at its next checkpoint, once ``event`` is set."""
    _THIS_THREAD.stop = event
    try:
        yield
    finally:
        _THIS_THREAD.stop = None


def set_pause(pause: Callable[[], None] | None) -> Callable[[], None] | None:
    """Have every checkpoint on this thread call ``pause``, and return what it called before."""
    before, _THIS_THREAD.pause = _THIS_THREAD.pause, pause
    return before


# A pool of processes may fork in the middle of a turn. Its worker must not pause, and so resume a copy of the race.
os.register_at_fork(after_in_child=lambda: set_pause(None))
