"""The public class for a table of the components of a restriction, and reading what names a component."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from sage_upq.aliases import Input, SageInteger, Weight
from sage_upq.groups.coordinates.weights import GroupWeight, HighestWeight
from sage_upq.groups.k_type import KType, is_typed, read_k_type, trusted_k_type
from sage_upq.groups.real_form import RealForm
from sage_upq.reading.values import naming_decimal_commas
from sage_upq.tables.columns import Columns, as_column, as_rows, sage_integers
from sage_upq.tables.extent import AnyExtent
from sage_upq.tables.k_type_table import KTypeTable, NotCoveredError
from sage_upq.vectors import Doubled, plus

#: What makes a component, as a representation, from its lowest K-type.
Builder = Callable[[KType], Any]


@naming_decimal_commas
def read_component(nu: Input, highest_weight: Input, group: RealForm, twice_rho_n: Doubled, what: str) -> Doubled:
    """Return twice the parameter of a component, in K's chamber. It is rho_n below that of its lowest K-type."""
    if (nu is None) == (highest_weight is None):
        raise ValueError("give a component either by its Harish-Chandra parameter nu or by highest_weight=")
    if is_typed(nu):
        return group.root_datum().k_chamber(group.coordinates().read_parameter(nu, what, of_k=False))[0]
    return plus(read_k_type(nu, highest_weight, group, what=what)[0], twice_rho_n, -1)


class _Fields(NamedTuple):
    highest_weight: Weight
    parameter: Weight
    multiplicity: SageInteger
    dimension: SageInteger
    level: SageInteger


class Component(_Fields):
    """One row. The highest weight and the dimension are those of its lowest K-type, and the parameter is its own."""

    _build: Builder

    def representation(self) -> Any:
        r"""
        Return the component as a representation of the subgroup.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([1], 'Sp(2,R)')
            sage: (pi * pi).components(level=1).rows()[-1].representation()
            Discrete series of Sp(2,R) with Harish-Chandra parameter (5)
        """
        return self._build(KType(highest_weight=self.highest_weight))


class ComponentTable(KTypeTable):
    r"""
    The components of a :class:`Branching` up to a level: an ordered mapping from lowest `K`-type to multiplicity.

    It has the methods of a :class:`KTypeTable`. But a parameter, printed or typed, is that of the component itself.

    EXAMPLES::

        sage: from sage_upq import DiscreteSeries
        sage: pi = DiscreteSeries([1], 'Sp(2,R)')
        sage: table = (pi * pi).components(level=2); table
        highest weight  parameter  multiplicity  dimension  level
        (4)             (3)                   1          1      0
        (6)             (5)                   1          1      1
        (8)             (7)                   1          1      2
        sage: table.multiplicity([5]), table.multiplicity(highest_weight=[5])
        (1, 0)

    TESTS::

        sage: loads(dumps(table)) == table
        True
    """

    def __init__(self, columns: Columns, extent: AnyExtent, build: Builder) -> None:
        self._group, self._columns, self._extent, self._build = columns.group, columns, extent, build

    def __reduce__(self) -> tuple[object, ...]:
        columns = self._columns
        lists = list(columns.doubled()), columns.multiplicities.tolist(), columns.heights.tolist()
        return saved_table, (self._group, *lists, columns.twice_rho_n, self._extent, self._build)

    def _with(self, columns: Columns, extent: AnyExtent) -> "ComponentTable":
        return ComponentTable(columns, extent, self._build)

    def _read(self, key: Input) -> KType:
        twice_rho_n = self._columns.twice_rho_n or ()
        try:
            nu = read_component(key, None, self._group, twice_rho_n, "a key")
        except ValueError as error:
            raise NotCoveredError(str(error)) from None
        return trusted_k_type(plus(nu, twice_rho_n), self._group)

    def rows(self) -> list[Component]:  # type: ignore[override]
        r"""
        Return the rows as named tuples. Each has a method ``representation()``.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: pi = DiscreteSeries([1], 'Sp(2,R)')
            sage: (pi * pi).components(level=0).rows()
            [Component(highest_weight=(4,), parameter=(3,), multiplicity=1, dimension=1, level=0)]
        """
        columns = self._columns
        counts = map(sage_integers, columns.counts().values())
        with columns.making_objects():
            rows = list(map(Component, columns.weights(HighestWeight), columns.weights(GroupWeight), *counts))
            for row in rows:
                row._build = self._build
        return rows


def saved_table(
    group: RealForm,
    k_types: Iterable[Doubled],
    multiplicities: Iterable[int],
    levels: Iterable[int],
    twice_rho_n: Doubled,
    extent: AnyExtent,
    build: Builder,
) -> ComponentTable:
    """Return a table from plain lists. Pickles call this."""
    rows, denominator = as_rows(k_types)
    arrays = rows.reshape(-1, group.root_datum().dimension), as_column(multiplicities), as_column(levels)
    return ComponentTable(Columns(group, *arrays, None, denominator, twice_rho_n), extent, build)
