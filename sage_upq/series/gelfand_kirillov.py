"""The Gelfand-Kirillov dimension in the good range and for limits: that of the K-saturation of u in p."""

from functools import lru_cache
from random import Random

from sage.algebras.lie_algebras.lie_algebra import LieAlgebra
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageMatrix, SageParent
from sage_upq.groups.cartan import cartan_type
from sage_upq.groups.dynkin import components
from sage_upq.runtime.limits import TooLargeError
from sage_upq.series.parameter import Parameter
from sage_upq.vectors import Offset, dot, plus

MAX_ROOTS = 1000


@lru_cache(maxsize=8)
def _chevalley_basis(letter: str, rank: int) -> tuple[SageParent, dict[Offset, SageParent]]:
    """Return Sage's Lie algebra, and the keys of its root vectors by their coefficients."""
    algebra = LieAlgebra(QQ, cartan_type=cartan_type(((letter, rank),)))
    roots = algebra.cartan_type().root_system().root_lattice().roots()
    return algebra, {tuple(map(int, root.to_vector())): root for root in roots}


def _saturation(letter: str, odd: list[bool], vectors: list[Offset]) -> int:
    """Return the dimension of [k, X] for an X in the span of ``vectors``, once [k, X] holds that span: X is generic."""
    algebra, roots = _chevalley_basis(letter, len(odd))
    basis = {root: algebra.basis()[key] for root, key in roots.items()}
    compact = [root for root in roots if dot(root, odd) % 2 == 0]
    columns = {root: j for j, root in enumerate(root for root in roots if dot(root, odd) % 2)}
    sums = [
        (i, j, total) for i, y in enumerate(compact) for j, x in enumerate(vectors) if (total := plus(x, y)) in roots
    ]
    brackets = [(i, j, z, basis[compact[i]].bracket(basis[vectors[j]])[roots[z]]) for i, j, z in sums]
    random, coroots = Random(0), algebra.cartan_type().cartan_matrix()
    size = 4
    while True:
        x, size = [random.randint(1, size) for _ in vectors], 2 * size
        tangent = matrix(ZZ, len(compact) + len(odd), len(columns))
        for i, j, z, constant in brackets:
            tangent[i, columns[z]] = constant * x[j]
        for i, coroot in enumerate(coroots, len(compact)):
            for coefficient, root in zip(x, vectors):
                tangent[i, columns[root]] = coefficient * dot(coroot, root)
        outside = sorted(set(columns.values()) - {columns[root] for root in vectors})
        dimension = _rank(tangent)
        if dimension - _rank(tangent.matrix_from_columns(outside)) == len(vectors):
            return dimension


def _rank(rows: SageMatrix) -> int:
    return int(rows.change_ring(QQ).echelon_form(algorithm="flint").rank())


def dimension(parameter: Parameter) -> int:
    """Add up over the simple factors."""
    datum, total = parameter.datum, 0
    if 2 * len(datum.table) > MAX_ROOTS:
        raise TooLargeError(f"this group is too large for a Chevalley basis: the limit is {MAX_ROOTS:,} roots")
    for letter, nodes in components(datum.cartan, range(datum.rank)):
        own = (tuple(vector[i] for i in nodes) for vector in parameter.vectors)
        if vectors := [vector for vector in own if any(vector)]:
            total += _saturation(letter, [parameter.system.odd[i] for i in nodes], vectors)
    return total
