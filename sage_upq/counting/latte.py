"""Counting with LattE, through Sage's interface: a check that shares nothing with the residues."""

from collections.abc import Sequence

from sage.features import FeatureNotPresentError
from sage.features.latte import Latte_count
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageRational
from sage_upq.counting.algorithm import Algorithm, Stretch
from sage_upq.counting.blattner import BlattnerSum
from sage_upq.counting.terms import MAX_TERMS, listed_terms, sum_of_terms
from sage_upq.residues.lattice import hermite_form
from sage_upq.residues.system import VectorSystem
from sage_upq.runtime.budget import Budget
from sage_upq.vectors import Offset


def _is_installed(total: BlattnerSum) -> bool:
    """Raise an error that says how to install LattE, unless it is there."""
    feature = Latte_count()
    if not feature.is_present():
        raise FeatureNotPresentError(
            feature,
            "algorithm='latte' needs LattE.",
            "Install it with `pip install passagemath-latte-4ti2`, or in SageMath with `sage -i latte_int`.",
        )
    return True


def latte_count(system: VectorSystem, h: Sequence[SageRational]) -> int:
    """
    Count the partitions of a point of the lattice.

    LattE fails on empty polytopes and is unreliable on flat ones. So keep only the vectors of the face of
    the cone that holds h, and hand over a full-dimensional polytope in coordinates on the integer solutions.
    """
    from sage.interfaces.latte import count  # in passagemath it comes with LattE

    point = vector(QQ, h)
    if not point or point not in system.cone:
        return int(not point)
    tight = [facet.A() for facet in system.cone.inequalities() if not facet.A() * point]
    face = [v for v in system.vectors if not any(normal * vector(QQ, v) for normal in tight)]
    generators = matrix(ZZ, [system.lattice.coordinates(v) for v in face])
    hermite, change = hermite_form(generators)
    rank = sum(map(bool, hermite))
    solution = hermite[:rank].solve_left(vector(QQ, system.lattice.coordinates(h)))
    if solution.denominator() != 1:
        return 0
    if rank == len(face):
        return 1
    origin, directions = solution * change[:rank], change[rank:].LLL()
    polytope = Polyhedron(ieqs=[[x, *column] for x, column in zip(origin, directions.columns())], base_ring=QQ)
    return int(count(polytope.cdd_Hrepresentation(), cdd=True))


def _value(total: BlattnerSum, offset: Offset, budget: Budget) -> int:
    return sum_of_terms(latte_count, total.frame, listed_terms(total, Stretch(offset), MAX_TERMS), budget.workers)


ALGORITHM = Algorithm("latte", lambda total, offset: 0, _value, applies=_is_installed, by_default=False)
