"""
The orbits of K on the flag variety of G, and the moves between them.

An orbit is a pair: an involution theta of the weight lattice of G's whole Cartan subalgebra, and a coweight g that
theta fixes. Each orbit has its own simple roots, and a weight is given by its labels on those. A simple root is *real*
if theta negates it, and *imaginary* if theta fixes it; it is then noncompact if it is odd on g. Otherwise it is an
*ascent* or a *descent*, as theta keeps it positive or not. An orbit with no real root and no descent is *closed*, and
is a chamber.
"""

from collections.abc import Collection
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from sage_upq.arrays import integer_array
from sage_upq.groups.roots.dynkin import components
from sage_upq.groups.roots.positive_system import PositiveSystem, positive_system, walls_to
from sage_upq.groups.roots.root_datum import RootDatum
from sage_upq.vectors import Offset, Vector, combination, dot, plus, unit


class Kind(Enum):
    """What a simple root is at an orbit."""

    COMPACT = "compact"
    NONCOMPACT = "noncompact"
    REAL = "real"
    ASCENT = "ascent"
    DESCENT = "descent"


@lru_cache(maxsize=32)
def _cartan(datum: RootDatum) -> NDArray:
    return integer_array(datum.whole.cartan)


class Orbit:
    """Row j of ``theta`` is the image of the j-th simple root, and ``twice_g[j]`` is twice that root's value on g."""

    def __init__(self, datum: RootDatum, theta: NDArray, twice_g: NDArray) -> None:
        self.datum, self._theta, self._twice_g = datum, theta, twice_g
        columns = theta.sum(axis=1).tolist(), theta.diagonal().tolist(), twice_g.tolist()
        self.kinds = list(map(_kind, *columns))

    def first_of_kind(self, kind: Kind) -> int | None:
        """Return the first node whose simple root is of this kind."""
        return self.kinds.index(kind) if kind in self.kinds else None

    def image_label(self, labels: Vector, node: int) -> int:
        """Return the label at a node of the image of a weight under theta: its pairing with the image of the coroot."""
        root = self._theta[node].tolist()
        pairing = dot(labels, self.datum.whole.coroot_coefficients[tuple(map(abs, root))])
        return pairing if sum(root) > 0 else -pairing

    def partner(self, node: int) -> int:
        """At the open orbit, -theta takes a simple root that is not imaginary to this one, plus imaginary ones."""
        image = self._theta[node].tolist()
        return next(j for j, kind in enumerate(self.kinds) if image[j] and kind is not Kind.COMPACT)

    def _moved(self, theta: NDArray, twice_g: NDArray) -> "Orbit":
        """Return the orbit of an involution, with the mean of a coweight and its image."""
        return Orbit(self.datum, theta, (twice_g + theta @ twice_g) // 2)

    def _reflected(self, theta: NDArray, node: int) -> NDArray:
        """Return ``theta`` followed by a simple reflection."""
        product = theta.copy()
        product[:, node] -= theta @ _cartan(self.datum)[node]
        return product

    def crossed(self, node: int) -> "Orbit":
        """Return the image under the reflection s in a simple root that is not real."""
        coroot = _cartan(self.datum)[node]
        twice_g = self._twice_g - self._twice_g[node] * coroot
        if self.kinds[node] in (Kind.COMPACT, Kind.NONCOMPACT):
            return Orbit(self.datum, self._theta, twice_g)
        theta_s = self._theta - numpy.outer(coroot, self._theta[node])
        return self._moved(self._reflected(theta_s, node), twice_g + 2 * coroot)

    def up(self, node: int) -> "Orbit":
        """Return the Cayley transform in a noncompact simple root, which becomes real."""
        return self._moved(self._reflected(self._theta, node), self._twice_g)

    def down(self, node: int, sign: int) -> "Orbit":
        """Return one of the two inverse Cayley transforms in a real simple root, which becomes noncompact."""
        return self._moved(self._reflected(self._theta, node), self._twice_g + sign * _cartan(self.datum)[node])

    def top(self, nodes: Collection[int]) -> "Orbit":
        """Go up and cross ascents among some nodes, for as long as there are any."""
        orbit = self
        while True:
            node = next((i for i in nodes if orbit.kinds[i] in (Kind.NONCOMPACT, Kind.ASCENT)), None)
            if node is None:
                return orbit
            orbit = orbit.up(node) if orbit.kinds[node] is Kind.NONCOMPACT else orbit.crossed(node)

    def below(self, node: int) -> list["Orbit"]:
        """Return the orbits that are one step down through a node. There are none unless it is real or a descent."""
        if self.kinds[node] is Kind.REAL:
            return [self.down(node, 1), self.down(node, -1)]
        return [self.crossed(node)] if self.kinds[node] is Kind.DESCENT else []

    def bottom(self, nodes: Collection[int]) -> "Orbit":
        """Cross descents and go down among some nodes, for as long as there are any. With all, the orbit is closed."""
        orbit = self
        while True:
            node = next((i for i in nodes if orbit.kinds[i] in (Kind.DESCENT, Kind.REAL)), None)
            if node is None:
                return orbit
            orbit = orbit.down(node, 1) if orbit.kinds[node] is Kind.REAL else orbit.crossed(node)

    def image(self, node: int) -> int:
        """Return the node of the image of a simple root under theta, if that is simple."""
        return self._theta[node].tolist().index(1)

    def key(self) -> tuple[bytes, Vector]:
        """
        Return what tells this orbit from every other: theta, and g modulo the coroots plus their images.

        Those are the coweights that theta fixes and that are even on every weight that it fixes.
        """
        theta, twice_g = self._theta.tobytes(), self._twice_g.tolist()
        for pivot, row in _even_coweights(self.datum, theta):
            twice_g = plus(twice_g, row, -(twice_g[pivot] // row[pivot]))
        return theta, tuple(twice_g)

    def chamber(self) -> PositiveSystem:
        """
        Return the positive system of a closed orbit, without a search through the others.

        Crossing noncompact roots from the first orbit moves g by a Weyl group element of the fixed nodes. Only the
        coefficients of g on their coroots matter, modulo 2. So both coweights go to one point of the fundamental
        alcove, and the two moves there give that element, up to K's Weyl group.
        """
        datum, whole = self.datum, self.datum.whole
        first = first_orbit(datum)._twice_g.tolist()
        rows, denominator = whole.inverse_cartan
        difference = combination(plus(self._twice_g.tolist(), first, -1), rows)
        parities = [x // (2 * denominator) % 2 if datum.involution[i] == i else 0 for i, x in enumerate(difference)]
        start = tuple(x // 2 for x in first)
        rho: Vector = (1,) * whole.rank
        own = plus(start, combination(parities, whole.cartan))
        for wall in [*_to_alcove(datum, own), *reversed(_to_alcove(datum, start))]:
            rho = plus(rho, wall.labels, -dot(rho, wall.coroot_coefficients))
        return positive_system(datum, datum.k_chamber(datum.with_labels(datum.restricted(rho)))[0])


@lru_cache(maxsize=4096)
def _even_coweights(datum: RootDatum, theta: bytes) -> list[tuple[int, Vector]]:
    """Return twice a basis of the coroots plus their images, in echelon form. Each row comes after its pivot."""
    coroots = _cartan(datum)
    images = coroots @ numpy.frombuffer(theta, dtype=coroots.dtype).reshape(coroots.shape).T
    pending, basis = list(map(tuple, (2 * (coroots + images)).tolist())), []
    for pivot in range(len(coroots)):
        while len(leading := sorted((row for row in pending if row[pivot]), key=lambda row: abs(row[pivot]))) > 1:
            least = leading[0]  # this is Euclid's algorithm
            reduced_rows = (plus(row, least, -(row[pivot] // least[pivot])) for row in leading[1:])
            pending = [least, *reduced_rows, *(row for row in pending if not row[pivot])]
        basis += [(pivot, row) for row in leading]
        pending = [row for row in pending if any(row) and not row[pivot]]
    return basis


def _kind(height: int, own_coefficient: int, twice_value: int) -> Kind:
    """Tell a simple root's kind from the height of its image, its own coefficient in that, and twice its value on g."""
    if height == own_coefficient == 1:
        return Kind.NONCOMPACT if twice_value % 4 else Kind.COMPACT
    if height == own_coefficient == -1:
        return Kind.REAL
    return Kind.ASCENT if height > 0 else Kind.DESCENT


@lru_cache(maxsize=32)
def first_orbit(datum: RootDatum) -> Orbit:
    """Return the closed orbit of the standard chamber."""
    rank = datum.whole.rank
    theta = integer_array([unit(image, rank) for image in datum.involution]).reshape(rank, rank)
    return Orbit(datum, theta, integer_array([2 if datum.orbit_of[i] in datum.noncompact else 0 for i in range(rank)]))


def closed_orbit(system: PositiveSystem) -> Orbit:
    """Return the orbit of a positive system. The walls on the way to it are all noncompact."""
    datum = system.datum
    orbit = first_orbit(datum)
    for wall in walls_to(datum, [dot(system.twice_rho, root.coroot) for root in datum.simple], range(datum.rank)):
        orbit = orbit.crossed(datum.orbits[wall][0])
    return orbit


class _Wall(NamedTuple):
    """A wall of twice the fundamental alcove, where a root takes the value ``level``."""

    #: The root and its coroot, on the simple ones.
    coefficients: Offset
    coroot_coefficients: Offset
    level: int
    #: The root's labels, and the coroot's values on the simple roots.
    labels: Vector
    values: Vector

    def excess(self, coweight: Vector) -> int:
        """Return by how much a coweight is beyond this wall, with its sign; or 0 if it is on the alcove's side."""
        if self.level:
            return max(0, dot(coweight, self.coefficients) - self.level)
        return min(0, coweight[self.coefficients.index(1)])


@lru_cache(maxsize=32)
def _alcove(datum: RootDatum) -> list[_Wall]:
    """Return the walls for the fixed nodes: 0 on each simple root, and 2 on the highest root of each factor."""
    whole = datum.whole
    fixed, coroots = [node for node, image in enumerate(datum.involution) if node == image], whole.coroot_coefficients
    levels = [(unit(node, whole.rank), 0) for node in fixed]
    levels += [(whole.roots_on(component.nodes)[-1], 2) for component in components(whole.cartan, fixed)]
    return [
        _Wall(
            key,
            coroots[key],
            level,
            tuple(dot(row, key) for row in whole.cartan),
            combination(coroots[key], whole.cartan),
        )
        for key, level in levels
    ]


def _to_alcove(datum: RootDatum, coweight: Vector) -> list[_Wall]:
    """Return the walls whose reflections take a coweight, given by its values on the simple roots, into the alcove."""
    crossed: list[_Wall] = []
    while True:
        before = len(crossed)
        for wall in _alcove(datum):
            if excess := wall.excess(coweight):
                coweight = plus(coweight, wall.values, -excess)
                crossed.append(wall)
        if len(crossed) == before:
            return crossed
