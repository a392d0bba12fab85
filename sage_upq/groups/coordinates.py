"""How a group reads and writes weights, and how it words what is wrong with one."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageMatrix, Weight
from sage_upq.groups.cartan import cartan_type
from sage_upq.groups.root_datum import RootDatum
from sage_upq.reading.values import brief, exact, is_list, read_list, read_vector
from sage_upq.vectors import Doubled, Vector, dot, scaled


def _hint(what: str, of_k: bool) -> str:
    """Point to the other parametrisation of K-types."""
    keyword = "highest_weight=" if what == "mu" else "KType(highest_weight=...)"
    return f"; {what} is a Harish-Chandra parameter, so give a highest weight as {keyword}" if of_k else ""


def halved(twice: int) -> Any:
    """Return half of an integer, as a Sage integer or rational."""
    return Rational((twice, 2)) if twice & 1 else Integer(twice >> 1)


def _blocks(weight: Weight) -> Weight:
    return weight if isinstance(weight[0], tuple) else [weight]


def weight_text(weight: Weight) -> str:
    """Return a weight as text that reads back."""
    return "(" + " | ".join(", ".join(map(str, block)) for block in _blocks(weight)) + ")"


def weight_latex(weight: Weight) -> str:
    """Typeset a weight."""
    blocks = (", ".join(str(latex(x)) for x in block) for block in _blocks(weight))
    return r"\left(" + r" \,\middle|\, ".join(blocks) + r"\right)"


class Coordinates(ABC):
    """The user's coordinates. The rational *entries* of a weight are its coordinates on the weight lattice."""

    datum: RootDatum

    @abstractmethod
    def read(self, value: Any, what: str) -> list[Any]:
        """Return the entries of a weight."""

    @abstractmethod
    def write(self, twice: Vector) -> tuple[Any, ...]:
        """Return the weight that is half of ``twice``."""

    @abstractmethod
    def read_parameter(self, value: Any, what: str, of_k: bool) -> Vector:
        """Return twice a Harish-Chandra parameter of G or of K, after checking that it is integral."""

    @abstractmethod
    def check_regular(self, twice: Vector, what: str, of_k: bool) -> None:
        """Refuse a parameter that is on a wall of G or of K."""

    @abstractmethod
    def orthonormal(self) -> SageMatrix:
        """Return the matrix whose rows are the basis of the weight lattice, in the ambient space."""

    def embedding(self) -> SageMatrix:
        """Return the same in the user's coordinates, flattened."""
        return self.orthonormal()

    def write_all(self, vectors: Iterable[Vector]) -> list[Weight]:
        """Return vectors of the weight lattice, which are not doubled."""
        return [self.write(scaled(vector, 2)) for vector in vectors]

    def text(self, twice: Doubled) -> str:
        """Return a weight as text that reads back."""
        return weight_text(self.write(twice))

    def read_integral(self, value: Any, what: str) -> Vector:
        """Return twice a weight of the lattice."""
        entries = self.read(value, what)
        for entry in entries:
            if entry.denominator() != 1:
                raise ValueError(f"{what} must be integral, but {self._describe(entry)}")
        return tuple(2 * int(entry) for entry in entries)

    def _describe(self, entry: Any) -> str:
        return f"it has the entry {brief(entry)}"


def _check_type(weight: Any, expected: Any, what: str) -> None:
    if (found := weight.parent().cartan_type()).cartan_matrix() != expected.cartan_matrix():
        raise ValueError(f"{what} is a weight of {found}, not {expected}")


def read_blocks(value: Any, what: str) -> list[list[Any]]:
    """Return the two blocks of a weight of U(p,q), of any lengths."""
    blocks = read_list(value, what)
    if len(blocks) != 2 or not all(is_list(block) or isinstance(block, str) for block in blocks):
        raise ValueError(f"{what} must be two blocks, such as [[5/2, -3/2], [3/2, -5/2]], not {brief(value)}")
    return [read_vector(block, what) for block in blocks]


class BlockCoordinates(Coordinates):
    """Two blocks, of p and of q entries."""

    def __init__(self, datum: RootDatum, p: int) -> None:
        self.datum = datum
        self._p, self._q = p, datum.rank + 1 - p

    def read(self, value: Any, what: str) -> list[Any]:
        """Read two blocks, or all the entries in one list."""
        p, q = self._p, self._q
        items = read_list(value, what)
        if hasattr(value, "to_ambient"):
            _check_type(value, cartan_type((("A", p + q - 1),)), what)
            if value.parent() is not value.to_ambient().parent():  # then it is a weight of SU(p,q)
                items = [x - sum(items) / (p + q) for x in items]
        if len(items) == p + q and not any(map(is_list, items)):
            return read_vector(items, what)
        a, b = read_blocks(items, what)
        if (len(a), len(b)) != (p, q):
            raise ValueError(
                f"for U({p},{q}) the blocks of {what} must have lengths {p} and {q}, not {len(a)} and {len(b)}"
            )
        return a + b

    def write(self, twice: Vector) -> tuple[Any, ...]:
        """Return a pair of tuples."""
        entries = tuple(map(halved, twice))
        return entries[: self._p], entries[self._p :]

    def orthonormal(self) -> SageMatrix:
        """Return the identity."""
        return identity_matrix(QQ, self._p + self._q)

    def read_parameter(self, value: Any, what: str, of_k: bool) -> Vector:
        """Entries are integers or half-integers, by the parity of p + q for G, and of p and q for K."""
        p, q = self._p, self._q
        entries = self.read(value, what)
        sizes = [p] * p + [q] * q if of_k else [p + q] * (p + q)
        for entry, size in zip(entries, sizes):
            if entry.denominator() != 2 - size % 2:
                if of_k:
                    rule = f"the first block of {what} must hold {_kind(p, 'p')} and the second {_kind(q, 'q')}"
                else:
                    rule = f"the entries of {what} must be {_kind(p + q, 'p + q')}"
                hint = _hint(what, of_k)
                raise ValueError(f"for U({p},{q}) {rule}, but {self._describe(entry)}{hint}")
        return tuple(int(2 * entry) for entry in entries)

    def check_regular(self, twice: Vector, what: str, of_k: bool) -> None:
        """Refuse repeated entries: anywhere for G, within a block for K."""
        parts = {" in its first block": twice[: self._p], " in its second block": twice[self._p :]}
        for where, part in (parts if of_k else {"": twice}).items():
            if len(set(part)) < len(part):
                repeated = ", ".join(brief(halved(x)) for x, count in Counter(part).items() if count > 1)
                hint = _hint(what, of_k)
                raise ValueError(f"{what} must be regular, but it has the repeated entry {repeated}{where}{hint}")


def _kind(size: int, name: str) -> str:
    return f"integers ({name} is odd)" if size % 2 else f"half-integers ({name} is even)"


class WeightCoordinates(Coordinates):
    """Sage's ambient coordinates, or if not ``ambient`` the coefficients of the fundamental weights."""

    def __init__(self, datum: RootDatum, cartan_type: Any, ambient: bool) -> None:
        self.datum = datum
        self._ambient = ambient
        self._cartan_type = cartan_type

    @cached_property
    def _roots(self) -> Any:
        space = self._cartan_type.root_system().ambient_space()
        return matrix(QQ, [space.simple_root(i).to_vector() for i in space.index_set()])

    @cached_property
    def _coroots(self) -> Any:
        return matrix(QQ, [2 * root / root.dot_product(root) for root in self._roots])

    @cached_property
    def _weights(self) -> Any:
        return ~matrix(QQ, self.datum.cartan).transpose() * self._roots

    @cached_property
    def _normals(self) -> list[Any]:
        """Type A's ambient space is that of GL(n), whose centre is ignored. Nothing else may stick out."""
        return [row for row in self._roots.right_kernel_matrix() if not self._is_centre(row, self._roots)]

    def _in_blocks(self, what: str) -> BlockCoordinates:
        """The blocks of SU(p,q) are those of U(p,q)."""
        if len(self.datum.noncompact) != 1:
            raise ValueError(f"{what} must be one flat list: the blocks of this form are interleaved")
        return BlockCoordinates(self.datum, min(self.datum.noncompact) + 1)

    @staticmethod
    def _is_centre(normal: Any, roots: Any) -> bool:
        touching = [root for root in roots if set(root.support()) & set(normal.support())]
        return all(sorted(x for x in root if x) == [-1, 1] for root in touching)

    def read(self, value: Any, what: str) -> list[Any]:
        """Read a list in these coordinates, or one of Sage's weights."""
        rank, items = self.datum.rank, read_list(value, what)
        if hasattr(value, "to_ambient"):
            _check_type(value, self._cartan_type, what)
        elif not self._ambient:
            return read_vector(items, f"{what} (in fundamental weights)", rank)
        if len(items) == 2 and all(map(is_list, items)) and self._cartan_type.type() == "A":
            items = self._in_blocks(what).read(items, what)
        if len(items) == rank != self._coroots.ncols():
            raise ValueError(
                f"{what} must have {self._coroots.ncols()} coordinates, not {rank}: it is read in the ambient "
                "space, unless the group has style='coroots'"
            )
        point = vector(QQ, read_vector(items, f"{what} (in ambient coordinates)", self._coroots.ncols()))
        for normal in self._normals:
            if normal.dot_product(point):
                raise ValueError(f"{what} must lie in the span of the roots, so be orthogonal to {normal}")
        return list(self._coroots * point)

    def write(self, twice: Vector) -> tuple[Any, ...]:
        """Return a tuple."""
        if not self._ambient:
            return tuple(map(halved, twice))
        return tuple(map(exact, vector(QQ, twice) * self._weights / 2))

    def orthonormal(self) -> SageMatrix:
        """Return the fundamental weights."""
        return self._weights

    def embedding(self) -> SageMatrix:
        """Return the same in the user's coordinates."""
        return self._weights if self._ambient else identity_matrix(QQ, self.datum.rank)

    def _describe(self, entry: Any) -> str:
        return f"it pairs to {brief(entry)} with a simple coroot"

    def read_parameter(self, value: Any, what: str, of_k: bool) -> Vector:
        """A parameter of G is an integral weight; one of K is an integral weight plus rho_c."""
        if not of_k:
            return self.read_integral(value, what)
        twice = [2 * entry for entry in self.read(value, what)]
        if any(((x - shift) / 2).denominator() != 1 for x, shift in zip(twice, self.datum.twice_rho_c)):
            raise ValueError(
                f"{what} must be an integral weight plus rho_c = {self.text(self.datum.twice_rho_c)}"
                + _hint(what, of_k)
            )
        return tuple(map(int, twice))

    def check_regular(self, twice: Vector, what: str, of_k: bool) -> None:
        """Refuse a parameter that is orthogonal to a root."""
        for root in self.datum.compact_roots if of_k else self.datum.positive_roots.values():
            if not dot(twice, root.coroot):
                name = f"{'compact ' if of_k else ''}root {self.text(tuple(2 * x for x in root.vector))}"
                hint = _hint(what, of_k)
                raise ValueError(f"{what} must be regular, but it is orthogonal to the {name}{hint}")
