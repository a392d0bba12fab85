"""The public class for discrete series. A method reads its input, and hands the question to another file."""

from collections.abc import Iterable
from functools import cached_property

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Input, SageExpression, SageGraphics, SageInteger, SagePolyhedron, SageRational, Weight
from sage_upq.counting import rays
from sage_upq.counting.planner import read_algorithm
from sage_upq.groups.coordinates import Coordinates, weight_latex
from sage_upq.groups.k_type import KType, read_point, trusted_k_type
from sage_upq.groups.parameters import read_group, read_integral, read_lambda, with_group
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.unique import Unique, trusted
from sage_upq.pieces.ray import Ray
from sage_upq.reading.values import exact, read_integer, read_list
from sage_upq.regions.region import Region
from sage_upq.runtime.limits import MAX_LIST_ENTRIES
from sage_upq.runtime.lock import locked
from sage_upq.runtime.workers import read_workers
from sage_upq.series import catalogue, multiplicity, pictures, support, tables
from sage_upq.series.atlas import atlas_expression, atlas_weight
from sage_upq.series.k_type_table import KTypeTable
from sage_upq.series.parameter import Parameter
from sage_upq.vectors import Offset


class DiscreteSeries(Unique):
    r"""
    The discrete series representation with a given Harish-Chandra parameter `\lambda`.

    A `K`-type `\mu` is also given by its Harish-Chandra parameter, its highest weight plus `\rho_c`,
    unless it is passed as ``highest_weight``. Both are moved into `K`'s chamber: for `U(p,q)`, blocks are sorted.

    INPUT:

    - ``parameter`` -- a regular integral weight; for `U(p,q)`, two blocks of distinct integers if `p + q`
      is odd, or of distinct half-integers if it is even
    - ``group`` -- a :class:`RealForm` or its name; by default `U(p,q)`, read off the two blocks
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES::

        sage: from sage_upq import DiscreteSeries
        sage: pi = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]); pi
        Discrete series of U(2,2) with Harish-Chandra parameter (5/2, -3/2 | 3/2, -5/2)
        sage: pi is DiscreteSeries('(-3/2, 5/2 | 3/2, -5/2)')
        True
        sage: DiscreteSeries([3, 1, -2], 'Sp(6,R)').lowest_k_type().highest_weight()
        (4, 2, -2)
        sage: DiscreteSeries([[2, 1], [0, -1]])
        Traceback (most recent call last):
        ...
        ValueError: for U(2,2) the entries of lambda must be half-integers (p + q is even), but it has the entry 2

    TESTS::

        sage: TestSuite(pi).run()
        sage: latex(DiscreteSeries([[1, 0], [-1]]))
        \pi^{\left(1, 0 \,\middle|\, -1\right)}
    """

    def __init__(self, parameter: Input, group: Input = None, *, style: Input = None) -> None:
        parameter, group = with_group(parameter, group, style, "lambda")
        self._state = group, read_lambda(parameter, group)

    def _arguments(self) -> tuple[object, ...]:
        return self.harish_chandra_parameter(), self._group

    @cached_property
    def _parameter(self) -> Parameter:
        return Parameter(*self._state)

    @property
    def _group(self) -> RealForm:
        return self._parameter.group

    @property
    def _coordinates(self) -> Coordinates:
        return self._group.coordinates()

    def _repr_(self) -> str:
        parameter = self._coordinates.text(self._parameter.lam)
        return f"Discrete series of {self._group.name()} with Harish-Chandra parameter {parameter}"

    def _latex_(self) -> str:
        return rf"\pi^{{{weight_latex(self.harish_chandra_parameter())}}}"

    def _roots(self, coefficients: Iterable[Offset]) -> list[Weight]:
        return self._coordinates.write_all(map(self._parameter.system.vector, coefficients))

    def group(self) -> RealForm:
        r"""
        Return the group.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[9, 7], [-1, -2, -13]]).group()
            U(2,3)
        """
        return self._group

    def harish_chandra_parameter(self) -> Weight:
        r"""
        Return `\lambda`, in `K`'s chamber.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[473, 39, 1], [3, 51, 5, -572]]).harish_chandra_parameter()
            ((473, 39, 1), (51, 5, 3, -572))
        """
        return self._coordinates.write(self._parameter.lam)

    def pattern(self) -> str:
        r"""
        Return the blocks, ``a`` or ``b``, of the entries of `\lambda` from the largest down.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[4, 2], [6, 5, 3]]).pattern()
            'bbaba'
        """
        if (pattern := self._parameter.system.pattern()) is None:
            raise ValueError(f"only U(p,q) and SU(p,q) have patterns, not {self._group.name()}")
        return pattern

    def simple_roots(self) -> list[Weight]:
        r"""
        Return the simple roots for which `\lambda` is dominant. Heights are measured in these.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, -1], 'Sp(4,R)').simple_roots()
            [(1, 1), (0, -2)]
        """
        return self._coordinates.write_all(root.vector for root in self._parameter.system.simple)

    def positive_roots(self) -> list[Weight]:
        r"""
        Return the roots that are positive on `\lambda`, by height.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, -1], 'Sp(4,R)').positive_roots()
            [(1, 1), (0, -2), (1, -1), (2, 0)]
        """
        return self._roots(key for key, _ in self._parameter.datum.table)

    def compact_positive_roots(self) -> list[Weight]:
        r"""
        Return the positive roots of `K`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[2, -3], [1]]).compact_positive_roots()
            [((1, -1), (0,))]
        """
        return self._group.compact_positive_roots()

    def noncompact_positive_roots(self) -> list[Weight]:
        r"""
        Return the noncompact roots that are positive on `\lambda`, by height.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[2, -3], [1]]).noncompact_positive_roots()
            [((1, 0), (-1,)), ((0, -1), (1,))]
        """
        return self._roots(self._parameter.system.noncompact)

    def rho_c(self) -> Weight:
        r"""
        Return half the sum of the compact positive roots.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[2, -3], [1]]).rho_c()
            ((1/2, -1/2), (0,))
        """
        return self._group.rho_c()

    def rho_n(self) -> Weight:
        r"""
        Return half the sum of the noncompact positive roots.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[2, 1], [-3]]).rho_n()
            ((1/2, 1/2), (-1,))
        """
        return self._coordinates.write(self._parameter.system.twice_rho_n)

    def lowest_k_type(self) -> KType:
        r"""
        Return the lowest `K`-type, whose Harish-Chandra parameter is `\lambda + \rho_n`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: k = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]).lowest_k_type()
            sage: k.harish_chandra_parameter(), k.highest_weight(), k.dimension()
            (((7/2, -3/2), (3/2, -7/2)), ((3, -1), (1, -3)), 25)
        """
        return trusted_k_type(self._parameter.lowest, self._group)

    @locked
    def multiplicity(
        self,
        mu: Input = None,
        *,
        highest_weight: Input = None,
        signed: bool = False,
        algorithm: Input = None,
        threads: Input = None,
        executor: Input = None,
    ) -> SageInteger:
        r"""
        Return the multiplicity of a `K`-type.

        INPUT:

        - ``mu`` -- its Harish-Chandra parameter, or a :class:`KType`
        - ``highest_weight`` -- its highest weight, instead of ``mu``
        - ``signed`` -- whether to extend the multiplicity antisymmetrically outside `K`'s chamber
        - ``algorithm`` -- by default the one that is estimated to be fastest, or:

          - ``'sweep'``: the compiled kernel, in type A
          - ``'vertices'``: the compiled kernel for far `K`-types in every type
          - ``'schmid'``: for holomorphic series, at any height
          - ``'determinant'``: for `U(p,q)`, `SO(p,q)` and `Sp(p,q)` of small real rank
          - ``'levi'``: a recursion on the types of a Levi factor, for middling heights
          - ``'residue'``: the paper's sum over valid elements and nested sets, with each residue kept as a formula
          - ``'laurent'``: the same sum, each residue expanded afresh on a tower of Laurent series
          - ``'enumerate'``: a direct count, for `K`-types near the lowest
          - ``'latte'``: each term counted by LattE

        - ``threads`` -- how many threads the compiled kernels may use; by default every core
        - ``executor`` -- a :class:`concurrent.futures.Executor`, to be given independent parts of the work

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]])
            sage: pi.multiplicity([[207/2, -3/2], [3/2, -207/2]])
            101
            sage: pi.multiplicity(highest_weight=[[10^40 + 3, -1], [1, -10^40 - 3]])
            10000000000000000000000000000000000000001
            sage: pi.multiplicity([[-3/2, 207/2], [3/2, -207/2]], signed=True)
            -101
            sage: pi.multiplicity([[207/2, -3/2], [3/2, -207/2]], algorithm='latte')   # optional - latte_int
            101
        """
        weight, sign = self._parameter.read(mu, highest_weight, signed)
        algorithm, workers = read_algorithm(algorithm, self._parameter.total), read_workers(threads, executor)
        return ZZ(sign and sign * multiplicity.multiplicity(self._parameter, weight, algorithm, workers))

    @locked
    def multiplicities(
        self,
        mus: Input,
        executor: Input = None,
        *,
        signed: bool = False,
        algorithm: Input = None,
        threads: Input = None,
    ) -> list[SageInteger]:
        r"""
        Return the multiplicities of a list of `K`-types, in order. All are read before any is computed.

        The other arguments are those of :meth:`multiplicity`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]])
            sage: pi.multiplicities([[7/2 + t, -3/2], [3/2, -7/2 - t]] for t in range(5))
            [1, 2, 3, 4, 5]
        """
        listed = enumerate(mus if isinstance(mus, KTypeTable) else read_list(mus, "the K-types", MAX_LIST_ENTRIES))
        weights = [self._parameter.read(mu, None, signed, f"mus[{j}]") for j, mu in listed]
        algorithm, workers = read_algorithm(algorithm, self._parameter.total), read_workers(threads, executor)
        return list(map(ZZ, multiplicity.multiplicities(self._parameter, weights, algorithm, workers)))

    @locked
    def ray(self, direction: Input, start: Input = None, *, algorithm: Input = None, threads: Input = None) -> Ray:
        r"""
        Return the multiplicity of ``start + t * direction`` for every integer `t \geq 0`, as a :class:`Ray`.

        INPUT:

        - ``direction`` -- an integral weight, taken as given; outside `K`'s chamber the multiplicity is signed
        - ``start`` -- a Harish-Chandra parameter or a :class:`KType`; by default the lowest `K`-type.
          It is moved into `K`'s chamber before the direction is added.
        - ``algorithm`` -- ``'sweep'``, the default in type A, ``'vertices'`` or ``'residue'``
        - ``threads`` -- as in :meth:`multiplicity`

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[57/2, 39/2, 3/2], [51/2, 5/2, -155/2]]).ray([[1, 0, 0], [0, 0, -1]])
            1/24*t^4 + 5/12*t^3 + 35/24*t^2 + 25/12*t + 1          if 0 <= t <= 18
            19/6*t^3 - 133/2*t^2 + 2242/3*t - 3059                 if 19 <= t <= 23
            -1/24*t^4 + 27/4*t^3 - 4367/24*t^2 + 9597/4*t - 11914  if 24 <= t <= 42
            228*t^2 - 8664*t + 100016                              if t >= 43

        Outside type A there are periodic terms::

            sage: DiscreteSeries([2, -1], 'Sp(4,R)').ray([1, -1])
            1/2*t + 3/4 + 1/4*(-1)^t  if t >= 0
        """
        velocity = read_integral(direction, self._group, "the direction")
        origin = self._parameter.lowest if start is None else self._parameter.read(start, what="start")[0]
        algorithm = read_algorithm(algorithm, self._parameter.total, "summands")
        return multiplicity.ray(self._parameter, origin, velocity, algorithm, read_workers(threads, None))

    @locked
    def multiplicity_along(
        self, direction: Input, start: Input = None, *, algorithm: Input = None, threads: Input = None
    ) -> SageExpression:
        r"""
        Return :meth:`ray` as a Sage piecewise function of ``t``.

        Its values are symbolic, and mean something only at integers. To get Sage integers, to typeset, to
        draw or to save, use the ray itself.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: f = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]).multiplicity_along([[1, 0], [0, -1]]); f
            piecewise(t|-->t + 1 on [0, +oo); t)
            sage: f(100)
            101
        """
        return self.ray(direction, start, algorithm=algorithm, threads=threads).piecewise()

    @locked
    def is_asymptotic_direction(self, direction: Input) -> bool:
        r"""
        Tell whether the last piece of the :meth:`ray` from the lowest `K`-type is not zero.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([[9, 7], [-1, -2, -13]])
            sage: pi.is_asymptotic_direction([[1, 0], [0, 0, -1]])
            True
            sage: pi.is_asymptotic_direction([[6, 1], [-1, -1, -5]])
            False
        """
        velocity = self._parameter.system.split(read_integral(direction, self._group, "the direction"))
        return rays.is_eventually_nonzero(self._parameter.total, velocity)

    @locked
    def k_types(self, height: Input = None, *, atlas_height: Input = None, algorithm: Input = None) -> KTypeTable:
        r"""
        Return all the `K`-types that occur, up to a height, as a :class:`KTypeTable`.

        INPUT:

        - ``height`` -- a bound on the number of :meth:`simple_roots` in `\mu` minus the lowest `K`-type
        - ``atlas_height`` -- a bound on the height that the Atlas software uses; the table is then in its order
        - ``algorithm`` -- ``'schmid'``, ``'levi'`` or ``'enumerate'``; by default the one forecast to be fastest

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, 1], 'Sp(4,R)').k_types(height=3)
            highest weight  parameter    multiplicity  dimension  height
            (3, 3)          (7/2, 5/2)              1          1       0
            (5, 3)          (11/2, 5/2)             1          3       3
            sage: len(DiscreteSeries([[11/2, 7/2, 3/2], [9/2, 5/2, 1/2]]).k_types(atlas_height=90))
            10752
        """
        if height is None and atlas_height is None:
            raise ValueError("give a bound: height= or atlas_height=")
        bounds = ((height, "height"), (atlas_height, "atlas_height"))
        ours, atlas = (None if bound is None else read_integer(bound, name, least=0) for bound, name in bounds)
        return tables.table(self._parameter, ours, atlas, read_algorithm(algorithm, self._parameter.total, "table"))

    def atlas_input(self) -> str:
        r"""
        Return an expression that builds this representation in the Atlas of Lie Groups software.

        There, ``set p =`` and this text names it, and ``branch_irr(p, n)`` is ``k_types(atlas_height=n)``.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: print(DiscreteSeries([[2, -3], [1]]).atlas_input())
            let x = KGB_elt(GL(3), id_mat(3), [0, 0, 0]/1) in discrete_series(x, [2, 1, -3])
        """
        system = self._parameter.system
        return atlas_expression(system, f"discrete_series(x, {atlas_weight(system, self._parameter.lam)})")

    def duistermaat_heckman(self, mu: Input, *, signed: bool = False) -> SageRational:
        r"""
        Return the Duistermaat-Heckman density at any rational ``mu``, normalised by the root lattice.

        It is the leading term of the multiplicity when `\lambda` and `\mu` grow together. In a few groups,
        such as `U(p,1)`, it jumps across a wall. There this returns the limit from the side of the lowest
        `K`-type, so on the boundary of the Kirwan polyhedron the limit from inside.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]])
            sage: pi.duistermaat_heckman([[10/3, -3/2], [3/2, -10/3]])
            5/6
            sage: DiscreteSeries([[2, -3], [1]]).duistermaat_heckman([[2, -3], [1]])
            1
        """
        return exact(support.density(self._parameter, read_point(mu, self._group), signed))

    def kirwan_polyhedron(self) -> SagePolyhedron:
        r"""
        Return the Kirwan polyhedron, the support of the density in `K`'s chamber, with `\mu` flattened.

        Every `K`-type of the series has its Harish-Chandra parameter inside it.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: P = DiscreteSeries([[2, 1], [-3]]).kirwan_polyhedron()
            sage: sorted(P.vertices_list()), P.rays_list()
            ([[2, 1, -3], [2, 2, -4]], [[1, 0, -1]])
        """
        return support.kirwan_polyhedron(self._parameter)

    def asymptotic_cone(self) -> SagePolyhedron:
        r"""
        Return the cone of the directions in which the :meth:`kirwan_polyhedron` is unbounded.

        EXAMPLES:

        For a holomorphic series, it is spanned by the partial sums of Schmid's strongly orthogonal roots::

            sage: from sage_upq import DiscreteSeries
            sage: sorted(DiscreteSeries([[9, 7], [-1, -2, -13]]).asymptotic_cone().rays_list())
            [[1, 0, 0, 0, -1], [1, 1, 0, -1, -1]]
        """
        return support.asymptotic_cone(self._parameter)

    def region(self, mu: Input = None, *, highest_weight: Input = None) -> Region:
        r"""
        Return a :class:`Region` of polynomiality that holds `(\lambda, \mu)`.

        On a wall, it is the region on the side of the lowest `K`-type.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: R = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]).region([[207/2, -3/2], [3/2, -207/2]])
            sage: R.polynomial().degree()
            1
        """
        return support.region(self._parameter, self._parameter.read(mu, highest_weight)[0])

    def regions(self) -> list[Region]:
        r"""
        Return regions whose sections at this `\lambda` cover the Kirwan polyhedron, with disjoint interiors.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([[2, 1], [-3]])
            sage: [R.section([[2, 1], [-3]]) for R in pi.regions()] == [pi.kirwan_polyhedron()]
            True
        """
        return [Region(self._group, self._parameter.lam, cell.facets) for cell in support.cells(self._parameter)]

    def plot(self, height: Input = None, *, signed: bool = False, **options: Input) -> SageGraphics:
        r"""
        Draw the `K`-types with their multiplicities, the walls and the Kirwan polyhedron, in rank 1 to 3.

        In rank 3 the labels show in Sage's interactive viewer; its PNG renderer draws no text.

        INPUT:

        - ``height`` -- as in :meth:`k_types`; by default enough for some dozens of `K`-types
        - ``signed`` -- whether to draw the antisymmetric extension to all the chambers of `K`
        - ``options`` -- passed to ``show``

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[2, -3], [1]]).plot(signed=True)
            Graphics object consisting of ... graphics primitives
            sage: DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]).plot()
            Graphics3d Object
        """
        bound = None if height is None else read_integer(height, "height", least=0)
        return pictures.plot_series(self._parameter, bound, signed, options)


def all_discrete_series(
    group: Input, infinitesimal_character: Input = None, *, style: Input = None
) -> list[DiscreteSeries]:
    r"""
    Return the discrete series of a group that have a given infinitesimal character.

    INPUT:

    - ``group`` -- a :class:`RealForm` or its name
    - ``infinitesimal_character`` -- a regular integral weight; by default `\rho`
    - ``style`` -- as in :class:`RealForm`

    EXAMPLES::

        sage: from sage_upq import all_discrete_series
        sage: [pi.harish_chandra_parameter() for pi in all_discrete_series('Sp(4,R)', [5, 2])]
        [(5, -2), (2, -5), (5, 2), (-2, -5)]
        sage: [pi.pattern() for pi in all_discrete_series('U(2,1)')]
        ['aab', 'aba', 'baa']
    """
    group = read_group(group, style)
    character = group.rho() if infinitesimal_character is None else infinitesimal_character
    parameters = catalogue.conjugates(group.root_datum(), read_lambda(character, group, "the infinitesimal character"))
    return [trusted(DiscreteSeries, group, twice) for twice in parameters]
