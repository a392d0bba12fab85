"""Complete and irreducible subsets, which are flats of Sage's matroid, and maximal proper nested sets."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.matroids.constructor import Matroid
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageMatroid, SageRational
from sage_upq.partitions.geometry import point_in_span
from sage_upq.residues.system import VectorSystem
from sage_upq.runtime.limits import TooLargeError

Vectors = tuple[Sequence[SageRational], ...]

MAX_SUBSET_RANK = 10


class NestedSet(NamedTuple):
    """The irreducible subsets of a maximal proper nested set, and the highest vector of each, in order."""

    subsets: tuple[Vectors, ...]
    basis: Vectors


def _matroid(system: VectorSystem) -> SageMatroid:
    columns = matrix(QQ, len(system.vectors), system.dimension, system.vectors).transpose()
    return Matroid(matrix=columns, groundset=range(len(system.vectors)))


def _components(matroid: SageMatroid, flat: frozenset[int]) -> list[frozenset[int]]:
    return matroid.delete(matroid.groundset() - flat).components()


def _listed(system: VectorSystem, indices: Iterable[int]) -> Vectors:
    return tuple(system.vectors[i] for i in sorted(indices))


def complete_subsets(system: VectorSystem, irreducible: bool) -> list[Vectors]:
    """List the nonempty complete subsets by rank, or only the ``irreducible`` ones."""
    if system.rank > MAX_SUBSET_RANK:
        raise TooLargeError(f"rank {system.rank} is too large to list subsets: the limit is {MAX_SUBSET_RANK}")
    matroid = _matroid(system)
    return [
        _listed(system, flat)
        for rank in range(1, system.rank + 1)
        for flat in sorted(matroid.flats(rank), key=sorted)
        if not irreducible or len(_components(matroid, flat)) == 1
    ]


def nested_sets(system: VectorSystem, v: Sequence[SageRational]) -> list[NestedSet]:
    """The j-th subset is the component of the j-th basis vector in the span of the first j."""
    matroid, found = _matroid(system), []
    for basis in sorted(system.residues.arrangement.adapted_bases(point_in_span(system, v))):
        subsets = (
            next(part for part in _components(matroid, matroid.closure(basis[: j + 1])) if index in part)
            for j, index in enumerate(basis)
        )
        found.append(NestedSet(tuple(_listed(system, subset) for subset in subsets), _listed(system, basis)))
    return found
