"""What the planner knows of an algorithm, and the budget that it hands to one."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import inf, prod

from sage_upq.aliases import SageRational
from sage_upq.blattner.sums import BlattnerSum
from sage_upq.blattner.terms import Stretch
from sage_upq.kernels.expansion.terms import Terms
from sage_upq.pieces.lines import Summand
from sage_upq.runtime.budget import Budget
from sage_upq.vectors import Offset


@dataclass(frozen=True, eq=False)
class Algorithm:
    """
    A way to answer some questions about a sum. Offsets are dominant, and for a value regular too.

    An answer raises ``TooLargeError``, before the work, if it finds that it cannot finish.
    """

    #: What users pass as ``algorithm=``. The planner chooses among those that share a name.
    name: str
    #: The rough microseconds for one value. If not ``foreseen`` it is a floor, and the work is charged to the budget.
    cost: Callable[[BlattnerSum, Offset], float]
    value: Callable[[BlattnerSum, Offset, Budget], int] | None
    summands: Callable[[BlattnerSum, Stretch, Budget], Iterable[Summand]] | None = None
    #: The top-degree part on the region of an offset: there, or at another sum and offset with the same frame.
    density: Callable[[BlattnerSum, Offset, tuple[BlattnerSum, Offset] | None, Budget], SageRational] | None = None
    #: Whether the density is not zero, where that is cheaper to tell than its value.
    has_density: Callable[[BlattnerSum, Offset], bool] | None = None
    #: The dominant offsets up to a height whose value is not zero, with those values.
    table: Callable[[BlattnerSum, int, Budget], Terms] | None = None
    applies: Callable[[BlattnerSum], bool] = lambda total: True
    #: What it applies to, in a user's words.
    needs: str = ""
    foreseen: bool = True
    #: Its cost is not even asked for while another algorithm promises less than this.
    least: Callable[[BlattnerSum], float] = lambda total: 0
    #: With an estimate above this, it runs only if it is asked for by name.
    most: float = inf
    by_default: bool = True
    #: Whether its work is neither foreseen nor counted, so that its budget is a time on the clock.
    timed: bool = False


def box_floor(total: BlattnerSum, offset: Offset) -> float:
    """Return the size of a small face of the box below ``offset``, which a direct count will mostly go through."""
    frame = total.frame
    target, freedom = frame.heights(offset), len(frame.vectors) - frame.rank
    sides = sorted(target, reverse=True)[1 : 1 + min(freedom, 3)] or target[:freedom]
    return min(prod(max(0, side) + 1 for side in sides), 10**300)
