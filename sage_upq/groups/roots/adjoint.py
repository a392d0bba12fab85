"""
The adjoint representation of G, as sparse integer matrices.

It is taken in Lusztig's canonical basis, which needs no choice of signs. It has a vector v_a for each root, and u_j
for each node. For a simple root a, or its negative, with the node i::

    E_a v_b = q v_(a+b), where b - q a is the first point of the string below b that is not a root
    E_a v_(-a) = u_i,    E_a u_j = |<a, the j-th simple coroot>| v_a

The other root vectors are commutators of these. Sage's own Chevalley basis takes 45 seconds in rank 31.
"""

from functools import lru_cache

from scipy.sparse import csr_matrix, vstack

from sage_upq.aliases import SparseMatrix
from sage_upq.arrays import integer_array
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.vectors import Offset, negated, plus, scaled, unit


class Adjoint:
    """The basis is the v_a in the order of ``roots``, and then the u_j."""

    def __init__(self, datum: RootDatum) -> None:
        positive = [key for key, _ in datum.table]
        self.roots = [*positive, *map(negated, positive)]
        self.index = {root: i for i, root in enumerate(self.roots)}
        self.dimension = len(self.roots) + datum.rank
        self._cartan = datum.cartan
        operators: dict[Offset, SparseMatrix] = {}
        for root in self.roots:
            checkpoint()
            sign = 1 if max(root) > 0 else -1
            steps = [scaled(unit(i, datum.rank), sign) for i, x in enumerate(root) if x]
            if root in steps:
                operators[root] = self._simple_operator(root, root.index(sign))
            else:
                step = next(step for step in steps if plus(root, step, -1) in operators)
                first, second = operators[step], operators[plus(root, step, -1)]
                operators[root] = first @ second - second @ first
        #: A nonzero multiple of each root vector, one above the other.
        self.stacked: SparseMatrix = vstack(list(operators.values()), format="csr")

    def _simple_operator(self, root: Offset, node: int) -> SparseMatrix:
        first_u = len(self.roots)
        entries = [(self.index[root], first_u + j, abs(row[node])) for j, row in enumerate(self._cartan) if row[node]]
        entries.append((first_u + node, self.index[negated(root)], 1))
        for column, other in enumerate(self.roots):
            if (row := self.index.get(plus(other, root))) is not None:
                depth = 1
                while plus(other, root, -depth) in self.index:
                    depth += 1
                entries.append((row, column, depth))
        rows, columns, values = integer_array(entries).T
        return csr_matrix((values, (rows, columns)), shape=(self.dimension, self.dimension))


adjoint_of = lru_cache(maxsize=8)(Adjoint)
