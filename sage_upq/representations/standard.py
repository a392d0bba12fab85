"""What principal series and tempered representations have in common, as the standard modules that they are."""

from sage_upq.representations.representation import NamedRepresentation
from sage_upq.runtime.workers import Workers
from sage_upq.tables import listing
from sage_upq.tables.extent import AtlasExtent
from sage_upq.tables.k_type_table import KTypeTable
from sage_upq.vectors import Doubled


class StandardRepresentation(NamedRepresentation):
    """
    A representation that is parabolically induced from a discrete series or a limit.

    By Vogan, each of its lowest K-types occurs once. So they need none of its sums, which in a large group are many.
    """

    def _multiplicities(self, mus: list[Doubled], algorithm: str | None, workers: Workers) -> list[int]:
        known = set(self._lowest if algorithm is None else ())
        others = [mu for mu in mus if mu not in known]
        found = iter(super()._multiplicities(others, algorithm, workers) if others else ())
        return [1 if mu in known else next(found) for mu in mus]

    def _table(self, height: int | None, atlas_height: int | None, algorithm: str | None) -> KTypeTable:
        extent = AtlasExtent(self._twice_top(), height, atlas_height)
        if algorithm is None and extent.twice_bound() == extent.twice_lowest:
            return listing.of_lowest(self._group, self._lowest, extent)
        return super()._table(height, atlas_height, algorithm)
