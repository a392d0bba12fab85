"""The public class for vector partition functions."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ

from sage_upq.aliases import (
    Input,
    SageExpression,
    SageGraphics,
    SageInteger,
    SagePolyhedron,
    SagePolynomial,
    SageRational,
    SageVector,
    Scalar,
    Weight,
)
from sage_upq.caching import cached_property
from sage_upq.groups.coordinates.base import coordinates_of
from sage_upq.groups.coordinates.weights import GroupWeight
from sage_upq.groups.names.cartan_types import read_factors
from sage_upq.groups.parameters import read_group, read_pattern
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.unique import Unique, told_by_state, trusted
from sage_upq.kernels.sweep.network import Network
from sage_upq.partitions import formulas, geometry, jeffrey_kirwan, nested_sets, pictures, solutions, values
from sage_upq.partitions.nested_sets import NestedSet
from sage_upq.pieces.quasipolynomial import QuasiPolynomial
from sage_upq.pieces.ray import Ray
from sage_upq.reading.alerts import warn
from sage_upq.reading.values import brief, exact, is_list, read_integer, read_list, read_rows, read_vector
from sage_upq.residues.farkas import on_a_line
from sage_upq.residues.lattice import cleared
from sage_upq.residues.system import VectorSystem
from sage_upq.runtime.limits import MAX_LIST_ENTRIES, check_rank
from sage_upq.runtime.lock import locked
from sage_upq.runtime.workers import read_workers
from sage_upq.vectors import negated, plus, unit, up_to_sign


@told_by_state
class PartitionFunction(Unique):
    r"""
    The number of ways to write a point `h` as a sum of given vectors, each taken any number of times.

    Volumes and residues are normalised by the lattice that the vectors generate, so that the volume is the
    leading part of the count. A point on a wall is deformed lexicographically: first along the sum of the
    vectors, which leads into their cone, then along the basis of that lattice.

    INPUT:

    - ``vectors`` -- a list of nonzero rational vectors in a pointed cone, or of numbers; for nested sets, later
      ones are higher
    - ``dimension`` -- their length; needed only for the geometry of an empty list

    EXAMPLES::

        sage: from sage_upq import PartitionFunction
        sage: N = PartitionFunction([(1, 0), (1, 1), (1, -1)]); N
        Partition function of (1, 0), (1, 1), (1, -1)
        sage: N([4, 0]), N([10^30, 0])
        (3, 500000000000000000000000000001)
        sage: PartitionFunction([1, 5, 10, 25])(100)
        242
        sage: PartitionFunction([(1, 0), (0, 1), (-1, 0)])
        Traceback (most recent call last):
        ...
        ValueError: the cone of the vectors holds the line through (1, 0), so a point has infinitely many partitions

    TESTS::

        sage: TestSuite(N).run()
        sage: none = PartitionFunction([])
        sage: none([0, 0]), none([1, 0])
        (1, 0)
    """

    def __init__(self, vectors: Input, dimension: Input = None) -> None:
        items = read_list(vectors, "the vectors", MAX_LIST_ENTRIES)
        rows = [read_vector(x if is_list(x) or isinstance(x, str) else [x], "each vector") for x in items]
        length = (len(rows[0]) if rows else 0) if dimension is None else read_integer(dimension, "dimension", 0)
        check_rank(length - 1)
        for row in rows:
            if len(row) != length:
                raise ValueError(f"the vectors must all have length {length}, but {brief(tuple(row))} does not")
            if not any(row):
                raise ValueError("a zero vector is not allowed: it would give a point infinitely many partitions")
        self._state = tuple(tuple(map(exact, row)) for row in rows), length
        lexicographic_signs = {next(x for x in row if x) > 0 for row in rows}
        if len(lexicographic_signs) > 1 and (line := on_a_line([cleared(row)[0] for row in rows])):
            raise ValueError(
                f"the cone of the vectors holds the line through {vector(ZZ, up_to_sign(line))}, "
                "so a point has infinitely many partitions"
            )

    @cached_property
    def _system(self) -> VectorSystem:
        return VectorSystem(*self._state)

    def _repr_(self) -> str:
        vectors = self._system.vectors
        if not 1 <= len(vectors) <= 6:
            return f"Partition function of {len(vectors)} vectors in dimension {self._system.dimension}"
        return "Partition function of " + ", ".join(map(str, vectors))

    def _latex_(self) -> str:
        return rf"N_{{{latex(list(self._system.vectors))}}}"

    def _at(self, h: Input, what: str = "h") -> tuple[VectorSystem, list[SageRational]]:
        """Return the system and a point for it. An empty list of no given dimension takes that of the point."""
        if not self._system.dimension and not is_list(h) and not isinstance(h, str):
            h = [h]
        if hasattr(h, "to_ambient"):
            h = self._weight(h, what)
        elif (coordinates := coordinates_of(h)) is not None:
            h = self._in_the_style_of_the_vectors(h, read_group(coordinates.group))
        point = read_vector(h, what, self._system.dimension or None)
        if min(point, default=0) >= 0 and any(point) and (network := self._system.network) and not network.complete:
            rows = network.counts[0]
            if not any(network.kinds[:rows]) and sum(point[:rows]) == sum(point[rows:]):
                warn(f"{what} is outside the cone: for tables, give the row sums, then minus the column sums")
        return self._system if self._system.dimension else VectorSystem((), len(point)), point

    def _weight(self, weight: Input, what: str) -> SageVector:
        """Return one of Sage's weights in the span of its roots, if the vectors are among those roots."""
        group = RealForm(weight.parent().cartan_type(), noncompact=[])
        if not _roots_of(group).issuperset(self._system.vectors):
            raise ValueError(f"{what} is a weight of {group.cartan_type()}, but the vectors are not roots of that type")
        return vector(group.coordinates().read(weight, what)) * group.coordinates().embedding()

    def _in_the_style_of_the_vectors(self, weight: GroupWeight, own: RealForm) -> Input:
        """Return a weight that the package returned in the other style, if the vectors are roots only in that one."""
        if own.coordinates().form.has_centre() or _roots_of(own).issuperset(self._system.vectors):
            return weight
        other = RealForm(own, style="ambient" if own.coordinates().in_fundamental_weights else "coroots")
        if not _roots_of(other).issuperset(self._system.vectors):
            return weight
        return vector(other.coordinates().read(weight, "the weight")) * other.coordinates().embedding()

    @staticmethod
    @locked
    def kostant(cartan_type: Input) -> "PartitionFunction":
        r"""
        Return Kostant's partition function: that of the positive roots, in Sage's ambient coordinates.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction.kostant(['A', 3])([3125352, 6257694, -926385, -8456661])
            34441480172695101274
            sage: PartitionFunction.kostant('D4')([1, 1, 0, 0])
            15
        """
        roots = RealForm(read_factors(cartan_type), noncompact=[]).compact_positive_roots()
        return _partition_function(roots, len(roots[0]))

    @staticmethod
    def from_matrix(rows: Input) -> "PartitionFunction":
        r"""
        Return the function that counts, for a given `b`, the solutions of `A x = b` in natural numbers.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction.from_matrix(matrix([[1, 1, 1], [1, 5, 10]]))([20, 92])   # no, 4 or 8 tens
            3
        """
        if isinstance(rows, str) and "<" in rows and "|" in rows:
            raise ValueError("between angle brackets, bars part Maple's columns: give the matrix by its rows")
        listed = [read_vector(row, "each row of the matrix") for row in read_rows(rows, "the matrix", MAX_LIST_ENTRIES)]
        if len(set(map(len, listed))) > 1:
            raise ValueError("the rows of the matrix must all have the same length")
        return PartitionFunction(list(zip(*listed)), len(listed))

    @staticmethod
    def noncompact(pattern: Input) -> "PartitionFunction":
        r"""
        Return the partition function of `\Delta^+(A,B)`, in `p + q` coordinates.

        Its vectors are the `e_i - e_j`, `i < j`, that join an ``a`` and a ``b`` of ``pattern``, by height.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction.noncompact('abab')
            Partition function of (1, -1, 0, 0), (0, 1, -1, 0), (0, 0, 1, -1), (1, 0, 0, -1)
        """
        network = Network(read_pattern(pattern), permuted=False)
        size, roots = network.size, sorted(network.roots, key=lambda root: (root[1] - root[0], root))
        return _partition_function([plus(unit(i, size), unit(j, size), -1) for i, j in roots], size)

    @staticmethod
    def transportation(rows: Input, columns: Input) -> "PartitionFunction":
        r"""
        Return the function that counts contingency tables; ``h`` is the row sums, then minus the column sums.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction.transportation(4, 4)([220, 215, 93, 64, -108, -286, -71, -127])
            1225914276768514
        """
        m, n = read_integer(rows, "the number of rows", 1), read_integer(columns, "the number of columns", 1)
        check_rank(m + n - 1)
        return PartitionFunction.noncompact("a" * m + "b" * n)

    def vectors(self) -> list[Sequence[SageRational]]:
        r"""
        Return the vectors, in the order that :meth:`partitions` and :meth:`polytope` use.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction.kostant('B2').vectors()
            [(1, -1), (0, 1), (1, 0), (1, 1)]
        """
        return list(self._system.vectors)

    @locked
    def __call__(
        self, h: Input, algorithm: Input = None, *, threads: Input = None, executor: Input = None
    ) -> SageInteger:
        r"""
        Return the number of partitions of ``h``, which is 0 outside the cone or the lattice.

        INPUT:

        - ``h`` -- a point
        - ``algorithm``, ``threads``, ``executor`` -- as in :meth:`DiscreteSeries.multiplicity`

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: change = PartitionFunction([(1,), (5,), (10,), (25,), (50,)])
            sage: change([100]), change([100], algorithm='enumerate')
            (292, 292)
            sage: change([10^9])
            666666793333341266666850000001
            sage: change([10^9], algorithm='latte')                  # optional - latte_int
            666666793333341266666850000001
        """
        system, point = self._at(h)
        return ZZ(values.count(system, point, algorithm, read_workers(threads, executor)))

    def partitions(self, h: Input) -> Iterator[tuple[SageInteger, ...]]:
        r"""
        Iterate over the partitions of ``h``, each as the coefficients of :meth:`vectors`.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: N = PartitionFunction([(1, 0), (1, 1), (1, -1)])
            sage: list(N.partitions([4, 0]))
            [(0, 2, 2), (2, 1, 1), (4, 0, 0)]
            sage: next(N.partitions([10^9 + 1, 0]))
            (1, 500000000, 500000000)
        """
        return solutions.partitions(*self._at(h))

    def volume(self, h: Input) -> SageRational:
        r"""
        Return the spline at the rational point ``h``: the volume of :meth:`polytope`.

        On the boundary of the cone, this is the limit from inside.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction.transportation(3, 3).volume([1, 1, 1, -1, -1, -1])
            1/8
        """
        return exact(values.volume(*self._at(h)))

    def volume_polynomial(self, h: Input) -> SagePolynomial:
        r"""
        Return the polynomial that gives :meth:`volume` on the chamber of ``h``.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction([(1, 0), (1, 1), (1, -1)]).volume_polynomial([5, 1])
            1/2*h1 - 1/2*h2
        """
        return formulas.volume_polynomial(*self._at(h))

    def quasipolynomial(self, h: Input) -> QuasiPolynomial:
        r"""
        Return the formula for the count on the chamber of ``h``.

        It holds on the closed chamber, and beyond it on the open chamber minus the :meth:`zonotope`.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: N = PartitionFunction([(1, 0), (1, 1), (1, -1)])
            sage: N.quasipolynomial([5, 1])
            1/2*h1 - 1/2*h2 + 3/4 + 1/4*(-1)^(h1 + h2)
            sage: N.quasipolynomial([1, 5])
            0
        """
        return formulas.quasipolynomial(*self._at(h))

    @locked
    def ray(self, h: Input, v: Input, algorithm: Input = None) -> Ray:
        r"""
        Return the function `t \mapsto N(h + t v)` on the integers `t \geq 0`, as a :class:`Ray`.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction([(1, 0), (1, 1), (1, -1)]).ray([10, -10], [0, 1])
            1/2*t + 1      if 0 <= t <= 10, t = 0 mod 2
            1/2*t + 1/2    if 0 <= t <= 10, t = 1 mod 2
            -1/2*t + 11    if 11 <= t <= 22, t = 0 mod 2
            -1/2*t + 21/2  if 11 <= t <= 22, t = 1 mod 2
            0              if t >= 23
        """
        system, start = self._at(h)
        direction = read_vector(self._at(v, "the direction")[1], "the direction", len(start))
        return values.ray(system, start, direction, algorithm)

    @locked
    def along(self, h: Input, v: Input, algorithm: Input = None) -> SageExpression:
        r"""
        Return :meth:`ray` as a Sage piecewise function of ``t``.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: f = PartitionFunction.transportation(3, 3).along([0]*6, [1, 1, 1, -1, -1, -1]); f
            piecewise(t|-->1/8*t^4 + 3/4*t^3 + 15/8*t^2 + 9/4*t + 1 on [0, +oo); t)
            sage: f(2)
            21
        """
        return self.ray(h, v, algorithm).piecewise()

    def cone(self) -> SagePolyhedron:
        r"""
        Return the cone that the vectors span, as a Sage polyhedron.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: C = PartitionFunction.noncompact('aabb').cone()
            sage: C.dim(), C.n_rays()
            (3, 4)
            sage: Cone(C).is_simplicial()
            False
        """
        return self._system.cone

    def zonotope(self) -> SagePolyhedron:
        r"""
        Return the sum of the segments from 0 to each vector.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction.kostant('A3').zonotope().f_vector()
            (1, 24, 36, 14, 1)
        """
        return geometry.zonotope(self._system)

    def polytope(self, h: Input) -> SagePolyhedron:
        r"""
        Return the partition polytope of ``h``, whose integer points are the :meth:`partitions`.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction([(1, 0), (1, 1), (1, -1)]).polytope([3, 0]).vertices_list()
            [[3, 0, 0], [0, 3/2, 3/2]]
        """
        return geometry.polytope(*self._at(h))

    def is_unimodular(self) -> bool:
        r"""
        Tell whether every basis among the vectors generates their lattice. Then there are no periodic terms.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: [PartitionFunction.kostant(name).is_unimodular() for name in ('A3', 'B2')]
            [True, False]
        """
        return geometry.is_unimodular(self._system)

    def walls(self) -> list[SagePolyhedron]:
        r"""
        Return the hyperplanes of the span that are spanned by some of the vectors, as Sage polyhedra.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: [wall.equations_list() for wall in PartitionFunction([(1, 0), (1, 2)]).walls()]
            [[[0, 0, 1]], [[0, 2, -1]]]
        """
        return geometry.walls(self._system)

    def tope(self, h: Input) -> SagePolyhedron:
        r"""
        Return the closure of the tope of ``h``: its component in the complement of the walls.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: sorted(PartitionFunction.kostant('B2').tope([-1, 3]).rays_list())
            [[-1, 1], [0, 1]]
        """
        return geometry.tope(*self._at(h))

    def chamber(self, h: Input) -> SagePolyhedron:
        r"""
        Return the closure of the chamber of ``h``, or outside the cone the :class:`ExteriorChamber`.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: N = PartitionFunction([(1, 0), (1, 1), (1, -1)])
            sage: sorted(N.chamber([5, 1]).rays_list())
            [[1, 0], [1, 1]]
            sage: N.chamber([1, 5])
            The exterior chamber
        """
        return geometry.chamber(*self._at(h))

    def chambers(self) -> list[SagePolyhedron]:
        r"""
        Return the closures of the chambers inside the cone.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: len(PartitionFunction.kostant('A3').chambers())
            7
        """
        return geometry.chambers(self._system)

    def plot(self, **options: Input) -> SageGraphics:
        r"""
        Draw the :meth:`chambers`, numbered from 1: in rank 2 as sectors, in rank 3 as a cross-section.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction.kostant('A3').plot()
            Graphics object consisting of ... graphics primitives
        """
        return pictures.plot_chambers(self._system, options)

    def complete_subsets(self) -> list[Weight]:
        r"""
        Return the nonempty subsets that hold every vector of their span.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: len(PartitionFunction.kostant('A3').complete_subsets()) == bell_number(4) - 1
            True
        """
        return nested_sets.complete_subsets(self._system, irreducible=False)

    def irreducible_subsets(self) -> list[Weight]:
        r"""
        Return the complete subsets that are not a direct sum of two others.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: [len(subset) for subset in PartitionFunction.noncompact('aabb').irreducible_subsets()]
            [1, 1, 1, 1, 4]
        """
        return nested_sets.complete_subsets(self._system, irreducible=True)

    def nested_sets(self, v: Input) -> list[NestedSet]:
        r"""
        Return the maximal proper nested sets adapted to ``v``, as named pairs ``(subsets, basis)``.

        The basis has the highest vector of each subset, in increasing order, and its cone holds ``v``.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: for M in PartitionFunction.noncompact('aabb').nested_sets([4, 3, -2, -5]):
            ....:     print(M.basis)
            ((0, 1, -1, 0), (0, 1, 0, -1), (1, 0, 0, -1))
            ((1, 0, -1, 0), (0, 1, 0, -1), (1, 0, 0, -1))
        """
        return nested_sets.nested_sets(*self._at(v, "v"))

    def jeffrey_kirwan(self, f: Input, v: Input, variables: Input = None) -> Scalar:
        r"""
        Return the Jeffrey-Kirwan residue of ``f`` on the chamber of ``v``.

        The poles of ``f`` must be among the vectors. It is given as for :func:`iterated_residue`.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: N = PartitionFunction([(1, 0), (1, 1), (1, -1)])
            sage: R.<x, y> = QQ[]
            sage: [N.jeffrey_kirwan(f, [2, 1]) for f in (1/(x*(x + y)), 1/((x + y)*(x - y)), 1/(x*(x - y)))]
            [1, 1/2, 0]
        """
        return jeffrey_kirwan.jeffrey_kirwan(*self._at(v, "v"), f, variables)

    def kostant_function(self, h: Input) -> SageExpression:
        r"""
        Return `e^h / \prod (1 - e^{-\alpha})`, or for roots `e_i - e_j` the paper's flow formula.

        For a unimodular list, its Jeffrey-Kirwan residue on the chamber of ``h`` is the count.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: N, h = PartitionFunction.kostant('A2'), [5, -2, -3]
            sage: f = N.kostant_function(h); f
            (u1 + 1)^6/((u1 - u2)*u1*(u2 + 1)^2*u2)
            sage: N.jeffrey_kirwan(f, h), N(h)
            (4, 4)
        """
        return jeffrey_kirwan.kostant_function(*self._at(h))


def _partition_function(vectors: Sequence[Sequence[SageRational]], dimension: int) -> PartitionFunction:
    """Skip the checks. Files saved by release 0.1 call this by name."""
    return trusted(
        PartitionFunction, tuple(tuple(ZZ(x) if x == int(x) else x for x in row) for row in vectors), dimension
    )


@lru_cache(maxsize=32)
def _roots_of(group: RealForm) -> frozenset[Weight]:
    """Return all the roots, in the group's coordinates."""
    positive = [root.vector for root in group.root_datum().positive_roots.values()]
    return frozenset(group.coordinates().write_all([*positive, *map(negated, positive)]))
