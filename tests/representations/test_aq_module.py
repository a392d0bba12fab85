"""Limits of discrete series, the modules A_q(lambda), and the metaplectic group."""

import pickle
from itertools import pairwise
from random import Random

import pytest
from sage.all import QQ, dumps, latex, loads, vector

from sage_upq import (
    AqModule,
    DiscreteSeries,
    KType,
    LimitOfDiscreteSeries,
    RealForm,
    all_aq_modules,
    all_discrete_series,
)
from sage_upq.arrays import integer_array
from sage_upq.groups.k_type import doubled
from sage_upq.groups.roots.atlas_height import twice_atlas_floor, twice_atlas_heights, twice_height

from helpers import check_against_atlas, flat
from oracles import load


def module_of(case):
    group = RealForm(case["cartan_type"], case["noncompact"], "coroots")
    if case["kind"] == "limit":
        return LimitOfDiscreteSeries(case["lambda"], group, chamber=[1] * group.rank())
    return AqModule([int(i + 1 not in case["levi"]) for i in range(group.rank())], case["lambda"], group)


def name_of(case):
    return "{} {}{}".format(case["kind"], *case["cartan_type"])


@pytest.mark.parametrize("case", load("atlas_modules.jsonl"), ids=name_of)
def test_atlas(case):
    if case["kind"] == "limit" and not case["ktypes"]:
        with pytest.raises(ValueError, match="is zero"):
            module_of(case)
        return
    module = module_of(case)
    table = check_against_atlas(module, case)
    sample = list(table)[:: len(table) // 6 + 1]
    for algorithm in (None, "vertices", "levi", "enumerate"):
        assert module.multiplicities(sample, algorithm=algorithm) == [table[k] for k in sample]
    if case["kind"] != "limit":
        assert (module.is_zero(), module.is_good()) == (not case["ktypes"], case["kind"] == "good")
    if case["kind"] not in ("limit", "good"):
        with pytest.raises(ValueError, match="only in the good range"):
            module.gelfand_kirillov_dimension()
    elif case.get("gk_dimension") is not None:
        assert module.gelfand_kirillov_dimension() == case["gk_dimension"]
    assert loads(dumps(module)) is pickle.loads(pickle.dumps(module)) is module


@pytest.mark.parametrize("case", load("far_modules.jsonl"), ids=name_of)
def test_far(case):
    assert module_of(case).multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("U(1,1)", 3),
        ("U(2,1)", 6),
        ("U(3,1)", 10),
        ("U(2,2)", 18),
        ("Sp(4,R)", 8),
        ("Sp(2,1)", 8),
        ("SO(4,1)", 4),
        ("G2(2)", 6),
    ],
)
def test_modules_with_cohomology(name, count):
    """The counts are from Atlas. The first module is trivial; those of the middle degree are the discrete series."""
    modules, series = all_aq_modules(name), all_discrete_series(name)
    assert len({module.lowest_k_type() for module in modules}) == len(modules) == count
    assert {module.infinitesimal_character() for module in modules} == {RealForm(name).rho()}
    assert [(k.dimension(), m) for k, m in modules[0].k_types(10**30).items()] == [(1, 1)]
    assert (modules[0].cohomological_degree(), modules[0].gelfand_kirillov_dimension()) == (0, 0)
    middle = len(series[0].noncompact_positive_roots())
    assert {module.k_types(5) for module in modules if module.cohomological_degree() == middle} == {
        D.k_types(5) for D in series
    }


def test_hodge_types():
    """In Sp(4,R) they fill the Hodge diamond of a Siegel threefold; in U(p,q) they are sums of products."""
    types = [module.hodge_type() for module in all_aq_modules("Sp(4,R)")]
    assert types == [(0, 0), (2, 0), (1, 1), (0, 2), (3, 0), (2, 1), (1, 2), (0, 3)]
    signatures = [(1, 2), (2, 0), (0, 1)]
    pairs = [(x, y) for i, x in enumerate(signatures) for y in signatures[i + 1 :]]
    assert AqModule(signatures).hodge_type() == (sum(x[0] * y[1] for x, y in pairs), sum(x[1] * y[0] for x, y in pairs))
    assert (
        AqModule([0, 0, 0, 1], 0, "SO(6,2)").hodge_type() == AqModule([1, 0, 0, 0], 0, "SO(2,6)").hodge_type() == (6, 0)
    )
    with pytest.raises(ValueError, match="not Hermitian"):
        all_aq_modules("SO(4,1)")[0].hodge_type()


def test_a_compact_levi_factor_gives_a_discrete_series():
    for module, series in [
        (AqModule([(2, 0), (0, 2), (1, 0)], [3, 1, 1]), DiscreteSeries([[5, 4, -1], [1, 0]])),
        (AqModule([-1, -1, -1], [-2, -2, -2], "Sp(6,R)"), DiscreteSeries([-3, -4, -5], "Sp(6,R)")),
    ]:
        assert module.k_types(8).rows() == series.k_types(8).rows()
        assert module.gelfand_kirillov_dimension() == series.gelfand_kirillov_dimension()


def test_the_limits_of_sl2_hold_each_odd_weight_once():
    limits = [LimitOfDiscreteSeries(0, "SL(2,R)", chamber=sign) for sign in (1, -1)]
    for weight in (*range(-6, 7), 10**30 + 1, -(10**30)):
        assert sum(limit.multiplicity(weight) for limit in limits) == weight % 2
    assert limits[0] is LimitOfDiscreteSeries(0, "SL(2,R)", chamber="ab")


@pytest.mark.parametrize("seed", range(30))
def test_unitary_modules_by_every_algorithm(seed):
    """Weakly fair too. The sweep and the determinant take them as sums over the whole pattern."""
    random = Random(seed)
    signatures = [(1, 1), *(random.choice([(1, 0), (0, 1), (1, 1), (2, 1), (1, 2)]) for _ in range(2))]
    random.shuffle(signatures)
    lam = [0]
    for before, after in pairwise(signatures):
        lam.append(lam[-1] - random.randint(-((sum(before) + sum(after)) // 2) * (seed % 2), 2))
    module = AqModule(signatures, lam)
    names = ["vertices", "residue"][: max(0, 7 - module.group().rank())] + ["sweep"] * (
        min(module.group().signature()) > 1
    )
    names += ["determinant"] * module.is_good()
    table = module.k_types(9)
    for k in random.sample(list(table), min(3, len(table))):
        assert {module.multiplicity(k, algorithm=name) for name in names} == {table[k]}
        direction = flat(k.harish_chandra_parameter()) - flat(next(iter(table)).harish_chandra_parameter())
        ray = module.ray(direction, k)
        assert all(module.ray(direction, k, algorithm=name) == ray for name in names if name != "determinant")
        far = flat(k.harish_chandra_parameter()) + 1000 * direction
        assert {module.multiplicity(far, signed=True, algorithm=name) for name in names} == {ray(1000)}


def test_xi_is_taken_up_to_the_weyl_group_of_k_and_to_scale():
    module = AqModule([1, 0, 0], [2, 0, 0], "Sp(6,R)")
    assert module is AqModule(["0", "1/3", "0"], [0, 2, 0], "Sp(6,R)")
    assert AqModule([(1, 1), (1, 0)], [1, 0]) is AqModule("(0, 5 | 5)", "(0, 1 | 1)", "U(2,1)")
    assert module.levi_factor().factors() == ["Sp(4,R)", "U(1)"]
    assert latex(module.levi_factor()) == r"\mathrm{Sp}(4,\mathbb{R}) \times \mathrm{U}(1)"


def test_several_lowest_k_types_or_none():
    cases = [case for case in load("atlas_modules.jsonl") if case["kind"] not in ("limit", "good")]
    zero = next(module for module in map(module_of, cases) if module.is_zero())
    assert (len(zero.k_types(6)), zero.lowest_k_types()) == (0, [])
    with pytest.raises(ValueError, match="is zero"):
        zero.lowest_k_type()
    several = AqModule([1, 0, 0, 0], [-3, 0, 0, 0], RealForm("D4", [1, 2], "coroots"))
    assert [row.atlas_height for row in several.k_types(atlas_height=12).rows()] == [6, 6, 12]  # as in Atlas
    assert len(several.lowest_k_types()) == 2
    with pytest.raises(ValueError, match="several lowest"):
        several.ray(several.group().rho())


def test_the_metaplectic_group():
    """Weight 7/2: Schmid's list. Away from K's walls, a table does not know that the entries are halves."""
    half, group = QQ(1) / 2, RealForm("Mp(4,R)")
    series = DiscreteSeries([5 * half, 3 * half], group)
    assert [k.highest_weight() for k in series.k_types(6)] == [(3.5, 3.5), (5.5, 3.5), (5.5, 5.5), (7.5, 3.5)]
    assert series.multiplicity(highest_weight=[10**9 + 7 * half, 7 * half]) == 1
    assert series.multiplicity(highest_weight=[4, 4]) == 0
    assert [series.ray([half, half])(t) for t in range(6)] == [1, 0, 0, 0, 1, 0]
    genuine, linear = DiscreteSeries([5 * half, -half], group), DiscreteSeries([2, -1], "Sp(4,R)")
    shifted = {tuple(vector(k.highest_weight()) + vector([half, half])): m for k, m in linear.k_types(12).items()}
    assert {k.highest_weight(): m for k, m in genuine.k_types(12).items()} == shifted
    assert genuine.kirwan_polyhedron().contains(genuine.lowest_k_type().harish_chandra_parameter())
    assert loads(dumps(genuine)) is genuine in all_discrete_series(r"Mp_4(\mathbb{R})", [5 * half, half])
    assert DiscreteSeries("1/2", "Mp(2,R)").lowest_k_type() == KType(highest_weight="3/2", group="Mp(2,R)")
    assert AqModule([1, 1], [-half, -half], group).lowest_k_type().highest_weight() == (2.5, 2.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: DiscreteSeries([1, 0], "Sp(4,R)"), "LimitOfDiscreteSeries"),
        (lambda: DiscreteSeries([[1, 0], [0]]), "LimitOfDiscreteSeries"),
        (lambda: DiscreteSeries([2.5, 0.5], "Sp(4,R)"), r"Mp\(4,R\)"),
        (lambda: DiscreteSeries([2.5, 1], "Mp(4,R)"), "must be integral"),
        (lambda: DiscreteSeries([2.5, 0.5], "Mp(4,R)").k_types(atlas_height=9), "no metaplectic"),
        (lambda: LimitOfDiscreteSeries([1, 0], "Sp(4,R)"), r"2 chambers.*\(2, -1\), \(2, 1\)"),
        (lambda: LimitOfDiscreteSeries([1, 0], "Sp(4,R)", chamber=[1, -2]), "not in the closure"),
        (lambda: LimitOfDiscreteSeries([1, 0], "Sp(4,R)", chamber=[1, 0]), "must be regular"),
        (lambda: LimitOfDiscreteSeries([1, 0], "Sp(4,R)", chamber="ab"), "not a pattern"),
        (lambda: LimitOfDiscreteSeries([[0, 0], [0]], chamber="aab"), r"zero.*\(1, -1 \| 0\)"),
        (lambda: AqModule([1, 0], [1, 1], "Sp(4,R)"), r"Levi factor, which has the root \(0, 2\)"),
        (lambda: AqModule([(1, 1), (1, 0)], [0, 2]), r"weakly fair.*root \(0, -1 \| 1\)"),
        (lambda: AqModule([(1, 1), (1, 0)], [1, 0, 0]), "one integer for each"),
        (lambda: AqModule([(1, 1), (1, 0)], [0.5, 0]), "must be integral"),
        (lambda: AqModule([1, 0]), "give signatures"),
    ],
)
def test_bad_parameters(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("name", ["Sp(4,R)", "SO(3,2)", "G2(2)", "F4(4)", "Sp(6,R)", "SO(4,3)", "SU(1,1) x Sp(1,1)"])
def test_a_levi_factor_of_rank_one_says_whether_its_root_is_long(name):
    group = RealForm(name, style="coroots")
    space, nodes = group.root_system().ambient_space(), range(2 if " x " in name else 1, group.rank() + 1)
    norms = {i: space.simple_root(i).scalar(space.simple_root(i)) for i in nodes}
    for i, norm in norms.items():
        levi = AqModule([int(j != i) for j in range(1, group.rank() + 1)], 0, group).levi_factor()
        assert ("[long]" if norm == max(norms.values()) else "[short]") in repr(levi)


def test_the_two_levi_factors_of_rank_one_in_sp4_differ():
    long, short = (AqModule(xi, 0, "Sp(4,R)").levi_factor() for xi in ([1, 0], [1, -1]))
    assert long != short
    assert long.factors() == short.factors() == ["SU(1,1)", "U(1)"]
    assert long == AqModule([0, -1], 0, "Sp(4,R)").levi_factor()
    assert latex(long) == r"\mathrm{SU}(1,1)_{\mathrm{long}} \times \mathrm{U}(1)"


@pytest.mark.parametrize("name", ["U(3,2)", "Sp(6,R)", "SO(4,3)", "G2(2)", "Mp(4,R)", "SL(5,R)", "SO(3,5)", "Sp(4,C)"])
def test_lowest_k_types_against_a_whole_table(name):
    """No lowest K-type is above the dominant infinitesimal character, so a table up to that has them all."""
    for good in all_aq_modules(name):
        for times in range(1, 5):
            try:
                module = AqModule(good._xi(), -times * flat(good._xi()))
            except ValueError:  # it is not weakly fair
                break
            parameter = module._parameter
            most = twice_height(parameter.system, parameter.system.dominant(parameter.lam))
            table = module.k_types(max(0, (most - twice_atlas_floor(parameter.system, parameter.origin)) // 4))
            offsets = integer_array([parameter.offset(doubled(k)) for k in table]).reshape(-1, parameter.datum.rank)
            heights = twice_atlas_heights(parameter.system, parameter.origin, offsets).tolist()
            assert module.lowest_k_types() == sorted(k for k, h in zip(table, heights) if h == min(heights))


def test_a_large_module_that_is_zero():
    """It is induced in stages from one of U(4,2) that is zero."""
    assert AqModule([(2, 1), (2, 1), (1, 2), (1, 2)], [-3, 0, 3, 6]).is_zero()
    assert AqModule([(2, 1), (2, 1)], [-3, 0]).is_zero()
