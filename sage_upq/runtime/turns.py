"""
Work that runs in turns: it is paused at a checkpoint, however deep in Python or in a kernel, and later goes on there.

Each piece of work has a stack of its own, a *greenlet*, on the caller's thread. Threads would not do: Ctrl-C can crash
Sage while a second thread is inside it.
"""

from collections.abc import Callable
from typing import Generic, TypeVar

from greenlet import getcurrent, greenlet

from sage_upq.runtime.checkpoints import set_pause
from sage_upq.runtime.lock import holds_lock, set_lock

T = TypeVar("T")


class Pausable(Generic[T]):
    """A call that has not started yet. Once it :meth:`is_finished`, ``result`` is what it returned."""

    result: T

    def __init__(self, call: Callable[[], T]) -> None:
        self._greenlet = greenlet(call)
        self._greenlet.gr_context = getcurrent().gr_context  # where a notebook, for one, keeps the cell for the output
        # The lock belongs to a thread, so the work and its caller each get it back as they left it.
        self._holds_lock = holds_lock()

    def is_finished(self) -> bool:
        """Tell whether the call has returned or raised."""
        return self._greenlet.dead

    def run(self, turn_is_over: Callable[[], bool]) -> None:
        """Go on until the call ends, or up to a checkpoint where the turn is over. Its errors come out here."""

        def pause_if_due() -> None:
            if turn_is_over():
                self.pause()

        self.result = self._enter(self._greenlet.switch, pause_if_due)

    def pause(self) -> None:
        """From within the call, end its turn now."""
        self._greenlet.parent.switch()

    def close(self) -> None:
        """Give up a paused call. It is left as if by an exception, so it frees what it holds."""
        if self._greenlet:  # it has started, and has not ended
            self._enter(self._greenlet.throw, None)

    def _enter(self, switch: Callable[[], T], at_checkpoints: Callable[[], None] | None) -> T:
        caller_holds_lock, callers_pause = holds_lock(), set_pause(at_checkpoints)
        try:
            set_lock(self._holds_lock)
            return switch()
        finally:
            self._holds_lock = holds_lock()
            set_pause(callers_pause)
            set_lock(caller_holds_lock)
