"""Groups other than U(p,q)."""

import pickle
import re
from random import Random

import pytest
from sage.all import CartanType, RootSystem, WeylCharacterRing, vector

from sage_upq import (
    AqModule,
    DiscreteSeries,
    KType,
    LimitOfDiscreteSeries,
    RealForm,
    Upq,
    all_discrete_series,
    polynomiality_regions,
)

from helpers import flat, random_k_type_of


@pytest.mark.parametrize(
    ("spellings", "dimension_of_k"),
    [
        (["SU(3,2)", "su(3, 2)", r"\mathrm{SU}(3,2)"], 12),
        (["SU(1,1)", "SL(2,R)", "SL_2(R)"], 1),
        (["Sp(6,R)", "sp(6, RR)", "Sp_6(R)", "Sp(6,\u211d)", r"Sp(6,\mathbb{R})"], 9),
        (["Sp(2,1)"], 13),
        (["Spin(4,3)", "SO(4,3)", "SO(3,4)", "SO_0(4,3)", "so0(3,4)"], 9),
        (["Spin(5,2)", "SO(2,5)"], 11),
        (["Spin(6,2)", "SO(6,2)"], 16),
        (["Spin(4,4)", "SO(4,4)"], 12),
        (["Spin(2,1)"], 1),
        (["Spin(2,2)"], 2),
        (["Spin*(10)", "SO*(10)", "SO^*(10)", "SO(5,H)"], 25),
        (["G2(2)", "G_{2(2)}", "g2(+2)"], 6),
        (["F4(4)", "FI"], 24),
        (["F4(-20)", "F4(\u221220)", "F II"], 36),
        (["E6(2)", "EII"], 38),
        (["E6(-14)"], 46),
        (["E7(7)"], 63),
        (["E7(-5)"], 69),
        (["E7(-25)", "EVII"], 79),
        (["E8(8)"], 120),
        (["E8(-24)", "EIX"], 136),
        (["SU(1,1) x Sp(4,R)", "SL(2,R)\u00d7Sp(4,R)"], 5),
        (["SU(3)"], 8),
        (["Spin(4,1)", "SO\u2080(4,1)", "SO(4,1)_0", r"SO(4,1)^\circ", "SO_{4,1}", "SO\u207a(1,4)"], 6),
        (["Sp(4,R)", "Sp\u2084(\u211d)", r"\text{Sp}(4,\mathbb{R})", r"\textrm{Sp}\left(4,\,\R\right)"], 4),
        (["E6(-14)", "E\u2086\u208d\u208b\u2081\u2084\u208e"], 46),
    ],
    ids=str,
)
def test_names(spellings, dimension_of_k):
    group = RealForm(spellings[0])
    assert all(RealForm(spelling) is group for spelling in spellings)
    assert repr(group) == spellings[0]
    assert group.rank() + 2 * len(group.compact_positive_roots()) == dimension_of_k


@pytest.mark.parametrize(
    "name", ["SL(3,R)", "SO(3,3)", "SO(3,1)", "SO(1,1)", "SU*(4)", "SL(2,C)", "E6(6)", "E6(-26)", "GL(3,R)", "EIV"]
)
def test_forms_without_discrete_series(name):
    for call in (
        lambda: DiscreteSeries([2, 1], name),
        lambda: DiscreteSeries(lowest_k_type=[2, 1], group=name),
        lambda: LimitOfDiscreteSeries([2, 1], name),
        lambda: all_discrete_series(name),
        lambda: polynomiality_regions([2, 1], name),
    ):
        with pytest.raises(ValueError, match="no discrete series, which need rank G = rank K") as caught:
            call()
        assert "AqModule" in str(caught.value) or "not semisimple" in str(caught.value)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["Sp(3,R)"], "must be even"),
        (["F4(5)"], "no real form"),
        (["O(2)"], r"O\(2\) is not one of the groups here; the nearest is SO\(2\)"),
        (["GSp(3,R)"], "must be even"),
        (["__import__('os')"], "unknown group"),
        (["B3"], r"needs noncompact=.*Spin\(5,2\)"),
        (["G2"], r"G2\(2\), G2\(-14\)"),
        (["E_8"], r"E8\(8\), E8\(-24\), E8\(-248\)"),
        (["GL(2,R)"], r"modulo its centre.*SL\(2,R\)"),
        (["Sp(3,R)"], r"write Sp\(6,R\)"),
        (["\text{Sp}(4,R)"], "put an r before"),
        ([["B", 3], [4]], "from 1 to 3"),
        ([["B", 3, 1], [1]], "not a finite Cartan type"),
        ([CartanType(["A", 2, 1]), [1]], "not a finite Cartan type"),
        ([["H", 3], [1]], "no finite root system"),
        (["SU(2,1)", [1]], "named form"),
        (["SU(2,1)", None, "roots"], "style must be"),
        (["U(2,1)", None, "coroots"], "has a centre"),
    ],
    ids=str,
)
def test_bad_groups(arguments, message):
    with pytest.raises(ValueError, match=message):
        RealForm(*arguments)


@pytest.mark.parametrize("cartan_type", ["A3", "B3", "C3", "D4", "G2", "F4", "E6", "A1xB2"])
def test_roots_and_weights_are_sages(cartan_type):
    group = RealForm(cartan_type, noncompact=[1])
    space = RootSystem(cartan_type).ambient_space()
    pi = DiscreteSeries(space.rho(), group)
    assert set(pi.positive_roots()) == {tuple(root.to_vector()) for root in space.positive_roots()}
    assert pi is DiscreteSeries(RootSystem(cartan_type).weight_lattice().rho(), group)
    assert pi is DiscreteSeries(space.rho().to_vector(), group)
    in_weights = DiscreteSeries(space.rho(), RealForm(cartan_type, noncompact=[1], style="coroots"))
    assert set(in_weights.harish_chandra_parameter()) == {1}
    assert in_weights.k_types(height=4) == pi.k_types(height=4)


@pytest.mark.parametrize("name", ["U(1,1)", "U(3,2)", "SU(2,2)", "Sp(6,R)", "SO(4,3)", "SO*(8)", "G2(2)", "F4(4)"])
def test_all_discrete_series(name):
    group = RealForm(name)
    series = all_discrete_series(group)
    assert len(set(series)) == group.weyl_group().cardinality() / group.compact_weyl_group().cardinality()
    assert len({flat(pi.harish_chandra_parameter()).norm() for pi in series}) == 1
    for pi in series:
        assert pi is DiscreteSeries(pi.harish_chandra_parameter(), group)
        assert pi.multiplicity(pi.lowest_k_type(), algorithm="residue") == 1
        assert 2 * flat(pi.rho_n()) == sum(map(flat, pi.noncompact_positive_roots()))


def test_dimensions():
    characters = WeylCharacterRing("A2")
    assert KType(highest_weight=[5, 2, -1], group="Sp(6,R)").dimension() == characters(5, 2, -1).degree()
    assert KType(highest_weight=[[5, 2, -1], [4, 0]]).dimension() == characters(5, 2, -1).degree() * 5


def test_compact_group_has_one_k_type():
    pi = DiscreteSeries([2, 1], RealForm("SU(3)", style="coroots"))
    assert [(k.dimension(), m) for k, m in pi.k_types(height=50).items()] == [(3, 1)]
    for algorithm in (None, "residue", "latte"):
        assert pi.multiplicities([[2, 1], [3, 2]], algorithm=algorithm) == [1, 0]


@pytest.mark.parametrize(
    ("first", "second", "order"),
    [("SU(2,2)", "SO(2,4)", [1, 0, 2]), ("Sp(4,R)", "SO(3,2)", [1, 0]), ("Sp(1,1)", "SO(4,1)", [1, 0])],
)
def test_isomorphisms(first, second, order):
    random, other = Random(first), RealForm(second, style="coroots")
    for pi in all_discrete_series(RealForm(first, style="coroots"), [3, 2, 4][: len(order)]):
        twin = DiscreteSeries([pi.harish_chandra_parameter()[i] for i in order], other)
        table = {tuple(k.highest_weight()[i] for i in order): m for k, m in pi.k_types(height=12).items()}
        assert table == {k.highest_weight(): m for k, m in twin.k_types(height=12).items()}
        for size in (3, 10**6):
            mu = random_k_type_of(pi, random, size).harish_chandra_parameter()
            assert pi.multiplicity(mu) == twin.multiplicity([mu[i] for i in order])


def test_special_unitary_against_unitary():
    random = Random(0)
    for pi in all_discrete_series(Upq(3, 2), [9, 5, 4, 0, -7]):
        special = DiscreteSeries(flat(pi.harish_chandra_parameter()), "SU(3,2)")
        assert special.pattern() == pi.pattern()
        k = random_k_type_of(pi, random, 2)
        assert special.multiplicity(flat(k.harish_chandra_parameter())) == pi.multiplicity(k, algorithm="residue")


@pytest.mark.parametrize(
    "name",
    [
        *["Sp(4,R)", "G2(2)", "Sp(2,1)", "SO(4,3)", "Sp(6,R)", "SO(4,4)", "SU(1,1) x Sp(1,1)", "SU(2) x Sp(4,R)"],
        *[pytest.param(name, marks=pytest.mark.long) for name in ("Sp(8,R)", "SO(5,4)", "F4(-20)", "F4(4)")],
    ],
)
def test_far_k_types_against_latte(name):
    random = Random(name)
    series = all_discrete_series(name)
    values = []
    for pi in (series[0], series[len(series) // 2]):
        pi = DiscreteSeries(30001 * flat(pi.harish_chandra_parameter()), name)
        k = random_k_type_of(pi, random, 10**4)
        values.append(pi.multiplicity(k))
        assert values[-1] == pi.multiplicity(k, algorithm="latte")
    assert any(values)


@pytest.mark.parametrize("n", [2, 3, 4])
def test_spin_2n_1_against_its_whole_weyl_group(n):
    random = Random(n)
    for pi in all_discrete_series(f"SO({2 * n},1)", range(4 * n, 0, -4)):
        for size in (1, 3, 3, 6):
            k = random_k_type_of(pi, random, size)
            assert pi.multiplicity(k) == pi.multiplicity(k, algorithm="residue")
        direction = [random.randint(-1, 1) for _ in range(n)]
        assert pi.ray(direction) == pi.ray(direction, algorithm="residue")


def test_many_valid_elements_in_high_rank():
    """Spin(2n,1) by interlacing, and scalar holomorphic series of Sp(2n,R) by Schmid's formula."""
    spin = DiscreteSeries(RealForm("SO(40,1)").rho(), "SO(40,1)")
    lowest = flat(spin.lowest_k_type().harish_chandra_parameter())
    assert spin.multiplicities(lowest + vector([10**9, k] + [0] * 18) for k in (0, 1)) == [1, 0]
    symplectic = DiscreteSeries(range(9, 0, -1), "Sp(18,R)")
    weights = [[10 + x for x in top] + [10] * 7 for top in ([6, 0], [4, 2], [5, 1], [3, 3])]
    assert [symplectic.multiplicity(highest_weight=weight) for weight in weights] == [1, 1, 0, 0]


def test_weight_outside_the_root_lattice():
    pi = DiscreteSeries([2, -1], "Sp(4,R)")
    assert pi.multiplicity(flat(pi.lowest_k_type().harish_chandra_parameter()) + vector([1, 0])) == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: DiscreteSeries([2, -2], "Sp(4,R)"), r"orthogonal to the root \(1, 1\)"),
        (lambda: DiscreteSeries([2.5, 1], "Sp(4,R)"), "must be integral"),
        (lambda: DiscreteSeries([3, 2, 1], "Sp(4,R)"), "2 coordinates, not 3"),
        (lambda: DiscreteSeries([3, 1, 0], "G2(2)"), "span of the roots"),
        (lambda: DiscreteSeries(RootSystem("B2").ambient_space().rho(), "Sp(4,R)"), "is a weight of"),
        (lambda: DiscreteSeries([2, 1], "Sp(4,R)").multiplicity([3, 1]), "highest_weight="),
        (lambda: DiscreteSeries([2, 1], "Sp(4,R)").multiplicity([3.5, 3.5]), "compact root"),
        (lambda: DiscreteSeries([2, 1], "Sp(4,R)").multiplicity([3.5, 2.5], algorithm="sweep"), "needs the group"),
        (lambda: DiscreteSeries([2, 1], "Sp(4,R)").pattern(), "patterns"),
    ],
)
def test_bad_parameters(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_compact_unitary_group():
    group = RealForm("U(3)")
    assert group is RealForm("U(3,0)") is RealForm("U(0,3)") is pickle.loads(pickle.dumps(group))
    assert (repr(group), group.rho(), group.maximal_compact_subgroup().factors()) == ("U(3)", (1, 0, -1), ["U(3)"])
    k = KType(highest_weight=[5, 2, 1], group=group)
    assert k.dimension() == WeylCharacterRing("A2")(5, 2, 1).degree()
    for pi in (DiscreteSeries("6, 2, 0", group), AqModule([2, 1, 0], [5, 2, 1], group)):
        assert pickle.loads(pickle.dumps(pi)) is pi
        assert pi.k_types(9) == {k: 1}
        assert pi.multiplicities(highest_weight=[[5, 2, 1], [6, 3, 2]]) == [1, 0]
    assert AqModule([1, 0, 0], [4, 1, 1], group).levi_factor().factors() == ["U(1,0)", "U(2,0)"]
    with pytest.raises(ValueError, match=r"for U\(3\) the entries of lambda must be integers"):
        DiscreteSeries([2.5, 1.5, 0.5], group)
    with pytest.raises(ValueError, match="size 0"):
        RealForm("U(0)")


@pytest.mark.parametrize(
    ("names", "nearest"),
    [
        (["GSp(4,R)", "GSp(4)", "GSp_4(R)", "PGSp(4,R)", "PSp(4,R)", "GSp4"], "Sp(4,R)"),
        (["PGL(2,R)", "PSL(2,R)", "PGL_2", "SL^\u00b1(2,R)", r"SL^{\pm}(2,R)"], "SL(2,R)"),
        (["O(4,3)", "O_{4,3}", "PSO(4,3)", "GSpin(4,3)", "Pin(4,3)", "SU(1,1) x O(4,3)"], "SO(4,3)"),
        (["PSO*(8)"], "SO*(8)"),
        (["O(5)"], "SO(5)"),
        (["GU(2,1)"], "U(2,1)"),
        (["PU(2,1)", "PSU(2,1)"], "SU(2,1)"),
    ],
    ids=str,
)
def test_a_relative_names_the_nearest_group_that_works(names, nearest):
    assert RealForm(nearest).rank() > 0
    for name in names:
        with pytest.raises(ValueError, match=re.escape(f"the nearest is {nearest},")):
            RealForm(name)
