"""Building the root datum of a form."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations
from math import prod
from operator import floordiv

import numpy

from sage_upq.arrays import integer_array
from sage_upq.groups.roots import forms
from sage_upq.groups.roots.cartan import Factors, cartan_type
from sage_upq.groups.roots.root_datum import Restriction, RootDatum, RootTable, integer_inverse, orbits_of, rows_of
from sage_upq.vectors import Doubled, Form, Offset, Root, Vector, plus, scaled, unit


def semisimple_datum(cartan: Sequence[Vector], noncompact: Iterable[int], table: RootTable) -> RootDatum:
    """Return the datum of a simply connected group, in fundamental weights."""
    return RootDatum([Root(column, unit(i, len(cartan))) for i, column in enumerate(zip(*cartan))], noncompact, table)


def restricted_datum(whole: RootDatum, involution: tuple[int, ...], noncompact: Iterable[int]) -> RootDatum:
    """
    Return the datum of a group of unequal rank. A weight has one entry for each orbit: the sum of the labels in it.

    The coroot of a complex root is the multiple of the sum of two coroots that pairs to 2 with it. That is the sum
    itself if the two roots are orthogonal. If they add up to a root, it is twice the sum.
    """
    orbits = orbits_of(involution)

    def restricted(vector: Vector) -> Vector:
        return tuple(sum(vector[node] for node in orbit) for orbit in orbits)

    vectors = [restricted(whole.simple[orbit[0]].vector) for orbit in orbits]
    scales = [2 // vector[index] for index, vector in enumerate(vectors)]
    simple = [Root(vector, scaled(unit(i, len(orbits)), scales[i])) for i, vector in enumerate(vectors)]

    fixed: dict[Offset, Form] = {}
    moved: dict[Offset, Form] = {}
    for key, coroot in whole.table:  # each coroot is written as a form on the entries
        if all(key[node] == key[image] for node, image in enumerate(involution)):
            fixed[restricted(key)] = tuple(coroot[orbit[0]] for orbit in orbits)
        else:
            moved[restricted(key)] = tuple(coroot[orbit[0]] + coroot[orbit[-1]] for orbit in orbits)
    halves = frozenset(key for key in moved if scaled(key, 2) in fixed)
    for key in halves:
        moved[key] = scaled(moved[key], 2)
        del fixed[scaled(key, 2)]
    table = by_height((key, tuple(map(floordiv, form, scales))) for key, form in (fixed | moved).items())
    own = [orbits.index((node,)) for node in noncompact]
    return RootDatum(simple, own, table, Restriction(whole, involution, frozenset(moved), halves))


def by_height(pairs: Iterable[tuple[Offset, Offset]]) -> RootTable:
    """Sort roots with their coroots into a table."""
    return tuple(sorted(pairs, key=lambda pair: (-sum(pair[0]), pair[0]), reverse=True))


@lru_cache(maxsize=32)
def sage_roots(factors: Factors) -> tuple[list[Vector], RootTable]:
    """Return the Cartan matrix and the roots of Sage's ambient space. Its root lattice is 30 times slower."""
    if not factors:
        return [], ()
    space = cartan_type(factors).root_system().ambient_space()
    listed = [*map(space.simple_root, space.index_set()), *space.positive_roots()]
    roots, rank = numpy.zeros((len(listed), space.dimension()), dtype=numpy.int64), len(space.index_set())
    for row, root in zip(roots, listed):
        for j, x in root:
            row[j] = 2 * x
    norms = (roots * roots).sum(axis=1)
    labels = 2 * roots @ roots[:rank].T // norms[:rank]
    cartan = rows_of(labels[:rank].T)
    forms, denominator = integer_inverse(cartan)
    coefficients = labels[rank:] @ integer_array(forms).T // denominator
    return cartan, by_height(zip(rows_of(coefficients), rows_of(coefficients * norms[:rank] // norms[rank:, None])))


class UnitaryDatum(RootDatum):
    """U(p,q), by closed formulas. Setting up Sage's root system takes longer than a first multiplicity of U(4,4)."""

    def __init__(self, p: int, q: int) -> None:
        n = p + q
        differences = [plus(unit(i, n), unit(i + 1, n), -1) for i in range(n - 1)]
        intervals = ((0,) * i + (1,) * k + (0,) * (n - 1 - i - k) for k in range(1, n) for i in range(n - k))
        simple, table = [Root(x, x) for x in differences], tuple((x, x) for x in intervals)
        super().__init__(simple, [p - 1] if q else [], table, centre=[(1,) * n])
        self._p = p
        self.coweights = [(1,) * k + (0,) * (n - k) for k in range(1, n)], 1
        self.compact_simple = [root for i, root in enumerate(self.simple) if i != p - 1]
        self.twice_rho_c = (*range(p - 1, -p, -2), *range(q - 1, -q, -2))

    def k_chamber(self, weight: Vector) -> tuple[Vector, int]:
        """Sort the blocks. Also return the sign of the permutation, or 0 if an entry is repeated."""
        a, b = weight[: self._p], weight[self._p :]
        signs = ((x > y) - (x < y) for block in (a, b) for x, y in combinations(block, 2))
        return (*sorted(a, reverse=True), *sorted(b, reverse=True)), prod(signs)

    def _weyl_product(self, weight: Doubled) -> int:
        return prod(x - y for block in (weight[: self._p], weight[self._p :]) for x, y in combinations(block, 2))


def datum_of(form: forms.Form) -> RootDatum:
    """Return the datum of any form. Its covers have the same."""
    if form.is_unitary():
        (part,) = form.parts
        p = part.noncompact[0] if part.noncompact else part.rank + 1
        return UnitaryDatum(p, part.rank + 1 - p)
    cartan, table = sage_roots(form.factors)
    noncompact = [node - 1 for node in form.noncompact]
    if form.has_equal_rank():
        return _with_centre(semisimple_datum(cartan, noncompact, table), form)
    involution = tuple(node - 1 for node in form.involution) or tuple(range(len(cartan)))
    return _with_centre(restricted_datum(semisimple_datum(cartan, [], table), involution, noncompact), form)


def _with_centre(derived: RootDatum, form: forms.Form) -> RootDatum:
    """Add the centre to the datum of the derived group. A factor with a circle gets the coordinates of GL(n)."""
    if not form.has_centre():
        return derived
    dimension = derived.rank + sum(part.has_circle() for part in form.parts)

    def placed(entries: Sequence[int], start: int) -> Vector:
        return (*[0] * start, *entries, *[0] * (dimension - start - len(entries)))

    simple: list[Root] = []
    centre: list[Form] = []
    for part in form.parts:
        nodes = slice(len(simple), len(simple) + len(part.torus_nodes()))
        start = len(simple) + len(centre)
        if part.has_circle():
            simple += [Root(placed((1, -1), start + i), placed((1, -1), start + i)) for i in range(part.rank)]
            centre.append(placed([1] * (part.rank + 1), start))
        else:
            simple += [Root(placed(x[nodes], start), placed(y[nodes], start)) for x, y in derived.simple[nodes]]
    restriction = None
    if not derived.has_equal_rank:
        whole, orbits = _with_centre(derived.whole, form.whole()), _central_orbits(form)
        restriction = Restriction(whole, derived.involution, derived.complex_roots, derived.halves, orbits)
    return RootDatum(simple, derived.noncompact, derived.table, restriction, centre)


def _central_orbits(form: forms.Form) -> tuple[tuple[int, ...], ...]:
    """The whole Cartan subalgebra has a charge for each copy of a factor with a centre."""
    orbits, count = [], 0
    for part in filter(forms.RealFactor.has_centre, form.parts):
        if part.has_circle():
            orbits.append(tuple(range(count, count + part.copies())))
        count += part.copies()
    return tuple(orbits)
