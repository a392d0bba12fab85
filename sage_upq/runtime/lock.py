"""
One lock around the calls that may come from several threads, because Sage's coercion is not thread-safe.

Work on plain integers gives the lock up, as does a thread that waits for an executor or for LattE. A thread either
holds the lock or does not: nested calls do not take it again, so there is no depth to restore.

Ctrl-C may come between any two steps here. Then the outermost ``locked`` call sets the lock right on its way out.
"""

import inspect
import os
import threading
from collections.abc import Callable
from functools import partial, wraps
from typing import ParamSpec, TypeVar

from sage_upq.runtime.progress import close_bars, open_bars

P = ParamSpec("P")
T = TypeVar("T")


class _Thread(threading.local):
    holds_lock = False


_THIS_THREAD = _Thread()

# An RLock knows its owner, which makes it safe to release at any moment that Ctrl-C may choose.
_lock = threading.RLock()


def holds_lock() -> bool:
    """Tell whether this thread holds the lock."""
    return _THIS_THREAD.holds_lock


def set_lock(held: bool) -> None:
    """Take the lock or give it up, whether or not this thread has it now."""
    if not held:
        _THIS_THREAD.holds_lock = False
        _release()
    elif not _THIS_THREAD.holds_lock:
        _lock.acquire()
        _THIS_THREAD.holds_lock = True


def _release() -> None:
    """Release the lock until it is not ours. Ctrl-C between taking it and noting that can leave it taken twice."""
    try:
        while True:
            _lock.release()
    except RuntimeError:
        return


def _after_fork() -> None:
    """A child has none of its parent's other threads, so a lock that one of them held would never be given up."""
    global _lock
    _lock = threading.RLock()
    if holds_lock():
        _lock.acquire()


os.register_at_fork(after_in_child=_after_fork)


def locked(function: Callable[P, T]) -> Callable[P, T]:
    """Make ``function`` hold the lock, and close the progress bars that it leaves open if it fails."""

    @wraps(function)
    def holding(*args: P.args, **kwargs: P.kwargs) -> T:
        held_before, bars_before = holds_lock(), open_bars()
        try:
            set_lock(True)
            result = function(*args, **kwargs)
            set_lock(held_before)  # Ctrl-C could cut a ``finally`` short, but from here it leads to the next clause
            return result
        except BaseException:
            set_lock(held_before)
            close_bars(bars_before)
            raise

    # Sage's help does not look behind a wrapper unless told how.
    holding._sage_argspec_ = partial(inspect.getfullargspec, function)  # type: ignore[attr-defined]
    holding._sage_src_ = partial(inspect.getsource, function)  # type: ignore[attr-defined]
    holding._sage_src_lines_ = partial(inspect.getsourcelines, function)  # type: ignore[attr-defined]
    return holding


class unlocked:
    """
    A context that gives up the lock for a while, if this thread holds it.

    It is no generator. One that Ctrl-C has left unfinished would take the lock again whenever it is collected.
    """

    def __enter__(self) -> None:
        self._held_before = holds_lock()
        set_lock(False)

    def __exit__(self, *exception: object) -> None:
        set_lock(self._held_before)
