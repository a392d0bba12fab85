"""How a group reads and writes weights, and how it words what is wrong with one."""

import operator
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate

from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix
from sage.misc.latex import latex
from sage.modules.free_module_element import vector
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageCartanType, SageMatrix, SageRational, SageVector, Weight
from sage_upq.caching import cached_property
from sage_upq.groups.root_datum import RootDatum
from sage_upq.reading.values import brief, exact, is_bracketed_number, is_list, read_list, read_vector, warn
from sage_upq.vectors import Doubled, Vector, dot, plus, scaled


def _hint(what: str, of_k: bool) -> str:
    """Point to the other parametrisation of K-types."""
    keyword = "highest_weight=" if what == "mu" else "KType(highest_weight=...)"
    return f"; {what} is a Harish-Chandra parameter, so give a highest weight as {keyword}" if of_k else ""


def halved(twice: int) -> SageRational:
    """Return half of an integer, as a Sage integer or rational."""
    return Rational((twice, 2)) if twice & 1 else Integer(twice >> 1)


def weight_blocks(weight: Weight) -> Weight:
    """Return the two blocks of a weight of U(p,q), or any other weight as one block."""
    return weight if isinstance(weight[0], tuple) else [weight]


def weight_text(weight: Weight) -> str:
    """Return a weight as text that reads back."""
    return "(" + " | ".join(", ".join(map(str, block)) for block in weight_blocks(weight)) + ")"


def weight_latex(weight: Weight) -> str:
    """Typeset a weight."""
    blocks = (", ".join(str(latex(x)) for x in block) for block in weight_blocks(weight))
    return r"\left(" + r" \,\middle|\, ".join(blocks) + r"\right)"


class Coordinates(ABC):
    """The user's coordinates. The rational *entries* of a weight are its coordinates on the weight lattice."""

    datum: RootDatum
    #: Whether the last entry of a weight may be a half, as in the metaplectic group.
    is_metaplectic = False

    @abstractmethod
    def read(self, value: Input, what: str) -> list[SageRational]:
        """Return the entries of a weight."""

    @abstractmethod
    def write(self, twice: Doubled) -> tuple[Weight, ...]:
        """Return the weight that is half of ``twice``."""

    @abstractmethod
    def read_parameter(self, value: Input, what: str, of_k: bool) -> Doubled:
        """Return twice a Harish-Chandra parameter of G or of K, after checking that it is integral."""

    @abstractmethod
    def check_regular(self, twice: Doubled, what: str, of_k: bool) -> None:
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

    def read_integral(self, value: Input, what: str) -> Doubled:
        """Return twice a weight of the lattice."""
        entries = self.read(value, what)
        for index, entry in enumerate(entries):
            if entry.denominator() not in (1, 1 + (self.is_metaplectic and index == len(entries) - 1)):
                raise ValueError(f"{what} must be integral, but {self._describe(entry)}{self._cover_advice(entries)}")
        return tuple([2 * int(entry.numerator()) // int(entry.denominator()) for entry in entries])

    def is_integral(self, twice: Doubled) -> bool:
        """Tell whether a weight is in the lattice."""
        return not any(x % 2 for x in twice[: len(twice) - self.is_metaplectic])

    def _cover_advice(self, entries: list[SageRational]) -> str:
        return ""

    def _describe(self, entry: SageRational) -> str:
        return f"it has the entry {brief(entry)}"


def _sage_labels(weight: Input, datum: RootDatum, what: str) -> list[SageRational]:
    """Pair one of Sage's weights with its simple coroots. Its coordinates would depend on how its type was named."""
    space = weight.parent()
    if space.cartan_type().cartan_matrix() != matrix(QQ, datum.cartan):
        raise ValueError(
            f"{what} is a weight of {space.cartan_type()}, whose numbered Dynkin diagram is not the group's"
        )
    return read_vector([weight.scalar(space.simple_coroot(i)) for i in space.index_set()], what)


def read_blocks(value: Input, what: str) -> list[list[SageRational]]:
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

    def read(self, value: Input, what: str) -> list[SageRational]:
        """Read two blocks, or all the entries in one list."""
        p, q = self._p, self._q
        items = read_list(value, what)
        if hasattr(value, "to_ambient"):
            entries = [*accumulate(_sage_labels(value, self.datum, what), operator.sub, initial=QQ.zero())]
            centre = sum(items) if len(items) == p + q else 0
            return [x + (centre - sum(entries)) / (p + q) for x in entries]
        if len(items) == p + q and not any(map(is_list, items)):
            return read_vector(items, what)
        a, b = read_blocks(items, what)
        if (len(a), len(b)) != (p, q):
            raise ValueError(
                f"for U({p},{q}) the blocks of {what} must have lengths {p} and {q}, not {len(a)} and {len(b)}"
            )
        return a + b

    def write(self, twice: Doubled) -> tuple[Weight, ...]:
        """Return a pair of tuples."""
        entries = tuple(map(halved, twice))
        return entries[: self._p], entries[self._p :]

    def orthonormal(self) -> SageMatrix:
        """Return the identity."""
        return identity_matrix(QQ, self._p + self._q)

    def read_parameter(self, value: Input, what: str, of_k: bool) -> Doubled:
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
        return tuple([int(entry.numerator()) << size % 2 for entry, size in zip(entries, sizes)])

    def check_regular(self, twice: Doubled, what: str, of_k: bool) -> None:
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

    def __init__(self, datum: RootDatum, cartan_type: SageCartanType, ambient: bool, is_metaplectic: bool) -> None:
        self.is_metaplectic = is_metaplectic
        self.datum = datum
        self._ambient = ambient
        self._cartan_type = cartan_type

    @cached_property
    def _roots(self) -> SageMatrix:
        space = self._cartan_type.root_system().ambient_space()
        return matrix(QQ, [space.simple_root(i).to_vector() for i in space.index_set()])

    @cached_property
    def _coroots(self) -> SageMatrix:
        return matrix(QQ, [2 * root / root.dot_product(root) for root in self._roots])

    @cached_property
    def _weights(self) -> SageMatrix:
        return ~matrix(QQ, self.datum.cartan).transpose() * self._roots

    @cached_property
    def _normals(self) -> list[SageVector]:
        """Type A's ambient space is that of GL(n), whose centre is ignored. Nothing else may stick out."""
        return [row for row in self._roots.right_kernel_matrix() if not self._is_centre(row, self._roots)]

    def _flattened(self, blocks: list[Input], what: str) -> list[SageRational]:
        """Join the blocks of SU(p,q), Sp(p,q) or SO(p,q), one for each factor of K."""
        letter, odd = self._cartan_type.type(), [i in self.datum.noncompact for i in range(self.datum.rank)]
        sides = list(accumulate(odd if letter == "A" else odd[:-1], operator.xor, initial=False))
        has_blocks = letter in ("A", "B") or (letter == "C" and not odd[-1]) or (letter == "D" and odd[-1] == odd[-2])
        if not has_blocks or sides != sorted(sides):
            raise ValueError(f"{what} must be one flat list: K's factors do not cut these coordinates in two blocks")
        (a, b), (p, q) = read_blocks(blocks, what), (sides.count(False), sides.count(True))
        if letter == "B" and p == q == len(a) == len(b):  # SO(p,q) and SO(q,p) are one object
            warn(f"the first block of {what} is taken as that of SO({2 * p + odd[-1]}); a flat list needs no warning")
        elif letter == "B" and len(a) == q:
            a, b = b, a
        if (len(a), len(b)) != (p, q):
            raise ValueError(f"the blocks of {what} must have lengths {p} and {q}, not {len(a)} and {len(b)}")
        return a + b

    def _cover_advice(self, entries: list[SageRational]) -> str:
        is_symplectic = self._cartan_type.type() == "C" and self.datum.rank - 1 in self.datum.noncompact
        is_genuine = [entry.denominator() for entry in entries] == [*[1] * (len(entries) - 1), 2]
        return f"; it is a weight of Mp({2 * len(entries)},R)" if is_symplectic and is_genuine else ""

    def _length_advice(self, length: int) -> str:
        rank, letter = self.datum.rank, self._cartan_type.type()
        if length == rank:
            return ": it is read in the ambient space, unless the group has style='coroots'"
        if length == 2 * rank and letter in ("C", "D") and self.datum.noncompact == {rank - 1}:
            name = "Sp({},R)" if letter == "C" else "SO*({})"
            return (
                f": {name.format(length)} has rank {rank}, and the group of rank {length} is {name.format(2 * length)}"
            )
        return ""

    @staticmethod
    def _is_centre(normal: SageVector, roots: SageMatrix) -> bool:
        touching = [root for root in roots if set(root.support()) & set(normal.support())]
        return all(sorted(x for x in root if x) == [-1, 1] for root in touching)

    def read(self, value: Input, what: str) -> list[SageRational]:
        """Read a list in these coordinates, or one of Sage's weights."""
        rank = self.datum.rank
        items = [value] if rank == 1 and not is_list(value) and not isinstance(value, str) else read_list(value, what)
        if hasattr(value, "to_ambient"):
            if value.parent() is not self._cartan_type.root_system().ambient_space():
                return _sage_labels(value, self.datum, what)
        elif not self._ambient or len(items) == rank == 1 != self._coroots.ncols():
            return read_vector(items, f"{what} (in fundamental weights)", rank)
        if len(items) == 2 and all(map(is_list, items)) and not all(map(is_bracketed_number, items)):
            items = self._flattened(items, what)
        if len(items) != (size := self._coroots.ncols()) and (advice := self._length_advice(len(items))):
            raise ValueError(f"{what} must have {size} coordinates, not {len(items)}{advice}")
        point = vector(QQ, read_vector(items, f"{what} (in ambient coordinates)", size))
        for normal in self._normals:
            if normal.dot_product(point):
                raise ValueError(f"{what} must lie in the span of the roots, so be orthogonal to {normal}")
        return list(self._coroots * point)

    def write(self, twice: Doubled) -> tuple[Weight, ...]:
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

    def _describe(self, entry: SageRational) -> str:
        return f"it pairs to {brief(entry)} with a simple coroot"

    def read_parameter(self, value: Input, what: str, of_k: bool) -> Doubled:
        """A parameter of G is an integral weight; one of K is an integral weight plus rho_c."""
        if not of_k:
            return self.read_integral(value, what)
        entries = self.read(value, what)
        twice = tuple([2 * int(entry.numerator()) // int(entry.denominator()) for entry in entries])
        if any(entry.denominator() > 2 for entry in entries) or not self.is_integral(
            plus(twice, self.datum.twice_rho_c)
        ):
            raise ValueError(
                f"{what} must be an integral weight plus rho_c = {self.text(self.datum.twice_rho_c)}"
                + _hint(what, of_k)
            )
        return twice

    def check_regular(self, twice: Doubled, what: str, of_k: bool) -> None:
        """Refuse a parameter that is orthogonal to a root."""
        for root in self.datum.compact_roots if of_k else self.datum.positive_roots.values():
            if not dot(twice, root.coroot):
                name = f"{'compact ' if of_k else ''}root {self.text(tuple(2 * x for x in root.vector))}"
                hint = _hint(what, of_k)
                raise ValueError(f"{what} must be regular, but it is orthogonal to the {name}{hint}")
