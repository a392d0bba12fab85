"""What a table covers, so that a K-type that it lacks can be told from one that it does not reach."""

from typing import NamedTuple

from sage_upq.arrays import integer_array
from sage_upq.groups.positive_system import positive_system
from sage_upq.groups.real_form import RealForm
from sage_upq.series.atlas_height import twice_atlas_heights
from sage_upq.vectors import Doubled, plus


class Extent(NamedTuple):
    """A regular weight of the positive system, the K-type that heights count from, and the bounds that were given."""

    chamber: Doubled
    origin: Doubled
    height: int | None
    atlas_height: int | None

    def excess(self, group: RealForm, mu: Doubled) -> str | None:
        """Say how ``mu`` is above a bound, unless it is within them or cannot occur at any height."""
        system = positive_system(group.root_datum(), self.chamber)
        if (offset := system.offset(plus(mu, self.origin, -1))) is None or min(offset) < 0:
            return None
        if self.height is not None and sum(offset) > self.height:
            return f"its height is {sum(offset)}, and the table's bound is {self.height}"
        if self.atlas_height is not None:
            (own,) = twice_atlas_heights(system, self.origin, integer_array([offset])) // 2
            if own > self.atlas_height:
                return f"its Atlas height is {own}, and the table's bound is {self.atlas_height}"
        return None
