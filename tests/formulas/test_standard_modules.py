"""Tempered representations and principal series."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import product
from math import comb
from random import Random

import pytest
from sage.all import QQ, WeylCharacterRing, dumps, latex, loads, vector

from sage_upq import (
    DiscreteSeries,
    KType,
    LimitOfDiscreteSeries,
    PrincipalSeries,
    RealForm,
    TemperedRepresentation,
    UnitaryHighestWeightModule,
    all_discrete_series,
)

from helpers import check_against_atlas, flat, standard_representation
from oracles import load

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CASES = load("atlas_standard.jsonl.gz")
GROUPS = ["U(1,1)", "U(2,2)", "U(3,1)", "Sp(4,R)", "SO(4,1)", "SO(5,2)", "Sp(2,1)", "G2(2)", "SL(4,R)", "SL(5,R)"]
GROUPS += ["SL(2,H)", "SO(3,5)", "SL(3,C)", "SU(2) x SL(2,R)", "SL(3,R) x SL(2,C)", "U(2)"]


def name_of(case):
    return f"{case['group']} {case['kind']}"


@pytest.mark.parametrize("case", CASES, ids=name_of)
def test_atlas(case):
    pi = standard_representation(case)
    table = check_against_atlas(pi, case)
    least = min(height for _, _, height in case["ktypes"])
    assert [row.height for row in table.rows()] == [(row.atlas_height - least + 1) // 2 for row in table.rows()]
    if "tempered" in case:
        terms = {k.highest_weight(): times for k, times in pi.tempered_terms().items()}
        assert terms == {tuple(weight): times for weight, times in case["tempered"]}
    k = list(table)[-1]
    assert pi.multiplicity(k) == table[k]


@pytest.mark.parametrize("case", load("far_standard.jsonl"), ids=name_of)
def test_far(case):
    assert standard_representation(case).multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])


def small_k_types(group, random, count):
    datum, found = group.root_datum(), []
    while len(found) < count:
        entries = [2 * random.randint(-2, 2) for _ in range(datum.dimension)]
        dominant, sign = datum.k_chamber(tuple(map(sum, zip(entries, datum.twice_rho_c))))
        if sign:
            found.append(KType(group.coordinates().write(dominant), group))
    return found


@pytest.mark.parametrize("name", GROUPS)
def test_a_tempered_representation_is_one(name):
    """It has no negative multiplicity, and holds its lowest K-type once. Its dual has the dual K-types."""
    random, group = Random(name), RealForm(name)
    for k in small_k_types(group, random, 6):
        pi = TemperedRepresentation(k)
        table = pi.k_types(height=5)
        assert min(table.values()) > 0
        assert pi.k_types(height=0) == pi.tempered_terms() == {k: 1}
        assert pi.dual().k_types(5) == {KType(-flat(x.harish_chandra_parameter()), group): m for x, m in table.items()}
        assert loads(dumps(pi)) is pickle.loads(pickle.dumps(pi)) is pi is TemperedRepresentation(k.highest_weight())
        sample = random.sample(list(table), min(3, len(table)))
        for algorithm in (None, "vertices", "levi", "enumerate"):
            assert pi.multiplicities(sample, algorithm=algorithm) == [table[x] for x in sample]
        step = flat(sample[0].harish_chandra_parameter()) - flat(k.harish_chandra_parameter())
        ray = pi.ray(step)
        for t in (0, 1, 2, 10**7):
            assert ray(t) == pi.multiplicity(flat(k.harish_chandra_parameter()) + t * step, signed=True)


@pytest.mark.parametrize("name", ["U(2,2)", "U(3,1)", "Sp(6,R)", "SO(4,3)", "G2(2)", "SO*(8)"])
def test_series_and_limits_are_tempered(name):
    for series in all_discrete_series(name):
        group, rho = series.group(), flat(series.harish_chandra_parameter())
        family = [series, DiscreteSeries((2 * 10**20 + 1) * rho, group)]
        for root in series.noncompact_positive_roots():
            with suppress(ValueError):  # only some of these K-types are lowest in a limit
                weight = flat(series.lowest_k_type().highest_weight()) - flat(root)
                family.append(LimitOfDiscreteSeries(lowest_k_type=weight, group=group))
        for pi in family:
            tempered = TemperedRepresentation(pi.lowest_k_type())
            assert tempered.k_types(height=4).items() <= pi.k_types(height=4).items()
            assert (tempered - pi).is_zero()
            assert pi.tempered_terms() == {pi.lowest_k_type(): 1}


def average_over_signs(character, signs):
    """The multiplicity of the trivial representation of a group of diagonal signs, which lies in K's torus."""
    weights = character.weight_multiplicities()
    return sum(m for weight, m in weights.items() if all(vector(s) * weight.to_vector() % 2 == 0 for s in signs))


@pytest.mark.parametrize("n", [2, 3])
def test_the_spherical_series_of_the_symplectic_group(n):
    """M is all the signs in the torus of U(n), so its invariants are the weights with even entries."""
    ring, series = WeylCharacterRing(["A", n - 1]), PrincipalSeries(0, f"Sp({2 * n},R)")
    units = [[int(i == j) for i in range(n)] for j in range(n)]
    for weight in product(range(-3, 4), repeat=n):
        if list(weight) == sorted(weight, reverse=True):
            assert series.multiplicity(highest_weight=weight) == average_over_signs(ring(weight), units)


@pytest.mark.parametrize("n", [4, 5, 6])
def test_the_spherical_series_of_the_special_linear_group(n):
    """M is the diagonal of SO(n). An element with 2j signs is conjugate to a half turn in j planes."""
    m = n // 2
    ring, series = WeylCharacterRing(["B" if n % 2 else "D", m]), PrincipalSeries(0, f"SL({n},R)")
    for weight in product(range(4), repeat=m):
        if list(weight) == sorted(weight, reverse=True):
            weights = [(x.to_vector(), times) for x, times in ring(weight).weight_multiplicities().items()]
            traces = [sum(times * (-1) ** sum(x[:j]) for x, times in weights) for j in range(m + 1)]
            total = sum(comb(n, 2 * j) * trace for j, trace in enumerate(traces))
            assert series.multiplicity(highest_weight=weight) * 2 ** (n - 1) == total


def test_unitary_groups_keep_their_centre():
    """M of U(2,1) is two circles: one for the first and last entries of lambda together, and one for the middle."""
    series = PrincipalSeries([4, 3, -2], "U(2,1)")
    for a, b, c in product(range(-1, 7), repeat=3):
        if a >= b:
            assert series.multiplicity(highest_weight=[[a, b], [c - 3]]) == (a + b + c - 3 == 5 and a >= 3 >= b)
    assert series is PrincipalSeries("4, 3 | -2")


@pytest.mark.parametrize("name", GROUPS)
def test_principal_series(name):
    """On K it is the sum of the tempered representations of its lowest K-types."""
    group = RealForm(name)
    spherical, datum = PrincipalSeries(0, group), group.root_datum()
    regular = range(datum.dimension, 0, -1) if datum.centre else spherical._lam().group().rho()
    for series in (spherical, PrincipalSeries(regular, group)):
        assert sum(map(TemperedRepresentation, series.lowest_k_types())) == series
        assert series.dual().k_types(4) == {
            KType(-flat(k.harish_chandra_parameter()), group): m for k, m in series.k_types(4).items()
        }
        assert loads(dumps(series)) is pickle.loads(pickle.dumps(series)) is series is series.dual().dual()
        assert latex(series).startswith("I_")


def test_large_groups_do_not_list_their_chambers():
    for name in ("U(20,20)", "E8(8)"):
        series = PrincipalSeries(0, name)
        assert series.lowest_k_type().dimension() == series.multiplicity(series.lowest_k_type()) == 1
    series = DiscreteSeries([range(60, 0, -4), range(58, -4, -4)])
    assert (TemperedRepresentation(series.lowest_k_type()) - series).is_zero()


def test_tables_know_their_bound():
    series = PrincipalSeries(0, "SL(3,R)")
    table = pickle.loads(pickle.dumps(series.k_types(height=4)))
    assert [table.multiplicity(highest_weight=spin) for spin in range(4)] == [1, 0, 2, 1]
    with pytest.raises(ValueError, match="its height is 8, and the table's bound is 4"):
        table.multiplicity(highest_weight=9)


def test_an_executor_gets_the_work():
    class Counting(ThreadPoolExecutor):
        tasks = 0

        def submit(self, *arguments):
            self.tasks += 1
            return super().submit(*arguments)

    series, weight = PrincipalSeries(0, "SL(6,R)"), [30002, 20000, 10000]
    with Counting(2) as executor:
        assert series.multiplicity(highest_weight=weight, executor=executor) == series.multiplicity(
            highest_weight=weight
        )
    assert executor.tasks > 1


@pytest.mark.parametrize("name", ["SL(3,R)", "Sp(4,R)", "U(2,2)"])
def test_pictures(name, tmp_path):
    series = PrincipalSeries(0, name)
    for pi in (series, series - 2 * TemperedRepresentation(list(series.k_types(3))[-1])):
        pi.plot().save(str(tmp_path / "picture.svg"))
        assert "lowest K-type" in (tmp_path / "picture.svg").read_text()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: PrincipalSeries(0), "needs its group"),
        (lambda: PrincipalSeries([0, 1, 0], "Sp(2,1)"), "dominant for M"),
        (lambda: PrincipalSeries([0.5, 0], "Sp(4,R)"), "must be integral"),
        (lambda: PrincipalSeries(0, "Mp(4,R)"), "linear groups"),
        (lambda: TemperedRepresentation([1, 1], "Mp(4,R)"), "linear groups"),
        (lambda: DiscreteSeries([2.5, 0.5], "Mp(4,R)").tempered_terms(), "linear groups"),
        (lambda: TemperedRepresentation([0, 1], "Sp(4,R)"), "not dominant"),
        (lambda: PrincipalSeries(1, "Sp(2,R)").ray(2), "give start=.*several lowest"),
        (lambda: PrincipalSeries(0, "Sp(4,R)").multiplicity([0.5, -0.5], algorithm="schmid"), "needs a holomorphic"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("name", "lam", "lowest"),
    [
        ("SL(2,C)", [10**9, -(10**9)], (10**9, -(10**9))),
        ("SL(5,C)", [0, 10**9, -50, 50, -(10**9)], (10**9, 50, 0, -50, -(10**9))),
        ("SO(5,1)", [0, 10**9, 7], (10**9, 7)),
        ("SO(4,1)", [0, 10**9], None),
        ("Sp(2,1)", [10**9, 0, 0], None),
        ("U(2,1)", [10**9, 0, 0], None),
        ("SU(3,3)", [10**9, 10**6, 0, 0, 5, 0], None),
    ],
)
def test_the_lowest_k_types_of_a_large_weight(name, lam, lowest):
    """Where G has one class of Cartan subgroups, the lowest K-type has M's highest weight as an extreme weight."""
    series = PrincipalSeries(lam, name)
    table = series.k_types(2)
    assert series.multiplicities(table) == list(table.values())
    assert sum(TemperedRepresentation(k) for k in series.lowest_k_types()).k_types(2) == table
    assert lowest is None or series.lowest_k_type().highest_weight() == lowest


@pytest.mark.parametrize("m", [20, 21])
def test_far_harmonics_on_a_large_sphere(m):
    """The spherical series of SO(m,1) is the functions on a sphere, which hold each space of harmonics once."""
    series, zeros = PrincipalSeries(0, f"SO({m},1)"), [0] * 8
    assert series.multiplicities(highest_weight=[[10**9, 0, *zeros], [10**9, 1, *zeros]]) == [1, 0]
    assert series.ray([1, 0, *zeros]).polynomials() == [1]


def dominant_for_m(group, random):
    """Return a principal series of a small random weight."""
    while True:
        size = group.root_datum().whole.dimension
        with suppress(ValueError):
            return PrincipalSeries([random.choice([0, 0, 0, 1, -1, 2]) for _ in range(size)], group)


def in_fundamental_weights(name):
    return RealForm(name, style=None if name.startswith("U") else "coroots")


MORE_GROUPS = [
    "SO(2,1)",
    "SO(3,1)",
    "SO(6,1)",
    "SO(7,1)",
    "SU(3,2)",
    "SO*(6)",
    "SO*(8)",
    "SO(2,4)",
    "SO(3,3)",
    "Sp(6,R)",
]


@pytest.mark.parametrize("name", GROUPS + MORE_GROUPS)
def test_the_printed_type_of_m_fixes_the_k_types(name):
    """By Frobenius reciprocity, only the trivial type of M gives the trivial K-type."""
    group, random, by_type = in_fundamental_weights(name), Random(name), {}
    trivial = KType(group.rho_c(), group)
    for _ in range(30):
        pi = dominant_for_m(group, random)
        kind = repr(pi).partition("; ")[2]
        assert (kind == "spherical") == pi.is_spherical() == bool(pi.multiplicity(trivial, algorithm="enumerate"))
        assert by_type.setdefault(kind, pi.k_types(2)) == pi.k_types(2)


@pytest.mark.parametrize("n", range(3, 9))
@pytest.mark.parametrize("spin", [0, 0.5, 2, 2.5])
def test_a_spin(n, spin):
    """The K-types are those that interlace with the spin, once each. So the lowest has the spin as its first entry."""
    pi = PrincipalSeries(spin=spin, group=f"SO({n},1)")
    rest = [spin % 1] * (n // 2 - 1)
    assert pi.multiplicity(highest_weight=[spin, *rest]) == pi.multiplicity(highest_weight=[spin + 10**6, *rest]) == 1
    assert spin < 1 or pi.multiplicity(highest_weight=[spin - 1, *rest]) == 0
    assert pi is PrincipalSeries(spin=[spin, *[spin % 1] * ((n - 1) // 2 - 1)], group=f"SO(1,{n})")
    assert repr(pi).endswith(f"M has spin {QQ(spin)}" if spin else "spherical")


@pytest.mark.parametrize("name", GROUPS)
def test_the_convention_of_atlas(name):
    group = in_fundamental_weights(name)
    pi = PrincipalSeries(group.rho(), convention="atlas")
    assert pi is PrincipalSeries(0, group) is PrincipalSeries(list(flat(group.rho())), group, convention="atlas")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"spin": 1}, "needs group="),
        ({"spin": 1, "group": "SL(2,C)"}, r"for the groups SO\(n,1\)"),
        ({"spin": 1, "lam": [1, 0], "group": "SO(3,1)"}, "either by lam or by spin="),
        ({"spin": [1, 2], "group": "SO(5,1)"}, "the spin must be dominant"),
        ({"spin": [1, 0.5], "group": "SO(5,1)"}, "integers or of half-integers"),
        ({"spin": [1, 0, 0], "group": "SO(5,1)"}, "with 2 coordinates"),
        ({"spin": 1, "group": "SO(2,1)"}, "0 or 1/2"),
        ({"lam": [[3, 1], [-1, -3]], "convention": "atlas"}, "lam - rho must be integral"),
        ({"lam": RealForm("SL(3,R)").rho_c()}, "not one of K's torus"),
    ],
)
def test_refused_principal_series(arguments, message):
    with pytest.raises(ValueError, match=message):
        PrincipalSeries(**arguments)


@pytest.mark.parametrize("name", [*GROUPS, *MORE_GROUPS, "SO(4,4)", "U(3,3)", "E6(2)"])
def test_the_lowest_k_types_are_the_first_of_a_table(name):
    """A named algorithm makes the table from the sums."""
    group, random = in_fundamental_weights(name), Random(name)
    for _ in range(6):
        pi = dominant_for_m(group, random)
        least = pi.k_types(0, atlas_height=10**6).rows()[0].atlas_height
        table = pi.k_types(atlas_height=least, algorithm="enumerate")
        assert table == dict.fromkeys(pi.lowest_k_types(), 1)
        assert table.rows() == pi.k_types(atlas_height=least).rows()


@pytest.mark.parametrize(
    ("name", "lam", "weights"),
    [
        ("SL(24,R)", 0, [[0] * 12]),
        ("Sp(30,R)", 0, [[0] * 15]),
        ("Sp(30,R)", [1] * 7 + [0] * 8, [[0] * 8 + [-1] * 7, [1] * 7 + [0] * 8]),
        ("SL(24,R)", [1] * 12 + [0] * 12, [[1] * 11 + [-1], [1] * 12]),
    ],
)
def test_the_lowest_k_types_need_no_sums(name, lam, weights, monkeypatch):
    """In these split groups they are the exterior powers, Vogan's fine K-types."""
    monkeypatch.delattr("sage_upq.formulas.signed_list.SignedList.collected")
    pi = PrincipalSeries(lam, name)
    assert sorted(map(list, pi.k_types(height=0).highest_weights())) == weights
    assert pi.multiplicities(highest_weight=weights) == [1] * len(weights)
    assert TemperedRepresentation(weights[0], name).multiplicity(highest_weight=weights[0]) == 1


@pytest.mark.parametrize(
    "make",
    [
        lambda: (TemperedRepresentation([1, 0, -1], "SL(3,C)"), [1, 0, -1]),
        lambda: (PrincipalSeries([1, 0, -1], "SL(3,C)"), [1, 0, -1]),
        lambda: (UnitaryHighestWeightModule([5, 4, 3], "Sp(6,R)"), [5, 4, 3]),
        lambda: (DiscreteSeries(lowest_k_type=[9, 7, 5], group="Sp(6,R)"), [9, 7, 5]),
    ],
)
def test_the_naming_weight_typed_as_a_parameter(make):
    pi, weight = make()
    with pytest.warns(UserWarning, match="highest weight of a lowest K-type; give a highest weight as highest_weight="):
        assert pi.multiplicity(weight) == 0
    assert pi.multiplicity(highest_weight=weight) == pi.multiplicity(flat(weight) + flat(pi.group().rho_c())) == 1
