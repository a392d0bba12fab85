"""Iterated residues on a tower of Sage's Laurent series rings, at the precision that ``flags.py`` derives."""

from collections.abc import Sequence
from math import factorial, prod

from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.rational_field import QQ

from sage_upq.aliases import SageRational, SageRing, SageSeries, Scalar
from sage_upq.residues.flags import in_z, level, orders
from sage_upq.residues.formulas import BasisResidue, FlowResidue
from sage_upq.residues.torus import CYCLOTOMIC, cyclotomic_polynomial, todd_series, torus_points, traces
from sage_upq.vectors import Vector, dot


class Tower:
    """
    The ring ``base((z_r))...((z_1))`` for the residue of ``f(u) / prod(poles)``, where f is a power series.

    Nothing has a negative power of z until the last step. So a term past the orders stays past them, and it
    does no harm that Sage takes a coefficient ``O(z^n)`` for zero.
    """

    def __init__(self, poles: Sequence[Sequence[SageRational]], rank: int, base: SageRing) -> None:
        self._poles = poles
        self._orders = orders(poles, rank)
        self.degree = self._orders[-1] if rank else 0
        self._base = self.ring = base
        self._z: list[SageSeries] = []
        for j in reversed(range(rank)):
            self.ring = LaurentSeriesRing(self.ring, f"z{j + 1}_", default_prec=max(self._orders[j], 0) + 1)
            inner = [self.ring(z).add_bigoh(self.ring.default_prec()) for z in self._z]
            self._z = [self.ring.gen().add_bigoh(self.ring.default_prec()), *inner]

    def linear(self, form: Sequence[SageRational]) -> SageSeries:
        """Return a linear form in u."""
        return self.ring(in_z(form, self._z, len(form)))

    def compose(self, coefficients: Sequence[Scalar], form: Sequence[SageRational]) -> SageSeries:
        """Return the power series with these coefficients, at a linear form in u."""
        argument, total = self.linear(form), self.ring.zero()
        for coefficient in reversed(coefficients[: self.degree + 1]):
            total = total * argument + self._base(coefficient)
        return total

    def residue(self, numerator: SageSeries) -> Scalar:
        """Return the iterated residue of ``numerator / prod(poles)``."""
        if min(self._orders, default=0) < 0:
            return self._base.zero()
        series = self.ring(numerator)
        for pole in self._poles:
            top = level(pole)
            ratio = self.ring(-in_z(pole, self._z, top)) * ~QQ(pole[top])
            inverse = self.ring.one()
            for _ in range(self._orders[top - 1] if top else 0):
                inverse = inverse * ratio + 1
            series *= inverse * ~QQ(pole[top])
        for order in self._orders:
            series = series.shift(-order - 1).residue()
        return series


def kostant_residue(residue: BasisResidue, y: Vector) -> SageRational:
    """Return the residue of Kostant's function at one basis and one point, with no formula kept."""
    if isinstance(residue, FlowResidue):
        return _flow_residue(residue, y)
    total = QQ.zero()
    for point in torus_points(residue.vectors, residue.rank):
        phases = [point.phase(vector) for vector in residue.vectors]
        poles = [vector for vector, phase in zip(residue.vectors, phases) if not phase]
        tower = Tower(poles, residue.rank, QQ if point.order <= 2 else CYCLOTOMIC)
        numerator = tower.compose([QQ((1, factorial(k))) for k in range(tower.degree + 1)], y)
        for vector, phase in zip(residue.vectors, phases):
            numerator *= tower.compose(todd_series(point.order, phase, tower.degree), vector)
        value = CYCLOTOMIC(tower.residue(numerator)) % cyclotomic_polynomial(point.order)
        total += traces(point.order, value)[point.phase(y)]
    return total


def _flow_residue(residue: FlowResidue, y: Vector) -> SageRational:
    """Expand ``prod (1 + u_i)^e_i``. The vertices other than the roots are the heads of the absorbed clusters."""
    clusters = residue.clusters
    tower = Tower(residue.vectors, residue.rank, QQ)
    numerator = tower.ring.one()
    exponents: list[int] = []
    for j, cluster in enumerate(clusters):
        exponents.append(y[j] + residue.shifts[j] - dot(exponents, (part < cluster for part in clusters)))
        binomials = [QQ(prod(exponents[j] - i for i in range(k))) / factorial(k) for k in range(tower.degree + 1)]
        numerator *= tower.compose(binomials, [int(cluster <= other) for other in clusters])
    return tower.residue(numerator)
