"""Multiplicities by degree, and the tables of each degree."""

import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from math import prod
from random import Random

import pytest
from sage.all import QQ, ZZ, KostkaFoulkesPolynomial, Partition, Partitions, WeylGroup, dumps, latex, loads

from sage_upq import (
    AqModule,
    DiscreteSeries,
    FiniteDimensionalRepresentation,
    KType,
    LimitOfDiscreteSeries,
    PrincipalSeries,
    RealForm,
    TemperedRepresentation,
    TooLargeError,
    UnitaryHighestWeightModule,
    all_aq_modules,
    all_discrete_series,
)
from sage_upq.groups.k_type import doubled

from helpers import SMALL_GROUPS, group_of_case
from oracles import graded_table, interlaced, load

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

q = ZZ["q"].gen()

DEGENERATE = [
    "SU(2)",
    "SL(2,R)",
    "SL(2,C)",
    "U(1)",
    "U(1,1) x U(1)",
    "SL(2,R) x SL(2,R)",
    "SU(2,1) x Sp(4,R)",
    "U(3,1)",
]


def from_tables(tables, k):
    return sum((table.get(k, 0) * q**degree for degree, table in enumerate(tables)), 0 * q)


def check_values_against_tables(pi, most, random, count=6):
    """Hold single K-types against the tables, which come from other algorithms; and both against ``multiplicity``."""
    tables = pi.graded_k_types(most)
    k_types = sorted({k for table in tables for k in table}, key=doubled)
    for k in random.sample(k_types, min(count, len(k_types))):
        polynomial = pi.graded_multiplicity(k)
        assert polynomial.truncate(most + 1) == from_tables(tables, k)
        assert polynomial(1) == pi.multiplicity(k)
        degrees = range(-1, polynomial.degree() + 3)
        assert [pi.graded_multiplicity(k, degree=d) for d in degrees] == [polynomial[d] for d in degrees]
    dimensions = [sum(m * k.dimension() for k, m in table.items()) for table in tables]
    assert QQ[["q"]](pi.hilbert_series()).padded_list(most + 1) == dimensions
    return tables


def check_against_plain_sum(pi, most, random):
    parameter = pi._parameter
    frame = parameter.total.frame
    expected = graded_table(frame.vectors, frame.mirrors, parameter.total.base, frame.size, most)
    tables = check_values_against_tables(pi, most, random)
    assert [{parameter.offset(doubled(k)): m for k, m in table.items()} for table in tables] == expected
    return expected


@pytest.mark.parametrize("case", load("graded.jsonl"), ids=lambda case: f"{case['group']} {case['kind']}")
def test_references(case):
    group = group_of_case(case)
    pi = AqModule(case["xi"], case["lambda"], group) if case["kind"] == "aq" else PrincipalSeries(case["lambda"], group)
    expected = [{tuple(weight): m for weight, m in piece} for piece in case["pieces"]]
    tables = pi.graded_k_types(len(expected) - 1)
    assert [{row.highest_weight: row.multiplicity for row in table.rows()} for table in tables] == expected
    for weight in case["complete"][::3]:
        polynomial = sum(piece.get(tuple(weight), 0) * q**degree for degree, piece in enumerate(expected))
        assert pi.graded_multiplicity(highest_weight=weight) == polynomial
    series = pi.hilbert_series()
    assert (series.numerator(), series.denominator()) == (q.parent()(case["numerator"]), (1 - q) ** case["dimension"])
    assert pi.bernstein_degree() == sum(case["numerator"])


@pytest.mark.parametrize("name", [*SMALL_GROUPS, *DEGENERATE])
def test_good_modules_against_the_plain_sum(name):
    random, modules = Random(name), all_aq_modules(name)
    for pi in random.sample(modules, min(5, len(modules))):
        assert all(m > 0 for table in check_against_plain_sum(pi, 4, random) for m in table.values())


@pytest.mark.parametrize("name", ["Sp(4,R)", "Sp(6,R)", "SU(2,2)", "SU(3,2)", "G2(2)", "SO(4,3)", "SO(4,1)", "Sp(2,1)"])
def test_limits_have_no_higher_cohomology(name):
    """The degrees of a K-type are bounded by its first term, which is right only if nothing is negative."""
    random, count = Random(name), 0
    for series in all_discrete_series(RealForm(name, style="coroots")):
        parameter = series._parameter
        labels = [2 * (not odd or random.random() < 0.3) for odd in parameter.system.odd]
        lam = series.group().coordinates().write(parameter.system.from_standard(tuple(labels)))
        if min(labels) == 0:
            limit = LimitOfDiscreteSeries(lam, series.group(), chamber=series.harish_chandra_parameter())
            assert all(m > 0 for table in check_against_plain_sum(limit, 4, random) for m in table.values())
            count += 1
    assert count


@pytest.mark.parametrize("lam", [[QQ(1) / 3, -QQ(2) / 3], [QQ(9) / 4, QQ(1) / 4], [QQ(1) / 2, -QQ(3) / 2]])
def test_a_cover(lam):
    check_against_plain_sum(DiscreteSeries(lam, RealForm("Sp(4,R)").cover()), 6, Random(0))


@pytest.mark.parametrize("signatures", [[(1, 0), (1, 2), (1, 0)], [(1, 0), (1, 0), (0, 1), (1, 1)], [(1, 1), (1, 1)]])
def test_any_range_against_the_plain_sum(signatures):
    random = Random(str(signatures))
    for _ in range(5):
        lam = [random.randint(-4, 2) for _ in signatures]
        (term,) = AqModule.euler_characteristic(signatures, lam).terms()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "this module is outside the good range")
            check_against_plain_sum(term, 4, random)


def test_outside_the_good_range_a_warning_says_euler_characteristic():
    module = AqModule([1, 0], [-2, 0], "Sp(4,R)")
    k = module.lowest_k_types()[0]
    for ask in (lambda: module.graded_multiplicity(k), lambda: module.graded_k_types(1), module.hilbert_series):
        with pytest.warns(UserWarning, match="outside the good range, so each degree is an Euler characteristic"):
            ask()


SPHERICAL = [*SMALL_GROUPS, *DEGENERATE, "SO(3,1)", "SO(2,2)", "Sp(6,R)", "SO*(8)", "SO(2,5)", "GL(2,H)", "GL(3,C)"]


@pytest.mark.parametrize("name", [*SPHERICAL, "SL(3,R) x SL(3,C)", "F4(-20)", "E6(-26)", "SL(3,H)"])
def test_the_harmonic_polynomials_add_up_to_the_spherical_series(name):
    pi = PrincipalSeries(0, name)
    tables = check_values_against_tables(pi, 3, Random(name), count=4)
    assert all(m > 0 for table in tables for m in table.values())
    for k, m in list(pi.k_types(height=4).items())[:8]:
        assert pi.graded_multiplicity(k)(1) == m


@pytest.mark.parametrize("name", ["SO(5,1)", "SO(6,1)", "SU(3,1)", "U(2,1)", "Sp(2,1)", "Sp(1,1)", "F4(-20)"])
def test_real_rank_one_has_the_degrees_of_its_tables(name):
    pi = PrincipalSeries(0, name)
    for degree, table in enumerate(pi.graded_k_types(7)):
        assert {pi.graded_multiplicity(k) for k in table} == {q**degree}


def test_the_spherical_harmonics_at_any_height():
    n = 10**30
    assert PrincipalSeries(0, "SO(21,1)").graded_multiplicity(highest_weight=[n] + [0] * 9).dict() == {n: 1}
    bidegree = [[n, *[0] * 8, -5 * n], [4 * n]]
    assert PrincipalSeries(0, "U(10,1)").graded_multiplicity(highest_weight=bidegree).dict() == {6 * n: 1}


@pytest.mark.parametrize("n", [2 * 10**6, 2**31, 2**63, 10**30])
def test_a_sparse_polynomial_can_be_used(n):
    found = PrincipalSeries(0, "SO(5,1)").graded_multiplicity(highest_weight=[n, 0])
    assert (found(1), found(-1), found(q=0), found.subs(q=1), found[n], found.degree()) == (1, 1, 0, 1, 1, n)
    assert (repr(found), latex(found)) == (f"q^{n}", f"q^{{{n}}}")
    assert found != 0 and found != q and found == found.parent()({n: 1})
    assert {found, loads(dumps(found)), pickle.loads(pickle.dumps(found))} == {found}


def test_a_low_harmonic_with_a_high_bound():
    """The determinant of the symmetric matrices in p+."""
    assert PrincipalSeries(0, "Sp(12,R)").graded_multiplicity(highest_weight=[2] * 6) == q**6


@pytest.mark.parametrize(
    ("lam", "name"),
    [
        ([1, 0, 2], "GL(3,C)"),
        ([-1, 2], "Sp(4,C)"),
        ([-3], "SO(3,C)"),
        ([2, 0, 0, 1, -1], "SL(3,R) x SL(2,C)"),
        ([1, 0, 2, 0], "SU(2) x Sp(4,R)"),
        ([1, 1, 1], "U(2,1)"),
    ],
)
def test_series_that_are_spherical_only_in_their_real_factors(lam, name):
    check_values_against_tables(PrincipalSeries(lam, name), 4, Random(name))


@pytest.mark.parametrize(("lam", "crossed"), [(0, [2]), ([1, 1, 0, 0], [2]), ([3, 0, 0, 0], [1]), (0, [1, 3])])
def test_degenerate_series_of_a_complex_group(lam, crossed):
    tables = check_values_against_tables(PrincipalSeries(lam, "GL(4,C)", crossed=crossed), 4, Random(0))
    assert all(m > 0 for table in tables for m in table.values())


def test_a_degenerate_series_that_is_not_dominant():
    series = PrincipalSeries([0, 0, 2], "GL(3,C)", crossed=[2])
    with pytest.warns(UserWarning, match="not a dominant character"):
        check_values_against_tables(series, 5, Random(0))


@pytest.mark.parametrize(
    ("weight", "name"),
    [
        ([QQ(1) / 2] * 3, "Mp(6,R)"),
        ([2, 1, 1], "Sp(6,R)"),
        ([1, 1, 1], "Sp(6,R)"),
        ([-2, -2, -3], "Sp(6,R)"),
        ([[2, 2, 2], [0, 0, 0]], None),
        ([[3, 1], [0, 0]], None),
        ([QQ(3) / 2, 0, 0], "SO(2,5)"),
        ([3, 1, 0], "SO(2,4)"),
        ([0, 0], "Sp(4,R)"),
        ([1, 1, -2, 1, 0], "Sp(4,R) x Sp(2,R) x SU(2)"),
    ],
)
def test_a_highest_weight_module_is_graded_by_its_level(weight, name):
    """The tables of the degrees are parts of the table by height, whose lowest rows they hold."""
    module = UnitaryHighestWeightModule(weight, name)
    rows = [row for table in check_values_against_tables(module, 5, Random(0)) for row in table.rows()]
    assert len({row.parameter for row in rows}) == len(rows)
    assert set(module.k_types(height=5).rows()) == {row for row in rows if row.height <= 5}


def test_kostka_foulkes_polynomials():
    random = Random(0)
    for size, rows in [(1, 1), (4, 2), (6, 3), (7, 4), (8, 5), (9, 6), (8, 8), (10, 7)] * 6:
        shape, content = (random.choice(Partitions(size, max_length=rows).list()) for _ in range(2))
        padded = [*content, *[0] * (rows - len(content))]
        expected = KostkaFoulkesPolynomial(shape, content, q)
        module = FiniteDimensionalRepresentation(shape, f"U({rows})")
        for algorithm in (None, "enumerate"):
            assert module.graded_weight_multiplicity(padded, algorithm=algorithm) == expected
        random.shuffle(padded)
        assert module.graded_weight_multiplicity(padded) == expected
        if rows > 1:
            weight = [*shape, *[0] * (rows - len(shape))]
            assert PrincipalSeries(padded, f"GL({rows},C)").graded_multiplicity(highest_weight=weight) == expected


@pytest.mark.parametrize("name", ["A1", "A7", "A20", "B2", "B6", "C5", "D4", "D8", "G2", "F4", "E6", "E7", "E8"])
def test_the_zero_weight_of_the_adjoint_module_gives_the_exponents(name):
    group = WeylGroup(name)
    adjoint = FiniteDimensionalRepresentation(group.domain().highest_root(), name)
    assert adjoint.graded_weight_multiplicity(0) == sum(q ** (d - 1) for d in group.degrees())


@pytest.mark.parametrize("name", ["A3", "B3", "C3", "G2", "A1xA2", "B2xA1"])
def test_lusztigs_analogue_is_monic_and_adds_up(name):
    group, random = RealForm(name, [], "coroots"), Random(name)
    rank = group.rank()
    module = FiniteDimensionalRepresentation([random.randint(1, 3) for _ in range(rank)], group)
    for nu in product(range(3), repeat=rank):
        polynomial = module.graded_weight_multiplicity(nu)
        assert polynomial(1) == module.weight_multiplicity(nu)
        assert not polynomial or polynomial.is_monic()
        assert [module.graded_weight_multiplicity(nu, degree=d) for d in (3, 6)] == [polynomial[3], polynomial[6]]


@pytest.mark.parametrize("algorithm", ["enumerate", "levi", "vertices", "residue", "latte"])
def test_named_algorithms(algorithm):
    series = DiscreteSeries([[QQ(5) / 2, -QQ(3) / 2], [QQ(3) / 2, -QQ(5) / 2]])
    assert series.graded_multiplicity(highest_weight=[[5, -1], [1, -5]], algorithm=algorithm) == q**2 + q**4 + q**6
    harmonics = PrincipalSeries(0, "SL(3,R)")
    assert harmonics.graded_multiplicity(highest_weight=4, algorithm=algorithm) == q**2 + q**3 + q**4
    assert harmonics.graded_multiplicity(highest_weight=4, degree=3, algorithm=algorithm) == 1


def test_one_coefficient_of_a_kostka_foulkes_polynomial_with_many_rows():
    """With the content (1, ..., 1) it is a power of q times the q-analogue of the hook length formula."""
    shape = Partition([8, 6, 4, 2])
    hooks = prod(1 - q**k for k in range(1, 21)) // prod(1 - q**hook for hook in shape.hooks())
    expected = q ** shape.conjugate().weighted_size() * hooks
    module = FiniteDimensionalRepresentation(shape, "U(20)")
    assert module.graded_weight_multiplicity([1] * 20) == expected
    assert module.graded_weight_multiplicity([1] * 20, degree=110) == expected[110] > 0


def test_a_long_first_row_in_a_large_group():
    """Past some length, more boxes in the first row and the second entry only multiply it by a power of q."""

    def at(n):
        module = FiniteDimensionalRepresentation(Partition([2 * n, 2, 1]), "U(14)")
        return module.graded_weight_multiplicity([n, n, 1, 1, 1, *[0] * 9])

    assert at(10**4) == q ** (10**4 - 10) * at(10) != 0


def test_an_executor():
    module = FiniteDimensionalRepresentation([400, 0, -400], "U(3)")
    with ThreadPoolExecutor(2) as pool:
        found = module.graded_weight_multiplicity(0, executor=pool, algorithm="vertices")
    assert found == sum(q**d for d in range(400, 801))


@pytest.mark.parametrize("n", [10**4, 10**9, 2**63, 10**40])
def test_one_coefficient_at_any_height(n):
    """In SL(3), the zero weight of the module n rho has each degree from n to 2n once."""
    module = FiniteDimensionalRepresentation([n, 0, -n], "U(3)")
    degrees = [0, n - 1, n, n + 7, 2 * n, 2 * n + 1]
    assert [module.graded_weight_multiplicity(0, degree=d) for d in degrees] == [0, 0, 1, 1, 1, 0]
    if n > 10**6:
        with pytest.raises(TooLargeError, match=r"1,000,000 coefficients.*degree="):
            module.graded_weight_multiplicity(0)
    else:
        assert module.graded_weight_multiplicity(0).list() == [0] * n + [1] * (n + 1)


def test_far_coefficients_add_up():
    lam, mu = interlaced(3, 3, 300)
    series = DiscreteSeries(lam)
    polynomial = series.graded_multiplicity(mu)
    assert polynomial(1) == series.multiplicity(mu)
    for degree in Random(0).sample(polynomial.exponents(), 5):
        assert series.graded_multiplicity(mu, degree=degree) == polynomial[degree]


@pytest.mark.parametrize("p", [2, 4, 7])
def test_too_many_coefficients(p):
    lam, mu = interlaced(p, p, 10**9)
    with pytest.raises(TooLargeError, match="degree="):
        DiscreteSeries(lam).graded_multiplicity(mu)
    with pytest.raises(TooLargeError, match="degree="):
        PrincipalSeries(0, "SL(3,R)").graded_multiplicity(highest_weight=10 ** (p + 6))


def test_a_far_harmonic_with_one_degree():
    """It is a power of the determinant of the symmetric matrices in p+."""
    n = 10**20
    assert PrincipalSeries(0, "Sp(4,R)").graded_multiplicity(highest_weight=[2 * n] * 2).dict() == {2 * n: 1}
    assert PrincipalSeries(0, "Sp(4,R)").graded_multiplicity(highest_weight=[400] * 2) == q**400


def test_a_far_factor_with_no_mirrors_outside_the_good_range():
    module, n = AqModule([1, 1, 0, -1], [0, -2, 0, 2], "Sp(2,R) x Sp(6,R)"), 10**7
    with pytest.warns(UserWarning, match="Euler"):
        assert module.graded_multiplicity(highest_weight=[2 * n + 2, 1, 0, -1]).dict() == {n: 1}


def test_few_coefficients_of_a_huge_degree():
    n = 10**25
    holomorphic = DiscreteSeries(lowest_k_type=[4, 4, 4], group="Sp(6,R)")
    assert holomorphic.graded_multiplicity(highest_weight=[2 * n + 4, 6, 4]).dict() == {n + 1: 1}
    # Along this wall of K the multiplicity stays bounded, and each step adds the degree of two vectors.
    series = DiscreteSeries([3, -1], "Sp(4,R)")
    lowest = series.lowest_k_type().highest_weight()

    def at(t):
        return series.graded_multiplicity(highest_weight=[lowest[0] + 2 * t + 4, lowest[1] + 2 * t]).dict()

    near, next_one, far = at(30), at(31), at(30 + n)
    step = min(next_one) - min(near)
    assert far == {degree + n * step: m for degree, m in near.items()}


def test_a_weight_that_is_no_k_type_of_it():
    series = DiscreteSeries([2, -1], "Sp(4,R)")
    for weight in ([4, -1], [0, 0], [-50, -60]):
        assert series.graded_multiplicity(highest_weight=weight).parent() is q.parent()
        assert series.graded_multiplicity(highest_weight=weight)(1) == series.multiplicity(highest_weight=weight)
    assert FiniteDimensionalRepresentation(Partition([2, 1]), "U(3)").graded_weight_multiplicity([1, 1, 0]) == 0


@pytest.mark.parametrize(
    ("pi", "cause"),
    [
        (TemperedRepresentation([1, 1], "Sp(4,R)"), "signed list of Blattner sums"),
        (PrincipalSeries([1, 0], "Sp(4,R)"), "not spherical"),
        (PrincipalSeries([1, 0, 0], "U(2,1)"), "not spherical"),
        (PrincipalSeries(0, "Sp(4,R)", crossed=[2]), "degenerate series of Sp.4,R."),
        (FiniteDimensionalRepresentation([1, 0], "Sp(4,R)"), "graded_weight_multiplicity"),
        (2 * DiscreteSeries([2, 1], "Sp(4,R)"), "only a sum of K-types"),
    ],
    ids=repr,
)
def test_a_class_with_no_grading_says_why(pi, cause):
    k = pi.lowest_k_types()[0]
    for ask in (
        lambda: pi.graded_multiplicity(k),
        lambda: pi.graded_k_types(1),
        pi.hilbert_series,
        pi.bernstein_degree,
    ):
        with pytest.raises(ValueError, match=cause):
            ask()


def test_bad_arguments():
    series = DiscreteSeries([2, -1], "Sp(4,R)")
    k = series.lowest_k_type()
    for ask, cause in [
        (lambda: series.graded_k_types(-1), "degree must be at least 0"),
        (lambda: series.graded_k_types(QQ(1) / 2), "degree must be an integer"),
        (lambda: series.graded_k_types(10**9), "the limit is 100,000"),
        (lambda: series.graded_k_types(2, algorithm="sweep"), "algorithm must be"),
        (lambda: series.graded_multiplicity(k, degree=QQ(1) / 2), "degree must be an integer"),
        (lambda: series.graded_multiplicity(k, algorithm="sweep"), "algorithm must be"),
    ]:
        with pytest.raises(ValueError, match=cause):
            ask()


def test_the_table_of_a_degree_is_whole_and_can_be_saved():
    tables = UnitaryHighestWeightModule([0, 0], "Sp(4,R)").graded_k_types(1)
    for found in (tables, loads(dumps(tables)), pickle.loads(pickle.dumps(tables))):
        assert repr(found).endswith("Degree 1\nNo K-types of degree 1")
        assert found[0].get(KType(highest_weight=[100, 0], group="Sp(4,R)"), 0) == 0


def test_the_tables_are_typeset_below_their_degrees():
    tables = DiscreteSeries([2, -1], "Sp(4,R)").graded_k_types(1)
    for show in (latex, lambda x: x._repr_html_()):
        text = show(tables)
        places = [text.index(part) for part in ("Degree 0", show(tables[0]), "Degree 1", show(tables[1]))]
        assert places == sorted(places)
