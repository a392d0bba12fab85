"""The public class for a restriction to a subgroup, or a tensor product."""

from collections.abc import Sequence
from enum import IntEnum
from functools import partial
from typing import NamedTuple, Protocol, runtime_checkable

from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from sage_upq.aliases import Input, SageExpression, SageGraphics, SageInteger
from sage_upq.counting.planner import read_algorithm
from sage_upq.formulas.sources import Irreducible, restricted, tensored
from sage_upq.groups.k_type import KType, doubled, is_typed, trusted_k_type
from sage_upq.groups.named_subgroups import read_embedding
from sage_upq.groups.parameters import read_integral
from sage_upq.groups.real_form import Embedding, RealForm, common_cover, map_of, why_different
from sage_upq.invariants import components, multiplicity
from sage_upq.pictures import plots
from sage_upq.pictures.view import Subject
from sage_upq.pieces.ray import Ray
from sage_upq.reading.alerts import warn
from sage_upq.reading.values import brief, read_integer, read_list
from sage_upq.runtime.limits import MAX_LIST_ENTRIES
from sage_upq.runtime.lock import locked
from sage_upq.runtime.workers import read_workers
from sage_upq.tables.component_table import Builder, ComponentTable, read_component
from sage_upq.tables.extent import LevelExtent
from sage_upq.tables.k_type_table import KTypeTable
from sage_upq.vectors import Doubled, plus


class UnsupportedError(TypeError, ValueError):
    """A representation of a kind that has no branching law here."""


class Kind(IntEnum):
    """The components of a tensor product are of the later kind of its two factors."""

    FINITE = 0
    DISCRETE = 1
    LIMIT = 2
    HIGHEST_WEIGHT = 3


class Factor(NamedTuple):
    """What a representation tells of itself, to be restricted: its formula, and how to make its components."""

    module: Irreducible
    build: Builder
    kind: Kind


@runtime_checkable
class _Restrictable(Protocol):
    """A representation. Their classes come after this one, since their methods return it."""

    def _factor(self) -> Factor: ...

    def group(self) -> RealForm: ...

    def lowest_k_type(self) -> KType: ...


def _factor_of(value: Input) -> Factor:
    if not isinstance(value, _Restrictable):
        raise UnsupportedError(f"a representation is needed here, not {brief(value)}")
    return value._factor()


class Branching(SageObject):
    r"""
    A representation restricted to a subgroup `H`, or the tensor product of two, as a sum of representations of `H`.

    The methods ``restrict`` and ``tensor`` of a representation return one. Its *components* all lie in one chamber of
    `H`. Their *level* counts the noncompact simple roots of `G` above the lowest `K`-type.

    INPUT:

    - ``representation`` -- a discrete series, a limit, a unitary highest weight module, or a finite-dimensional module
      of a compact group
    - ``other`` -- another, to tensor with; or a subgroup: an :class:`Embedding`, a name, or Sage's branching rule

    EXAMPLES::

        sage: from sage_upq import DiscreteSeries
        sage: B = DiscreteSeries([2, 1], 'Sp(4,R)').restrict('Sp(2,R) x Sp(2,R)'); B
        Restriction to Sp(2,R) x Sp(2,R) of: Discrete series of Sp(4,R) with Harish-Chandra parameter (2, 1)
        sage: B.components(level=2).highest_weights()
        [(3, 3), (4, 4), (5, 5)]
        sage: B.multiplicity(highest_weight=[10^9, 10^9])
        1

    TESTS::

        sage: TestSuite(B).run()
        sage: latex(B)
        \left.\pi^{\left(2, 1\right)}\right|_{\mathrm{Sp}(2,\mathbb{R}) \times \mathrm{Sp}(2,\mathbb{R})}
    """

    @locked
    def __init__(self, representation: Input, other: Input) -> None:
        first = _factor_of(representation)
        group = representation.group()
        if isinstance(other, _Restrictable):
            second = other._factor()
            if (common := common_cover(group, other.group())) is None:
                cause = why_different(other.group(), group)
                raise ValueError(f"a representation of {group} cannot be tensored with one of {other.group()}{cause}")
            self._restriction = tensored(first.module, second.module, common)
            self._build = max(first, second, key=lambda factor: factor.kind).build
        else:
            other = read_embedding(other, group, first.module.top.system)
            self._restriction, self._build = restricted(first.module, other.subgroup(), map_of(other)), first.build
        self._arguments = representation, other
        self._is_finite = not first.module.top.system.noncompact
        self._twice_rho_n = self._restriction.system.twice_rho_n

    def __reduce__(self) -> tuple[object, ...]:
        return Branching, self._arguments

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Branching) and self._arguments == other._arguments

    def __hash__(self) -> int:
        return hash(self._arguments)

    def _repr_(self) -> str:
        first, other = self._arguments
        if isinstance(other, Embedding):
            return f"Restriction to {self.group().name()} of: {first!r}"
        return f"Tensor product of:\n  {first!r}\n  {other!r}"

    def _latex_(self) -> str:
        first, other = self._arguments
        if isinstance(other, Embedding):
            return rf"\left.{latex(first)}\right|_{{{latex(self.group())}}}"
        return rf"{latex(first)} \otimes {latex(other)}"

    def group(self) -> RealForm:
        r"""
        Return the group of the components: `H`, or its cover if it must be.

        EXAMPLES::

            sage: from sage_upq import UnitaryHighestWeightModule
            sage: UnitaryHighestWeightModule([1/2, 1/2], 'Mp(4,R)').restrict('Sp(2,R) x Sp(2,R)').group()
            Mp(2,R) x Mp(2,R)
        """
        return self._restriction.group

    def embedding(self) -> Embedding:
        r"""
        Return the :class:`Embedding` of a restriction. It prints the map that fixes the coordinates of `H`.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, 1], 'Sp(4,R)').restrict('U(1,1)').embedding()
            Embedding of U(1,1) in Sp(4,R): (x1, x2) |--> (x1, -x2)
        """
        if not isinstance(self._arguments[1], Embedding):
            raise ValueError("a tensor product has no embedding of its own: it is restricted to the diagonal")
        return self._arguments[1]

    def _read(self, nu: Input, highest_weight: Input, what: str = "nu") -> Doubled:
        """Return twice a component's parameter. A representation stands for its lowest K-type here."""
        if isinstance(nu, _Restrictable):
            nu._factor()  # any other kind is refused
            nu = nu.lowest_k_type()
        restriction, group = self._restriction, self.group()
        twice = read_component(nu, highest_weight, group, self._twice_rho_n, what)
        if is_typed(nu) and restriction.offset(twice) is None:
            as_highest = plus(plus(twice, group.root_datum().twice_rho_c), self._twice_rho_n, -1)
            if restriction.offset(as_highest) is not None:
                warn("this Harish-Chandra parameter is off the lattice; give a highest weight as highest_weight=")
        return twice

    def _lowest_k_type(self, nu: Doubled) -> KType:
        return trusted_k_type(plus(nu, self._twice_rho_n), self.group())

    def _values(self, given: Sequence[tuple[Input, Input, str]], *options: Input) -> list[SageInteger]:
        """Two representations of these kinds with one lowest K-type are the same if their parameters are."""
        name, threads, executor = options
        nus = [self._read(*arguments) for arguments in given]
        algorithm, workers = read_algorithm(name, self._restriction.totals()), read_workers(threads, executor)
        values = multiplicity.each(partial(components.multiplicity, self._restriction, algorithm), nus, workers)
        for j, ((sigma, _, _), nu) in enumerate(zip(given, nus)):
            if values[j] and isinstance(sigma, _Restrictable):
                own = self._build(self._lowest_k_type(nu))
                values[j] *= own._factor().module.top.lam == sigma._factor().module.top.lam
        return list(map(ZZ, values))

    @locked
    def multiplicity(
        self,
        nu: Input = None,
        *,
        highest_weight: Input = None,
        algorithm: Input = None,
        threads: Input = None,
        executor: Input = None,
    ) -> SageInteger:
        r"""
        Return the multiplicity of a component.

        INPUT:

        - ``nu`` -- its Harish-Chandra parameter, its lowest `K`-type as a :class:`KType`, or the representation itself
        - ``highest_weight`` -- that of its lowest `K`-type, instead of ``nu``
        - ``algorithm``, ``threads``, ``executor`` -- as for the multiplicity of a `K`-type

        EXAMPLES:

        A Littlewood-Richardson coefficient::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: F = FiniteDimensionalRepresentation(Partition([2, 1]), 'U(3)')
            sage: (F * F).multiplicity(highest_weight=[3, 2, 1])
            2
            sage: (F * F).multiplicity(FiniteDimensionalRepresentation([4, 2, 0], 'U(3)'))
            1
        """
        return self._values([(nu, highest_weight, "nu")], algorithm, threads, executor)[0]

    @locked
    def multiplicities(
        self,
        nus: Input = None,
        executor: Input = None,
        *,
        highest_weight: Input = None,
        algorithm: Input = None,
        threads: Input = None,
    ) -> list[SageInteger]:
        r"""
        Return the multiplicities of a list of components, in order. Instead of ``nus``, ``highest_weight`` is a list.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([1], 'Sp(2,R)')
            sage: (pi * pi).multiplicities(highest_weight=[[3], [4], [5], [6]])
            [0, 1, 0, 1]
        """
        if (nus is None) == (highest_weight is None):
            raise ValueError("give the components either by their Harish-Chandra parameters nus or by highest_weight=")
        given = highest_weight if nus is None else nus
        listed = given if isinstance(given, KTypeTable) else read_list(given, "the components", MAX_LIST_ENTRIES)
        triples = [(None, x, f"nus[{j}]") if nus is None else (x, None, f"nus[{j}]") for j, x in enumerate(listed)]
        return self._values(triples, algorithm, threads, executor)

    @locked
    def components(self, level: Input = None, *, algorithm: Input = None) -> ComponentTable:
        r"""
        Return all the components up to a level, as a :class:`ComponentTable`. A compact group needs no level.

        EXAMPLES:

        Flato and Fronsdal's theorem, that two singletons give the massless fields::

            sage: from sage_upq import UnitaryHighestWeightModule
            sage: rac = UnitaryHighestWeightModule([1/2, 1/2], 'Mp(4,R)')
            sage: (rac * rac).components(level=2)
            highest weight  parameter  multiplicity  dimension  level
            (1, 1)          (0, -1)               1          1      0
            (3, 1)          (2, -1)               1          3      1
            (5, 1)          (4, -1)               1          5      2
        """
        if level is None and not self._is_finite:
            raise ValueError("give a bound: level=")
        bound, restriction = 0 if level is None else read_integer(level, "level", least=0), self._restriction
        columns = components.table(restriction, bound, read_algorithm(algorithm, restriction.totals(), "table"))
        extent = LevelExtent(restriction.level_form, plus(restriction.origin, self._twice_rho_n), bound)
        return ComponentTable(columns, extent, self._build)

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

        The start is given as in :meth:`multiplicity`. By default it is the component of level 0, if there is just one.
        Where the lowest `K`-type leaves `K`'s chamber, the multiplicity is signed.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([2, 1], 'Sp(4,R)')
            sage: (pi * pi).ray([2, 2])
            1  if t >= 0
        """
        if start is None and highest_weight is None:
            lowest = self.components(0)
            if len(lowest) > 1:
                raise ValueError("give start=, or highest_weight=: the level 0 has several components")
            (start,) = lowest
        velocity = read_integral(direction, self.group(), "the direction")
        origin = self._read(start, highest_weight, "start")
        algorithm = read_algorithm(algorithm, self._restriction.totals(), "summands")
        return components.ray(self._restriction, origin, velocity, algorithm, read_workers(threads, None))

    def multiplicity_along(self, direction: Input, start: Input = None, **options: Input) -> SageExpression:
        r"""
        Return :meth:`ray` as a Sage piecewise function of ``t``.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([2, 1], 'Sp(4,R)')
            sage: (pi * pi).multiplicity_along([2, 2])(t=10)
            1
        """
        return self.ray(direction, start, **options).piecewise()

    @locked
    def stretched_multiplicity(self, nu: Input = None, *, highest_weight: Input = None, threads: Input = None) -> Ray:
        r"""
        In a compact group, return the multiplicity with every highest weight times `t \geq 0`, as a :class:`Ray`.

        The component is given as in :meth:`multiplicity`.

        EXAMPLES::

            sage: from sage_upq import FiniteDimensionalRepresentation
            sage: F = FiniteDimensionalRepresentation([2, 1, 0], 'U(3)')
            sage: (F * F).stretched_multiplicity(highest_weight=[3, 2, 1])
            t + 1  if t >= 0
        """
        if not self._is_finite:
            raise ValueError("a stretched multiplicity is for compact groups; use ray()")
        twice = self._read(nu, highest_weight)
        self.group().coordinates().check_regular(twice, "nu", of_k=True)
        return components.stretched(self._restriction, twice, read_workers(threads, None))

    def plot(self, level: Input = None, *, signed: bool = False, **options: Input) -> SageGraphics:
        r"""
        Draw the lowest `K`-types of the components up to a level, if they lie in a space of at most three dimensions.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([3, 1], 'Sp(4,R)')
            sage: (pi * pi).plot(level=4)
            Graphics object consisting of ... graphics primitives
        """
        subject = Subject(self.group(), [], self.components, steps=self._restriction.basis.steps)
        plots.check_drawable(len(subject.directions()))
        table = None if level is None and not self._is_finite else self.components(level)
        lowest = list(map(doubled, self.components(0)[: 1 if self._is_finite else None]))
        return plots.plot_series(subject._replace(lowest=lowest), table, signed, options)
