"""
The planner's rule: algorithms take turns at one question, and the first answer is the answer.

Each has a *claim*, which is the time that it is taken to need, and the next turn goes to the least claim. An algorithm
that has run for the time t claims PATIENCE * t. If it has given a floor it claims that, but at most TRUST * t, since a
floor can be wrong. If it has given a price it claims that, and once a price is the least claim, that algorithm runs to
its end alone.

**The loss is bounded.** Say that the best of k algorithms takes the time T, and that its floor or price is at most
PATIENCE * T. Then so is its claim, and no rival runs once it has spent T. At worst one then takes over, at a price
below that claim. So the race takes at most (k + PATIENCE) * T, and with any floors TRUST / PATIENCE times that.

**The clock decides only who answers.** An algorithm is dropped if it fails, if its price is past the limit, or if its
floor is past the limit after a *trial*, which is an amount of counted work. So whether it would answer follows from the
question alone, and a question is refused just if each would be dropped. One that ran out of memory beside rivals, whose
share of it depends on their turns, is tried again alone.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from math import inf
from time import perf_counter
from typing import Generic, NamedTuple, TypeVar

from sage_upq.counting.history import History
from sage_upq.runtime.attempt import Attempt, Declined
from sage_upq.runtime.limits import (
    SMALL_MEMORY,
    TooLargeError,
    TooLargeForMemoryError,
    available_memory,
    duration,
    megabytes,
)
from sage_upq.runtime.turns import Pausable, pause
from sage_upq.runtime.workers import EVERY_CORE, Workers

T = TypeVar("T")

#: An algorithm with a price waits until each rival without one has spent this part of it. A larger number favours
#: prices, and a smaller one direct counts. The ``planner`` benchmark has the effect of all these constants.
PATIENCE = 3
#: An algorithm with a high floor still gets one part in this many of the time.
TRUST = 30

#: The counted work, in its usual seconds, that an algorithm may do after its first floor before a floor can drop it.
#: A count that is zero often ends in less.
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
    #: Whether it gets a trial, for which its checkpoints must count its work.
    has_trial: bool = True
    #: For one that warms up.
    history: History | None = None
    #: Where its cause stands in a refusal. The order of the starts would not do, since a history changes that.
    place: int = 0


class Refusal(TooLargeError):
    """Every algorithm was dropped. The message gives the causes."""


@contextmanager
def refusing(subject: Callable[[], str]) -> Iterator[None]:
    """Say what was too large, before the causes of a refusal within. Huge numbers are slow to word, so that waits."""
    try:
        yield
    except Refusal as refusal:
        raise TooLargeError(f"{subject()} is too large. {refusal}") from None


_NO_HISTORY = History()


class _Runner(Attempt, Generic[T]):
    """An entrant in a race."""

    def __init__(self, entrant: Entrant[T]) -> None:
        super().__init__(entrant.workers)
        self.entrant = entrant
        self.is_new = True
        self.work: Pausable[T] | None = None
        self.price: float | None = None
        self._spent = entrant.set_up
        self._floor = self._least_memory = self._end_of_turn = 0.0
        #: The counted work that is left of its trial; None before its first floor.
        self._trial_left: float | None = None
        self._is_alone = False
        history = entrant.history or _NO_HISTORY
        self._head_start = history.head_start()
        #: A floor is that of a cold start. It is not believed past the time that has lately been enough.
        self._highest_floor = inf if history.last_win is None else history.last_win

    def expect(self, seconds: float, memory: float = 0) -> None:
        if self._is_alone:
            return
        self._floor, self._least_memory = seconds, memory
        if self._trial_left is None:
            self._trial_left = TRIAL if self.entrant.has_trial else 0
        if self._trial_left <= 0:
            self._check_floor()
        if min(seconds, self._highest_floor) > SHORTEST_TURN:
            pause()

    def commit(self, seconds: float) -> None:
        if self._is_alone:
            return
        if seconds > self.entrant.leeway * MAX_PRICE:
            raise TooLargeError(f"{self.entrant.title} would take {duration(seconds)}{self.entrant.advice}")
        self.price = seconds
        if seconds > SHORTEST_TURN:
            pause()
        self._is_alone = True

    def _at_checkpoint(self, work: float) -> None:
        if self._is_alone:
            return
        if self._trial_left is not None and self._trial_left > 0:
            self._trial_left -= work
            if self._trial_left <= 0:
                self._check_floor()
        if perf_counter() >= self._end_of_turn:
            pause()

    def _check_floor(self) -> None:
        title, memory = self.entrant.title, self._least_memory
        if self._floor > self.entrant.leeway * MAX_FLOOR:
            raise TooLargeError(f"{title} would take {duration(self._floor, is_floor=True)}{self.entrant.advice}")
        if memory > SMALL_MEMORY and memory > available_memory():
            raise TooLargeForMemoryError(f"{title} would need {megabytes(int(memory))} of memory or more")

    def claim(self) -> float:
        if self.price is not None:
            return self.price
        if max(self._spent, self._floor) < self._head_start:
            return 0
        return max(PATIENCE * self._spent, min(self._floor, self._highest_floor, TRUST * self._spent))

    def take_turn(self) -> Pausable[T]:
        """Run for a while, or with a price to the end."""
        if self.work is None:
            self.work = Pausable(partial(self.entrant.answer, self), self._at_checkpoint)
        start = perf_counter()
        self._end_of_turn = start + max(SHORTEST_TURN, TURN_SHARE * self._spent)
        self.work.run()
        self._spent += perf_counter() - start
        return self.work

    def own_seconds(self) -> float:
        return self._spent - self.entrant.set_up

    def close(self) -> None:
        """Drop the work done so far, or its answer, and free its memory. Another turn would start afresh."""
        if self.work is not None:
            self.work.close()
            self.work, self.price, self._trial_left, self._is_alone = None, None, None, False


class _Race(Generic[T]):
    """The runners that are under way, those that are still to come, and what became of the others."""

    def __init__(self, entrants: Iterable[Entrant[T]]) -> None:
        self._waiting = map(_Runner, entrants)
        self._runners = list(islice(self._waiting, 1))
        self._crowded_out: list[_Runner[T]] = []
        #: Why each was dropped, after its place. An error itself would keep the work alive, through its traceback.
        self._causes: list[tuple[int, str]] = []
        self._failed_allocations: list[tuple[int, str]] = []
        self._start = perf_counter()

    def answer(self) -> T:
        """Give out turns until there is an answer, or no runner."""
        while self._runners or self._crowded_out:
            if not self._runners:
                self._runners.append(self._crowded_out.pop())
            leader = min(self._runners, key=_Runner.claim)
            if leader.is_new:
                leader.is_new = False
                self._runners += islice(self._waiting, 1)
                if not leader.entrant.applies():
                    self._runners.remove(leader)
                    continue
            work = self._turn_of(leader)
            if work is None:
                leader.close()
                self._runners.remove(leader)
            elif work.has_returned:
                self._record(leader)
                return work.result
        if self._failed_allocations:
            raise MemoryError(min(self._failed_allocations)[1])
        causes = dict.fromkeys(cause for _, cause in sorted(self._causes))
        raise Refusal(" ".join(f"{cause[0].upper()}{cause[1:]}." for cause in causes))

    def _turn_of(self, leader: _Runner[T]) -> Pausable[T] | None:
        """Give a runner its turn, and return its work; or None if it is dropped."""
        if leader.price is not None:  # it may need all the memory
            self.close(sparing=leader)
        try:
            return leader.take_turn()
        except Declined:
            pass
        except (TooLargeError, MemoryError) as error:
            has_rivals = any(runner.work is not None for runner in self._runners if runner is not leader)
            if has_rivals and isinstance(error, TooLargeForMemoryError | MemoryError):
                self._crowded_out.append(leader)
            else:
                reasons = self._failed_allocations if isinstance(error, MemoryError) else self._causes
                reasons.append((leader.entrant.place, str(error)))
        return None

    def _record(self, winner: _Runner[T]) -> None:
        for runner in self._runners:
            if runner.entrant.history is not None and not runner.is_new:
                seconds = winner.own_seconds() if runner is winner else perf_counter() - self._start
                runner.entrant.history.record(seconds, has_won=runner is winner)

    def close(self, sparing: _Runner[T] | None = None) -> None:
        """Drop the work of the runners."""
        for runner in self._runners:
            if runner is not sparing:
                runner.close()


def race(entrants: Iterable[Entrant[T]]) -> T:
    """Return the first answer. The entrants come in order of ``set_up``, and each is taken only when it could lead."""
    this = _Race(entrants)
    try:
        answer = this.answer()
        this.close()  # Ctrl-C could cut a ``finally`` short, but from here it leads to the next clause
        return answer
    except BaseException:
        this.close()
        raise
