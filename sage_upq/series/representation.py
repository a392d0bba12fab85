"""What every representation answers. A method reads its input, and hands the question to another file."""

from sage.rings.integer_ring import ZZ

from sage_upq.aliases import Input, SageExpression, SageGraphics, SageInteger, Weight
from sage_upq.caching import cached_property
from sage_upq.counting.planner import read_algorithm
from sage_upq.groups.coordinates import Coordinates
from sage_upq.groups.k_type import KType, trusted_k_type
from sage_upq.groups.parameters import read_integral
from sage_upq.groups.positive_system import dominant
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.unique import Unique
from sage_upq.groups.weights import weight_text
from sage_upq.pieces.ray import Ray
from sage_upq.reading.values import read_integer, read_list
from sage_upq.runtime.limits import MAX_LIST_ENTRIES
from sage_upq.runtime.lock import locked
from sage_upq.runtime.workers import read_workers
from sage_upq.series import gelfand_kirillov, multiplicity, pictures, tables
from sage_upq.series.atlas import atlas_expression
from sage_upq.series.k_type_table import KTypeTable
from sage_upq.series.parameter import Parameter
from sage_upq.vectors import Doubled


class Representation(Unique):
    """A representation whose multiplicities are a Blattner sum. Its state is the arguments of ``Parameter``."""

    @cached_property
    def _parameter(self) -> Parameter:
        return Parameter(*self._state)

    @property
    def _group(self) -> RealForm:
        return self._parameter.group

    @property
    def _coordinates(self) -> Coordinates:
        return self._group.coordinates()

    def group(self) -> RealForm:
        r"""
        Return the group.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[9, 7], [-1, -2, -13]]).group()
            U(2,3)
        """
        return self._group

    def _is_good(self) -> bool:
        return True

    def _atlas_call(self) -> str:
        raise NotImplementedError

    def infinitesimal_character(self) -> Weight:
        r"""
        Return the infinitesimal character, as the conjugate that is dominant for Sage's positive roots.

        It is a weight of the whole Cartan subalgebra, in the coordinates of the group's Cartan type.

        EXAMPLES::

            sage: from sage_upq import AqModule, DiscreteSeries
            sage: DiscreteSeries([2, -5], 'Sp(4,R)').infinitesimal_character()
            (5, 2)
            sage: AqModule([(1, 1), (1, 0)], [1, 0]).infinitesimal_character()
            ((2, 1), (-1,))
        """
        return self._coordinates.write_lifted(dominant(self._parameter.datum, self._parameter.lam))

    @cached_property
    def _lowest(self) -> list[Doubled]:
        return tables.lowest_k_types(self._parameter)

    @locked
    def lowest_k_types(self) -> list[KType]:
        r"""
        Return all of Vogan's lowest `K`-types. Only a module outside the good range can have several, or none.

        EXAMPLES::

            sage: from sage_upq import AqModule
            sage: AqModule([(1, 0), (1, 0), (0, 1)], [0, 1, 0]).lowest_k_types()
            []
        """
        return [trusted_k_type(twice, self._group) for twice in self._lowest]

    def lowest_k_type(self) -> KType:
        r"""
        Return the lowest `K`-type. For a discrete series or a limit, its parameter is `\lambda + \rho_n`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: k = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]).lowest_k_type()
            sage: k.harish_chandra_parameter(), k.highest_weight(), k.dimension()
            (((7/2, -3/2), (3/2, -7/2)), ((3, -1), (1, -3)), 25)
        """
        if not (found := self.lowest_k_types()):
            raise ValueError("this module is zero, so it has no lowest K-type")
        if len(found) > 1:
            weights = ", ".join(weight_text(k.highest_weight()) for k in found)
            raise ValueError(
                f"this module has several lowest K-types, with highest weights {weights}: see lowest_k_types()"
            )
        return found[0]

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
        - ``algorithm`` -- by default they take turns and the first to finish answers; or one of:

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
            sage: series = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]])
            sage: series.multiplicity([[207/2, -3/2], [3/2, -207/2]])
            101
            sage: series.multiplicity(highest_weight=[[10^40 + 3, -1], [1, -10^40 - 3]])
            10000000000000000000000000000000000000001
            sage: series.multiplicity([[-3/2, 207/2], [3/2, -207/2]], signed=True)
            -101
            sage: series.multiplicity([[207/2, -3/2], [3/2, -207/2]], algorithm='latte')   # optional - latte_int
            101
        """
        weight, sign = self._parameter.read(mu, highest_weight, signed)
        algorithm, workers = read_algorithm(algorithm, [self._parameter.total]), read_workers(threads, executor)
        return ZZ(sign and sign * multiplicity.multiplicity(self._parameter, weight, algorithm, workers))

    @locked
    def multiplicities(
        self,
        mus: Input = None,
        executor: Input = None,
        *,
        highest_weight: Input = None,
        signed: bool = False,
        algorithm: Input = None,
        threads: Input = None,
    ) -> list[SageInteger]:
        r"""
        Return the multiplicities of a list of `K`-types, in order. All are read before any is computed.

        ``highest_weight`` is a list too, instead of ``mus``. The other arguments are those of :meth:`multiplicity`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: series = DiscreteSeries([[5/2, -3/2], [3/2, -5/2]])
            sage: series.multiplicities([[7/2 + t, -3/2], [3/2, -7/2 - t]] for t in range(5))
            [1, 2, 3, 4, 5]
        """
        if (mus is None) == (highest_weight is None):
            raise ValueError("give the K-types either by their Harish-Chandra parameters mus or by highest_weight=")
        given = highest_weight if mus is None else mus
        listed = given if isinstance(given, KTypeTable) else read_list(given, "the K-types", MAX_LIST_ENTRIES)
        pairs = ((None, item) if mus is None else (item, None) for item in listed)
        weights = [self._parameter.read(mu, weight, signed, f"mus[{j}]") for j, (mu, weight) in enumerate(pairs)]
        algorithm, workers = read_algorithm(algorithm, [self._parameter.total]), read_workers(threads, executor)
        return list(map(ZZ, multiplicity.multiplicities(self._parameter, weights, algorithm, workers)))

    @locked
    def ray(
        self,
        direction: Input,
        start: Input = None,
        *,
        highest_weight: Input = None,
        algorithm: Input = None,
        threads: Input = None,
    ) -> Ray:
        r"""
        Return the multiplicity of ``start + t * direction`` for every integer `t \geq 0`, as a :class:`Ray`.

        INPUT:

        - ``direction`` -- an integral weight, taken as given; outside `K`'s chamber the multiplicity is signed
        - ``start`` -- a Harish-Chandra parameter or a :class:`KType`; by default the lowest `K`-type.
          It is moved into `K`'s chamber before the direction is added.
        - ``highest_weight`` -- the highest weight of the start, instead of ``start``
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
            1/2*t + 1    if t >= 0, t = 0 mod 2
            1/2*t + 1/2  if t >= 0, t = 1 mod 2
        """
        start = self.lowest_k_type() if start is None and highest_weight is None else start
        velocity = read_integral(direction, self._group, "the direction")
        origin = self._parameter.read(start, highest_weight, what="start")[0]
        algorithm = read_algorithm(algorithm, [self._parameter.total], "summands")
        return multiplicity.ray(self._parameter, origin, velocity, algorithm, read_workers(threads, None))

    @locked
    def multiplicity_along(
        self,
        direction: Input,
        start: Input = None,
        *,
        highest_weight: Input = None,
        algorithm: Input = None,
        threads: Input = None,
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
        return self.ray(
            direction, start, highest_weight=highest_weight, algorithm=algorithm, threads=threads
        ).piecewise()

    @locked
    def k_types(self, height: Input = None, *, atlas_height: Input = None, algorithm: Input = None) -> KTypeTable:
        r"""
        Return all the `K`-types that occur, up to a height, as a :class:`KTypeTable`.

        INPUT:

        - ``height`` -- a bound on the number of simple roots in `\mu` minus the lowest `K`-type. For an
          :class:`AqModule` these are the simple roots of one chosen chamber, so dual modules can get tables of
          different lengths.
        - ``atlas_height`` -- a bound on the height that the Atlas software uses, which depends only on the `K`-type;
          the table is then in its order
        - ``algorithm`` -- ``'schmid'``, ``'levi'`` or ``'enumerate'``; by default they take turns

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
        return tables.table(self._parameter, ours, atlas, read_algorithm(algorithm, [self._parameter.total], "table"))

    def atlas_input(self) -> str:
        r"""
        Return an expression that builds this representation in the Atlas of Lie Groups software.

        There, ``set p =`` and this text names it, and ``branch_irr(p, n)`` is ``k_types(atlas_height=n)``.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: print(DiscreteSeries([[2, -3], [1]]).atlas_input())
            let x = KGB_elt(GL(3), id_mat(3), [0, 0, 0]/1) in discrete_series(x, [2, 1, -3])
        """
        if self._coordinates.is_metaplectic:
            raise ValueError("Atlas has no metaplectic groups")
        return atlas_expression(self._parameter.system, self._atlas_call())

    def plot(self, height: Input = None, *, signed: bool = False, **options: Input) -> SageGraphics:
        r"""
        Draw the `K`-types, coloured by multiplicity, with the walls and the noncompact roots, in rank 1 to 3.

        A discrete series also shows its Kirwan polyhedron. A picture of rank 3 can be turned in Sage's viewer;
        saved as PNG, PDF or SVG, it is a labelled projection.

        INPUT:

        - ``height`` -- as in :meth:`k_types`; by default every `K`-type in a box around the lowest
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
