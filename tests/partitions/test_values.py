"""Values, volumes and formulas of partition functions."""

from itertools import islice, product
from math import factorial
from random import Random

import pytest
from sage.all import QQ, ZZ, RootSystem, matrix, vector
from sage.features import FeatureNotPresentError, FeatureTestResult
from sage.features.latte import Latte_count

from sage_upq import PartitionFunction
from sage_upq.partitions import solutions

from helpers import ALGORITHMS
from oracles import count_partitions, patterns

GENERAL = [algorithm for algorithm in ALGORITHMS if algorithm != "sweep"]

AWKWARD = {
    "one": [(3, 6)],
    "repeated": [(1, 0), (1, 0), (1, 1), (1, 1), (1, 1)],
    "parallel": [(1, 1), (2, 2), (3, 3), (1, 0)],
    "subspace": [(1, 2, 3), (1, 0, 1), (2, 2, 4), (1, -1, 0)],
    "sublattice": [(2, 0), (2, 2), (2, -4), (4, 2)],
    "basis": [(1, 0, 0), (1, 2, 0), (1, 1, 3)],
    "coins": [(6,), (10,), (15,)],
    "direct sum": [(1, 0, 0), (2, 0, 0), (1, 1, 1), (1, 1, -1), (1, 1, 0)],
}


def random_list(seed):
    random = Random(seed)
    dimension = 1 + seed % 4
    spread = (0, 3, 2, 1)[dimension - 1]
    size = dimension + random.randint(0, 3)
    return [
        (random.randint(1, 2), *(random.randint(-spread, spread) for _ in range(dimension - 1))) for _ in range(size)
    ]


def sample_points(vectors, random):
    """Return points inside, on walls, on the boundary, outside and off the lattice."""
    sums = [sum(random.choice((0, 0, 1, 3)) * vector(v) for v in vectors) for _ in range(6)]
    return [0 * sums[0], *sums, *(h + vector(random.randint(-2, 2) for _ in h) for h in sums), -sums[0]]


LISTS = [*AWKWARD.values(), *map(random_list, range(32))]
each_list = pytest.mark.parametrize("vectors", LISTS, ids=[*AWKWARD, *range(32)])


def oracle(vectors):
    return count_partitions(vectors, [1])  # every list here has positive first entries


@each_list
def test_every_algorithm_against_enumeration(vectors):
    function, expected = PartitionFunction(vectors), oracle(vectors)
    for index, h in enumerate(sample_points(vectors, Random(0))):
        for algorithm in GENERAL:
            if algorithm != "laurent" or index == 1:
                assert function(h, algorithm=algorithm) == expected(h)
        found = list(function.partitions(h))
        assert len(set(found)) == len(found) == expected(h)
        assert found == sorted(found)
        assert not found or found == list(solutions._far(function._system, h))
        assert all(min(x) >= 0 and vector(x) * matrix(vectors) == h for x in found)


@each_list
def test_far_points_against_latte(vectors):
    function, random = PartitionFunction(vectors), Random(1)
    for first in (0, 1):
        h = sum((random.randrange(10**12) * vector(v) for v in vectors[first:]), vector(vectors[0]))
        assert function(h) == function(h, algorithm="latte") == function.quasipolynomial(h)(h) > 0


@each_list
def test_formula_holds_on_the_chamber_minus_the_zonotope(vectors):
    function, expected, random = PartitionFunction(vectors), oracle(vectors), Random(2)
    inside = sum(random.randint(1, 9) * vector(v) for v in vectors)
    formula = function.quasipolynomial(inside)
    domain = function.chamber(inside) + (-function.zonotope())
    box = product(range(-3, 7), *[range(-3, 4)] * (len(inside) - 1))
    points = [h for h in box if domain.relative_interior_contains(h)][:300]
    assert points
    assert [formula(h) for h in points] == [expected(h) for h in points]
    degree = len(vectors) - matrix(vectors).rank()
    assert formula.polynomial_part().homogeneous_components()[degree] == function.volume_polynomial(inside)
    assert function.volume(inside / 7) == function.volume_polynomial(inside)(*inside / 7)


@each_list
def test_lines(vectors):
    function, expected, random = PartitionFunction(vectors), oracle(vectors), Random(3)
    for h in sample_points(vectors, random)[5:9]:
        for v in (vector(vectors[0]) - vector(vectors[-1]), vector(random.randint(-1, 1) for _ in h)):
            ray = function.ray(h, v)
            piecewise = function.along(h, v)
            assert (
                [ray(t) for t in range(9)]
                == [piecewise(t) for t in range(9)]
                == [expected(h + t * v) for t in range(9)]
            )
            assert [ray(t) for t in (40, 41, 10**9)] == [function(h + t * v) for t in (40, 41, 10**9)]


@pytest.mark.parametrize("pattern", [*patterns(2, 3, 4), "ababa", "aabbb", "abbaab", "a" * 2, "a" * 3, "a" * 5])
def test_type_a_on_every_algorithm(pattern):
    size, random = len(pattern), Random(pattern)
    function = PartitionFunction.noncompact(pattern) if "b" in pattern else PartitionFunction.kostant(["A", size - 1])
    vectors = function.vectors()
    expected = count_partitions(vectors, range(size, 0, -1))
    for _ in range(4):
        h = sum(random.choice((-1, 0, 0, 1, 1, 2)) * vector(v) for v in vectors)
        assert {function(h, algorithm=algorithm) for algorithm in ALGORITHMS} == {expected(h)}
        assert function.volume(h / 3) == function.volume_polynomial(h)(*h / 3)
        v = sum(random.randint(-1, 2) * vector(v) for v in vectors)
        assert function.ray(h, v, algorithm="sweep") == function.ray(h, v, algorithm="residue")
    far = sum(random.randrange(10**30) * vector(v) for v in vectors)
    assert function(far, algorithm="sweep") == function(far, algorithm="residue")


def test_graphs_with_any_orientation_and_repeated_edges():
    edges = [(3, 0), (3, 0), (0, 2), (3, 2), (2, 1), (0, 1), (5, 4), (5, 4)]
    vectors = [tuple((k == i) - (k == j) for k in range(7)) for i, j in edges]
    function, expected, random = PartitionFunction(vectors), count_partitions(vectors, [2, 0, 1, 3, 0, 1, 0]), Random(4)
    for h in sample_points(vectors, random):
        assert {function(h, algorithm=algorithm) for algorithm in GENERAL} == {expected(h)}


def test_volume_against_sages():
    """For a unimodular list, dropping the coordinates of a basis keeps the measure."""
    function, h = PartitionFunction.transportation(3, 3), [5, 3, 4, -2, -7, -3]
    chords = [j for j in range(9) if j not in matrix(function.vectors()).pivot_rows()]
    projection = matrix.identity(9)[chords]
    assert function.volume(h) == (projection * function.polytope(h)).volume()


def test_papers_so5_example():
    function = PartitionFunction([(1, 0), (1, 1), (1, -1)])
    assert str(function.quasipolynomial([5, 1])) == "1/2*h1 - 1/2*h2 + 3/4 + 1/4*(-1)^(h1 + h2)"
    assert str(function.quasipolynomial([5, -1])) == "1/2*h1 + 1/2*h2 + 3/4 + 1/4*(-1)^(h1 + h2)"


@pytest.mark.parametrize(
    ("pattern", "formulas"),
    [
        ("abba", ["h1 + h2 + 1", "h1 + h2 + h3 + 1", "h1 + h3 + 1", "h1 + 1"]),
        ("aabb", ["h2 + 1", "h1 + h2 + h3 + 1", "h1 + 1", "-h3 + 1"]),
        ("abab", ["h1 + h2 + 1", "h1 + h2 + h3 + 1", "h1 + 1"]),
    ],
)
def test_papers_u22_examples(pattern, formulas):
    function = PartitionFunction.noncompact(pattern)
    found = [function.quasipolynomial(sum(map(vector, chamber.rays()))) for chamber in function.chambers()]
    assert sorted(map(str, found)) == sorted(formulas)


def test_kostant_values():
    """OEIS A214808 and A008608; LattE's test suite; MathOverflow 335382."""
    for n, value in enumerate([1, 3, 26, 898, 128826, 82462230], 1):
        for algorithm in (None, "sweep"):
            assert PartitionFunction.kostant(["A", n])(range(n, -n - 1, -2), algorithm=algorithm) == value
    for n, value in enumerate([1, 2, 7, 40, 357, 4820, 96030, 2766572, 113300265], 1):
        for algorithm in ("enumerate", "sweep"):
            assert PartitionFunction.kostant(["A", n])([1] * n + [-n], algorithm=algorithm) == value
    a3 = PartitionFunction.kostant(["A", 3])
    for algorithm in ("sweep", "residue", "laurent", "latte"):
        assert a3([3125352, 6257694, -926385, -8456661], algorithm=algorithm) == 34441480172695101274
    assert len(list(a3.partitions([1, 1, -1, -1]))) == 5
    for n, value in enumerate([15, 55, 200, 725, 2625], 4):
        assert PartitionFunction.kostant(["D", n])([1, 1] + [0] * (n - 2)) == value
        assert len(set(PartitionFunction.kostant(["D", n]).partitions([1, 1] + [0] * (n - 2)))) == value


@pytest.mark.parametrize("name", ["B2", "G2", "B3", "C3", "D4", "F4"])
def test_kostant_by_residues(name):
    function = PartitionFunction.kostant(name)
    h = sum(map(vector, function.vectors()[-3:]))
    assert function(h, algorithm="residue") == function(h, algorithm="enumerate") > 1


def test_tables_with_equal_line_sums():
    """OEIS A001496, A003438 and A003439."""
    for n, values in [
        (4, [1, 24, 282, 2008, 10147]),
        (5, [1, 120, 6210, 153040, 2224955]),
        (6, [1, 720, 202410, 20933840]),
    ]:
        function, line = PartitionFunction.transportation(n, n), [1] * n + [-1] * n
        ray = function.ray([0] * 2 * n, line)
        for r, value in enumerate(values):
            assert (
                function([r * x for x in line]) == function([r * x for x in line], algorithm="sweep") == ray(r) == value
            )


@pytest.mark.parametrize(
    ("rows", "columns", "count"),
    [
        ([220, 215, 93, 64], [108, 286, 71, 127], 1225914276768514),
        ([3046, 5173, 6116, 10928], [182, 778, 3635, 9558, 11110], 23196436596128897574829611531938753),
        (
            [30201, 59791, 70017, 41731, 58270],
            [81016, 68993, 47000, 43001, 20000],
            24640538268151981086397018033422264050757251133401758112509495633028,
        ),
    ],
)
def test_contingency_tables(rows, columns, count):
    """The first two are from LattE's test suite; the third was computed with barvinok."""
    assert PartitionFunction.transportation(len(rows), len(columns))(rows + [-x for x in columns]) == count


def test_no_vectors():
    function = PartitionFunction([], dimension=2)
    for algorithm in GENERAL:
        assert [function(h, algorithm=algorithm) for h in ([0, 0], [0, 1])] == [1, 0]
    for empty in (function, PartitionFunction([])):
        assert (list(empty.partitions([0, 0])), list(empty.partitions([1, 0]))) == ([()], [])
        assert (empty.volume([0, 0]), empty.volume([1, 0]), empty.walls(), empty.is_unimodular()) == (1, 0, [], True)
        assert [empty.ray([2, 0], [-1, 0])(t) for t in range(4)] == [0, 0, 1, 0]
        assert [empty.quasipolynomial([0, 0])(h) for h in ([0, 0], [1, 0])] == [1, 0]
        assert [chamber.dim() for chamber in empty.chambers()] == [empty.zonotope().dim()] == [0]


def test_sages_weights():
    function, roots = PartitionFunction.kostant("A2"), RootSystem("A2")
    for space in (roots.weight_lattice(), roots.ambient_space()):
        assert [function(h) for h in (space.simple_root(2), space.rho(), 3 * space.fundamental_weight(1))] == [1, 2, 2]
        assert function.ray(space.zero(), space.rho())(5) == 6
    with pytest.raises(ValueError, match="not roots of that type"):
        PartitionFunction.kostant("B2")(RootSystem("C2").weight_lattice().rho())


def test_large_entries_at_small_points():
    vectors = [(4, 4, 3), (4, -3, -2), (9, -3, 0), (5, -4, 4), (6, 1, 0), (9, 4, -4)]
    assert PartitionFunction(vectors)([37, -1, 1], algorithm="enumerate") == oracle(vectors)([37, -1, 1]) == 1
    assert PartitionFunction([(1,), (30001,)])([500]) == 1
    assert PartitionFunction([(12223,), (12224,), (36674,)])([61121]) == 1
    assert next(PartitionFunction([(1,), (10**12,)]).partitions([10**12 - 1])) == (10**12 - 1, 0)


@pytest.mark.parametrize("period", [2, 3, 997])
def test_periodic_terms_at_huge_times(period):
    function = PartitionFunction([(1,), (period,)]).along([0], [1])
    for t in (2**31 + 1, 10**30, 10**30 + 1):
        assert function(ZZ(t)) == function(t) == t // period + 1


def test_partitions_are_lazy():
    function, h = PartitionFunction.transportation(3, 4), [10**9] * 3 + [-75 * 10**7] * 4
    for x in islice(function.partitions(h), 5):
        assert list(vector(x) * matrix(function.vectors())) == h


def test_rational_point_is_outside_the_lattice():
    assert PartitionFunction([(1, 0), (1, 1)])([QQ(5) / 2, 1]) == 0


@pytest.mark.parametrize(
    ("vectors", "message"),
    [
        ([(1, 0), (0, 0)], "zero vector"),
        ([(1, 1), (-2, -2)], "holds the line"),
        ([(1, 0), (-1, 1), (0, -1)], "holds the line"),
        ([(1, 0), (1,)], "length 2"),
        (1, "must be a list"),
    ],
)
def test_bad_lists(vectors, message):
    with pytest.raises(ValueError, match=message):
        PartitionFunction(vectors)


def test_missing_latte_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr(Latte_count, "is_present", lambda self: FeatureTestResult(self, False))
    with pytest.raises(FeatureNotPresentError, match="pip install passagemath-latte-4ti2"):
        PartitionFunction([(1,)])([-1], algorithm="latte")


def test_sages_roots_of_f4_as_a_list():
    space, kostant = RootSystem("F4").ambient_space(), PartitionFunction.kostant("F4")
    for roots in (space.positive_roots(), [root.to_vector() for root in space.positive_roots()]):
        assert PartitionFunction(roots)(space.highest_root()) == kostant(space.highest_root()) > 1
    assert PartitionFunction(kostant.vectors()) is kostant
    assert PartitionFunction([("1/2",), ("1/3",)])([10]) == PartitionFunction([(3,), (2,)])([60]) == 11


@pytest.mark.parametrize("seed", range(12))
def test_a_network_in_any_coordinates(seed):
    """Change signs, shuffle, add an idle coordinate, and drop an equation."""
    random = Random(seed)
    plain = [
        PartitionFunction.transportation(4, 5),
        PartitionFunction.kostant("A5"),
        PartitionFunction.noncompact("abbab"),
    ]
    plain = plain[seed % 3]
    size = len(plain.vectors()[0])
    order = random.sample(range(size), size - seed % 2)
    signs = [random.choice((1, -1)) for _ in order]

    def moved(point):
        return [0] * (seed % 4 == 0) + [sign * point[i] for sign, i in zip(signs, order)]

    function = PartitionFunction(random.sample(list(map(moved, plain.vectors())), len(plain.vectors())))
    h, v = (sum(random.randint(0, top) * vector(x) for x in plain.vectors()) for top in (10**4, 1))
    assert function(moved(h), algorithm="sweep") == plain(h) > 0
    assert function(moved(v), algorithm="enumerate") == plain(v)
    assert function.volume(moved(h)) == plain.volume(h)
    assert function.ray(moved(v), moved(v)) == plain.ray(v, v)


@pytest.mark.parametrize(("size", "euler"), [(5, 2), (10, 1385), (15, 22368256)])
def test_zigzag_flow_polytopes(size, euler):
    """OEIS A000111. Far out, the volume comes from the vertices and not from counts."""
    edges = [(i, j) for i in range(size) for j in (i + 1, i + 2) if j < size]
    function = PartitionFunction([[(k == i) - (k == j) for k in range(size)] for i, j in edges])
    for scale in (1, 10**9)[: 1 + (size < 15)]:
        h = [scale] + [0] * (size - 2) + [-scale]
        assert function.volume(h) * factorial(size - 2) == euler * scale ** (size - 2)


def test_products_of_lists_with_negative_entries():
    """The value of one factor becomes a coefficient of the other, whose points need not be above 0."""
    random = Random(0)
    for _ in range(10):
        first, second = ([(1, random.randrange(-3, 3)) for _ in range(size)] for size in (3, 4))
        vectors = [(*x, 0, 0) for x in first] + [(0, 0, *x) for x in second]
        function, expected = PartitionFunction(vectors), count_partitions(vectors, [1, 0, 1, 0])
        for h in sample_points(vectors, random):
            assert function(h) == expected(h)
