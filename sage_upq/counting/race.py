"""
The planner's rule: algorithms take turns at one question, and the first answer is the answer.

Each has a *claim*, which is the time that it is taken to need, and the next turn goes to the least claim. An algorithm
that has run for the time t claims PATIENCE * t. If it has given a floor it claims that, but at most TRUST * t, since a
floor can be wrong. If it has given a price it claims that, and once a price is the least claim, that algorithm runs to
its end alone. One is dropped if it fails, if its price is past the limit, or if after a trial its floor still is.

**The loss is bounded.** Say that the best of k algorithms takes the time T, and that its floor or price is at most
PATIENCE * T. Then so is its claim, and no rival runs once it has spent T. At worst one then takes over, at a price
below that claim. So the race takes at most (k + PATIENCE) * T, and with any floors TRUST / PATIENCE times that.
"""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from functools import partial
from itertools import islice
from time import perf_counter
from typing import Generic, NamedTuple, TypeVar

from sage_upq.runtime.attempt import Attempt, Declined
from sage_upq.runtime.limits import SMALL_MEMORY, TooLargeError, available_memory, duration, megabytes
from sage_upq.runtime.turns import Pausable
from sage_upq.runtime.workers import EVERY_CORE, Workers

T = TypeVar("T")

#: An algorithm with a price waits until each rival without one has spent this part of it. A larger number favours
#: prices, and a smaller one direct counts. The ``planner`` benchmark has the effect of all these constants.
PATIENCE = 3
#: An algorithm with a high floor still gets one part in this many of the time.
TRUST = 30

#: The seconds that an algorithm gets after its floor, before that can drop it. A count that is zero often ends in less.
TRIAL = 0.04
#: The longest price that is accepted, and the longest floor, in seconds. The truth is often ten times a floor.
MAX_PRICE = 3600
MAX_FLOOR = 360

#: A turn lasts this many seconds, or this share of the time that the algorithm has had, whichever is longer.
SHORTEST_TURN = 0.0005
TURN_SHARE = 0.1


class Entrant(NamedTuple, Generic[T]):
    """One way to answer the question. ``answer`` raises ``TooLargeError`` if it finds that it cannot."""

    #: Its name in a sentence.
    title: str
    answer: Callable[[Attempt], T]
    #: The seconds before it can give a floor or a price. They count as spent, so a quick answer never starts it.
    set_up: float
    #: Asked at its first turn, since even that can be slow.
    applies: Callable[[], bool] = lambda: True
    workers: Workers = EVERY_CORE
    #: The factor by which it may exceed the limits on time, and what to add to a refusal for those.
    leeway: float = 1
    advice: str = ""


class Refusal(TooLargeError):
    """Every algorithm was dropped. The message gives the causes."""


class _Runner(Attempt, Generic[T]):
    """An entrant in a race."""

    def __init__(self, entrant: Entrant[T]) -> None:
        super().__init__(entrant.workers)
        self.entrant = entrant
        self.is_new = True
        self.work: Pausable[T] | None = None
        self.price: float | None = None
        self._spent = entrant.set_up
        self._floor = self._least_memory = 0.0
        self._spent_since_floor = 0.0
        self._is_alone = False

    def expect(self, seconds: float, memory: float = 0) -> None:
        if not self._is_alone:
            self._floor, self._least_memory = seconds, memory
            if seconds > SHORTEST_TURN:
                self._end_turn()

    def commit(self, seconds: float) -> None:
        if self._is_alone:
            return
        self.price = seconds
        if seconds > SHORTEST_TURN:
            self._end_turn()
        self._is_alone = True

    def _end_turn(self) -> None:
        assert self.work is not None
        self.work.pause()

    def claim(self) -> float:
        if self.price is not None:
            return self.price
        return max(PATIENCE * self._spent, min(self._floor, TRUST * self._spent))

    def take_turn(self) -> Pausable[T]:
        """Run for a while, or with a price to the end."""
        if self.work is None:
            self.work = Pausable(partial(self.entrant.answer, self))
        start, has_floor = perf_counter(), self._floor > 0
        end = start + max(SHORTEST_TURN, TURN_SHARE * self._spent)
        self.work.run(lambda: not self._is_alone and perf_counter() >= end)
        elapsed = perf_counter() - start
        self._spent += elapsed
        if has_floor:
            self._spent_since_floor += elapsed
        return self.work

    def check_limits(self) -> None:
        """Raise ``TooLargeError`` if what the algorithm has said is past a limit."""
        title, leeway = self.entrant.title, self.entrant.leeway
        if self.price is not None:
            if self.price > leeway * MAX_PRICE:
                raise TooLargeError(f"{title} would take {duration(self.price)}{self.entrant.advice}")
        elif self._spent_since_floor >= TRIAL:
            if self._floor > leeway * MAX_FLOOR:
                raise TooLargeError(f"{title} would take {duration(self._floor, is_floor=True)}{self.entrant.advice}")
            if self._least_memory > SMALL_MEMORY and self._least_memory > available_memory():
                raise TooLargeError(f"{title} would need {megabytes(int(self._least_memory))} of memory or more")
            self._least_memory = 0  # from here on, what is available is less by what the algorithm holds itself

    def close(self) -> None:
        """Drop the work done so far, and free its memory. Another turn would start afresh."""
        if self.work is not None:
            work, self.work = self.work, None
            self.price, self._is_alone = None, False
            work.close()


def race(entrants: Iterable[Entrant[T]]) -> T:
    """Return the first answer. The entrants come in order of ``set_up``, and each is taken only when it could lead."""
    waiting = map(_Runner, entrants)
    runners = list(islice(waiting, 1))
    causes: list[str] = []
    failed_allocation = None
    try:
        while runners:
            leader = min(runners, key=_Runner.claim)
            if leader.is_new:
                leader.is_new = False
                runners += islice(waiting, 1)
                if not leader.entrant.applies():
                    runners.remove(leader)
                    continue
            if leader.price is not None:  # it may need all the memory
                _close([runner for runner in runners if runner is not leader])
            try:
                work = leader.take_turn()
                if work.has_returned:
                    runners.remove(leader)
                    return work.result
                leader.check_limits()
                continue
            except Declined:
                pass
            except TooLargeError as error:
                causes.append(str(error))
            except MemoryError as error:
                failed_allocation = str(error)
            leader.close()
            runners.remove(leader)
    finally:
        _close(runners)
    if failed_allocation is not None:
        raise MemoryError(failed_allocation)
    raise Refusal(" ".join(f"{cause[0].upper()}{cause[1:]}." for cause in dict.fromkeys(causes)))


def _close(runners: list[_Runner[T]]) -> None:
    """Close them all, even if Ctrl-C comes during one."""
    started = [runner for runner in runners if runner.work is not None]
    if started:
        with ExitStack() as closing:
            for runner in started:
                closing.callback(runner.close)
