"""What an algorithm is given beside its question."""

from sage_upq.runtime.workers import EVERY_CORE, Workers

#: Past this, no count differs from another in an estimate.
ASTRONOMICAL = 1e100

#: A step of a count in Python takes twice as long if its integers have this many bits.
_BITS_TO_DOUBLE = 300


class Declined(Exception):
    """An algorithm leaves this question to the others, for a reason that no user needs to hear."""


class Attempt:
    """
    Where an algorithm may work, and the way for it to say how long that will take.

    What it says decides only whether and when it runs, and never touches its answer. It must be the same in every run
    of one question. This base class has no rivals, and ignores it.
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


def cost_of_digits(largest: int) -> float:
    """Return how many times longer a step of a count takes on integers of this size than on small ones."""
    return 1 + largest.bit_length() / _BITS_TO_DOUBLE
