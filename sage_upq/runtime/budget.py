"""What one attempt at an answer may use."""

from math import inf

from sage_upq.runtime.limits import check_memory
from sage_upq.runtime.workers import EVERY_CORE, Workers


class OverBudget(Exception):
    """An attempt has used up its time. The planner goes on to the next."""


class Budget:
    """Workers, and time in nominal microseconds. Time is counted in steps, so that a plan never depends on a clock."""

    def __init__(self, workers: Workers = EVERY_CORE, time: float = inf) -> None:
        self.workers = workers
        self.time = time
        self.spent = 0.0
        #: The most bytes that were asked for at once.
        self.peak = 0

    def spend(self, time: float) -> None:
        """Record work, and end the attempt if it was too much."""
        self.spent += time
        if self.spent > self.time:
            raise OverBudget

    def steps_left(self, time: float) -> int:
        """Return how many steps of the given ``time`` would overspend."""
        return int(min(max(0, self.time - self.spent) / time, 2**60)) + 1

    def reserve(self, size: int, what: str) -> None:
        """Record that ``size`` bytes are about to be taken, and refuse if they are not there."""
        self.peak = max(self.peak, size)
        check_memory(size, what)
