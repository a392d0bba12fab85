"""Walls, chambers, nested sets and residues of users' functions."""

from itertools import combinations
from random import Random

import pytest
from sage.all import QQ, SR, LaurentSeriesRing, Polyhedron, exp, matrix, prod, sin, vector

from sage_upq import ExteriorChamber, PartitionFunction, iterated_residue

from oracles import patterns

SMALL = {
    "SO(5)": PartitionFunction([(1, 0), (1, 1), (1, -1)]),
    "A3": PartitionFunction.kostant("A3"),
    "B3": PartitionFunction.kostant("B3"),
    "aabab": PartitionFunction.noncompact("aabab"),
    "pentagon": PartitionFunction([(1, 2, 0), (1, -1, 2), (1, 1, 2), (1, 0, -1), (1, -2, 0), (2, 0, -2)]),
}
each_small = pytest.mark.parametrize("function", SMALL.values(), ids=SMALL)


def bases(function):
    rank = matrix(function.vectors()).rank()
    return [basis for basis in combinations(function.vectors(), rank) if matrix(basis).rank() == rank]


def random_point(function, random):
    return sum(random.randrange(10**6) ** 3 * vector(v) for v in function.vectors())


@pytest.mark.parametrize(
    ("name", "count"),
    [
        *[("A1", 1), ("A2", 2), ("A3", 7), ("A4", 48), ("B1", 1), ("B2", 3), ("B3", 23), ("C3", 23)],
        *[
            ("D2", 1),
            ("D3", 7),
            ("D4", 133),
        ],
        *[pytest.param(*case, marks=pytest.mark.long) for case in [("A5", 820), ("B4", 695)]],
    ],
)
def test_chamber_counts(name, count):
    """OEIS A119668, A119669 and A119670."""
    assert len(PartitionFunction.kostant(name).chambers()) == count


@each_small
def test_chamber_is_the_intersection_of_the_cones_that_hold_it(function):
    random = Random(0)
    cones = [Polyhedron(rays=basis) for basis in bases(function)]
    for _ in range(4):
        h = random_point(function, random)
        expected = function.cone()
        for cone in cones:
            expected = expected & cone if h in cone else expected
        assert function.chamber(h) == expected
        assert h in function.tope(h) == function.tope(h) & expected
        assert function.chamber(h) in function.chambers()
        assert isinstance(function.chamber(-h), ExteriorChamber)
        assert -h in function.chamber(-h)


@each_small
def test_points_on_walls_are_deformed_inwards(function):
    for h in [0 * vector(function.vectors()[0]), *map(vector, function.vectors())]:
        assert h in function.chamber(h)
        assert function.tope(h).dim() == function.chamber(h).dim() == function.cone().dim()


@each_small
def test_neighbouring_formulas_agree_on_their_wall(function):
    chambers = function.chambers()
    formulas = [function.quasipolynomial(sum(map(vector, chamber.rays()))) for chamber in chambers]
    random, neighbours = Random(1), 0
    for (first, f), (second, g) in combinations(zip(chambers, formulas), 2):
        if (wall := first & second).dim() == first.dim() - 1:
            neighbours += 1
            assert f != g
            for _ in range(3):
                h = sum(random.randrange(100) * vector(ray) for ray in wall.rays())
                assert f(h) == g(h)
    assert neighbours >= len(chambers) - 1


@pytest.mark.parametrize("function", [*SMALL.values(), *map(PartitionFunction.noncompact, patterns(4, 5)[::3])])
def test_walls_and_zonotope(function):
    vectors = function.vectors()
    rank = matrix(vectors).rank()
    spans = {matrix(QQ, subset).row_space() for subset in combinations(vectors, rank - 1)}
    found = [matrix(QQ, wall.lines_list()).row_space() for wall in function.walls()]
    assert len(set(found)) == len(found)
    assert set(found) == {span for span in spans if span.dimension() == rank - 1}
    assert function.zonotope() == sum(Polyhedron([0 * vector(v), v]) for v in vectors)


def test_unimodularity():
    assert PartitionFunction([(2, 0), (0, 2), (2, 2)]).is_unimodular()
    assert not PartitionFunction([(1, 0), (1, 1), (1, -1)]).is_unimodular()
    assert not PartitionFunction([(1,), (2,)]).is_unimodular()


@each_small
def test_nested_sets_by_their_definition(function):
    vectors, v = function.vectors(), random_point(function, Random(2))

    def closure(subset):
        return [w for w in vectors if vector(w) in matrix(QQ, subset).row_space()]

    def is_proper(basis):
        return all(closure(basis[: j + 1])[-1] == basis[j] for j in range(len(basis)))

    expected = {basis for basis in bases(function) if is_proper(basis) and v in Polyhedron(rays=basis)}
    found = function.nested_sets(v)
    assert sorted(nested.basis for nested in found) == sorted(expected)
    irreducible = set(function.irreducible_subsets())
    for subsets, basis in found:
        assert set(subsets) <= irreducible
        assert tuple(subset[-1] for subset in subsets) == basis
        for first, second in map(lambda pair: map(set, pair), combinations(subsets, 2)):  # noqa: C417
            assert first <= second or set(closure([*first, *second])) == first ^ second


@each_small
def test_jeffrey_kirwan_on_simple_fractions(function):
    """Its definition: 1/vol on a basis whose cone holds the chamber, and 0 on the others."""
    random = Random(3)
    u = vector(QQ["u1", "u2", "u3", "u4", "u5"].gens()[: len(function.vectors()[0])])
    lattice = matrix(function.vectors()).row_module()
    v, variables = random_point(function, random), list(u)
    for basis in random.sample(bases(function), 3):
        index = abs(matrix(lattice.coordinates(w) for w in basis).det())
        fraction = 1 / prod(u * vector(w) for w in basis)
        assert function.jeffrey_kirwan(fraction, v, variables) == (v in Polyhedron(rays=basis)) / index


@pytest.mark.parametrize(
    "function",
    [
        PartitionFunction.kostant("A3"),
        PartitionFunction.noncompact("abbab"),
        PartitionFunction([(1, 0), (1, 1), (0, 1)] * 2),
    ],
)
def test_residue_of_kostants_function(function):
    h = random_point(function, Random(4))
    assert function.jeffrey_kirwan(function.kostant_function(h), h) == function(h)


def test_papers_so5_residues_with_parameters():
    function = SMALL["SO(5)"]
    x, y, h1, h2 = SR.var("x, y, h1, h2")
    common = exp(h1 * x + h2 * y) / ((1 - exp(-x - y)) * (1 - exp(y - x)))
    at_one = function.jeffrey_kirwan(common / (1 - exp(-x)), [2, 1], variables=[x, y])
    assert at_one == QQ["h1", "h2"]("h1/2 - h2/2 + 3/4")
    assert function.jeffrey_kirwan(common / (1 + exp(-x)), [2, 1], variables=[x, y]) == QQ(1) / 4


def test_iterated_residue_against_derivatives():
    x, y, z = QQ["x", "y", "z"].gens()
    f = (1 + x) ** 5 * (2 + y * z - x) / (x**2 * (x - y) ** 2 * (y + z) * y * z**2 * (x + 2 * z) * (1 - y - z))
    expected = f
    for variable in (x, y, z):
        order = dict(expected.denominator().factor()).get(variable, 0)
        expected = (expected * variable**order).derivative(variable, order - 1).subs({variable: 0})
        expected /= prod(range(1, order))
    assert iterated_residue(f, matrix.identity(3)) == iterated_residue(SR(f), [x, y, z]) == expected != 0
    assert iterated_residue(f.subs({x: 2 * x, z: z - y}), [2 * x, y, z - y]) == expected
    assert iterated_residue(1 / (x * y), [x, y, z]) == iterated_residue(1, [(1, 0), (0, 1)]) == 0


def test_bad_functions():
    x, y = SR.var("x, y")
    standard = [(1, 0), (0, 1)]
    for f, basis, message in [
        (1 / (x + y**2), standard, "hyperplanes"),
        (sin(x) / y, standard, "cannot expand"),
        (exp(x * y), standard, "not a linear form"),
        (1 / x, standard, "variables="),
        ("1/(x*y)", standard, "must be a Sage rational function"),
        (1 / (x * y), [(1, 1), (2, 2)], "dependent"),
    ]:
        with pytest.raises(ValueError, match=message):
            iterated_residue(f, basis)
    with pytest.raises(ValueError, match="not one of the vectors"):
        SMALL["SO(5)"].jeffrey_kirwan(1 / (x * y), [2, 1])


def test_iterated_residue_of_a_laurent_series():
    ring = LaurentSeriesRing(LaurentSeriesRing(QQ, "y", default_prec=9), "x", default_prec=9)
    series, plain = (ring.gen(), ring(ring.base_ring().gen())), QQ["x", "y"].gens()
    truncated = [lambda x, y: 1 / (x * (y - x)), lambda x, y: (1 + y) ** 7 / (x**2 * y * (y - x) ** 2 * (1 - x))]
    for f in truncated:
        for basis in ([(1, 0), (0, 1)], [(2, 0), (5, -3)]):
            assert iterated_residue(f(*series), basis) == iterated_residue(f(*plain), basis) != 0
        assert iterated_residue(f(*series), series) == iterated_residue(f(*plain), plain)
        with pytest.raises(ValueError, match="first x, then y"):
            iterated_residue(f(*series), series[::-1])
    x, y = series
    assert iterated_residue(3 / (x * y) + y / x**3, [y, x + y]) == iterated_residue(
        3 / prod(plain) + plain[1] / plain[0] ** 3, [(0, 1), (1, 1)]
    )
    with pytest.raises(ValueError, match="too little precision"):
        iterated_residue(1 / (x**12 * (y - x)), series)
