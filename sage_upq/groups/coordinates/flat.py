"""
The coordinates of any group, as one list: those of the ambient space, or fundamental weights.

In the second style a circle has its own coordinate, in its place among the factors.
"""

import operator
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from sage.combinat.partition import Partition
from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageCartanType, SageMatrix, SageRational
from sage_upq.caching import cached_property
from sage_upq.groups.coordinates.ambient import Ambient, ambient_of, ambient_size
from sage_upq.groups.coordinates.base import (
    Coordinates,
    has_diagram,
    padded,
    parametrisation_hint,
    read_blocks,
    sage_labels,
)
from sage_upq.groups.coordinates.compact import cartan_matrix_of, compact_factors, compact_type
from sage_upq.groups.coordinates.weights import Group
from sage_upq.groups.roots import forms
from sage_upq.groups.roots.cartan import cartan_type
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.reading.alerts import warn
from sage_upq.reading.values import (
    is_bracketed_number,
    is_list,
    read_list,
    read_vector,
    without_inner_rows,
    without_outer_row,
)
from sage_upq.vectors import Doubled, Form, Root, dot


class WeightCoordinates(Coordinates):
    """Sage's ambient coordinates, or the coefficients of the fundamental weights, on K's torus."""

    def __init__(
        self, group: Group, form: forms.Form, datum: RootDatum, whole: Coordinates | None, in_fundamental_weights: bool
    ) -> None:
        self.in_fundamental_weights = in_fundamental_weights
        super().__init__(group, form, datum, whole)
        factor, *others = form.parts
        #: The letter of a simple group's own diagram, and whether its involution flips that.
        self._letter = None if others or factor.has_centre() else factor.letter
        self._is_flipped = factor.action is forms.Action.FLIPS

    @cached_property
    def _ambient(self) -> Ambient:
        return ambient_of(self.form)

    @cached_property
    def block_lengths(self) -> tuple[int, int] | None:
        """Those in SU(p,q), Sp(p,q) and SO(p,q), if K's first factor has the first coordinates."""
        letter, odd = self._letter, [i in self.datum.noncompact for i in range(self.datum.rank)]
        sides = list(accumulate(odd if letter == "A" else odd[:-1], operator.xor, initial=False))
        if self._is_flipped:
            has_blocks = letter == "D"
        else:
            has_blocks = (
                letter in ("A", "B") or (letter == "C" and not odd[-1]) or (letter == "D" and odd[-1] == odd[-2])
            )
        if self.in_fundamental_weights or not has_blocks or sides != sorted(sides):
            return None
        return sides.count(False), sides.count(True)

    def _flattened(self, blocks: list[Input], what: str) -> list[SageRational]:
        """Join the blocks, one for each factor of K."""
        if self.block_lengths is None:
            raise ValueError(f"{what} must be one flat list: K's factors do not cut these coordinates in two blocks")
        letter, (a, b), (p, q) = self._letter, read_blocks(blocks, what), self.block_lengths
        if letter == "B" and p == q == len(a) == len(b):
            first = 2 * p + (self.datum.rank - 1 in self.datum.noncompact)
            warn(f"the first block of {what} is taken as that of SO({first}); a flat list needs no warning")
        elif letter == "B" and len(a) == q:
            a, b = b, a
        if (len(a), len(b)) != (p, q):
            raise ValueError(f"the blocks of {what} must have lengths {p} and {q}, not {len(a)} and {len(b)}")
        return a + b

    def _cuts(self) -> set[int]:
        """Return the places where a weight of a product may be cut: after a factor, or a first block in type A."""
        cuts: set[int] = set()
        start = 0
        for part in self.form.parts:
            if part.letter == "A" and part.action is forms.Action.FIXES and not self.in_fundamental_weights:
                cuts.update(start + node for node in part.noncompact)
            start += part.dimension() if self.in_fundamental_weights else ambient_size(part)
            cuts.add(start)
        return cuts

    def _with_shape(self, item: Input, part: forms.RealFactor, what: str) -> Input:
        """Return a ``Partition`` as the numbers of a factor of type A, in this style; and anything else as it is."""
        if not isinstance(item, Partition) or part.torus_type()[0] != "A":
            return item
        rows = padded(item, part.rank + 1, what)
        return [x - y for x, y in pairwise(rows)] if self.in_fundamental_weights and part.rank else rows

    def _joined(self, items: list[Input], what: str) -> list[Input]:
        """Join the lists of the factors of a product. That of U(p,q) may be two blocks, with or without brackets."""
        pieces = [read_list(item, what) if is_list(item) else [item] for item in items]
        blocks = [
            read_list(block, what)
            for piece in pieces
            for block in (piece if piece and all(map(is_list, piece)) else [piece])
        ]
        if not self._cuts().issuperset(accumulate(map(len, blocks))):
            raise ValueError(f"{what} must be one flat list, or a list for each factor of {self.group.name()}")
        return [x for block in blocks for x in block]

    def _length_advice(self, length: int) -> str:
        rank, letter = self.datum.rank, self._letter
        if not self.datum.has_equal_rank and length == self.whole.orthonormal().ncols():
            return f": in {self.group.name()} it is a weight of K's torus, and not of the whole Cartan subalgebra"
        if length == self.datum.dimension and not any(part.rank and part.has_centre() for part in self.form.parts):
            return ": it is read in the ambient space, unless the group has style='coroots'"
        if length == 2 * rank and letter in ("C", "D") and self.datum.noncompact == {rank - 1}:
            name = "Sp({},R)" if letter == "C" else "SO*({})"
            return (
                f": {name.format(length)} has rank {rank}, and the group of rank {length} is {name.format(2 * length)}"
            )
        return ""

    def _read(self, value: Input, what: str) -> list[SageRational]:
        """Read a list in these coordinates, or one of Sage's weights."""
        dimension = self.datum.dimension
        if hasattr(value, "to_ambient"):
            return list(map(QQ, self._read_sage_weight(value, what)))
        items = [value] if dimension == 1 and not is_list(value) else without_outer_row(read_list(value, what), what)
        if len(self.form.parts) > 1:
            if len(items) == len(self.form.parts):
                items = [self._with_shape(item, part, what) for item, part in zip(items, self.form.parts)]
            items = without_inner_rows(items, what)
            if any(is_list(item) and not is_bracketed_number(item) for item in items):
                items = self._joined(items, what)
        size = sum(map(ambient_size, self.form.parts))
        if self.in_fundamental_weights or len(items) == dimension == 1 != size:
            return read_vector(items, f"{what} (in fundamental weights)", dimension)
        if self.block_lengths is None or 0 in self.block_lengths or len(items) != 2:
            items = without_inner_rows(items, what)
        if len(items) == 2 and all(map(is_list, items)) and not all(map(is_bracketed_number, items)):
            items = self._flattened(items, what)
        if len(items) != size and (advice := self._length_advice(len(items))):
            raise ValueError(f"{what} must have {size} coordinates, not {len(items)}{advice}")
        return self._from_ambient(read_vector(items, f"{what} (in ambient coordinates)", size), what)

    def _from_ambient(self, point: list[SageRational], what: str) -> list[SageRational]:
        column = vector(QQ, point)
        for normal in self._ambient.normals:
            if normal.dot_product(column):
                raise ValueError(f"{what} must lie in the span of the roots, so be orthogonal to {normal}")
        return list(self._ambient.forms * column)

    def _read_sage_weight(self, weight: Input, what: str) -> Sequence[SageRational]:
        """Read a weight of G's Cartan type, which is restricted to K's torus; or of K's, or of the restricted roots."""
        datum, own_type = self.datum, weight.parent().cartan_type()
        check_no_circles(self.form, f"{what} must be a list")
        if own_type == cartan_type(self.form.factors):
            return datum.restricted_weight(self.whole._from_ambient(read_vector(weight, what), what))
        if datum.centre:
            if own_type != cartan_type(self.torus.factors):
                raise ValueError(f"{what} is a weight of {own_type}, which is not the type of {self.group.name()}")
            return self._from_ambient(read_vector(weight, what), what)
        if has_diagram(weight, datum.whole.cartan):
            return datum.restricted(sage_labels(weight, what))
        for roots in self._numberings(own_type):
            if len(roots) == datum.rank and has_diagram(weight, cartan_matrix_of(roots)):
                coroots = matrix(QQ, [root.coroot for root in roots])
                return coroots.solve_right(vector(QQ, sage_labels(weight, what)))
        factors, roots = compact_type(datum)
        of_k = f", nor that of K, which is {cartan_type(factors)}" if len(roots) == datum.rank else ""
        raise ValueError(f"{what} is a weight of {own_type}, whose numbered Dynkin diagram is not the group's{of_k}")

    def _numberings(self, own_type: SageCartanType) -> Iterator[list[Root]]:
        """
        Yield the lists of simple roots on which a weight of a type may have its labels, from the likeliest on.

        Where K has two factors of one diagram, its characters and its coordinates may have them in different orders.
        Then a weight has the order of the characters just if it has their very type.
        """
        factors, of_characters = compact_type(self.datum)
        if factors and own_type == cartan_type(factors):
            yield of_characters
        ambient = WeightCoordinates(self.group, self.form, self.datum, None, in_fundamental_weights=False)
        yield [root for factor in compact_factors(ambient) for root in factor.simple_roots]
        yield of_characters
        yield [root for _, root in sorted(zip(self.torus.nodes, self.datum.simple))]

    def _from_sages_text(self, coefficients: list[SageRational], what: str) -> list[SageRational]:
        """
        Number the fundamental weights as in the type of the ambient coordinates.

        That is as in G's type, restricted to K's torus, except for the F4 of E6. Warn if G and K would disagree.
        """
        entries = [coefficients[node] for node in self.torus.nodes]
        _, roots = compact_type(self.datum)
        if self.datum.has_equal_rank or len(roots) < self.datum.rank:
            return entries
        if entries != coefficients or [dot(entries, root.coroot) for root in roots] != coefficients:
            read_as = cartan_type(self.form.factors) if entries == coefficients else cartan_type(self.torus.factors)
            warn(
                f"Lambda[i] does not say its Cartan type, and those of {self.group.name()} and of its K differ: "
                f"{what} is read as a weight of {read_as}. Pass Sage's weight itself, or write omega_i for our own"
            )
        return entries

    @cached_property
    def _forms(self) -> tuple[list[Form], int] | None:
        if self.in_fundamental_weights:
            return None
        basis = self._ambient.basis
        denominator = basis.denominator()
        return [tuple(map(int, column)) for column in (denominator * basis).columns()], 2 * int(denominator)

    def orthonormal(self) -> SageMatrix:
        """Return the fundamental weights, or in a factor with a circle the usual basis."""
        return self._ambient.basis

    def embedding(self) -> SageMatrix:
        """Return the same in the user's coordinates."""
        return identity_matrix(QQ, self.datum.dimension) if self.in_fundamental_weights else self._ambient.basis

    def check_regular(self, twice: Doubled, what: str, of_k: bool) -> None:
        """Refuse a parameter that is orthogonal to a root."""
        for root in self.datum.compact_roots if of_k else self.datum.positive_roots.values():
            if not dot(twice, root.coroot):
                name = f"{'compact ' if of_k else ''}root {self.text(tuple(2 * x for x in root.vector))}"
                hint = parametrisation_hint(what, of_k)
                raise ValueError(f"{what} must be regular, but it is orthogonal to the {name}{hint}")


def check_no_circles(form: forms.Form, consequence: str) -> None:
    """Refuse a group that has a factor with no roots, where one of Sage's weights is wanted."""
    if not all(part.rank for part in form.parts):
        raise ValueError(f"Sage's weights have no coordinate for a factor such as U(1), so {consequence}")
