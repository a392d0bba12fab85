"""
Work that runs in turns: it is paused at a checkpoint, however deep in Python or in a kernel, and later goes on there.

Each piece of work has a stack of its own, a *greenlet*, on the caller's thread. Threads would not do: Ctrl-C can crash
Sage while a second thread is inside it.
"""

import threading
from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from greenlet import getcurrent, greenlet

from sage_upq.runtime.checkpoints import set_pause
from sage_upq.runtime.lock import holds_lock, set_lock

T = TypeVar("T")


class _Thread(threading.local):
    #: A greenlet that has finished its work, and waits for more. Starting a new one takes 30 microseconds.
    idle: greenlet | None = None


_THIS_THREAD = _Thread()


def _serve() -> None:
    """The life of a greenlet: wait for a job, and do it. An error in a job ends it."""
    while True:
        job = getcurrent().parent.switch()
        job()
        del job  # so that an idle greenlet keeps no answer alive
        _THIS_THREAD.idle = getcurrent()


def _free_greenlet() -> greenlet:
    found, _THIS_THREAD.idle = _THIS_THREAD.idle, None
    if found is None or found.dead:  # Ctrl-C can end one on its way back
        found = greenlet(_serve)
        found.switch()
    found.parent = getcurrent()
    found.gr_context = getcurrent().gr_context  # where a notebook, for one, keeps the cell for the output
    return found


class Pausable(Generic[T]):
    """A call that has not started yet. Once it ``has_returned``, ``result`` is what it returned."""

    result: T

    def __init__(self, call: Callable[[], T]) -> None:
        self.has_returned = False
        self._call = call
        self._greenlet: greenlet | None = None
        # The lock belongs to a thread, so the work and its caller each get it back as they left it.
        self._holds_lock = holds_lock()

    def _job(self) -> None:
        self.result = self._call()
        self.has_returned, self._greenlet = True, None

    def run(self, turn_is_over: Callable[[], bool]) -> None:
        """Go on until the call ends, or up to a checkpoint where the turn is over. Its errors come out here."""

        def pause_if_due() -> None:
            if turn_is_over():
                self.pause()

        if self._greenlet is None:
            self._greenlet = _free_greenlet()
        self._enter(partial(self._greenlet.switch, self._job), pause_if_due)

    def pause(self) -> None:
        """From within the call, end its turn now."""
        getcurrent().parent.switch()

    def close(self) -> None:
        """Give up a paused call. It is left as if by an exception, so it frees what it holds."""
        if self._greenlet:  # it has started, and has not ended
            self._enter(self._greenlet.throw, None)

    def _enter(self, switch: Callable[[], object], at_checkpoints: Callable[[], None] | None) -> None:
        caller_holds_lock, callers_pause = holds_lock(), set_pause(at_checkpoints)
        try:
            set_lock(self._holds_lock)
            switch()
        finally:
            self._holds_lock = holds_lock()
            set_pause(callers_pause)
            set_lock(caller_holds_lock)
