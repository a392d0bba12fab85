"""The limits past which a request is refused. ``docs/limits.md`` lists them for users."""

import resource
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import psutil

from sage_upq.runtime.cgroups import memory_left

MAX_RANK = 200
MAX_DEPTH = 40
MAX_WEIGHT_ENTRIES = 10**4
MAX_LIST_ENTRIES = 10**6
MAX_DIGITS = 100_000
MAX_BITS = MAX_DIGITS * 10 // 3

#: Requests below this many bytes are granted without asking the system.
SMALL_MEMORY = 2**25
#: Asking takes as long as some hundreds of steps of a count in Python.
_STEPS_BETWEEN_CHECKS = 2**17


class TooLargeError(ValueError):
    r"""
    A request that is past a limit on rank, digits, work or memory.

    EXAMPLES::

        sage: from sage_upq import Upq
        sage: Upq(500, 500)
        Traceback (most recent call last):
        ...
        TooLargeError: rank 999 is too large: the limit is 200
    """


class TooLargeForMemoryError(TooLargeError):
    """A request that is refused for the memory that is free now."""


def check_rank(rank: int) -> None:
    """Refuse a group or a list of vectors whose rank is past the limit."""
    if rank > MAX_RANK:
        raise TooLargeError(f"rank {rank} is too large: the limit is {MAX_RANK}")


class Allowance(NamedTuple):
    """What a part on an executor knows of its memory: a limit on its process, and how many parts may run at once."""

    process_limit: int | None = None
    parts_in_process: int = 1
    parts_on_machine: int = 1


class _Thread(threading.local):
    allowance = Allowance()


_THIS_THREAD = _Thread()


@contextmanager
def allowed(allowance: Allowance) -> Iterator[None]:
    """Make the work within keep to an allowance."""
    before, _THIS_THREAD.allowance = _THIS_THREAD.allowance, allowance
    try:
        yield
    finally:
        _THIS_THREAD.allowance = before


def _room_on_machine() -> int:
    """Return the bytes that the system and this process's container have left."""
    return min([psutil.virtual_memory().available, *memory_left()])


def _room_in_process() -> int:
    """Return the bytes that this process has left within its ulimits and its allowance."""
    used, room = psutil.Process().memory_info(), sys.maxsize
    for kind, taken in ((resource.RLIMIT_AS, used.vms), (resource.RLIMIT_DATA, getattr(used, "data", 0))):
        cap = resource.getrlimit(kind)[0]
        if cap != resource.RLIM_INFINITY:
            room = min(room, cap - taken)
    limit = _THIS_THREAD.allowance.process_limit
    return room if limit is None else min(room, limit - used.rss)


def available_memory() -> int:
    """Return the bytes that this process can still take."""
    return max(0, min(_room_on_machine(), _room_in_process()))


def share_of_memory() -> int:
    """Return the bytes to plan on, where less memory only costs time: what is left, over the parts that may want it."""
    _, in_process, on_machine = _THIS_THREAD.allowance
    return max(0, min(_room_on_machine() // on_machine, _room_in_process() // in_process))


def check_memory(needed: int, what: str) -> None:
    """Refuse the task ``what`` if ``needed`` bytes are not available."""
    if needed > SMALL_MEMORY and needed > available_memory():
        raise TooLargeForMemoryError(
            f"{what} is too large: it needs about {megabytes(needed)} of memory, which is more than is available"
        )


class MemoryWatch:
    """Now and then, it checks that a growing count in Python has room for as many entries again."""

    def __init__(self, what: str, entry_bytes: int) -> None:
        self._what, self._entry_bytes, self._steps = what, entry_bytes, 0

    def count(self, steps: int, entries: int) -> None:
        """Note some more steps, after which the count has so many ``entries``. A step adds one at most."""
        self._steps += steps
        if self._steps > _STEPS_BETWEEN_CHECKS:
            self._steps = 0
            check_memory(self._entry_bytes * max(entries, _STEPS_BETWEEN_CHECKS), self._what)


def duration(seconds: float, is_floor: bool = False) -> str:
    """Word a long time, roughly."""
    minutes, hours, days = seconds / 60, seconds / 60**2, seconds / (24 * 60**2)
    if days > 2 * 365:
        return "years"
    amount = f"{minutes:.0f} minutes" if hours < 2 else f"{hours:.0f} hours" if days < 2 else f"{days:.0f} days"
    return f"over {amount}" if is_floor else f"about {amount}"


def megabytes(size: int) -> str:
    """Word a number of bytes."""
    return f"{size // 10**6:,} MB" if size < 10**15 else f"2^{size.bit_length() - 1} bytes"
