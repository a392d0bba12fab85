"""Polynomials whose coefficients are periodic on a lattice."""

from collections.abc import Callable, Iterable, Sequence
from math import gcd, lcm

from sage.functions.other import floor
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject
from sage.symbolic.ring import SR

from sage_upq.aliases import (
    Input,
    MaybePeriodic,
    SageExpression,
    SageInteger,
    SagePolynomial,
    SageRational,
    SageRing,
    Scalar,
)
from sage_upq.reading.values import exact, read_number, read_vector

#: A modulus N and an integer linear form in the lattice coordinates, which picks one of N polynomials.
Wave = tuple[int, tuple[int, ...]]
Term = tuple[Wave, Sequence[SagePolynomial]]


def divisors(n: int) -> list[int]:
    """List the divisors. Sage's default method calls PARI, which is not safe in threads."""
    return list(map(int, ZZ(n).divisors(method="sage")))


def _least_multiple(wave: Wave, table: Sequence[SagePolynomial]) -> Term:
    """Replace the form by the least of its multiples by units, and reorder the table to match."""
    modulus, form = wave
    units = (u for u in range(1, modulus + 1) if gcd(u, modulus) == 1)
    least, unit = min((tuple(u * x % modulus for x in form), u) for u in units)
    inverse = pow(unit, -1, modulus)
    return (modulus, least), [table[c * inverse % modulus] for c in range(modulus)]


def _primitive_terms(wave: Wave, table: Sequence[SagePolynomial]) -> Iterable[Term]:
    """Split a term by the order of its frequencies, which makes the form of a quasi-polynomial unique."""
    modulus, form = wave
    if (common := gcd(modulus, *form)) > 1:
        modulus, form, table = modulus // common, tuple(x // common for x in form), table[::common]
    for order in divisors(modulus):
        means = [sum(table[c::order]) / (modulus // order) for c in range(order)]
        if any(means):
            table = [value - means[c % order] for c, value in enumerate(table)]
            yield _least_multiple((order, form), means)


class QuasiPolynomial(SageObject):
    r"""
    A polynomial whose coefficients are periodic functions on a lattice.

    It is called on a vector, and is zero off its lattice. A term of period 2 prints as a sign. A longer
    period prints as the list of its values, indexed from 0.

    EXAMPLES::

        sage: from sage_upq import PartitionFunction
        sage: f = PartitionFunction([(1,), (2,), (3,)]).quasipolynomial([10]); f
        1/12*h1^2 + 1/2*h1 + 47/72 + 1/8*(-1)^h1 + [2/9, -1/9, -1/9][h1 % 3]
        sage: f([10]), Partitions(10, max_part=3).cardinality()
        (14, 14)

    TESTS::

        sage: TestSuite(f).run()
    """

    def __init__(
        self,
        ring: SageRing,
        terms: Iterable[Term],
        coordinates: Sequence[SagePolynomial] = (),
        equations: Sequence[SagePolynomial] = (),
    ) -> None:
        """The lattice is where the affine ``coordinates`` are integers and the ``equations`` vanish."""
        self._ring = ring
        self._coordinates = tuple(coordinates) or ring.gens()
        self._equations = tuple(equations)
        tables: dict[Wave, Sequence[SagePolynomial]] = {}
        for term in terms:
            for wave, table in _primitive_terms(*term):
                tables[wave] = [x + y for x, y in zip(tables[wave], table)] if wave in tables else table
        self._terms = tuple((wave, tuple(tables[wave])) for wave in sorted(tables) if any(tables[wave]))

    def __reduce__(self) -> tuple[object, ...]:
        return QuasiPolynomial, self._key()

    def _key(self) -> tuple[object, ...]:
        return self._ring, self._terms, self._coordinates, self._equations

    def __eq__(self, other: object) -> bool:
        if isinstance(other, QuasiPolynomial):
            return self._key() == other._key()
        return self.is_polynomial() and bool(self.polynomial_part() == other)

    def __hash__(self) -> int:
        return hash(self.polynomial_part() if self.is_polynomial() else self._terms)

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __call__(self, *point: Input) -> SageRational:
        r"""
        Evaluate at a point, given as a vector or coordinate by coordinate.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: f = PartitionFunction([(1, 0), (1, 1), (1, -1)]).quasipolynomial([5, 1])
            sage: f([10^20, 2]), f(5, 1)
            (50000000000000000000, 3)
        """
        if len(point) == 1 and point[0] in QQ:
            values = [read_number(point[0], "the point")]
        else:
            values = read_vector(point[0] if len(point) == 1 else point, "the point")
        if len(values) != self._ring.ngens():
            raise ValueError(f"the point needs {self._ring.ngens()} coordinates, not {len(values)}")
        coordinates = [QQ(form(*values)) for form in self._coordinates]
        if any(x not in ZZ for x in coordinates) or any(form(*values) for form in self._equations):
            return ZZ.zero()
        polynomials = (
            table[int(sum(a * x for a, x in zip(form, coordinates))) % modulus]
            for (modulus, form), table in self._terms
        )
        return exact(sum((polynomial(*values) for polynomial in polynomials), QQ.zero()))

    def is_polynomial(self) -> bool:
        r"""
        Tell whether there is no periodic term.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction.kostant('A2').quasipolynomial([3, -1, -2]).is_polynomial()
            True
        """
        return self.period() == 1

    def period(self) -> SageInteger:
        r"""
        Return the least ``N`` such that this is a polynomial on each class of the lattice modulo ``N``.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction([(2,), (3,)]).quasipolynomial([1]).period()
            6
        """
        return ZZ(lcm(*(modulus for (modulus, _), _ in self._terms)))

    def degree(self) -> SageInteger:
        r"""
        Return the total degree, or -1 for zero.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction.kostant('B2').quasipolynomial([5, 1]).degree()
            2
        """
        return ZZ(max((polynomial.degree() for _, table in self._terms for polynomial in table), default=-1))

    def polynomial_part(self) -> SagePolynomial:
        r"""
        Return the Sage polynomial that is left without the periodic terms, which have mean zero.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: PartitionFunction([(1,), (2,)]).quasipolynomial([1]).polynomial_part()
            1/2*h1 + 3/4
        """
        return sum((table[0] for (modulus, _), table in self._terms if modulus == 1), self._ring.zero())

    def symbolic(self) -> SageExpression:
        r"""
        Return a symbolic expression with the same values on the lattice.

        Periodic terms are written with ``floor``, so that values of any size come out as exact numbers.

        EXAMPLES::

            sage: from sage_upq import PartitionFunction
            sage: f = PartitionFunction([(1,), (2,)]).quasipolynomial([1]).symbolic(); f
            1/4*(-1)^(h1 - 2*floor(1/2*h1)) + 1/2*h1 + 3/4
            sage: f(h1=10^20 + 1)
            50000000000000000001
        """
        total = SR(self.polynomial_part())
        for modulus, phase, table in self._periodic_terms():
            if modulus == 2:
                total += SR(table[0]) * SR(-1) ** (SR(phase) - 2 * floor(SR(phase) / 2))
            else:  # the sum telescopes, because the table has mean zero
                floors = (floor(SR(phase - c) / modulus) for c in range(modulus))
                total += sum(SR(table[c] - table[c - 1]) * step for c, step in enumerate(floors)) + SR(table[-1])
        return total

    def _symbolic_(self, ring: SageRing) -> SageExpression:
        return ring(self.symbolic())

    def _periodic_terms(self) -> list[tuple[int, SagePolynomial, Sequence[SagePolynomial]]]:
        """List the modulus, the phase as a polynomial, and the table of each periodic term."""
        return [
            (modulus, sum(a * x for a, x in zip(form, self._coordinates)), table)
            for (modulus, form), table in self._terms
            if modulus > 1
        ]

    def _congruences(self) -> list[SagePolynomial]:
        """List the coordinates that an integer step can take out of the integers."""
        return [form for form in self._coordinates if (form - form.constant_coefficient()).denominator() != 1]

    def _repr_(self) -> str:
        def wave(modulus: int, phase: SagePolynomial, table: Sequence[SagePolynomial]) -> str:
            if modulus == 2:
                return _scaled(table[0], str, "*") + "(-1)^" + _grouped(phase)
            return f"{list(table)}[{_grouped(phase)} % {modulus}]"

        conditions = ", ".join(map(str, self._congruences()))
        return self._joined(str, wave) + (f", where {conditions} in ZZ" if conditions else "")

    def _latex_(self) -> str:
        def wave(modulus: int, phase: SagePolynomial, table: Sequence[SagePolynomial]) -> str:
            if modulus == 2:
                return _scaled(table[0], _tex, " ") + f"(-1)^{{{_tex(phase)}}}"
            return rf"\left[{', '.join(map(_tex, table))}\right]_{{{_tex(phase)} \bmod {modulus}}}"

        conditions = ", ".join(map(_tex, self._congruences()))
        return self._joined(_tex, wave) + (rf", \quad {conditions} \in \mathbf{{Z}}" if conditions else "")

    def _joined(
        self,
        show: Callable[[SagePolynomial], str],
        wave: Callable[[int, SagePolynomial, Sequence[SagePolynomial]], str],
    ) -> str:
        parts = [wave(*term) for term in self._periodic_terms()]
        if self.polynomial_part() or not parts:
            parts.insert(0, show(self.polynomial_part()))
        return " + ".join(parts).replace("+ -", "- ")


def _tex(value: Scalar) -> str:
    return str(latex(value))


def _grouped(polynomial: SagePolynomial) -> str:
    return str(polynomial) if polynomial in polynomial.parent().gens() else f"({polynomial})"


def _scaled(coefficient: SagePolynomial, show: Callable[[SagePolynomial], str], times: str) -> str:
    """Write a polynomial as the first factor of a product."""
    if coefficient in (1, -1):
        return "" if coefficient == 1 else "-"
    return (show(coefficient) if coefficient.number_of_terms() == 1 else f"({show(coefficient)})") + times


def plainest(formula: QuasiPolynomial) -> MaybePeriodic:
    """Return a Sage polynomial instead, if there is no periodic term."""
    return formula.polynomial_part() if formula.is_polynomial() else formula


def classes(formula: MaybePeriodic) -> list[SagePolynomial]:
    """Return, for a formula in one variable, its polynomial on each class modulo the period."""
    if not isinstance(formula, QuasiPolynomial):
        return [formula]
    return [sum(table[c * step % n] for (n, (step,)), table in formula._terms) for c in range(formula.period())]


def period_of(formula: MaybePeriodic) -> int:
    """Return the period, which for a Sage polynomial is 1."""
    return int(formula.period()) if isinstance(formula, QuasiPolynomial) else 1


def value_at(formula: MaybePeriodic, t: int) -> SageRational:
    """Return the value of a formula in one variable, at an integer that needs no reading."""
    if not isinstance(formula, QuasiPolynomial):
        return formula(ZZ(t))
    return sum(table[t * step % n](ZZ(t)) for (n, (step,)), table in formula._terms)


def recurrence_order(formula: QuasiPolynomial) -> int:
    """
    Return the order of the least linear recurrence of a formula in one variable.

    The roots of its term of modulus n are the primitive n-th roots of unity, each once more than that term's degree.
    """
    return sum(
        sum(gcd(j, n) == 1 for j in range(n)) * (max(polynomial.degree() for polynomial in table) + 1)
        for (n, _), table in formula._terms
    )
