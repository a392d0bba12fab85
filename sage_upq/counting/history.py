"""
What earlier races on one frame tell of an algorithm that *warms up*: one that keeps its formulas.

Its first answer may take far longer than a rival's, and every later one far less. Left to the race, it would lose each
time and never get warm. So it gets a *head start* now and then, as the time that is spent on the frame adds up. Each is
twice as long as the last, and they take a fixed share of that time at most. Once it wins, it is expected to win again.
"""

from functools import lru_cache

from sage_upq.blattner.frames import Frame

#: The seconds of the first head start and of the last. Five coins near 10^4 need 0.4 s. A longer wait would be felt.
FIRST_HEAD_START = 0.25
LAST_HEAD_START = 4
#: The races that it loses before a head start take this many times as long as that.
WAIT = 2


class History:
    """It bears only on the order of the turns, so threads may share it without a lock."""

    def __init__(self) -> None:
        #: Its own seconds in the last race, if it won that.
        self.last_win: float | None = None
        self._lost_seconds = 0.0
        self._next_head_start = FIRST_HEAD_START

    def head_start(self) -> float:
        """Return the seconds for which it may run before all its rivals, in the next race."""
        length = self._next_head_start
        return length if length <= LAST_HEAD_START and self._lost_seconds >= WAIT * length else 0

    def record(self, seconds: float, has_won: bool) -> None:
        """Note a race in which it had a turn: its own seconds if it won, and otherwise those of the race."""
        if self.head_start():
            self._lost_seconds, self._next_head_start = 0, 2 * self._next_head_start
        if not has_won:
            self._lost_seconds += seconds
        self.last_win = seconds if has_won else None


@lru_cache(maxsize=128)
def history_of(frame: Frame, question: str) -> History:
    """Return the history of one kind of question about the sums of a frame."""
    return History()
