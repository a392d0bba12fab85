"""The questions about K-types. A method reads its input, and hands the question to another file."""

from collections.abc import Collection
from functools import partial

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from sage_upq.aliases import Input, SageExpression, SageGraphics, SageInteger
from sage_upq.counting.planner import read_algorithm
from sage_upq.formulas.signed_list import SignedList
from sage_upq.groups.atlas.expressions import check_known_to_atlas
from sage_upq.groups.coordinates.base import Coordinates
from sage_upq.groups.coordinates.weights import weight_text
from sage_upq.groups.k_type import KType, is_typed, read_k_type, trusted_k_type
from sage_upq.groups.parameters import check_linear, read_integral
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.roots.atlas_height import twice_atlas_height
from sage_upq.invariants import lowest, multiplicity
from sage_upq.pictures import plots
from sage_upq.pictures.view import Subject
from sage_upq.pieces.ray import Ray
from sage_upq.reading.values import read_integer, read_list
from sage_upq.representations.arguments.mix_ups import warn_of_mix_up
from sage_upq.runtime.limits import MAX_LIST_ENTRIES
from sage_upq.runtime.lock import locked
from sage_upq.runtime.workers import Workers, read_workers
from sage_upq.tables import listing
from sage_upq.tables.extent import AtlasExtent
from sage_upq.tables.k_type_table import KTypeTable
from sage_upq.vectors import Doubled


class KCharacter(SageObject):
    """The restriction to K of a representation of G, or of a formal sum of some: a signed list of Blattner sums."""

    @property
    def _group(self) -> RealForm:
        raise NotImplementedError

    @property
    def _sums(self) -> SignedList:
        raise NotImplementedError

    @property
    def _lowest(self) -> list[Doubled]:
        """The parameters of the lowest K-types."""
        raise NotImplementedError

    @property
    def _origins(self) -> Collection[Doubled]:
        """Weights that need no search, such that every K-type is one of them plus roots."""
        return self._lowest

    @property
    def _named_by(self) -> Collection[Doubled]:
        """The K-types whose highest weights name this representation, in a class that takes such a name."""
        return self._lowest

    def _twice_top(self) -> int:
        """Return twice an Atlas height that no tempered term is above."""
        raise NotImplementedError

    def _twice_end(self) -> int | None:
        """Return twice an Atlas height that no K-type is above, if this class is one of finite dimension."""
        return None

    def _tempered_terms(self) -> dict[Doubled, int]:
        return lowest.tempered_terms(self._sums, self._twice_top())

    def _read_k_type(
        self, mu: Input, highest_weight: Input, signed: bool = False, what: str = "mu"
    ) -> tuple[Doubled, int]:
        weight, sign = read_k_type(mu, highest_weight, self._group, signed, what)
        if is_typed(mu):
            warn_of_mix_up(self._group, weight, self._origins, () if signed else self._named_by, what)
        return weight, sign

    def _read_algorithm(self, name: Input, question: str) -> str | None:
        return None if name is None else read_algorithm(name, self._sums.totals(), question)

    def _multiplicities(self, mus: list[Doubled], algorithm: str | None, workers: Workers) -> list[int]:
        """Return the multiplicities of some regular dominant weights."""
        return multiplicity.multiplicities(self._sums, mus, algorithm, workers)

    def _twice_lowest(self) -> int | None:
        return twice_atlas_height(self._group.root_datum(), self._lowest[0]) if self._lowest else None

    def _table(self, height: int | None, atlas_height: int | None, algorithm: str | None) -> KTypeTable:
        extent = AtlasExtent(self._twice_lowest(), height, atlas_height)
        return listing.by_atlas_height(self._sums, extent, algorithm, self._twice_end())

    def _subject(self) -> Subject:
        return Subject(self._group, self._lowest, partial(self._table, atlas_height=None, algorithm=None))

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

    @locked
    def lowest_k_types(self) -> list[KType]:
        r"""
        Return all of Vogan's lowest `K`-types. These are the ones of least Atlas height.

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

    @locked
    def is_zero(self) -> bool:
        r"""
        Tell whether every multiplicity is zero. This is decided, at all heights, by one table.

        EXAMPLES::

            sage: from sage_upq import LimitOfDiscreteSeries, PrincipalSeries
            sage: L = LimitOfDiscreteSeries(0, 'Sp(2,R)', chamber=1)
            sage: (PrincipalSeries(1, 'Sp(2,R)') - L - L.dual()).is_zero()
            True
        """
        return not self._lowest

    @locked
    def tempered_terms(self) -> dict[KType, SageInteger]:
        r"""
        Return the coefficients of this representation, as one of `K`, on the :class:`TemperedRepresentation` basis.

        OUTPUT: a dictionary from the lowest `K`-type of each tempered term to its coefficient, from the lowest up

        EXAMPLES:

        The trivial representation of `\mathrm{SL}(2,\mathbb{R})` is a principal series less two discrete series::

            sage: from sage_upq import AqModule
            sage: {k.highest_weight(): c for k, c in AqModule(0, 0, 'Sp(2,R)').tempered_terms().items()}
            {(-2,): -1, (0,): 1, (2,): -1}
        """
        check_linear(self._group, "tempered terms")
        terms, datum = self._tempered_terms(), self._group.root_datum()
        order = sorted(terms, key=lambda mu: (twice_atlas_height(datum, mu), mu))
        return {trusted_k_type(mu, self._group): ZZ(terms[mu]) for mu in order}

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
          - ``'freudenthal'``: for small finite-dimensional modules, and the principal series of complex groups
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
        weight, sign = self._read_k_type(mu, highest_weight, signed)
        algorithm, workers = self._read_algorithm(algorithm, "value"), read_workers(threads, executor)
        return ZZ(sign and sign * self._multiplicities([weight], algorithm, workers)[0])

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
        read = [self._read_k_type(mu, weight, signed, f"mus[{j}]") for j, (mu, weight) in enumerate(pairs)]
        algorithm, workers = self._read_algorithm(algorithm, "value"), read_workers(threads, executor)
        values = iter(self._multiplicities([weight for weight, sign in read if sign], algorithm, workers))
        return [ZZ(sign and sign * next(values)) for _, sign in read]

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
        - ``start`` -- a Harish-Chandra parameter or a :class:`KType`; by default the lowest `K`-type, if just one is.
          It is moved into `K`'s chamber before the direction is added.
        - ``highest_weight`` -- the highest weight of the start, instead of ``start``
        - ``algorithm`` -- ``'sweep'``, the default in type A, ``'vertices'``, ``'schmid'`` or ``'residue'``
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
        if start is None and highest_weight is None:
            if len(self._lowest) != 1:
                cause = "several lowest K-types" if self._lowest else "no lowest K-type, since it is zero"
                raise ValueError(f"give start=, or highest_weight=: this representation has {cause}")
            start = self.lowest_k_type()
        velocity = read_integral(direction, self._group, "the direction")
        origin = self._read_k_type(start, highest_weight, what="start")[0]
        algorithm = self._read_algorithm(algorithm, "summands")
        return multiplicity.ray(self._sums, origin, velocity, algorithm, read_workers(threads, None))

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
          different lengths. A tempered, principal or virtual representation has no one chamber; there it bounds half
          of the Atlas height above the lowest, rounded up.
        - ``atlas_height`` -- a bound on the height that the Atlas software uses, which depends only on the `K`-type;
          the table is then in its order
        - ``algorithm`` -- ``'schmid'``, ``'levi'``, ``'enumerate'`` or ``'freudenthal'``; by default they take turns

        A finite-dimensional representation needs no bound.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, 1], 'Sp(4,R)').k_types(height=3)
            highest weight  parameter    multiplicity  dimension  height
            (3, 3)          (7/2, 5/2)              1          1       0
            (5, 3)          (11/2, 5/2)             1          3       3
            sage: len(DiscreteSeries([[11/2, 7/2, 3/2], [9/2, 5/2, 1/2]]).k_types(atlas_height=90))
            10752
        """
        if height is None and atlas_height is None and self._twice_end() is None:
            raise ValueError("give a bound: height= or atlas_height=")
        bounds = ((height, "height"), (atlas_height, "atlas_height"))
        ours, atlas = (None if bound is None else read_integer(bound, name, least=0) for bound, name in bounds)
        if atlas is not None:
            check_known_to_atlas(self._coordinates.form, ", so there is no atlas_height: give height=")
        return self._table(ours, atlas, self._read_algorithm(algorithm, "table"))

    def plot(
        self, height: Input = None, *, atlas_height: Input = None, signed: bool = False, **options: Input
    ) -> SageGraphics:
        r"""
        Draw the `K`-types, coloured by multiplicity, if `K` has rank 1 to 3.

        A representation with one chamber also shows its walls and its noncompact roots, and a discrete series its
        Kirwan polyhedron. A picture of rank 3 can be turned in Sage's viewer; saved as PNG, PDF or SVG, it is a
        labelled projection.

        INPUT:

        - ``height``, ``atlas_height`` -- as in :meth:`k_types`; by default every `K`-type in a box around the lowest
        - ``signed`` -- whether to draw the antisymmetric extension to all the chambers of `K`
        - ``options`` -- passed to ``show``

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[2, -3], [1]]).plot(signed=True)
            Graphics object consisting of ... graphics primitives
            sage: DiscreteSeries([[5/2, -3/2], [3/2, -5/2]]).plot()
            Graphics3d Object
        """
        plots.check_drawable(self._group.root_datum().rank or self._group.root_datum().dimension)
        table = None if height is None and atlas_height is None else self.k_types(height, atlas_height=atlas_height)
        return plots.plot_series(self._subject(), table, signed, options)
