"""The groups whose rank is greater than that of K."""

import pickle
import warnings
from random import Random

import pytest
from sage.all import ZZ, RootSystem, WeylCharacterRing, dumps, latex, loads, vector

from sage_upq import AqModule, KType, PrincipalSeries, RealForm, all_aq_modules

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

#: The spellings, the dimension of G, the factors of K, and the order of its Weyl group.
GROUPS = [
    (["SL(3,R)", "SL_3(R)", r"\mathrm{SL}(3,\mathbb{R})"], 8, ["SO(3)"], 2),
    (["SL(4,R)"], 15, ["SO(4)"], 4),
    (["SL(7,R)"], 48, ["SO(7)"], 48),
    (["SL(2,H)", "SU*(4)", "SL\u2082(\u210d)"], 15, ["Sp(2)"], 8),
    (["Spin(3,1)", "SO(3,1)", "SO(1,3)", "SO_0(3,1)"], 6, ["SO(3)"], 2),
    (["Spin(3,3)", "SO(3,3)"], 15, ["SO(3)", "SO(3)"], 4),
    (["Spin(7,1)", "SO(1,7)"], 28, ["SO(7)"], 48),
    (["Spin(3,5)"], 28, ["SO(3)", "SO(5)"], 16),
    (["Spin(5,3)"], 28, ["SO(5)", "SO(3)"], 16),
    (["E6(6)", "EI"], 78, ["Sp(4)"], 384),
    (["E6(-26)", "EIV"], 78, ["F4(-52)"], 1152),
    (["SL(2,C)", "SL_2(\u2102)"], 6, ["SU(2)"], 2),
    (["Sp(2,C)"], 6, ["Sp(1)"], 2),
    (["Sp(6,C)"], 42, ["Sp(3)"], 48),
    (["Spin(3,C)", "SO(3,C)"], 6, ["SO(3)"], 2),
    (["Spin(4,C)", "SO(4,C)"], 12, ["SO(4)"], 4),
    (["Spin(7,C)"], 42, ["SO(7)"], 48),
    (["G2(C)", r"G_2(\mathbb{C})"], 28, ["G2(-14)"], 12),
    (["SL(3,R) x SU(1,1) x SL(2,C)"], 17, ["SU(2)", "SU(2)", "U(1)"], 4),
    (["SU(2) x E6(6)"], 81, ["Sp(4)", "SU(2)"], 768),
]


@pytest.mark.parametrize(("spellings", "dimension", "factors", "order"), GROUPS, ids=[case[0][0] for case in GROUPS])
def test_groups(spellings, dimension, factors, order):
    group = RealForm(spellings[0])
    assert all(RealForm(spelling) is group for spelling in spellings)
    assert repr(group) == spellings[0]
    assert not group.has_discrete_series()
    assert group.rank() + len(list(group.root_system().ambient_space().roots())) == dimension
    assert sorted(group.maximal_compact_subgroup().factors()) == sorted(factors)
    assert group.compact_weyl_group().cardinality() == order
    for own in (group, RealForm(group, style="coroots")):
        assert pickle.loads(pickle.dumps(own)) is loads(dumps(own)) is own
        assert RealForm(own.cartan_type(), own.noncompact_simple_roots(), involution=own.involution()) is group
        assert own.weight(own.rho()).to_vector() == own.weight(own.root_system().ambient_space().rho()).to_vector()
        borel = AqModule(own.rho(), 0, own)
        assert borel.infinitesimal_character() == own.rho()
        # Beside K's torus and the split part of the Cartan subalgebra, g has each weight of K or of p twice.
        assert group.rank() + 2 * (len(own.compact_positive_roots()) + borel.cohomological_degree()) == dimension
        k = list(borel.k_types(5))[-1]
        assert k.character().degree() == k.dimension()
        assert KType(own.weight(k.highest_weight()), group) == KType(k.highest_weight(), group) == k


def test_the_involution_tells_groups_apart():
    assert RealForm("A3", [2]) is RealForm("SU(2,2)") != RealForm("SL(4,R)")
    assert RealForm("A2", involution=[2, 1]) is RealForm("SL(3,R)")
    assert RealForm("A3", [2], involution=[1, 2, 3]) is RealForm("SU(2,2)")
    assert RealForm("A1xA1", involution="2, 1") is RealForm("SL(2,C)")
    assert repr(RealForm("D4", [1, 2], involution=[1, 2, 4, 3])) == "Spin(5,3) with noncompact simple roots 1, 2"
    assert KType(highest_weight=[1, 0], group="SL(4,R)") != KType(highest_weight=[1, 0], group="SL(2,H)")


@pytest.mark.parametrize(
    ("name", "ambient", "labels"),
    [
        ("SL(3,R)", [5], [5]),
        ("SL(6,R)", [5, 2, -1], [3, 3, -1]),
        ("SL(5,R)", [5, 2], [3, 2]),
        ("SL(2,H)", [5, 2], [3, 2]),
        ("SO(3,1)", [1.5], [3]),
        ("SO(3,5)", [0.5, 2.5, 1.5], [-2, 1, 3]),
        ("E6(-26)", [1, 0, 0, 0], [1, 0, 0, 0]),
        ("E6(-26)", [1, 1, 0, 0], [0, 1, 0, 0]),
        ("SL(3,C)", [1, 0, -1], [1, 1]),
    ],
)
def test_coordinates(name, ambient, labels):
    k = KType(highest_weight=ambient, group=name)
    assert KType(k, name, style="coroots").highest_weight() == tuple(labels)
    assert KType(highest_weight=labels, group=name, style="coroots") == k


def test_dimensions():
    def dimension(weight, name):
        return KType(highest_weight=weight, group=name).dimension()

    assert [dimension(2, name) for name in ("SL(3,R)", "SL(2,C)", "SO(3,1)")] == [5, 3, 5]
    assert (dimension([1, 0, 0, 0], "E6(-26)"), dimension([1, 0, 0, 0], "E6(6)")) == (26, 27)
    assert dimension("(1 | 1, 0)", "SO(3,5)") == dimension("(1, 0 | 1)", "SO(5,3)") == 15
    assert KType(dynkin_labels=[4], group="SL(3,R)").highest_weight() == (2,)


def test_sages_weights():
    """A weight of G is restricted to K's torus. One of a complex group's K is taken as it is."""
    adjoint = RootSystem("A3").ambient_space().highest_root()
    assert KType(highest_weight=adjoint, group="SL(4,R)").highest_weight() == (2, 0)
    omega = RootSystem("F4").weight_lattice().fundamental_weight(4)
    assert KType(highest_weight=omega, group="E6(-26)").dimension() == 26
    weight = WeylCharacterRing("A2")(2, 1, 0).highest_weight()
    assert KType(highest_weight=weight, group="SL(3,C)").dimension() == 8
    assert KType(KType(highest_weight=weight, group="SU(3)").highest_weight(), "SL(3,C)").dimension() == 8
    assert RealForm("SL(4,R)").weight([3, 1]).to_vector() == vector([3, 1, -1, -3]) / 2


@pytest.mark.parametrize("style", ["ambient", "coroots"])
@pytest.mark.parametrize(
    "name",
    [
        *(f"SL({n},R)" for n in range(3, 9)),
        *("SL(3,H)", "SO(3,1)", "SO(3,3)", "SO(3,5)", "SO(5,5)", "SO(7,1)", "E6(6)", "E6(-26)", "SO(6,C)", "Sp(4,C)"),
        *("SO(4,1)", "Sp(2,2)", "G2(2)", "F4(-20)", "SO(4,4)", "SL(5,R) x SL(2,C) x SU(2)"),
    ],
)
def test_the_highest_weight_of_a_character_is_its_k_type(name, style):
    group = RealForm(name, style=style)
    for k in list(PrincipalSeries(0, group).k_types(6))[:12]:
        weight = k.character().highest_weight()
        assert KType(highest_weight=weight, group=group) == k
        assert KType(highest_weight=weight.to_weight_space(ZZ), group=group) == k


@pytest.mark.parametrize(
    ("name", "of_k", "weight"),
    [("SL(3,R)", "B1", [2]), ("SL(5,R)", "B2", [2, 1]), ("SL(6,R)", "D3", [2, 1, -1]), ("SO(3,5)", "B1xB2", [3, 2, 1])],
)
def test_a_weight_of_ks_own_type_has_ks_coordinates(name, of_k, weight):
    assert KType(highest_weight=RootSystem(of_k).ambient_space()(weight), group=name).highest_weight() == tuple(weight)


def test_a_weight_of_the_dual_type_is_refused():
    with pytest.raises(ValueError, match=r"nor that of K, which is \['B', 2\]"):
        KType(highest_weight=RootSystem("C2").ambient_space()([2, 1]), group="SL(5,R)")


@pytest.mark.parametrize(("node", "dimension"), [(1, 52), (2, 1274), (3, 273), (4, 26)])
def test_a_weight_of_f4_and_its_printed_text(node, dimension):
    weight = RootSystem("F4").weight_lattice().fundamental_weight(node)
    k = KType(highest_weight=weight, group="E6(-26)")
    assert k.dimension() == dimension
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert k == KType(highest_weight=str(weight), group="E6(-26)")
        assert k == KType(highest_weight=str(latex(weight)), group="E6(-26)", style="coroots")
    assert len(caught) == (0 if node == 3 else 2)  # E6 numbers the others otherwise


@pytest.mark.parametrize("name", ["SL(3,R)", "SL(4,R)", "SL(2,H)", "SO(3,3)", "SO(5,1)", "SL(3,C)"])
def test_only_a_self_dual_coefficient_system_has_cohomology(name):
    """Each of these groups has the symmetry that exchanges a representation and its dual, or its conjugate."""
    group, random = RealForm(name), Random(name)
    lattice = group.root_system().weight_lattice()
    for _ in range(12):
        labels = [random.choice([0, 0, 1, 2]) for _ in range(group.rank())]
        if random.random() < 0.5:
            labels = [labels[min(i, image - 1)] for i, image in enumerate(group.involution())]
        highest = lattice.from_vector(vector(labels))
        modules = all_aq_modules(group, highest.simple_reflection(random.randint(1, group.rank())))
        assert bool(modules) == (labels == [labels[image - 1] for image in group.involution()])
        for module in modules:
            assert module.poincare_polynomial()
            assert group.weight(module.infinitesimal_character()) == group.weight(highest + lattice.rho())


@pytest.mark.parametrize(("name", "lam"), [("SL(3,R)", [1]), ("Mp(2,R)", [0.5])])
def test_a_list_without_cohomology_says_so(name, lam):
    with pytest.warns(UserWarning, match="no cohomology"):
        assert all_aq_modules(name, lam)


def test_latex():
    assert latex(RealForm("SL(2,H) x G2(C)")) == r"\mathrm{SL}(2,\mathbb{H}) \times G_{2}(\mathbb{C})"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: RealForm("GL(3,R)"), r"Use SL\(3,R\).*stays irreducible"),
        (lambda: RealForm("GL(4,R)"), r"Use SL\(4,R\).*or to a sum of two"),
        (lambda: RealForm("PGL(3,R)"), r"nearest is SL\(3,R\)"),
        (lambda: RealForm("O(3,1)"), r"nearest is SO\(3,1\)"),
        (lambda: RealForm("Sp(3,C)"), r"write Sp\(6,C\)"),
        (lambda: RealForm("SO(2,C)"), "not semisimple"),
        (lambda: RealForm("SL(1,C)"), "not semisimple"),
        (lambda: RealForm("SL(150,C)"), "too large"),
        (lambda: RealForm("A3", [1], involution=[3, 2, 1]), "moves the simple root 1"),
        (lambda: RealForm("A3", involution=[3, 2, 1]), "needs noncompact="),
        (lambda: RealForm("A3", [], involution=[2, 1, 3]), "the involution must"),
        (lambda: RealForm("B2", [], involution=[2, 1]), "the involution must"),
        (lambda: RealForm("A1xB1", [], involution=[2, 1]), "the involution must"),
        (lambda: RealForm("A3", [], involution=[3, 1]), "3 coordinates"),
        (lambda: RealForm("SL(3,R)", involution=[2, 1]), "named form"),
        (lambda: AqModule([3, 1, -1, -3], 0, "SL(4,R)"), "weight of K's torus"),
        (lambda: KType(highest_weight=0.5, group="SL(3,R)"), "must be integral"),
        (lambda: KType(highest_weight="(1, 0 | 1)", group="SO(3,5)"), "lengths 1 and 2"),
        (lambda: AqModule(signatures=[(1, 1), (1, 1)], group="SL(4,R)"), r"not of SL\(4,R\)"),
        (lambda: AqModule([1, 1], 0, "SL(4,R)").hodge_type(), "not Hermitian"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
