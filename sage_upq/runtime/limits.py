"""The limits past which a request is refused. ``docs/limits.md`` lists them for users."""

import resource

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


def check_rank(rank: int) -> None:
    """Refuse a group or a list of vectors whose rank is past the limit."""
    if rank > MAX_RANK:
        raise TooLargeError(f"rank {rank} is too large: the limit is {MAX_RANK}")


def available_memory() -> int:
    """Return the bytes that this process can still take, within its ulimits and its container."""
    used = psutil.Process().memory_info()
    room = [psutil.virtual_memory().available, *memory_left()]
    for kind, taken in ((resource.RLIMIT_AS, used.vms), (resource.RLIMIT_DATA, getattr(used, "data", 0))):
        cap = resource.getrlimit(kind)[0]
        if cap != resource.RLIM_INFINITY:
            room.append(cap - taken)
    return max(0, min(room))


def check_memory(needed: int, what: str) -> None:
    """Refuse the task ``what`` if ``needed`` bytes are not available."""
    if needed > SMALL_MEMORY and needed > (room := available_memory()):
        raise TooLargeError(
            f"{what} is too large: it needs about {megabytes(needed)} of memory, and {megabytes(room)} are available"
        )


def megabytes(size: int) -> str:
    """Word a number of bytes."""
    return f"{size // 10**6:,} MB" if size < 10**15 else f"2^{size.bit_length() - 1} bytes"
