"""What the representations that are one Blattner sum have in common: discrete series, limits and A_q(lambda)."""

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import SageInteger
from sage_upq.caching import cached_property
from sage_upq.formulas.signed_list import SignedList
from sage_upq.invariants import gelfand_kirillov, lowest
from sage_upq.representations.one_chamber import OneChamber
from sage_upq.runtime.lock import locked
from sage_upq.vectors import Doubled


class SingleSum(OneChamber):
    """A list of one."""

    @cached_property
    def _sums(self) -> SignedList:
        return SignedList(self._group, [(1, self._parameter)])

    @cached_property
    def _lowest(self) -> list[Doubled]:
        return lowest.of_one_sum(self._sums)

    def _is_good(self) -> bool:
        return True

    @locked
    def gelfand_kirillov_dimension(self) -> SageInteger:
        r"""
        Return the Gelfand-Kirillov dimension: the order of growth of the dimensions of the `K`-types up to a height.

        It is the dimension of `K \cdot (\mathfrak{u} \cap \mathfrak{p})`, by a theorem that needs the good range.
        For a few modules of groups of rank 7 and more, it is proved only as a lower bound, and a warning says so.

        EXAMPLES::

            sage: from sage_upq import all_discrete_series
            sage: [D.gelfand_kirillov_dimension() for D in all_discrete_series('Sp(4,R)')]
            [4, 4, 3, 3]
        """
        if not self._is_good():
            raise ValueError(
                "the Gelfand-Kirillov dimension is known only in the good range, and this module is outside it"
            )
        return ZZ(gelfand_kirillov.dimension(self._parameter))
