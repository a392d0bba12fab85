"""What an algorithm is given beside its question."""

from sage_upq.runtime.workers import EVERY_CORE, Workers

#: Past this, no count differs from another in an estimate.
ASTRONOMICAL = 1e100


class Declined(Exception):
    """An algorithm leaves this question to the others, for a reason that no user needs to hear."""


class Attempt:
    """
    Where an algorithm may work, and the way for it to say how long that will take.

    What it says decides only when it runs, and never touches its answer. This base class has no rivals, and ignores it.
    """

    def __init__(self, workers: Workers = EVERY_CORE) -> None:
        self.workers = workers

    def expect(self, seconds: float, memory: float = 0) -> None:
        """Give a *floor*: a guess, on the low side, at the time and the bytes that the rest of the work takes."""

    def commit(self, seconds: float) -> None:
        """Give a *price*: the time of the rest of the work, whose steps have been counted."""


def as_float(count: float) -> float:
    """Return a count of any size as a float, for an estimate."""
    return float(min(count, ASTRONOMICAL))
