"""The planner: the list of algorithms, and the one rule that chooses among them. Estimates never touch an answer."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from math import inf
from typing import Generic, TypeVar

from sage_upq.algorithms import (
    differences,
    expansion,
    latte,
    levi,
    residue,
    schmid,
    subtraction,
    sweep,
    transfer,
    vertices,
)
from sage_upq.algorithms.algorithm import Algorithm
from sage_upq.algorithms.completion import completed
from sage_upq.algorithms.determinant import count as determinant
from sage_upq.aliases import Input, SageRational
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch
from sage_upq.counting.rehearsal import Forecast
from sage_upq.kernels.expansion.terms import Terms
from sage_upq.pieces.lines import Summand
from sage_upq.reading.values import read_choice
from sage_upq.runtime.budget import Budget, OverBudget
from sage_upq.runtime.limits import SMALL_MEMORY, TooLargeError, available_memory, megabytes
from sage_upq.runtime.workers import EVERY_CORE, Workers
from sage_upq.vectors import Offset, dot, plus

T = TypeVar("T")

ALGORITHMS = (
    sweep.ALGORITHM,
    schmid.ALGORITHM,
    determinant.ALGORITHM,
    completed(sweep.ALGORITHM),
    completed(determinant.ALGORITHM),
    vertices.ALGORITHM,
    residue.ALGORITHM,
    residue.ON_TOWERS,
    transfer.ALGORITHM,
    schmid.TABLES,
    expansion.ALGORITHM,
    levi.ALGORITHM,
    subtraction.ALGORITHM,
    differences.ALGORITHM,
    latte.ALGORITHM,
    latte.FOR_LISTS,
)

# Times in microseconds. Below the first, an answer is over before a direct count is set up.
_NOT_WORTH_A_TRIAL = 1000
_TRIAL = 400
_ROUNDS = (500, 5000, 50_000)
#: The longest forecast that is accepted, for a value and for a table. What is accepted runs to its end.
MAX_VALUE_TIME = 2 * 10**8
MAX_TABLE_TIME = 10**10


class Refusal(TooLargeError):
    """No algorithm fits. ``reach`` is the share of the question's height that would; the message gives the causes."""

    reach = Fraction(0)

    def explained(self, subject: str, height: int, smaller: str) -> TooLargeError:
        """Put it in the user's terms: what was too large, and which ``smaller`` questions would work."""
        reach = int(self.reach * height)
        advice = f" {smaller} up to about {round(reach, 2 - len(str(reach))):,} would work." if reach else ""
        return TooLargeError(f"{subject} is too large.{advice} {self}")


def names(question: str) -> tuple[str, ...]:
    """Return what users may pass as ``algorithm=`` for a question, which is a field of ``Algorithm``."""
    return tuple(
        dict.fromkeys(algorithm.name for algorithm in ALGORITHMS if algorithm.name and getattr(algorithm, question))
    )


@cache
def _candidates(question: str, name: str | None) -> list[Algorithm]:
    return [a for a in ALGORITHMS if getattr(a, question) and (a.name == name if name else a.by_default)]


def read_algorithm(name: Input, total: BlattnerSum, question: str = "value") -> str | None:
    """Check the ``algorithm`` argument of a public method, whatever the point."""
    if name is not None:
        named = _candidates(question, read_choice(name, "algorithm", names(question)))
        if not any(algorithm.applies(total) for algorithm in named):
            raise ValueError(f"algorithm={name!r} needs {named[0].needs}; leave it out to have one chosen")
    return name if total.frame.vectors else None


class _Plan(Generic[T]):
    """
    One ``question`` about a sum, at or near ``offset``, for the algorithms with this ``name``.

    ``ask(algorithm, scale, budget)`` answers a copy that is shrunk by ``scale``, and also returns that copy's
    ``sides``: its offset, or its height.
    """

    def __init__(
        self,
        total: BlattnerSum,
        question: str,
        name: str | None,
        offset: Offset,
        ask: Callable[[Algorithm, Fraction | int, Budget], tuple[T, Sequence[int]]],
        sides: Sequence[int],
        longest: float = MAX_VALUE_TIME,
    ) -> None:
        self._total, self._offset, self._ask, self._sides, self._longest = total, offset, ask, sides, longest
        self._left = _candidates(question, name)[:]
        self._name = name
        self._causes: list[str] = []
        self._floors: dict[Algorithm, float] = {}
        self._forecasts: dict[Algorithm, Forecast] = {}

    def answer(self, workers: Workers) -> T:
        """Return the answer of the first attempt that finishes."""
        for algorithm, time in self._attempts():
            try:
                return self._ask(algorithm, 1, Budget(workers, time))[0]
            except OverBudget:
                continue
            except TooLargeError as error:
                self._causes.append(str(error))
                self._left.remove(algorithm)
        raise self._refusal()

    def _attempts(self) -> Iterator[tuple[Algorithm, float]]:
        """Yield algorithms with their time. Each foreseen one waits for the direct counts that promise to be faster."""
        queue: list[tuple[float, int, Algorithm | None, bool]] = [(inf, len(self._left), None, True)]
        queue += [(a.least(self._total), index, a, False) for index, a in enumerate(self._left) if a.foreseen]
        untried = [a for a in self._left if not a.foreseen]
        while True:
            cost, index, waiting, is_priced = queue.pop(queue.index(min(queue)))
            if cost >= _NOT_WORTH_A_TRIAL and (
                direct := [a for a in self._left if not a.foreseen and self._floor(a) < cost]
            ):
                yield from ((a, min(cost, _TRIAL if direct[1:] else _ROUNDS[-1])) for a in direct if a in untried)
                untried = [a for a in untried if a not in direct]
                if is_priced and cost > 10 * _TRIAL:
                    yield from self._race([a for a in direct if a in self._left], cost)
            if waiting is None:
                return
            if is_priced and waiting.most < cost < inf and self._name is None:
                self._causes.append(
                    f"with algorithm={waiting.name!r} it would take about {cost / (36 * 10**8):,.0f} hours"
                )
            elif is_priced and waiting.timed:  # it waits for its rival if it fails, and then comes again
                forecasts = (found.whole()[0] for a, found in self._forecasts.items() if a in self._left)
                rival = max(cost, min([min(queue)[0], *(time for time in forecasts if time < self._longest)]))
                yield waiting, rival
                queue += [(4 * rival, index, waiting, True)] * (waiting in self._left and rival < inf)
            elif is_priced:
                yield waiting, inf
            elif waiting.applies(self._total):
                queue.append((waiting.cost(self._total, self._offset), index, waiting, True))

    def _floor(self, algorithm: Algorithm) -> float:
        if algorithm not in self._floors:
            alone = len(self._left) == 1
            applies = algorithm.applies(self._total)
            self._floors[algorithm] = inf if not applies else 0 if alone else algorithm.cost(self._total, self._offset)
        return self._floors[algorithm]

    def _race(self, direct: list[Algorithm], cost: float) -> Iterator[tuple[Algorithm, float]]:
        """
        Rehearse the direct counts ever longer, and after each round try one that promises to be short.

        In the end the most promising runs until it is well behind the forecast of its rival.
        """
        times, failed = dict[Algorithm, float](), dict.fromkeys(direct, float(_TRIAL))
        for allowed in map(float, _ROUNDS):
            for algorithm in direct:
                found = Forecast(partial(self._ask, algorithm), self._sides, min(allowed, cost / 8))
                self._forecasts[algorithm], (time, memory) = found, found.whole()
                fits = memory < SMALL_MEMORY or memory < available_memory()
                times[algorithm] = max(time, 2 * failed[algorithm]) if fits else inf
            if (least := min([cost, *times.values()])) < 2000 * allowed:  # otherwise a second look costs little
                direct = [a for a in direct if times[a] <= 100 * least]
            if not direct or 8 * allowed >= cost or allowed == _ROUNDS[-1]:
                break
            if times[best := min(direct, key=times.__getitem__)] < 20 * allowed:
                yield best, min(cost, 40 * allowed)
                failed[best], direct = 40 * allowed, [a for a in direct if a in self._left]
        while ranked := sorted(
            (a for a in times if a in self._left and times[a] < min(cost, self._longest)), key=times.__getitem__
        ):
            allowed = min(cost, 4 * times[ranked[1]] if ranked[1:] else inf)
            yield ranked[0], allowed if 4 * allowed < self._longest or allowed == cost else inf
            times[ranked[0]] = 4 * allowed

    def _refusal(self) -> Refusal:
        causes = self._causes
        if needs := [found.whole() for algorithm, found in self._forecasts.items() if algorithm in self._left]:
            time, memory = min(needs)
            if time > 10**14:
                causes.append("a direct count would take years")
            elif memory < available_memory():
                causes.append(f"a direct count would take about {time / (6 * 10**7):,.0f} minutes")
            else:
                causes.append(f"a direct count would need about {megabytes(int(memory))} of memory")
        refusal = Refusal(" ".join(f"{cause[0].upper()}{cause[1:]}." for cause in dict.fromkeys(causes)))
        for found in self._forecasts.values():
            refusal.reach = max(refusal.reach, found.reach(self._longest, available_memory()))
        return refusal


def _shrunk(total: BlattnerSum, scale: Fraction | int) -> BlattnerSum:
    """Bring the walls nearer in proportion, but not nearer than in a representation."""
    if scale == 1:
        return total
    root_sum = tuple(map(sum, zip(*total.frame.vectors)))
    least = (1 + abs(dot(coroot, root_sum)) for _, coroot in total.frame.mirrors)
    return total._replace(base=tuple(min(b, int(b * scale) + extra) for b, extra in zip(total.base, least)))


def value(total: BlattnerSum, offset: Offset, name: str | None = None, workers: Workers = EVERY_CORE) -> int:
    """Return the sum at any offset. Without mirrors, the offset must lie in the lattice of the vectors."""
    sign, pairings = 1, total.pairings(offset)
    if min(pairings, default=1) < 0:
        offset, _, sign = total.folded(offset)
        pairings = total.pairings(offset)
    if not all(pairings) or (pairings and min(offset) < 0):
        return 0
    if not total.frame.vectors and min(total.base, default=1) > 0:
        return sign * (not any(offset))

    def ask(algorithm: Algorithm, scale: Fraction | int, budget: Budget) -> tuple[int, Offset]:
        smaller, point = _shrunk(total, scale), offset if scale == 1 else tuple(int(x * scale) for x in offset)
        while scale != 1 and (
            low := [pair for pair in zip(smaller.pairings(point), total.frame.mirrors) if pair[0] < 1]
        ):
            point = plus(point, low[0][1].vector, 1 - low[0][0] // 2)
        assert algorithm.value
        return algorithm.value(smaller, point, budget), point

    return sign * _Plan(total, "value", name, offset, ask, offset).answer(workers)


def _first(question: str, total: BlattnerSum, offset: Offset, name: str | None, ask: Callable[..., T]) -> T:
    """Put a question that only foreseen algorithms answer."""
    return _Plan(total, question, name, offset, lambda a, *_: (ask(a), offset), offset).answer(EVERY_CORE)


def summands(total: BlattnerSum, stretch: Stretch, name: str | None, workers: Workers) -> list[Summand]:
    """Return the sum on a dominant stretch of a line."""
    return _first("summands", total, stretch.end(), name, lambda a: list(a.summands(total, stretch, Budget(workers))))


def density(total: BlattnerSum, offset: Offset, at: tuple[BlattnerSum, Offset] | None = None) -> SageRational:
    """Return the top-degree part of the sum on the region of a dominant ``offset``, there or ``at`` another point."""

    def ask(algorithm: Algorithm, scale: Fraction | int, budget: Budget) -> tuple[SageRational, Offset]:
        assert algorithm.density
        point = offset if scale == 1 else tuple(int(x * scale) for x in offset)
        return algorithm.density(total, point, at, budget), point

    return _Plan(total, "density", None, offset, ask, offset).answer(EVERY_CORE)


def has_density(total: BlattnerSum, offset: Offset) -> bool:
    """Tell whether the density at a generic dominant ``offset`` is not zero."""

    def ask(algorithm: Algorithm) -> bool:
        return algorithm.has_density(total, offset) if algorithm.has_density else bool(density(total, offset))

    return _first("density", total, offset, None, ask)


def table(total: BlattnerSum, height: int, row_bytes: int = 0, name: str | None = None) -> Terms:
    """Return the terms of ``Algorithm.table``, if there is also room for ``row_bytes`` for each."""

    def ask(algorithm: Algorithm, scale: Fraction | int, budget: Budget) -> tuple[Terms, Offset]:
        assert algorithm.table
        terms = algorithm.table(_shrunk(total, scale), int(height * scale), budget)
        budget.reserve(len(terms.counts) * row_bytes, "this table")
        return terms, (int(height * scale),)

    return _Plan(total, "table", name, (0,) * total.frame.size, ask, (height,), MAX_TABLE_TIME).answer(EVERY_CORE)
