"""A table of K-types, and the ways to show it."""

import csv
import gc
import io
from collections.abc import Callable, ItemsView, Iterable, Iterator, KeysView, Mapping, ValuesView
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from sage_upq.aliases import Input, SageInteger, SageRational, Weight
from sage_upq.groups.k_type import KType, doubled, is_typed, trusted_k_type
from sage_upq.groups.real_form import RealForm
from sage_upq.groups.weights import weight_blocks, weight_latex, weight_text
from sage_upq.reading.alerts import warn
from sage_upq.series.extent import Extent
from sage_upq.vectors import Doubled, plus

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
        heights: list[int],
        atlas_heights: list[int] | None,
        extent: tuple[Doubled, Doubled, int | None, int | None] | tuple[()] | None = None,
    ) -> None:
        self._group = group
        collecting = gc.isenabled()
        gc.disable()  # so many new objects would set off several passes over all of Sage, which find nothing
        try:
            keys = [trusted_k_type(twice, group) for twice in twice_parameters]
            self._table = dict(zip(keys, map(Integer, multiplicities)))
        finally:
            if collecting:
                gc.enable()
        self._heights = heights
        self._atlas_heights = atlas_heights
        if extent is None and keys:  # release 0.1 saved no bounds; the first row plus rho_c is lambda + rho
            lowest = doubled(keys[0])
            extent = (
                plus(lowest, group.root_datum().twice_rho_c),
                lowest,
                max(heights),
                max(atlas_heights or [], default=None),
            )
        self._extent = extent

    def __reduce__(self) -> tuple[object, ...]:
        columns = [doubled(k) for k in self], list(map(int, self._table.values())), self._heights, self._atlas_heights
        return KTypeTable, (self._group, *columns, self._extent)

    def _read(self, key: Input) -> KType:
        """A typed key is a Harish-Chandra parameter, unless its parities show that it is a highest weight."""
        if isinstance(key, KType) and key in self._table:
            return key
        k, cause = None, ""
        try:
            k = KType(key, self._group)
        except ValueError as error:
            cause = str(error)
        if is_typed(key) and k not in self._table:
            with suppress(ValueError):
                other = KType(highest_weight=key, group=self._group)
                if not self._group.coordinates().is_integral(self._group.root_datum().twice_rho_c):
                    return other
                if other in self._table:
                    warn("a key is a Harish-Chandra parameter; give a highest weight as KType(highest_weight=...)")
        if k is None:
            raise NotCoveredError(cause)
        return k

    def _multiplicity(self, k: KType) -> SageInteger | None:
        found = self._table.get(k)
        if found is None and (
            why := Extent(*self._extent).excess(self._group, doubled(k)) if self._extent else "its bounds are not known"
        ):
            raise NotCoveredError(f"the table does not reach this K-type: {why}")
        return found

    def __getitem__(self, key: Input) -> "SageInteger | KTypeTable":
        if isinstance(key, slice):
            keys, atlas = list(self)[key], self._atlas_heights and self._atlas_heights[key]
            return KTypeTable(self._group, map(doubled, keys), list(self.values())[key], self._heights[key], atlas, ())
        if isinstance(key, int | Integer) and self._group.root_datum().rank > 1:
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
        return iter(self._table)

    def __reversed__(self) -> Iterator[KType]:
        return reversed(self._table)

    def __len__(self) -> int:
        return len(self._table)

    def __hash__(self) -> int:
        return hash(frozenset(self._table.items()))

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

        With ``columns``, each coordinate has a column, which a spreadsheet can sort; halves are written as decimals.
        Without, a weight is one cell of text that this package reads back.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: print(DiscreteSeries([2, 1], 'Sp(4,R)').k_types(height=3).csv())
            highest weight 1,highest weight 2,parameter 1,parameter 2,multiplicity,dimension,height
            3,3,3.5,2.5,1,1,0
            5,3,5.5,2.5,1,3,3
        """
        headings, *rows = _cells(self, weight=_decimals) if columns else _cells(self)
        if columns:
            size = self._group.coordinates().embedding().ncols()
            headings[:2] = [f"{heading} {j + 1}" for heading in headings[:2] for j in range(size)]
        stream = io.StringIO()
        csv.writer(stream, lineterminator="\n").writerows([headings, *rows])
        return stream.getvalue()

    def keys(self) -> KeysView[KType]:
        r"""
        Return the `K`-types, in order.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: [k.dimension() for k in DiscreteSeries([[1, -1], [0]]).k_types(height=1).keys()]
            [3, 4, 4]
        """
        return self._table.keys()

    def values(self) -> ValuesView[SageInteger]:
        r"""
        Return the multiplicities, in order.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[1, -1], [0]]).k_types(height=1).values()
            dict_values([1, 1, 1])
        """
        return self._table.values()

    def items(self) -> ItemsView[KType, SageInteger]:
        r"""
        Return the pairs of a `K`-type and its multiplicity, in order.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: [(k.highest_weight(), m) for k, m in DiscreteSeries([2, 1], 'Sp(4,R)').k_types(3).items()]
            [((3, 3), 1), ((5, 3), 1)]
        """
        return self._table.items()

    def rows(self) -> list[Row]:
        r"""
        Return the rows as named tuples.

        EXAMPLES::

            sage: from sage_upq import DiscreteSeries
            sage: DiscreteSeries([[1/2], [-1/2]]).k_types(atlas_height=3).rows()[-1]
            Row(highest_weight=((2,), (-2,)), parameter=((2,), (-2,)), multiplicity=1, dimension=1, height=1,
                atlas_height=3)
        """
        return list(self._rows())

    def _rows(self) -> Iterator[Row]:
        for j, (k, multiplicity) in enumerate(self._table.items()):
            heights = (
                Integer(self._heights[j]),
                None if self._atlas_heights is None else Integer(self._atlas_heights[j]),
            )
            yield Row(k.highest_weight(), k.harish_chandra_parameter(), multiplicity, k.dimension(), *heights)

    def _text(self, most: int | None) -> str:
        if not self._table:
            if self._extent == ():
                return "No K-types in this slice"
            by_height = self._atlas_heights is None
            return "No K-types" + (
                " up to this height" if by_height else ": the bound is below the Atlas height of the lowest one"
            )
        cells = _cells(self, most)
        widths = [max(map(len, column)) for column in zip(*cells)]
        lines = [
            "  ".join(
                cell.ljust(width) if j < 2 else cell.rjust(width) for j, (cell, width) in enumerate(zip(row, widths))
            )
            for row in cells
        ]
        hidden = len(self) + 1 - len(cells)
        return "\n".join(lines + [f"... and {hidden} more; print() shows them all"] * bool(hidden))

    def _array(self, most: int | None) -> str:
        headings, *rows = _cells(self, most, lambda weight: [weight_latex(weight)])
        headings = [rf"\text{{{heading}}}" for heading in headings]
        rows += [[rf"\text{{and {len(self) - len(rows)} more}}"]] * (len(rows) < len(self))
        body = "".join(" & ".join(row) + " \\\\\n" for row in rows)
        columns = "ll" + "r" * (len(headings) - 2)
        return f"\\begin{{array}}{{{columns}}}\n{' & '.join(headings)} \\\\ \\hline\n{body}\\end{{array}}"

    def _repr_(self) -> str:
        return self._text(_PREVIEW_ROWS)

    def __str__(self) -> str:
        return self._text(None)

    def _latex_(self) -> str:
        return self._array(None)

    def _repr_latex_(self) -> str:
        return f"${self._array(_PREVIEW_ROWS)}$"

    def _repr_html_(self) -> str:
        headings, *rows = _cells(self, _PREVIEW_ROWS)
        lines = [
            "".join(f"<th>{cell}</th>" for cell in headings),
            *("".join(f"<td>{x}</td>" for x in row) for row in rows),
        ]
        more = f"<p>and {len(self) - len(rows)} more; print() shows them all</p>" * (len(rows) < len(self))
        return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>" + more


def _decimals(weight: Weight) -> list[str]:
    """Write the coordinates, as decimals where those end. A spreadsheet would take 7/2 for a date."""
    return [_decimal(x) for block in weight_blocks(weight) for x in block]


def _decimal(x: SageRational) -> str:
    places = next((n for n in range(12) if 10**n % x.denominator() == 0), 0)
    digits = str(abs(x) * 10**places).zfill(places + 1)
    return "-" * (x < 0) + f"{digits[:-places]}.{digits[-places:]}" if places else str(x)


def _cells(
    table: KTypeTable, most: int | None = None, weight: Callable[[Weight], list[str]] = lambda x: [weight_text(x)]
) -> list[list[str]]:
    """Return the headings, then the first rows. ``weight`` gives the cells of a weight."""
    headings = ["highest weight", "parameter", "multiplicity", "dimension", "height"]
    headings += [] if table._atlas_heights is None else ["Atlas height"]
    rows = islice(table._rows(), most)
    return [headings, *([*weight(row[0]), *weight(row[1]), *map(str, row[2 : len(headings)])] for row in rows)]
