"""
One lock around the calls that may come from several threads, because Sage's coercion is not thread-safe.

Work on plain integers gives the lock up, as does a thread that waits for an executor or for LattE.
"""

import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial, wraps
from threading import RLock
from typing import Any, ParamSpec, TypeVar

from sage_upq.runtime.progress import close_bars, open_bars

P = ParamSpec("P")
T = TypeVar("T")

_LOCK: Any = RLock()


def _after_fork() -> None:
    """A child has none of its parent's other threads, so a lock that one of them held would never be given up."""
    if not _LOCK._is_owned():
        _LOCK._at_fork_reinit()


os.register_at_fork(after_in_child=_after_fork)


def locked(function: Callable[P, T]) -> Callable[P, T]:
    """Make ``function`` hold the lock."""

    @wraps(function)
    def holding(*args: P.args, **kwargs: P.kwargs) -> T:
        with _LOCK:
            outer = open_bars()
            try:
                return function(*args, **kwargs)
            except BaseException:
                close_bars(outer)
                raise

    # Sage's help does not look behind a wrapper unless told how.
    holding._sage_argspec_ = partial(inspect.getfullargspec, function)  # type: ignore[attr-defined]
    holding._sage_src_ = partial(inspect.getsource, function)  # type: ignore[attr-defined]
    holding._sage_src_lines_ = partial(inspect.getsourcelines, function)  # type: ignore[attr-defined]
    return holding


@contextmanager
def unlocked() -> Iterator[None]:
    """Give up the lock for a while, if this thread holds it, in the way that ``threading.Condition`` does."""
    state = _LOCK._release_save() if _LOCK._is_owned() else None
    try:
        yield
    finally:
        if state is not None:
            _LOCK._acquire_restore(state)
