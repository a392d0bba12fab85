"""What the planner knows of an algorithm."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sage_upq.aliases import SageRational
from sage_upq.blattner.sums import BlattnerSum, Part
from sage_upq.blattner.terms import Stretch
from sage_upq.caching import cached_property
from sage_upq.kernels.expansion.terms import Cut, Terms
from sage_upq.pieces.lines import Summand
from sage_upq.runtime.attempt import Attempt
from sage_upq.vectors import Offset

ByDegree = Callable[[BlattnerSum, Stretch, Attempt], list[int]]


def always(total: BlattnerSum) -> bool:
    """The condition that every sum meets."""
    return True


def never(total: BlattnerSum) -> bool:
    """The condition that no sum meets."""
    return False


@dataclass(frozen=True, eq=False, kw_only=True)
class Algorithm:
    """
    A way to answer some questions about a sum. Offsets are dominant, and for a value regular too.

    An answer tells its ``Attempt`` a floor or a price as soon as it knows one, passes a checkpoint every few
    milliseconds, and raises ``TooLargeError`` if it finds that it cannot finish.
    """

    #: What users pass as ``algorithm=``. Those that share a name race each other.
    name: str
    #: What a refusal calls it.
    title: str
    #: Its seconds in ``set_up.py``.
    set_up: float
    #: Whether it is a direct count, whose time grows as a power of the height.
    is_direct: bool = False
    #: Whether it takes the sums that have a module, and only those.
    has_two_sides: bool = False

    value: Callable[[BlattnerSum, Offset, Attempt], int] | None = None
    summands: Callable[[BlattnerSum, Stretch, Attempt], Iterable[Summand]] | None = None
    #: The top-degree part on the region of an offset: there, or at another sum and offset with the same frame.
    density: Callable[[BlattnerSum, Offset, tuple[BlattnerSum, Offset] | None, Attempt], SageRational] | None = None
    #: Whether the density is not zero, where that is cheaper to tell than its value.
    has_density: Callable[[BlattnerSum, Offset, Attempt], bool] | None = None
    #: The dominant offsets within a cut whose value is not zero, with those values.
    table: Callable[[BlattnerSum, Cut, Attempt], Terms] | None = None
    #: The values of a graded sum on the line of its degrees, where no point has a negative coordinate.
    by_degree: ByDegree | None = None
    #: The value and the table of several parts at once, if it can share its work. None means that it cannot here.
    shared_value: Callable[[Sequence[Part], Offset, Attempt], int | None] | None = None
    shared_table: Callable[[Sequence[Part], Cut, Attempt], Terms] | None = None

    #: The sums that it can take; those in a user's words; and the ones where it is worth a turn though not named.
    applies: Callable[[BlattnerSum], bool] = always
    needs: str = ""
    by_default: Callable[[BlattnerSum], bool] = always
    #: Whether it gives a price, and so runs alone, before it sends anything to an executor.
    has_price: bool = False
    #: Whether its checkpoints count its work. If not, it gets no trial, and a floor past the limit drops it at once.
    counts_work: bool = True
    #: Whether it keeps formulas that make later questions on the same frame much quicker. Only one algorithm may.
    warms_up: bool = False
    #: The factor by which it may exceed the planner's limits on time.
    leeway: float = 1
    #: Whether naming it lifts those limits. That suits one whose memory does not grow as it runs.
    runs_if_named: bool = False

    @cached_property
    def advice(self) -> str:
        """What to tell a user who was refused for its time."""
        return f", and runs only with algorithm={self.name!r}" if self.runs_if_named else ""

    def only_by_degree(self, by_degree: ByDegree, **changes: Any) -> "Algorithm":
        """Return the same algorithm with this answer for a graded sum, and with no other question."""
        others: dict[str, Any] = dict.fromkeys(("value", "summands", "table", "density"))
        return replace(self, by_degree=by_degree, warms_up=False, **others, **changes)
