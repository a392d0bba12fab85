"""Forecasting work that has no formula, by running it on smaller copies of the question."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import exp, log

from sage_upq.runtime.budget import Budget, OverBudget
from sage_upq.runtime.limits import TooLargeError

_SET_UP = 50  # the microseconds that a run takes before it counts any


def _volume(sides: Sequence[int]) -> float:
    return sum(log(abs(side) + 1) for side in sides)


def _extrapolated(runs: list[tuple[float, float]], volume: float) -> float:
    """Continue the power law of the last runs, which are pairs of the logarithm of a volume and an amount."""
    last, amount = runs[-1]
    apart = (run for run in runs[:0:-1] if 4 * run[1] < amount and run[0] < 0.85 * last)
    earlier, less = next(apart, runs[len(runs) > 2])
    slope = max(0, log(amount / less)) / (last - earlier or 1)
    return exp(min(700, log(amount) + slope * max(0, volume - last)))


class Forecast:
    """
    Time and memory, as powers of the volume of the box with the given ``sides``.

    ``run(scale, budget)`` answers a copy of the question that is shrunk by ``scale``, and adds that copy's sides.
    The exponents rise with the size, so a forecast errs on the low side, and seldom refuses what would work.
    """

    def __init__(
        self, run: Callable[[Fraction, Budget], tuple[object, Sequence[int]]], sides: Sequence[int], time: float
    ) -> None:
        self._sides, self._height = sides, sum(map(abs, sides))
        self._times, self._sizes = [(0.0, 1.0)], [(0.0, 1.0)]
        done, hurry, spent = 1, 0, 0.0
        while self._times[-1][1] < 30 * self._times[len(self._times) > 1][1] or 20 * spent < self.whole()[0]:
            if (
                5 * (height := min((done + 1 + done // 2) << hurry, max(done + 1, self._height // 2)))
                > 4 * self._height
            ):
                break
            budget = Budget(time=min(time - spent, 4 * self._times[-1][1]) if hurry else time - spent)
            try:
                volume = _volume(run(Fraction(height, self._height), budget)[1])
            except (OverBudget, TooLargeError):
                if hurry:
                    hurry, spent = 0, spent + budget.time
                    continue
                if self.at(height)[0] < budget.time:  # it takes at least that long
                    self._times.append((max(self._volume_at(height), self._times[-1][0] + 0.1), budget.time))
                break
            hurry = 2 * hurry + 1 if budget.spent + 1 <= self._times[-1][1] else 0  # while nothing grows
            done, spent = height, spent + budget.spent + _SET_UP
            if volume > self._times[-1][0]:
                self._times.append((volume, budget.spent + 1))
                self._sizes.append((volume, budget.peak + 1))
            if 2 * done >= self._height - 1:
                break

    def _volume_at(self, height: int) -> float:
        return _volume([side * height // (self._height or 1) for side in self._sides])

    def at(self, height: int) -> tuple[float, float]:
        """Return the microseconds and the bytes for the copy whose sides add up to ``height``."""
        volume = self._volume_at(height)
        return _extrapolated(self._times, volume), _extrapolated(self._sizes, volume)

    def whole(self) -> tuple[float, float]:
        """Return the microseconds and the bytes for the question itself."""
        return self.at(self._height)

    def reach(self, time: float, memory: float) -> Fraction:
        """Return about the largest scale that fits in a quarter of the limits."""
        height = 1
        while (further := height + height // 8 + 1) < self._height:
            if any(4 * need > limit for need, limit in zip(self.at(further), (time, memory))):
                return Fraction(height, self._height)
            height = further if height < 2**64 else height**2
        return Fraction(0)
