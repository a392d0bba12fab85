"""
Reading a function whose residue is wanted: a power series over a product of linear forms.

It may be a Sage rational function, or a symbolic expression made of sums, products, integer powers and
exponentials of linear forms. Variables other than the coordinates are parameters.
"""

import numbers
import operator
from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

from sage.functions.log import exp
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_upq.aliases import Input, SageExpression, SagePolynomial, SageRational, SageSeries, Scalar
from sage_upq.reading.values import brief, read_list, read_number
from sage_upq.residues.series import as_expression, is_series, tower_names
from sage_upq.runtime.limits import TooLargeError

MAX_POLES = 1000


class HomogeneousPart(NamedTuple):
    """A polynomial in the coordinates and parameters over a product of linear forms, of degree minus the rank."""

    numerator: SagePolynomial
    poles: list[list[SageRational]]


def read_variables(f: Input, variables: Input, counts: Sequence[int]) -> list[SageExpression]:
    """Return the coordinates of ``f`` as symbols. Their number must be one of ``counts``."""
    if variables is not None:
        found = read_list(variables, "variables") if not isinstance(variables, str) else [variables]
        if not all(isinstance(x, Element) and str(x).isidentifier() for x in found) or len(set(map(str, found))) < len(
            found
        ):
            raise ValueError(f"variables must be distinct symbols or generators of a ring, not {brief(variables)}")
    elif is_series(f):
        found = sorted(tower_names(f))
    elif symbolic(f).is_numeric():
        return [SR.symbol(f"u{j + 1}") for j in range(counts[0])]
    else:
        found = list(f.arguments() if isinstance(f, Expression) else f.parent().gens())
    if len(found) not in counts:
        raise ValueError(
            f"the function needs {counts[0]} variables but has {len(found)}: name them, in order, with variables="
        )
    return [SR.symbol(str(x)) for x in found]


def symbolic(f: Input) -> SageExpression:
    """Return ``f`` as a plain symbolic expression."""
    if not isinstance(f, Element | numbers.Rational):
        raise ValueError(f"a function must be a Sage rational function or symbolic expression, not {brief(f)}")
    return as_expression(f)


class Integrand:
    """A function of the symbols ``variables``. Each exponential in it is one more variable of ``ring``."""

    def __init__(self, f: Input, variables: Sequence[SageExpression]) -> None:
        self._function = symbolic(f)
        self.parameters = [x for x in self._function.variables() if str(x) not in map(str, variables)]
        self._count = len(variables)
        self._exponents = sorted({found.operands()[0] for found in self._function.find(exp(SR.wild()))}, key=str)
        names = [*map(str, variables), *map(str, self.parameters)]
        self._plain = PolynomialRing(QQ, len(names), names)
        names += [f"exp{k}_" for k in range(len(self._exponents))]
        self._ring = PolynomialRing(QQ, len(names), names)
        self._forms = [self._linear_exponent(exponent) for exponent in self._exponents]

    def _linear_exponent(self, exponent: SageExpression) -> SagePolynomial:
        value = self._rational(exponent)
        if value in self._plain and all(sum(k[: self._count]) == 1 for k in self._plain(value).exponents(False)):
            return self._plain(value)
        raise ValueError(f"the exponent {brief(exponent)} is not a linear form in the variables")

    def _rational(self, part: SageExpression) -> Scalar:
        """Return an expression as a rational function of the variables of the ring."""
        field, action, operands = self._ring.fraction_field(), part.operator(), part.operands()
        if part.is_symbol():
            return field(self._ring.gen(self._ring.variable_names().index(str(part))))
        if part.is_numeric():
            return field(read_number(part, "the function"))
        if action in (add_vararg, mul_vararg):
            return (sum if action is add_vararg else prod)(map(self._rational, operands))
        if action is operator.pow and operands[1].is_numeric() and operands[1] in ZZ:
            return self._rational(operands[0]) ** ZZ(operands[1])
        if action == exp:
            index = next(k for k, known in enumerate(self._exponents) if known.is_trivially_equal(operands[0]))
            return field(self._ring.gen(self._plain.ngens() + index))
        raise ValueError(f"cannot expand {brief(part)}: use sums, products, integer powers and exp of linear forms")

    def _factors(self, part: SageExpression, power: int = 1) -> Iterator[tuple[SagePolynomial, int]]:
        """Yield polynomials and their powers, without multiplying out. Those with negative powers are irreducible."""
        action, operands = part.operator(), part.operands()
        if action is mul_vararg:
            for operand in operands:
                yield from self._factors(operand, power)
        elif action is operator.pow and operands[1].is_numeric() and operands[1] in ZZ:
            yield from self._factors(operands[0], power * int(operands[1]))
        else:
            value = self._rational(part) ** (1 if power > 0 else -1)
            factors = value.denominator().factor()
            yield value.numerator() / factors.unit(), abs(power)
            yield from ((factor, -times * abs(power)) for factor, times in factors)

    def parts(self, rank: int) -> Iterator[HomogeneousPart]:
        """Yield fractions whose sum is the part of degree ``-rank``, the only one that has a residue."""
        function = self._function
        for summand in function.operands() if function.operator() is add_vararg else [function]:
            factors = [
                (factor, power, self._pole(factor) if power < 0 else None) for factor, power in self._factors(summand)
            ]
            if (count := sum(-power for _, power, pole in factors if pole)) > MAX_POLES:
                raise TooLargeError(
                    f"this function is too large: it has {count:,} poles, and the limit is {MAX_POLES:,}"
                )
            if count >= rank:
                poles = [pole for _, power, pole in factors if pole for _ in range(-power)]
                coefficients = [
                    [pole.monomial_coefficient(u) for u in self._plain.gens()[: self._count]] for pole in poles
                ]
                yield HomogeneousPart(self._numerator(factors, count - rank), coefficients)

    def _scaled(self, degree: int) -> list[SageSeries]:
        """Return the variables of the ring at ``s * u``, as power series in s that are exact up to ``degree``."""
        series = PowerSeriesRing(self._plain, "s_")
        gens = self._plain.gens()
        plain = [series([0, u], degree + 1) for u in gens[: self._count]] + [series(x) for x in gens[self._count :]]
        factorials = [ZZ(k).factorial() for k in range(degree + 1)]
        return plain + [series([form**k / c for k, c in enumerate(factorials)], degree + 1) for form in self._forms]

    def _pole(self, factor: SagePolynomial) -> SagePolynomial:
        """Return the linear form whose multiple by a unit is ``factor``, or None if ``factor`` is a unit."""
        constant, linear = _substituted(factor, self._scaled(1)).padded_list(2)
        if constant and constant in QQ:
            return None
        exponentials_only = not any(factor.degrees()[: self._plain.ngens()])
        is_simple = factor.number_of_terms() == 2 if exponentials_only else factor == self._ring(linear)
        if is_simple and not constant and linear and not any(linear.degrees()[self._count :]):
            return linear
        raise ValueError(f"the poles must lie on hyperplanes through 0, but the denominator has the factor {factor}")

    def _numerator(self, factors: list[tuple[SagePolynomial, int, SagePolynomial]], degree: int) -> SagePolynomial:
        """Return the part of the given degree of the function times its poles."""
        point = self._scaled(degree + 1)
        total = point[0].parent().one()
        for factor, power, pole in factors:
            coefficients = _substituted(factor, point).padded_list(degree + 2)
            series = total.parent()([c // pole for c in coefficients[1:]] if pole else coefficients, degree + 1)
            if power < 0:
                series = total.parent()(series.polynomial().inverse_series_trunc(degree + 1), degree + 1)
            total = (total * series ** abs(power)).add_bigoh(degree + 1)
        return total[degree]


def _substituted(polynomial: SagePolynomial, point: Sequence[SageSeries]) -> SageSeries:
    terms = (c * prod(x**k for x, k in zip(point, exponents) if k) for exponents, c in polynomial.dict().items())
    return sum(terms, point[0].parent().zero())
