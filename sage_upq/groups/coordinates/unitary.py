"""The coordinates of U(p,q): two blocks of entries."""

from collections import Counter
from typing import Any

from sage.combinat.partition import Partition
from sage.matrix.special import identity_matrix
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageMatrix, SageRational
from sage_upq.groups.coordinates.base import (
    Coordinates,
    check_diagram,
    halved,
    padded,
    parametrisation_hint,
    read_blocks,
    sage_labels,
)
from sage_upq.groups.coordinates.weights import Group
from sage_upq.groups.roots.forms import Form
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.reading.values import brief, is_list, read_list, read_vector, without_inner_rows, without_outer_row
from sage_upq.vectors import Doubled


class BlockCoordinates(Coordinates):
    """Two blocks, of p and of q entries. In U(n), where q is 0, there is one flat list."""

    def __init__(self, group: Group, form: Form, datum: RootDatum) -> None:
        super().__init__(group, form, datum)
        self._p = form.noncompact[0] if form.noncompact else datum.dimension
        self._q = datum.dimension - self._p

    def _read(self, value: Input, what: str) -> list[SageRational]:
        """Read two blocks, or all the entries in one list."""
        p, q = self._p, self._q
        items = read_list(value, what)
        if hasattr(value, "to_ambient"):
            check_diagram(value, self.datum, what)
            total = sum(items) if len(items) == p + q else 0
            return list(map(QQ, self.datum.with_labels(sage_labels(value, what), [total])))
        items = without_outer_row(items, what)
        if q and len(items) == 2:
            items = [padded(x, size, what) if isinstance(x, Partition) else x for x, size in zip(items, (p, q))]
        if not q:
            return read_vector(items, what, p)
        if len(items) == p + q:
            items = without_inner_rows(items, what)
        if len(items) == p + q and not any(map(is_list, items)):
            return read_vector(items, what)
        a, b = read_blocks(items, what)
        if (len(a), len(b)) != (p, q):
            raise ValueError(
                f"for U({p},{q}) the blocks of {what} must have lengths {p} and {q}, not {len(a)} and {len(b)}"
            )
        return a + b

    @property
    def block_lengths(self) -> tuple[int, int] | None:
        """Those of U(p) and of U(q)."""
        return (self._p, self._q) if self._q else None

    def _from_ambient(self, point: list[SageRational], what: str) -> list[SageRational]:
        return point

    def grouped(self, numbers: tuple[Any, ...]) -> tuple[Any, ...]:
        """Return a tuple for each block."""
        return (numbers[: self._p], numbers[self._p :]) if self._q else numbers

    def orthonormal(self) -> SageMatrix:
        """Return the identity."""
        return identity_matrix(QQ, self._p + self._q)

    def _not_a_parameter(self, twice: Doubled, what: str, of_k: bool) -> str:
        """Entries are integers or half-integers, by the parity of p + q for G, and of p and q for K."""
        p, q = self._p, self._q
        sizes = [p] * p + [q] * q if of_k else [p + q] * (p + q)
        entry = next(x for x, size in zip(twice, sizes) if (x + size - 1) % 2)
        if not q:
            rule = f"the entries of {what} must be {_kind(p, 'n')}"
        elif of_k:
            rule = f"the first block of {what} must hold {_kind(p, 'p')} and the second {_kind(q, 'q')}"
        else:
            rule = f"the entries of {what} must be {_kind(p + q, 'p + q')}"
        return f"for {self.group} {rule}, but it has the entry {brief(halved(entry))}"

    def check_regular(self, twice: Doubled, what: str, of_k: bool) -> None:
        """Refuse repeated entries: anywhere for G, within a block for K."""
        parts = {" in its first block": twice[: self._p], " in its second block": twice[self._p :]}
        for where, part in (parts if of_k and self._q else {"": twice}).items():
            if len(set(part)) < len(part):
                repeated = ", ".join(brief(halved(x)) for x, count in Counter(part).items() if count > 1)
                hint = parametrisation_hint(what, of_k)
                raise ValueError(f"{what} must be regular, but it has the repeated entry {repeated}{where}{hint}")


def _kind(size: int, name: str) -> str:
    return f"integers ({name} is odd)" if size % 2 else f"half-integers ({name} is even)"
