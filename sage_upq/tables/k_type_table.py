"""The public class for a table of K-types."""

from collections.abc import ItemsView, Iterable, Iterator, KeysView, Mapping, ValuesView
from contextlib import suppress
from typing import Any, NamedTuple

from numpy import flatnonzero, ndarray
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from sage_upq.aliases import Input, SageInteger, Weight
from sage_upq.caching import cached_property
from sage_upq.groups.coordinates.weights import HighestWeight, KParameter
from sage_upq.groups.k_type import KType, doubled, is_typed
from sage_upq.groups.real_form import RealForm
from sage_upq.reading.alerts import warn
from sage_upq.tables import formats
from sage_upq.tables.columns import Columns, as_column, as_rows, sage_integers
from sage_upq.tables.extent import AnyExtent, UnknownExtent, as_extent
from sage_upq.vectors import Doubled

#: The most rows that the prompt or a notebook shows unasked.
_PREVIEW_ROWS = 100


class NotCoveredError(KeyError, ValueError):
    """A key of which a table knows nothing. It is not the same as multiplicity 0."""

    __str__ = ValueError.__str__


class Row(NamedTuple):
    """One K-type of a table. ``atlas_height`` is None unless the table was asked for by it."""

    highest_weight: Weight
    parameter: Weight
    multiplicity: SageInteger
    dimension: SageInteger
    height: SageInteger
    atlas_height: SageInteger


class KTypeTable(Mapping[KType, SageInteger], SageObject):
    r"""
    The `K`-types of a representation up to a height: an ordered mapping from :class:`KType` to multiplicity.

    The prompt shows the first 100 rows; ``print`` and ``latex`` give them all.

    EXAMPLES::

        sage: from sage_upq import DiscreteSeries
        sage: types = DiscreteSeries([[1, -1], [0]]).k_types(height=1); types
        highest weight  parameter         multiplicity  dimension  height
        (1, -1 | 0)     (3/2, -3/2 | 0)              1          3       0
        (2, -1 | -1)    (5/2, -3/2 | -1)             1          4       1
        (1, -2 | 1)     (3/2, -5/2 | 1)              1          4       1
        sage: sum(m * k.dimension() for k, m in types.items())
        11

    A Harish-Chandra parameter serves as a key too. So does a highest weight, but only in a group such as
    `\mathrm{Sp}(4,\mathbb{R})` where the parities tell the two apart; :meth:`multiplicity` takes one in any group::

        sage: types[[5/2, -3/2], [-1]]
        1

    A slice is a table of some rows::

        sage: types[-1:]
        highest weight  parameter        multiplicity  dimension  height
        (1, -2 | 1)     (3/2, -5/2 | 1)             1          4       1

    A `K`-type above the bound is never taken for one that does not occur::

        sage: types.get([[7/2, -3/2], [-2]], 0)
        Traceback (most recent call last):
        ...
        NotCoveredError: the table does not reach this K-type: its height is 2, and the table's bound is 1

    TESTS::

        sage: TestSuite(types).run()
    """

    def __init__(
        self,
        group: RealForm,
        twice_parameters: Iterable[Doubled],
        multiplicities: Iterable[int],
        heights: Iterable[int],
        atlas_heights: Iterable[int] | None,
        extent: tuple[Any, ...] | None = None,
        denominator: int = 1,
    ) -> None:
        if not isinstance(twice_parameters, ndarray):
            twice_parameters, denominator = as_rows(twice_parameters)
        parameters = twice_parameters.reshape(-1, group.root_datum().dimension)
        atlas = None if atlas_heights is None else as_column(atlas_heights)
        self._group = group
        self._columns = Columns(group, parameters, as_column(multiplicities), as_column(heights), atlas, denominator)
        self._extent = as_extent(extent, self._columns)

    def __reduce__(self) -> tuple[object, ...]:
        columns = self._columns
        atlas = None if columns.atlas_heights is None else columns.atlas_heights.tolist()
        lists = list(columns.doubled()), columns.multiplicities.tolist(), columns.heights.tolist(), atlas
        return KTypeTable, (self._group, *lists, self._extent)

    def _with(self, columns: Columns, extent: AnyExtent) -> "KTypeTable":
        """Return a table of the same kind with other rows."""
        group, parameters, counts, heights, atlas, denominator, _ = columns
        return KTypeTable(group, parameters, counts, heights, atlas, extent, denominator)

    @cached_property
    def _by_parameter(self) -> dict[Doubled, SageInteger]:
        with self._columns.making_objects():
            return dict(zip(self._columns.doubled(), sage_integers(self._columns.multiplicities)))

    @cached_property
    def _by_k_type(self) -> dict[KType, SageInteger]:
        with self._columns.making_objects():
            return dict(zip(self._columns.k_types(), sage_integers(self._columns.multiplicities)))

    def _read(self, key: Input) -> KType:
        """A typed key is a Harish-Chandra parameter, unless its parities show that it is a highest weight."""
        if isinstance(key, KType) and key.group() is self._group:
            return key
        k, cause = None, ""
        try:
            k = KType(key, self._group)
        except ValueError as error:
            cause = str(error)
        if is_typed(key) and (k is None or doubled(k) not in self._by_parameter):
            with suppress(ValueError):
                other = KType(highest_weight=key, group=self._group)
                if not self._group.coordinates().is_integral(self._group.root_datum().twice_rho_c):
                    return other
                if doubled(other) in self._by_parameter:
                    warn("a key is a Harish-Chandra parameter; give a highest weight as KType(highest_weight=...)")
        if k is None:
            raise NotCoveredError(cause)
        return k

    def _multiplicity(self, k: KType) -> SageInteger | None:
        found = self._by_parameter.get(doubled(k))
        if found is None and (why := self._extent.excess(self._group, doubled(k))):
            raise NotCoveredError(f"the table does not reach this K-type: {why}")
        return found

    def __getitem__(self, key: Input) -> "SageInteger | KTypeTable":
        if isinstance(key, slice):
            return self._with(self._columns.cut(key), UnknownExtent())
        if isinstance(key, int | Integer) and self._group.root_datum().dimension > 1:
            raise NotCoveredError(f"a key is a K-type, not a position: use a slice, or rows()[{key}]")
        if (found := self._multiplicity(self._read(key))) is None:
            raise KeyError(key)
        return found

    def __contains__(self, key: object) -> bool:
        try:
            k = self._read(key)
        except NotCoveredError:
            return False
        try:
            return self._multiplicity(k) is not None
        except NotCoveredError as error:
            warn(str(error))
            return False

    def get(self, key: Input, default: Input = None) -> Input:
        r"""
        Return the multiplicity of a `K`-type, or ``default`` if it does not occur. One above the bound is an error.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: types = DiscreteSeries([2, 1], 'Sp(4,R)').k_types(height=4)
            sage: types.get([11/2, 5/2], 0), types.get([9/2, 7/2], 0)
            (1, 0)
        """
        found = self._multiplicity(self._read(key))
        return default if found is None else found

    def __iter__(self) -> Iterator[KType]:
        return self._columns.k_types()

    def __reversed__(self) -> Iterator[KType]:
        return self._columns.cut(slice(None, None, -1)).k_types()

    def __len__(self) -> int:
        return len(self._columns.parameters)

    def __hash__(self) -> int:
        return hash(frozenset(self._by_parameter.items()))

    def multiplicity(self, mu: Input = None, *, highest_weight: Input = None) -> SageInteger:
        r"""
        Return the multiplicity of a `K`-type within the bound, which is 0 if it does not occur.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: types = DiscreteSeries([2, 1], 'Sp(4,R)').k_types(height=4)
            sage: types.multiplicity(highest_weight=[5, 3]), types.multiplicity(highest_weight=[4, 4])
            (1, 0)
        """
        return self.get(
            mu if highest_weight is None else KType(mu, self._group, highest_weight=highest_weight), Integer(0)
        )

    def csv(self, columns: bool = True) -> str:
        r"""
        Return the table as comma-separated values.

        With ``columns``, each coordinate has a column, which a spreadsheet can sort; halves are written as decimals,
        and thirds and the like as formulas such as ``=2/3``. Without, a weight is one cell of text. This package reads
        both back.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: print(DiscreteSeries([2, 1], 'Sp(4,R)').k_types(height=3).csv())
            highest weight 1,highest weight 2,parameter 1,parameter 2,multiplicity,dimension,height
            3,3,3.5,2.5,1,1,0
            5,3,5.5,2.5,1,3,3
        """
        return formats.as_csv(self._columns, by_coordinate=columns)

    def json(self) -> str:
        r"""
        Return the table as JSON, as the command line writes it.

        The key ``k_types`` has the rows. Every number is a string, so that no reader rounds it. A table in fundamental
        weights also has ``"style": "coroots"``.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: print(DiscreteSeries([2, 1], 'Sp(4,R)').k_types(height=0).json())
            {"k_types": [{"highest_weight": ["3", "3"], "parameter": ["7/2", "5/2"], "multiplicity": "1",
                          "dimension": "1", "height": "0"}]}
        """
        return formats.as_json(self._columns)

    def highest_weights(self) -> list[Weight]:
        r"""
        Return the highest weights of the `K`-types, in order.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([2, 1], 'Sp(4,R)').k_types(height=4).highest_weights()
            [(3, 3), (5, 3), (5, 5)]
        """
        return self._columns.weights(HighestWeight)

    def keys(self) -> KeysView[KType]:
        r"""
        Return the `K`-types, in order.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: [k.dimension() for k in DiscreteSeries([[1, -1], [0]]).k_types(height=1).keys()]
            [3, 4, 4]
        """
        return self._by_k_type.keys()

    def values(self) -> ValuesView[SageInteger]:
        r"""
        Return the multiplicities, in order.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[1, -1], [0]]).k_types(height=1).values()
            dict_values([1, 1, 1])
        """
        return self._by_parameter.values()

    def items(self) -> ItemsView[KType, SageInteger]:
        r"""
        Return the pairs of a `K`-type and its multiplicity, in order.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: [(k.highest_weight(), m) for k, m in DiscreteSeries([2, 1], 'Sp(4,R)').k_types(3).items()]
            [((3, 3), 1), ((5, 3), 1)]
        """
        return self._by_k_type.items()

    def rows(self) -> list[Row]:
        r"""
        Return the rows as named tuples.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[1/2], [-1/2]]).k_types(atlas_height=3).rows()[-1]
            Row(highest_weight=((2,), (-2,)), parameter=((2,), (-2,)), multiplicity=1, dimension=1, height=1,
                atlas_height=3)
        """
        columns = self._columns
        counts = list(map(sage_integers, columns.counts().values()))
        if columns.atlas_heights is None:
            counts.append([None] * len(self))
        with self._columns.making_objects():
            return list(map(Row, columns.weights(HighestWeight), columns.weights(KParameter), *counts))

    def _first_rows(self, most: int | None) -> tuple[Columns, int]:
        """Return the first rows, and the number of the others."""
        shown = self._columns.cut(slice(most))
        return shown, len(self) - len(shown.parameters)

    def _text(self, most: int | None) -> str:
        return formats.as_text(*self._first_rows(most)) if self else self._extent.text_if_empty()

    def _repr_(self) -> str:
        return self._text(_PREVIEW_ROWS)

    def __str__(self) -> str:
        return self._text(None)

    def _latex_(self) -> str:
        return formats.as_latex(*self._first_rows(None))

    def _repr_latex_(self) -> str:
        return f"${formats.as_latex(*self._first_rows(_PREVIEW_ROWS))}$"

    def _repr_html_(self) -> str:
        return formats.as_html(*self._first_rows(_PREVIEW_ROWS))


def with_multiplicities(table: KTypeTable, multiplicities: list[int]) -> KTypeTable:
    """Return a table with the same bounds, of a representation that has no other K-types within them."""
    columns = table._columns._replace(multiplicities=as_column(multiplicities))
    return table._with(columns.cut(flatnonzero(columns.multiplicities)), table._extent)
