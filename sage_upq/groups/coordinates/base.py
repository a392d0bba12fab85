"""How a group reads and writes weights, and how it words what is wrong with one."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from operator import methodcaller, mod
from typing import Any, TypeVar, cast

from numpy.typing import NDArray
from sage.combinat.partition import Partition
from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_upq.aliases import Input, SageMatrix, SageRational, Weight
from sage_upq.arrays import exact_product
from sage_upq.caching import cached_property
from sage_upq.groups.coordinates.weights import DynkinLabels, Group, GroupWeight, WholeWeight, group_of, weight_text
from sage_upq.groups.roots import forms
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.reading.alerts import warn
from sage_upq.reading.parsed import AMBIENT, Combination, Lines
from sage_upq.reading.text import IN_FUNDAMENTAL_WEIGHTS, parse_list
from sage_upq.reading.values import brief, is_list, read_rows, read_vector
from sage_upq.vectors import Doubled, Form, Offset, Vector, dot, plus, quotient, scaled

T = TypeVar("T")

#: Text such as 3e1 -2e2, which is both two numbers and a sum of basis vectors.
_SUM_OR_EXPONENTS = re.compile(r"\s*-?[0-9]+e[1-9](\s*[-+]\s*[0-9]+e[1-9])*\s*")

#: How Sage prints and typesets the fundamental weights of any type.
_SAGES_BASIS = re.compile("Lambda|\u039b")

#: The weights of a table have few distinct coordinates, and a look-up is five times faster than a new Sage rational.
_KEPT_NUMBERS = 4096


class NotIntegralError(ValueError):
    """A weight that was read, but is not in the lattice."""


def parametrisation_hint(what: str, of_k: bool) -> str:
    """Point to the other parametrisation of K-types."""
    keyword = "highest_weight=" if what == "mu" else "KType(highest_weight=...)"
    return f"; {what} is a Harish-Chandra parameter, so give a highest weight as {keyword}" if of_k else ""


@lru_cache(maxsize=_KEPT_NUMBERS)
def ratio(numerator: int | Fraction, denominator: int) -> SageRational:
    """Return a quotient as a Sage integer, or else as a Sage rational."""
    whole, remainder = divmod(numerator, denominator)
    return Rational((numerator.numerator, numerator.denominator * denominator)) if remainder else Integer(whole)


def halved(twice: int) -> SageRational:
    """Return half of an integer, as a Sage integer or rational."""
    return ratio(twice, 2)


def doubled_entries(entries: Iterable[SageRational]) -> Doubled:
    """Return twice some of Sage's rationals, as Python's numbers."""
    return tuple([quotient(2 * int(x.numerator()), int(x.denominator())) for x in entries])


class Coordinates(ABC):
    """The user's coordinates. The rational *entries* of a weight are its coordinates on the weight lattice."""

    #: Whether the user's numbers are coefficients of the fundamental weights, and then those of the circles.
    in_fundamental_weights = False

    def __init__(self, group: Group, form: forms.Form, datum: RootDatum, whole: "Coordinates | None" = None) -> None:
        self.group, self.form, self.datum = group, form, datum
        #: The coordinates of the whole Cartan subalgebra, in the same style. With equal rank they are these.
        self.whole = whole or self
        #: Whether a weight is a sum of fundamental weights, with those numbers as its coefficients.
        self.is_sum_of_fundamental_weights = self.in_fundamental_weights and not datum.centre

    def __reduce__(self) -> tuple[object, ...]:
        return methodcaller("coordinates"), (self.group,)

    @cached_property
    def torus(self) -> forms.Torus:
        """The Cartan type in whose ambient space the weights of K's torus lie."""
        return self.form.torus()

    def read(self, value: Input, what: str) -> list[SageRational]:
        """Return the entries of a weight. One that the package returned is read in the coordinates that it is in."""
        if isinstance(value, str):
            return self._read_text(value, what)
        if isinstance(value, Partition):
            if [part.torus_type()[0] for part in self.form.parts] != ["A"]:
                raise ValueError(
                    f"{what} is a partition, which is a weight only of one factor of type A, and not of {self.group}"
                )
            return self._from_ambient(padded(value, self.form.parts[0].rank + 1, what), what)
        if isinstance(value, DynkinLabels):
            raise ValueError(f"{what} must be a weight, but these are Dynkin labels of K: see KType(dynkin_labels=...)")
        own = coordinates_of(value)
        return self._read(value, what) if own is None or own is self else self._adopted(value, own, what)

    def _adopted(self, weight: GroupWeight, own: "Coordinates", what: str) -> list[SageRational]:
        """Read a weight that was returned in coordinates of its ``own``: those of another group, or another style."""
        source = weight.group()
        like = self if self._can_take(own) else self.whole
        if not like._can_take(own):
            warn(f"{what} is a weight of {source}, but only its numbers are read, in {self.group}; tuple(...) says so")
            return self._read(weight, what)
        if weight.parametrisation and own._compact_keys != self._compact_keys:
            warn(f"{what} belongs to a K-type of {source}, but {self.group} has another K; tuple(...) forgets that")
        entries = own._read(weight, what)
        if own.datum.centre != like.datum.centre:
            entries = list(like.datum.with_labels(own.datum.labels_of(entries), [0] * len(like.datum.centre)))
        return list(map(QQ, entries if like is self else self.datum.restricted_weight(entries)))

    @cached_property
    def _centre(self) -> list[tuple[Form, forms.Lattice]]:
        """The coordinates of each circle in the centre, and the scale in which they are written."""
        return list(zip(self.datum.centre, (part.lattice for part in self.form.parts if part.has_circle())))

    def _can_take(self, other: "Coordinates") -> bool:
        """Tell whether two groups have the same roots on their tori, and the same centre unless one has none."""
        centres = self._centre, other._centre
        return self.torus == other.torus and (centres[0] == centres[1] or not all(centres))

    @cached_property
    def _compact_keys(self) -> list[Offset]:
        return list(filter(self.datum.is_compact, self.datum.positive_roots))

    def _read_text(self, text: str, what: str) -> list[SageRational]:
        parsed = parse_list(text, what, is_single=self.datum.dimension == 1)
        if self.datum.dimension > 1 and isinstance(parsed, list) and len(parsed) == 1 and not is_list(parsed[0]):
            parsed = parse_list(text, what, has_vectors=True)  # one number is too few, so 3e1 - 2e2 is not -170
        if isinstance(parsed, Combination):
            if parsed.basis == AMBIENT:
                return self._from_ambient(parsed.listed(self.orthonormal().ncols(), what), what)
            if self.datum.centre:
                raise ValueError(f"{what} is in fundamental weights, which do not span the weights of {self.group}")
            coefficients = parsed.listed(self.datum.rank, what)
            return self._from_sages_text(coefficients, what) if _SAGES_BASIS.search(text) else coefficients
        if _SUM_OR_EXPONENTS.fullmatch(text) and max(map(int, re.findall("e([0-9])", text))) <= self.datum.rank + 1:
            warn(f"in {what}, a number such as 3e1 is read as 30; for a basis vector, write 3e_1")
        if isinstance(parsed, Lines) and self.block_lengths and len(parsed.rows) == 2 < len(parsed):
            if tuple(map(len, parsed.rows)) == self.block_lengths:
                return self._read(parsed.rows, what)
            warn(f"the two rows of {what} are read as one list, since the blocks have the lengths {self.block_lengths}")
        return self._read(parsed, what)

    @property
    @abstractmethod
    def block_lengths(self) -> tuple[int, int] | None:
        """The numbers of coordinates of K's two factors, if a weight may be given as a block for each."""

    @abstractmethod
    def _from_ambient(self, point: list[SageRational], what: str) -> list[SageRational]:
        """Return the entries of a point of the ambient space."""

    @abstractmethod
    def _read(self, value: Input, what: str) -> list[SageRational]:
        """Return the entries of a weight that is in these coordinates."""

    def _from_sages_text(self, coefficients: list[SageRational], what: str) -> list[SageRational]:
        """Return the entries of a weight that is written as Sage prints it, with no word of its type."""
        return coefficients

    @cached_property
    def _forms(self) -> tuple[list[Form], int] | None:
        """Integer forms on doubled weights, and their denominator, that give the user's numbers; None if they halve."""
        return None

    def grouped(self, numbers: tuple[Any, ...]) -> tuple[Any, ...]:
        """Return a flat tuple of the user's numbers in the shape of a weight."""
        return numbers

    def numbers(self, twice: Doubled) -> tuple[Weight, ...]:
        """Return the weight that is half of ``twice``, as a plain tuple."""
        if self._forms is None:
            return self.grouped(tuple(map(halved, twice)))
        rows, denominator = self._forms
        return self.grouped(tuple([ratio(dot(row, twice), denominator) for row in rows]))

    def columns(self, twice: NDArray, over: int, convert: Callable[[SageRational], T]) -> list[list[T]]:
        """
        Return a column for each of the user's numbers of some doubled weights, which are rows ``over`` a denominator.

        Each distinct number is converted once.
        """
        numerators, denominator = twice, 2
        if self._forms is not None:
            rows, denominator = self._forms
            numerators = exact_product(twice, list(zip(*rows)), (0,) * len(rows))
        found = []
        for column in numerators.T.tolist():
            converted = {numerator: convert(ratio(numerator, denominator * over)) for numerator in set(column)}
            found.append(list(map(converted.__getitem__, column)))
        return found

    def write(self, twice: Doubled, kind: type[GroupWeight] = GroupWeight) -> Weight:
        """Return the same as a tuple that remembers its group."""
        return kind.of(self.group, self.numbers(twice))

    def write_lifted(self, twice: Doubled) -> Weight:
        """Return a weight of K's torus as the weight of the whole Cartan subalgebra that the involution fixes."""
        return self.write_whole(self.datum.lifted(twice))

    def write_whole(self, twice: Doubled) -> Weight:
        """Return a weight of the whole Cartan subalgebra, which remembers that it is one of this group."""
        return self.write(twice) if self.datum.has_equal_rank else WholeWeight.of(self.group, self.whole.numbers(twice))

    def has_torus_of(self, other: "Coordinates") -> bool:
        """Tell whether the weights of other coordinates lie on the same torus as these."""
        return self.torus == other.torus and self._centre == other._centre

    def is_whole(self, value: Input) -> bool:
        """Tell whether a weight says that it is one of the whole Cartan subalgebra, and not of K's smaller torus."""
        if self.datum.has_equal_rank:
            return False
        if hasattr(value, "to_ambient"):
            return has_diagram(value, self.datum.whole.cartan)
        own = coordinates_of(value)
        return own is not None and self.whole._can_take(own) and not self.has_torus_of(own)

    @cached_property
    def _twice_rho(self) -> Doubled:
        """Twice rho, where the ranks are equal. Listing the roots for it would be slow in a large group."""
        return self.datum.with_labels([2] * self.datum.rank, [0] * len(self.datum.centre))

    def read_parameter(self, value: Input, what: str, of_k: bool) -> Doubled:
        """Return twice a Harish-Chandra parameter of G or of K, which is an integral weight plus rho or rho_c."""
        twice = doubled_entries(self.read(value, what))
        weight = plus(twice, self.datum.twice_rho_c if of_k else self._twice_rho, -1)
        if not self.is_integral(weight):
            # Rho and rho_c are weights of the universal cover.
            cause = self._not_integral(twice, what) if self.form.is_cover else self._not_a_parameter(twice, what, of_k)
            raise ValueError(cause + (parametrisation_hint(what, of_k) or self._cover_advice(weight)))
        return twice

    def _not_a_parameter(self, twice: Doubled, what: str, of_k: bool) -> str:
        if of_k:
            return f"{what} must be an integral weight plus rho_c = {self.text(self.datum.twice_rho_c)}"
        if self.is_integral(self._twice_rho):
            return self._not_integral(twice, what)
        return f"{what} must be an integral weight plus rho = {self.text(self._twice_rho)}"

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
        return weight_text(self.numbers(twice))

    def style_note(self) -> str:
        """Return the words that end the printed form of an object, if its numbers are not ambient coordinates."""
        return f", {IN_FUNDAMENTAL_WEIGHTS}" if self.in_fundamental_weights else ""

    def read_integral(self, value: Input, what: str) -> Doubled:
        """Return twice a weight of the lattice."""
        return self.doubled(self.read(value, what), what)

    def doubled(self, entries: list[SageRational], what: str) -> Doubled:
        """Return twice the weight with these entries, which must be in the lattice."""
        twice = doubled_entries(entries)
        if not self.is_integral(twice):
            raise NotIntegralError(self._not_integral(twice, what) + self._cover_advice(twice))
        return twice

    @cached_property
    def _steps(self) -> Vector:
        """Twice the step of each entry in the lattice. The last of a metaplectic factor may be a half."""
        steps: list[int] = []
        for part in self.form.parts:
            steps += [2] * part.dimension()
            if part.lattice is forms.Lattice.METAPLECTIC:
                steps[-1] = 1
        return tuple(steps)

    def is_integral(self, twice: Doubled) -> bool:
        """Tell whether a weight is in the lattice."""
        return self._is_on_cover(twice) if self.form.is_cover else not any(map(mod, twice, self._steps))

    def _is_on_cover(self, twice: Doubled) -> bool:
        """The universal cover has that of K, whose weights are all those that are integral on K's coroots."""
        return not any(dot(twice, root.coroot) % 2 for root in self.datum.compact_simple)

    def _not_integral(self, twice: Doubled, what: str) -> str:
        if self.form.is_cover:
            root = next(root for root in self.datum.compact_simple if dot(twice, root.coroot) % 2)
            pairing, name = brief(halved(dot(twice, root.coroot))), self.text(scaled(root.vector, 2))
            return f"{what} must be integral on K's coroots, but it pairs to {pairing} with that of the root {name}"
        index = next(j for j, step in enumerate(self._steps) if twice[j] % step)
        entry = brief(halved(twice[index]))
        is_label = not any(form[index] for form in self.datum.centre)
        fault = f"it pairs to {entry} with a simple coroot" if is_label else f"it has the entry {entry}"
        return f"{what} must be integral, but {fault}"

    def _cover_advice(self, twice: Doubled) -> str:
        """Name the cover that has a weight, if one does."""
        part, *others = self.form.parts
        is_symplectic = not others and part.letter == "C" and part.rank in part.noncompact
        is_genuine = is_symplectic and not any(x % 2 for x in twice[:-1]) and twice[-1] % 2 == 1
        if is_genuine and not self.form.is_cover:
            return f"; it is a weight of Mp({2 * part.rank},R)"
        return "; it is a weight of the universal cover: see RealForm.cover()" if self._is_on_cover(twice) else ""


def coordinates_of(value: Input) -> Coordinates | None:
    """Return the coordinates that a weight is in, or None if it does not say."""
    if (group := group_of(value)) is None:
        return None
    own = cast(Coordinates, group.coordinates())
    return own.whole if isinstance(value, WholeWeight) else own


def has_diagram(weight: Input, cartan: Sequence[Vector]) -> bool:
    """Tell whether the type of one of Sage's weights has this Cartan matrix."""
    return bool(weight.parent().cartan_type().cartan_matrix() == matrix(QQ, cartan))


def check_diagram(weight: Input, datum: RootDatum, what: str) -> None:
    """Refuse one of Sage's weights unless its Cartan matrix is that of ``datum``."""
    if not has_diagram(weight, datum.cartan):
        own = weight.parent().cartan_type()
        raise ValueError(f"{what} is a weight of {own}, whose numbered Dynkin diagram is not the group's")


def sage_labels(weight: Input, what: str) -> list[SageRational]:
    """Pair one of Sage's weights with its simple coroots. Its coordinates would depend on how its type was named."""
    space = weight.parent()
    return read_vector([weight.scalar(space.simple_coroot(i)) for i in space.index_set()], what)


def padded(shape: Input, length: int, what: str) -> list[SageRational]:
    """Return the rows of a ``Partition`` as the ambient coordinates of a weight of type A."""
    if len(shape) > length:
        raise ValueError(f"{what} is a partition with {len(shape)} rows, but there is room for only {length}")
    return read_vector([*shape, *[0] * (length - len(shape))], what)


def read_blocks(value: Input, what: str) -> list[list[SageRational]]:
    """Return the two blocks of a weight of U(p,q), of any lengths."""
    blocks = read_rows(value, what)
    if len(blocks) != 2 or not all(is_list(block) or isinstance(block, str) for block in blocks):
        raise ValueError(f"{what} must be two blocks, such as [[5/2, -3/2], [3/2, -5/2]], not {brief(value)}")
    return [read_vector(block, what) for block in blocks]
