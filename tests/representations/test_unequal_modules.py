"""The modules A_q(lambda) of groups of unequal rank."""

import pickle
from random import Random

import pytest
from sage.all import WeylCharacterRing, dumps, loads, vector

from sage_upq import AqModule, KType, RealForm

from helpers import check_against_atlas
from oracles import load

CASES = load("atlas_unequal.jsonl")


def module_of(case):
    return AqModule(case["xi"], case["lambda"], case["group"], style="coroots")


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["group"])
def test_atlas(case):
    module = module_of(case)
    table = check_against_atlas(module, case)
    sample = list(table)[:: len(table) // 4 + 1]
    for algorithm in (None, "vertices", "levi", "enumerate"):
        assert module.multiplicities(sample, algorithm=algorithm) == [table[k] for k in sample]
    assert module.is_zero() == (not case["ktypes"])
    assert loads(dumps(module)) is pickle.loads(pickle.dumps(module)) is module is module.dual().dual()
    assert AqModule(module._xi(), module._lam(), style="ambient").k_types(3) == module.k_types(3)


@pytest.mark.parametrize("case", [case for case in CASES if case["ktypes"] and len(case["xi"]) < 4][::3], ids=len)
def test_rays_against_tables(case):
    module = module_of(case)
    table = module.k_types(18)
    first, *others = (vector(k.harish_chandra_parameter()) for k in table)
    step = Random(str(case)).choice(others[:6]) - first
    ray = module.ray(step, first)
    for t in range(4):
        assert ray(t) == module.multiplicity(first + t * step, signed=True, algorithm="enumerate")
    assert ray(10**6) == module.multiplicity(first + 10**6 * step, signed=True)


def test_the_speh_module():
    """Its K-types are (3 + 2a, 3 + 2b) with a >= b >= 0, once each."""
    speh = AqModule([1, 1], 0, "SL(4,R)")
    assert repr(speh.levi_factor()) == "SL(2,C) x U(1)"
    assert speh.k_types(height=12) == {
        KType(highest_weight=[3 + 2 * a, 3 + 2 * b], group="SL(4,R)"): 1
        for a in range(5)
        for b in range(a + 1)
        if 3 * a + b <= 12
    }
    assert speh.multiplicities(highest_weight=[[10**30 + 3, 10**20 + b] for b in (3, 4)]) == [1, 0]
    assert speh is AqModule([1, 1], [2, 2], "SL(4,R)", convention="atlas")  # u has 2e1, 2e2, and e1 + e2 twice


@pytest.mark.parametrize(
    ("first", "second", "order"),
    [
        ("SL(4,R)", "SO(3,3)", [1, 0]),
        ("SL(2,H)", "SO(5,1)", [1, 0]),
        ("SL(2,C)", "SO(3,1)", [0]),
        ("Sp(4,C)", "SO(5,C)", [1, 0]),
    ],
)
@pytest.mark.parametrize("seed", range(4))
def test_isomorphic_groups_agree(first, second, order, seed):
    def turned(weight):
        return tuple(weight[i] for i in order)

    random = Random(seed)
    xi = [random.randint(0, 1) for _ in order]
    lam = [x * random.randint(-1, 3) for x in xi]
    one, other = AqModule(xi, lam, first, style="coroots"), AqModule(turned(xi), turned(lam), second, style="coroots")
    rows = [
        {key(r.highest_weight): r[2:] for r in A.k_types(atlas_height=50).rows()}
        for A, key in ((one, turned), (other, tuple))
    ]
    assert rows[0] == rows[1]
    for k in list(one.k_types(9))[-2:]:
        far = 1001 * vector(k.harish_chandra_parameter())
        assert one.multiplicity(far) == other.multiplicity(turned(far))


@pytest.mark.parametrize(
    ("name", "cartan_type", "largest"),
    [("SL(3,C)", "A2", 6), ("SL(5,C)", "A4", 2), ("Sp(6,C)", "C3", 2), ("G2(C)", "G2", 3)],
)
def test_a_borel_subalgebra_of_a_complex_group_gives_weight_multiplicities(name, cartan_type, largest):
    """The module is induced from the character lambda + 2 rho of K's torus."""
    random, ring = Random(name), WeylCharacterRing(cartan_type, style="coroots")
    for _ in range(3):
        labels = [random.randint(0, largest) for _ in range(ring.rank())]
        dominant = {weight: m for weight, m in ring(*labels).weight_multiplicities().items() if weight.is_dominant()}
        for weight, m in list(dominant.items())[:: len(dominant) // 6 + 1]:
            lam = [weight.scalar(coroot) - 2 for coroot in ring.space().simple_coroots()]
            module = AqModule([1] * ring.rank(), lam, name, style="coroots")
            for algorithm in (None, "vertices", "enumerate"):
                assert module.multiplicity(highest_weight=labels, algorithm=algorithm) == m


def test_a_product_has_the_products_of_the_k_types():
    speh, series = AqModule([1, 1], 0, "SL(4,R)"), AqModule([1], [2], "Sp(2,R)")
    both = AqModule([1, 1, 1], [0, 0, 2], "SL(4,R) x Sp(2,R)")
    assert {(*r.highest_weight, r.atlas_height): r.multiplicity for r in both.k_types(atlas_height=30).rows()} == {
        (*x.highest_weight, *y.highest_weight, x.atlas_height + y.atlas_height): x.multiplicity * y.multiplicity
        for x in speh.k_types(atlas_height=30).rows()
        for y in series.k_types(atlas_height=30).rows()
        if x.atlas_height + y.atlas_height <= 30
    }


@pytest.mark.parametrize(
    ("xi", "name", "factors"),
    [
        ([1, 0], "SL(5,R)", "SL(3,R) x GL(1,C)"),
        ([1, 0, 0], "SL(6,R)", "SL(4,R) x GL(1,C)"),
        ([1, 1, 0], "SL(3,H)", "SL(2,C) x SU(2) x GL(1,C)"),
        ([1, 0, 0, 0], "SO(3,7)", "Spin(7,1) x U(1)"),
        ([0, 1, 0, 0], "SO(3,7)", "Spin(3,5) x U(1)"),
        ([1, 0, 0, 0], "E6(-26)", "Spin(7,1) x GL(1,C)"),
        ([1, 0, 0, 0], "E6(6)", "Spin(3,5) x GL(1,C)"),
        ([1, 0], "Sp(4,C)", "SL(2,C)[long] x GL(1,C)"),
    ],
)
def test_levi_factors(xi, name, factors):
    assert repr(AqModule(xi, 0, name).levi_factor()) == factors


@pytest.mark.parametrize("name", ["SL(3,R)", "SL(2,C)", "SL(4,R)", "SL(3,C)", "SO(3,5)"])
def test_pictures(name, tmp_path):
    module = AqModule(RealForm(name).rho(), 0, name)
    module.plot(4).save(str(tmp_path / "picture.svg"))
    assert "lowest K-type" in (tmp_path / "picture.svg").read_text()
