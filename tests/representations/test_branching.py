"""Restrictions and tensor products, against K-types restricted weight by weight, and against known theorems."""

import json
import pickle
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise, product
from random import Random

import pytest
from sage.all import QQ, Partition, Partitions, SymmetricFunctions, WeylCharacterRing, branching_rule, latex, vector

from sage_upq import (
    AqModule,
    DiscreteSeries,
    Embedding,
    FiniteDimensionalRepresentation,
    KType,
    LimitOfDiscreteSeries,
    PrincipalSeries,
    RealForm,
    UnitaryHighestWeightModule,
    all_discrete_series,
)

from helpers import flat

Finite, Unitary, HALF = FiniteDimensionalRepresentation, UnitaryHighestWeightModule, QQ((1, 2))


def as_dict(table):
    return {tuple(flat(k.highest_weight())): m for k, m in table.items()}


def at_rho(name):
    return all_discrete_series(name)


def holomorphic(name):
    return next(series for series in at_rho(name) if series.is_holomorphic())


def shaped(group, entries):
    return group.coordinates().grouped(tuple(entries))


#: Degenerate cases among them: tori, compact factors, factors that pass through, covers, and characters.
BRANCHINGS = {
    "to a torus": lambda: DiscreteSeries([2], "Sp(2,R)").restrict("U(1)"),
    "to K": lambda: DiscreteSeries([3, -1], "Sp(4,R)").restrict("U(2)"),
    "to itself": lambda: LimitOfDiscreteSeries("(0, 0 | 0)", chamber="aba").restrict("U(2,1)"),
    "holomorphic": lambda: DiscreteSeries([5, 3, 1], "Sp(6,R)").restrict("U(2,1)"),
    "antiholomorphic": lambda: DiscreteSeries([-1, -2, -4], "Sp(6,R)").restrict("Sp(4,R) x Sp(2,R)"),
    "quaternionic": lambda: DiscreteSeries("(7/2, -7/2 | 3/2, -1/2)").restrict("U(2,1) x U(1)"),
    "Weil": lambda: Unitary([HALF] * 3, "Mp(6,R)").restrict("U(2,1)"),
    "singletons": lambda: Unitary([HALF, HALF], "Mp(4,R)") * Unitary([3 * HALF, HALF], "Mp(4,R)"),
    "Weil squared": lambda: Unitary([HALF] * 3, "Mp(6,R)") * Unitary([HALF] * 3, "Mp(6,R)"),
    "ladders": lambda: Unitary([[2, 1], [0, 0]]) * Unitary([[1, 1], [0, -2]]),
    "at the edge": lambda: Unitary([3, 2, 2], "Sp(6,R)").restrict("Sp(4,R) x Sp(2,R)"),
    "a cover": lambda: Unitary([QQ((10, 3)), 1, 0], "SO(2,4)").restrict("SO(2,3)"),
    "a current": lambda: Unitary([4, 1, 0], "SO(2,5)").restrict("SO(2,3) x SO(2)"),
    "trivial": lambda: Unitary([0, 0], "Sp(4,R)") * Unitary([1, 1], "Sp(4,R)"),
    "a compact factor": lambda: DiscreteSeries([1, 2], "Sp(2,R) x Sp(1)") * DiscreteSeries([2, 3], "Sp(2,R) x Sp(1)"),
    "compact": lambda: Finite([3, 1, 0, 0], "SU(4)").restrict("SO(4)"),
    "a bare torus": lambda: Finite([2], "U(1)") * Finite([-5], "U(1)"),
    "a factor acts trivially": lambda: Finite([2, 1, 0, 3], "U(3) x Sp(1)").restrict(
        Embedding("Sp(1)", "U(3) x Sp(1)", [[0, 0, 0, 1]])
    ),
}


@pytest.mark.parametrize("name", BRANCHINGS)
def test_values_tables_and_rays_agree(name):
    branching, random = BRANCHINGS[name](), Random(name)
    group, table = branching.group(), branching.components(4)
    weights = [vector(weight) for weight in as_dict(table)]
    assert branching.multiplicities(table) == list(table.values())
    for row in table.rows():
        component = row.representation()
        assert component.lowest_k_type() == KType(row.highest_weight)
        assert branching.multiplicity(component) == table.multiplicity(row.parameter) == row.multiplicity
    for _ in range(4):
        start, other, third = (random.choice(weights) for _ in range(3))
        direction = random.choice([other - start, other - third, other - weights[0]])
        ray = branching.ray(shaped(group, direction), highest_weight=shaped(group, start))
        for t in (0, 1, 2, 3, 7, 10**6):
            try:
                k = KType(highest_weight=shaped(group, start + t * direction), group=group)
            except ValueError:  # it has left K's chamber
                continue
            assert ray(t) == branching.multiplicity(k)
            if t < 3 and k in table.keys():  # noqa: SIM118
                assert ray(t) == table[k]


@pytest.mark.parametrize("name", BRANCHINGS)
def test_saving_and_writing(name):
    branching = BRANCHINGS[name]()
    table = branching.components(2)
    assert pickle.loads(pickle.dumps(branching)) == branching
    copy = pickle.loads(pickle.dumps(table))
    assert (str(copy), copy.rows()[0].representation()) == (str(table), table.rows()[0].representation())
    assert len(json.loads(table.json())["components"]) == len(table.csv().splitlines()) - 1 == len(table)
    assert "level" in latex(table)
    assert list(table[:1]) == list(table)[:1]


def weights_by_level(representation, level):
    """Return the weights of K's torus up to a level, from the K-types and Sage's characters of their orbits."""
    group, top = representation.group(), representation._parameter
    datum, found = group.root_datum(), Counter()
    for k, m in representation.k_types(height=top_height(representation, level)).items():
        if sum(x for x, odd in zip(top.offset(k._twice), top.system.odd) if odd) <= level:
            for weight, count in weights_of(datum, k).items():
                found[weight] += m * count
    return found


def top_height(representation, level):
    return level * sum(representation._parameter.system.noncompact[-1]) + 12


def weights_of(datum, k):
    """Demazure's formula, on doubled weights: apply each simple root's operator until nothing changes."""
    found = Counter({tuple(x - y for x, y in zip(k._twice, datum.twice_rho_c)): 1})
    while True:
        before = found
        for root in datum.compact_simple:
            moved = Counter()
            for weight, count in found.items():
                label = int(sum(x * y for x, y in zip(weight, root.coroot))) // 2
                for j in range(label + 1) if label >= 0 else range(label + 1, 0):
                    moved[tuple(x - 2 * j * y for x, y in zip(weight, root.vector))] += count if label >= 0 else -count
            found = Counter({weight: count for weight, count in moved.items() if count})
        if found == before:
            return found


HERMITIAN = [
    (lambda: DiscreteSeries([4, 2, 1], "Sp(6,R)"), "U(2,1)"),
    (lambda: Unitary([HALF] * 3, "Mp(6,R)"), "Sp(4,R) x Sp(2,R)"),
    (lambda: Unitary([2, 1, 1], "Sp(6,R)"), "U(2,1)"),
    (lambda: Unitary([3, 1, 0], "SO(2,4)"), "SO(2,3)"),
    (lambda: Unitary([3 * HALF, 0, 0], "SO(2,5)"), "SO(2,2) x SO(3)"),
    (lambda: Unitary([[2, 1], [0, 0]]), "U(1,1) x U(1,1)"),
    (lambda: holomorphic("SU(2,2)"), "Sp(4,R)"),
]


@pytest.mark.parametrize(("make", "name"), HERMITIAN, ids=[name for _, name in HERMITIAN])
def test_the_components_k_types_add_up(make, name):
    representation, level = make(), 2
    branching = representation.restrict(name)
    restriction, expected, found = branching.embedding()._state[2], Counter(), Counter()
    for weight, count in weights_by_level(representation, level).items():
        expected[restriction(weight)] += count
    for row in branching.components(level).rows():
        for weight, count in weights_by_level(row.representation(), level - row.level).items():
            found[weight] += row.multiplicity * count
    assert found == expected


def test_weights_of_sl2_add_up():
    for k, l in product(range(1, 5), repeat=2):  # noqa: E741
        table = (Unitary([k], "Sp(2,R)") * Unitary([l], "Sp(2,R)")).components(5)
        assert as_dict(table) == {(k + l + 2 * j,): 1 for j in range(6)}


def test_interlacing():
    lam = [5, 3, 3, 0]
    shapes = product(*(range(low, high + 1) for high, low in pairwise(lam)))
    table = Finite(lam, "U(4)").restrict("U(3) x U(1)").components()
    assert as_dict(table) == {(*shape, sum(lam) - sum(shape)): 1 for shape in shapes}


@pytest.mark.parametrize(
    "name", ["U(2,2)", "SU(3,2)", "SU(2,2)", "Sp(6,R)", "SO(2,5)", "SO(2,6)", "SO*(8)", "SO*(10)", "E6(-14)"]
)
def test_scalar_series_are_multiplicity_free(name):
    """Kobayashi's theorem. The series at rho is scalar."""
    series, served = holomorphic(name), 0
    for embedding in RealForm(name).symmetric_subgroups():
        try:
            branching = series.restrict(embedding)
        except ValueError as error:
            assert "lacks the circle" in str(error)
            continue
        served += 1
        assert set(branching.components(3).values()) == {1}
    assert served > 1


def test_restriction_in_two_steps():
    first = Embedding("SO(2,4)", "SO(2,5)", [[1, 0, 0], [0, 1, 0], [0, 0, 1]])
    second = Embedding("SO(2,3)", "SO(2,4)", [[1, 0, 0], [0, 1, 0]])
    for weight in ([7, 2, 1], [4, 1, 0], [3 * HALF, 0, 0]):
        module, expected = Unitary(weight, "SO(2,5)"), Counter()
        for row in module.restrict(first).components(3).rows():
            for own, m in as_dict(row.representation().restrict(second).components(3 - row.level)).items():
                expected[own] += row.multiplicity * m
        assert as_dict(module.restrict(first * second).components(3)) == expected


def test_littlewood_richardson_coefficients():
    random, schur = Random(0), SymmetricFunctions(QQ).s()
    for _ in range(12):
        n = random.randrange(1, 6)
        lam, mu = (random.choice(Partitions(random.randrange(8), max_length=n).list()) for _ in range(2))
        expected = {(*shape, *[0] * (n - len(shape))): m for shape, m in schur(lam) * schur(mu) if len(shape) <= n}
        branching = Finite(lam, f"U({n})") * Finite(mu, f"U({n})")
        assert as_dict(branching.components()) == expected
        weight = random.choice(list(expected))
        stretched = branching.stretched_multiplicity(highest_weight=weight)
        for t in range(3):
            first, second, third = (Partition([t * x for x in own]) for own in (lam, mu, weight))
            assert stretched(t) == (schur(first) * schur(second)).coefficient(third)


def test_a_huge_littlewood_richardson_coefficient_is_a_k_type():
    """By Cauchy's formula it is the multiplicity of a K-type of a holomorphic series of U(n,n)."""
    big, zeros = 10**5, [0, 0, 0]
    lam, mu, nu = ([big * x for x in own] for own in ([5, 2, 0], [4, 3, 1], [8, 5, 2]))
    lowest = [[x + 6 for x in lam], zeros]
    k_type = [[x + 6 for x in nu], [-x for x in reversed(mu)]]
    expected = DiscreteSeries(lowest_k_type=lowest).multiplicity(highest_weight=k_type, algorithm="sweep")
    assert (Finite(lam, "U(3)") * Finite(mu, "U(3)")).multiplicity(highest_weight=nu) == expected > 1


def test_a_kronecker_coefficient():
    module = Finite([131, 39, 19, 11], "U(4)").restrict(branching_rule("A3", "A1xA1", "tensor"))
    assert module.multiplicity(highest_weight=[110, 90, 120, 80]) == 70


@pytest.mark.parametrize("name", ["compact", "a bare torus", "a factor acts trivially"])
def test_stretching_agrees_with_larger_modules(name):
    branching = BRANCHINGS[name]()
    first, other = branching._arguments

    def times(t, module):
        return Finite([t * x for x in flat(module.highest_weight())], module.group())

    for weight in as_dict(branching.components()):
        ray = branching.stretched_multiplicity(highest_weight=weight)
        for t in range(4):
            larger = (
                times(t, first).restrict(other) if isinstance(other, Embedding) else times(t, first) * times(t, other)
            )
            assert ray(t) == larger.multiplicity(highest_weight=[t * x for x in weight])


@pytest.mark.parametrize(("name", "subgroup"), [("A3", "C2"), ("A4", "B2"), ("D4", "B3"), ("E6", "F4")])
def test_compact_pairs_by_name(name, subgroup):
    ring, own = WeylCharacterRing(name, style="coroots"), WeylCharacterRing(subgroup, style="coroots")
    character = ring(1, *[0] * (ring.rank() - 2), 1) if name != "D4" else ring(0, 2, 0, 0)
    expected = character.branch(own, rule="symmetric")
    table = Finite(character).restrict(subgroup).components()
    assert sum(m * own(*k.highest_weight()) for k, m in table.items()) == expected


@pytest.mark.parametrize(
    ("group", "subgroup"),
    [
        ("U(3,3)", "U(2,1) x U(1,2)"),
        ("U(3,2)", "U(1,2) x U(2)"),
        ("SO(2,7)", "SO(2,3) x SO(4)"),
        ("SO(2,6)", "SO(2,3) x SO(3)"),
        ("SO(2,6)", "SO(2,4) x SO(2)"),
        ("SO(2,7)", "SO(2,6)"),
        ("SO(2,6)", "SO(2,5)"),
        ("SO(2,6)", "SO(2,5) x SO(1)"),
        ("SO(2,6)", "SO(2,1) x SO(5)"),
        ("SO(2,5)", "SO(2,2) x SO(3)"),
        ("SO(2,5)", "SO(2) x SO(5)"),
        ("SO*(8)", "SO*(6) x SO*(2)"),
        ("SU(3,2)", "S(U(2,1) x U(1,1))"),
        ("SU(3,2)", "S(U(1) x U(2,2))"),
        ("U(1,1)", "Sp(2,R)"),
        ("Sp(8,R)", "U(2,2)"),
        ("Sp(8,R)", "Sp(2,R) x Sp(6,R)"),
        ("SU(3,3)", "Sp(6,R)"),
        ("SU(3,3)", "SO*(6)"),
        ("E7(-25)", "E6(-14) x U(1)"),
        ("E6(-14)", "SO*(10) x U(1)"),
    ],
)
def test_holomorphic_pairs_by_name(group, subgroup):
    """At the level 1 of a scalar series, the components hold the part of p+ that is not in H."""
    series = holomorphic(group)
    branching = series.restrict(subgroup)
    sizes = [len(own.system.noncompact) for own in (series._parameter, branching._restriction)]
    assert sum(row.dimension for row in branching.components(1).rows() if row.level) == sizes[0] - sizes[1]


@pytest.mark.parametrize(
    ("group", "subgroup"),
    [
        ("F4(4)", "Spin(4,5)"),
        ("E6(2)", "F4(4)"),
        ("G2(2)", "SU(2) x SU(2)"),
        ("SO(4,5)", "SO(4,4)"),
        ("SU(2,4)", "Sp(1,2)"),
    ],
)
def test_quaternionic_pairs_by_name(group, subgroup):
    tables = []
    for series in at_rho(group):
        try:
            tables.append(series.restrict(subgroup).components(2))
        except ValueError as error:
            assert "lacks" in str(error) or "that holds" in str(error)
    assert tables
    assert all(isinstance(row.representation(), DiscreteSeries) for table in tables for row in table.rows())


def test_an_executor():
    branching = BRANCHINGS["singletons"]()
    table = branching.components(3)
    with ProcessPoolExecutor(2) as executor:
        assert branching.multiplicities(table, executor) == list(table.values())


@pytest.mark.parametrize("name", ["to a torus", "to K", "holomorphic", "singletons", "compact", "a bare torus"])
def test_pictures(name):
    assert len(BRANCHINGS[name]().plot(3).all if name == "holomorphic" else BRANCHINGS[name]().plot()) > 0


def quaternionic():
    return DiscreteSeries("(7/2, -7/2 | 3/2, -1/2)")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: holomorphic("Sp(4,R)") * holomorphic("Sp(4,R)").dual(), "lacks the circle in the centre of K"),
        (lambda: quaternionic() * quaternionic(), r"lacks the factor SU\(2\) of K"),
        (lambda: quaternionic().restrict("U(1,1) x U(1,1)"), r"lacks the factor SU\(2\) of K"),
        (lambda: holomorphic("SU(2,4)").restrict("Sp(1,2)"), "lacks the circle"),
        (lambda: holomorphic("Sp(4,R)").restrict("SL(2,C)"), "not a symmetric subgroup.*that holds the circle"),
        (lambda: holomorphic("Sp(4,R)") * holomorphic("SU(2,1)"), "cannot be tensored"),
        (lambda: holomorphic("SO(2,6)").restrict("U(1,3)"), r"\d subgroups of Spin\(2,6\) that are not conjugate"),
        (lambda: BRANCHINGS["trivial"]() * holomorphic("Sp(4,R)"), "cannot be tensored again"),
        (lambda: PrincipalSeries(0, "Sp(4,R)").restrict("U(2)"), "this is a PrincipalSeries"),
        (lambda: AqModule(0, 0, "Sp(4,R)") * holomorphic("Sp(4,R)"), "are for discrete series"),
        (lambda: Finite([1, 0], "Sp(4,R)").restrict("U(2)"), "of compact groups"),
        (lambda: BRANCHINGS["to K"]().components(), "give a bound"),
        (lambda: BRANCHINGS["to K"]().stretched_multiplicity(highest_weight=[1, 0]), "for compact groups"),
        (lambda: BRANCHINGS["holomorphic"]().ray([[1, 0], [0]]), "several components"),
        (lambda: BRANCHINGS["compact"]().multiplicity(), "give a component"),
        (lambda: Embedding(RealForm("A1", [], "coroots"), RealForm("A2", [], "coroots"), [[3, 4]]), "adjoint module"),
        (
            lambda: Embedding(RealForm("A1", [], "coroots"), RealForm("C2", [], "coroots"), [[2, 2]]),
            "fundamental module",
        ),
        (lambda: Embedding("Sp(2,R)", "Sp(2)", [[1, 0]]), r"the noncompact root \(2\) of H"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message) as caught:
        call()
    assert "infinite" not in str(caught.value)


@pytest.mark.parametrize("name", ["to K", "holomorphic", "quaternionic", "ladders", "at the edge", "compact"])
def test_every_algorithm(name):
    branching = BRANCHINGS[name]()
    table, answered = branching.components(2), 0
    for algorithm in ("schmid", "levi", "enumerate", "freudenthal", "vertices"):
        try:
            assert branching.multiplicities(table, algorithm=algorithm) == list(table.values())
            assert algorithm == "vertices" or branching.components(2, algorithm=algorithm) == table
            answered += 1
        except ValueError as error:
            assert "leave it out" in str(error)
    assert answered >= 2


@pytest.mark.parametrize(
    ("group", "subgroup", "images"),
    [
        ("U(2) x U(1)", "U(1) x U(1) x U(1)", [1, 2, 3]),
        ("U(3) x U(2)", "U(2) x U(1) x U(2)", [1, 2, 3, 4, 5]),
        ("U(2,1) x U(1)", "U(1,1) x U(1) x U(1)", [1, 3, 2, 4]),
        ("U(2,2)", "U(1) x U(2,1)", [3, 1, 2, 4]),
        ("U(3,3)", "U(2) x U(3,1)", [4, 5, 1, 2, 3, 6]),
    ],
)
def test_blocks_keep_the_coordinates(group, subgroup, images):
    series = all_discrete_series(group)[0]
    assert list(series.restrict(subgroup).embedding().matrix() * vector(sorted(images))) == images


@pytest.mark.parametrize("weight", [[3, 3], [-3, -4], [-HALF, -HALF], [0, 0]])
def test_the_trivial_module_is_a_unit(weight):
    trivial, module = Unitary([0, 0], "Sp(4,R)"), Unitary(weight, "Sp(4,R)")
    for branching in (trivial * module, module * trivial):
        assert as_dict(branching.components(4)) == {tuple(weight): 1}
        assert branching.multiplicity(module) == 1
