"""
Work that runs in turns: it is paused at a checkpoint, however deep in Python or in a kernel, and later goes on there.

Each piece of work has a stack of its own, a *greenlet*, on the caller's thread. Threads would not do: Ctrl-C can crash
Sage while a second thread is inside it. A switch to a greenlet returns when that one switches back, or ends; an error
in it comes out of the switch.
"""

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from greenlet import getcurrent, greenlet

from sage_upq.runtime.checkpoints import listen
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
    """Return a greenlet that waits for a job, and that will switch back to the current one."""
    found, _THIS_THREAD.idle = _THIS_THREAD.idle, None
    if found is None or found.dead:  # Ctrl-C can end one on its way back
        found = greenlet(_serve)
        found.switch()
    found.parent = getcurrent()
    found.gr_context = getcurrent().gr_context  # where a notebook, for one, keeps the cell for the output
    return found


def _keeping_lock(switch: Callable[..., object], *arguments: object) -> None:
    """The lock belongs to a thread, and not to a greenlet. So each side of a switch takes it back as it left it."""
    held = holds_lock()
    try:
        switch(*arguments)
    finally:
        set_lock(held)


def pause() -> None:
    """From within a ``Pausable`` call, end its turn."""
    _keeping_lock(getcurrent().parent.switch)


class Pausable(Generic[T]):
    """
    A call that has not started yet. Once it ``has_returned``, ``result`` is what it returned.

    Its checkpoints call ``listener``, which may ``pause`` it.
    """

    result: T

    def __init__(self, call: Callable[[], T], listener: Callable[[float], None]) -> None:
        self.has_returned = False
        self._call, self._listener = call, listener
        self._greenlet: greenlet | None = None
        self._is_closing = False

    def _job(self) -> None:
        listen(self._at_checkpoint)
        self.result = self._call()
        listen(None)
        self.has_returned, self._greenlet = True, None

    def _at_checkpoint(self, work: float) -> None:
        if not self._is_closing:  # a clean-up may pass checkpoints, and must run to its end
            self._listener(work)

    def run(self) -> None:
        """Go on until the call ends or pauses. Its errors come out here."""
        if self._greenlet is None:
            self._greenlet = _free_greenlet()
        _keeping_lock(self._greenlet.switch, self._job)

    def close(self) -> None:
        """Give up the call. If it is paused, it is left as if by an exception, so it frees what it holds."""
        self._is_closing = True
        if self._greenlet:  # it has started, and has not ended
            _keeping_lock(self._greenlet.throw)
        self._greenlet = None
