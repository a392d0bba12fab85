"""Groups with a centre: products with U(p,q) and circles, tori, GL(n,C) and GL(n,H)."""

import pickle
from collections import Counter
from itertools import product
from random import Random

import pytest
from sage.all import QQ, Partitions, RootSystem, SemistandardTableaux, latex

from sage_upq import (
    AqModule,
    DiscreteSeries,
    KType,
    LimitOfDiscreteSeries,
    PrincipalSeries,
    RealForm,
    TemperedRepresentation,
    Upq,
    all_aq_modules,
    all_discrete_series,
)

from helpers import flat

HALF = QQ(1) / 2
NAMES = ["U(1)", "U(1) x U(1)", "U(2,1) x U(1)", "U(1) x U(1,1)", "SO(2,3) x SO(2)", "Spin(2) x SU(1,1)", "GL(1,C)"]
NAMES += ["GL(3,C)", "GL(1,H)", "GL(2,H)", "U(2) x G2(2)", "GL(2,C) x SL(3,R) x U(1)", "Mp(2,R) x U(1,1)"]


@pytest.mark.parametrize("name", NAMES)
def test_a_group_reads_back(name):
    group = RealForm(name)
    assert RealForm(group.name()) is group is pickle.loads(pickle.dumps(group))
    assert str(latex(group)).count(r"\times") == name.count(" x ")


def test_the_ways_to_name_circles():
    assert RealForm([["A", 2]], [1], "coroots", torus=1) is RealForm("SU(1,2) x U(1)", style="coroots")
    assert RealForm([], torus=2) is RealForm(torus=2) is RealForm("U(1) x SO(2)") is RealForm("U(1,0)", torus=1)
    assert RealForm("U(2,1)", torus=0) is Upq(2, 1)
    assert RealForm("U*(4)") is RealForm("GL(2,H)")


@pytest.mark.parametrize(
    ("name", "factors"),
    [
        ("U(2,1) x U(1)", ["U(2)", "U(1)", "U(1)"]),
        ("SO(2,3) x SO(2)", ["SO(2)", "SO(3)", "U(1)"]),
        ("GL(4,C)", ["U(4)"]),
        ("GL(2,H)", ["Sp(2)"]),
        ("G2(2) x U(1)", ["SU(2)", "SU(2)", "U(1)"]),
    ],
)
def test_maximal_compact_subgroups(name, factors):
    assert RealForm(name).maximal_compact_subgroup().factors() == factors


#: Each factor, with some arguments for each class.
FACTORS = {
    "U(1)": {"series": [[3], [-(10**20)]], "module": [([0], [2])], "tempered": [[-2]], "principal": [[0], [4]]},
    "Spin(2)": {"series": [[HALF]], "module": [([0], [HALF])], "tempered": [[-HALF]], "principal": [[HALF]]},
    "U(2)": {"series": [[5 * HALF, HALF]], "module": [([0, 0], [1, 1])], "tempered": [[3, 1]], "principal": [[2, 0]]},
    "U(1,1)": {
        "series": [[3 * HALF, HALF], [-HALF, HALF]],
        "module": [([0, 0], [2, 2]), ([1, 0], [-1, 0])],
        "tempered": [[0, 0], [2, 1]],
        "principal": [[1, 0]],
    },
    "U(2,1)": {
        "series": [[2, -1, 0]],
        "module": [([1, 0, 1], [1, 0, 1])],
        "tempered": [[1, 0, 1]],
        "principal": [[0, 1, 2]],
    },
    "Sp(4,R)": {"series": [[2, -1]], "module": [([1, 0], [-1, 0])], "tempered": [[1, 1]], "principal": [[1, 0]]},
    "GL(1,C)": {"module": [([0], [3])], "tempered": [[5]], "principal": [[-1]]},
    "GL(2,C)": {"module": [([1, 0], [2, 1])], "tempered": [[2, -1]], "principal": [[0, 3]]},
    "GL(1,H)": {"module": [([1], [2])], "tempered": [[3]], "principal": [[4, 1]]},
    "GL(2,H)": {"module": [([1, 0], [0, 0])], "tempered": [[1, 0]], "principal": [[1, 0, 3, 3]]},
    "SL(3,R)": {"module": [([1], [0])], "tempered": [[2]], "principal": [[1, 0, 0]]},
}
MAKERS = {
    "series": DiscreteSeries,
    "module": lambda arguments, name: AqModule(*arguments, name),
    "tempered": TemperedRepresentation,
    "principal": PrincipalSeries,
}


def seeded_product(seed):
    random = Random(seed)
    kind = list(MAKERS)[seed % len(MAKERS)]
    names = random.choices([name for name in FACTORS if kind in FACTORS[name]], k=random.choice([1, 2, 2, 3]))
    given = [random.choice(FACTORS[name][kind]) for name in names]
    joined = [sum(column, []) for column in zip(*given)] if kind == "module" else sum(given, [])  # noqa: RUF017
    return MAKERS[kind](joined, " x ".join(names)), [MAKERS[kind](*pair) for pair in zip(given, names)]


@pytest.mark.parametrize("seed", range(80))
def test_the_k_types_of_a_product_are_the_products_of_its_factors(seed):
    pi, factors = seeded_product(seed)
    bound = pi.k_types(0, atlas_height=10**30).rows()[0].atlas_height + 6
    expected = Counter()
    for rows in product(*(factor.k_types(atlas_height=bound).rows() for factor in factors)):
        if sum(row.atlas_height for row in rows) <= bound:
            weight = tuple(x for row in rows for x in flat(row.highest_weight))
            expected[weight] = QQ.prod(row.multiplicity for row in rows)
    table = pi.k_types(atlas_height=bound)
    assert {tuple(flat(k.highest_weight())): m for k, m in table.items()} == expected
    assert pi.multiplicities(table) == list(table.values())
    assert pickle.loads(pickle.dumps(table)) == table
    assert table.csv().count("\n") == len(table) + 1

    first, last = (flat(k.harish_chandra_parameter()) for k in (next(iter(table)), list(table)[-1]))
    values = pi.multiplicities([first + t * (last - first) for t in range(5)], signed=True)
    assert list(map(pi.ray(last - first, list(table)[0]), range(5))) == values  # noqa: RUF015

    assert pickle.loads(pickle.dumps(pi)) is pi is pi.dual().dual()
    assert pi == sum(times * TemperedRepresentation(k) for k, times in pi.tempered_terms().items())
    assert [k.dimension() for k in pi.dual().lowest_k_types()].count(pi.lowest_k_types()[0].dimension())
    assert pi.group().name() in repr(pi)
    assert latex(pi)


def test_another_charge_has_no_k_types():
    pi = DiscreteSeries([2, -1, 0, 7], "U(2,1) x U(1)")
    assert pi.multiplicities(highest_weight=[[2, -1, 0, 7], [2, -1, 0, 8], [2, -1, 1, 6]]) == [1, 0, 0]
    assert list(map(pi.ray([0, 0, 0, 1], highest_weight=[2, -1, 0, 5]), range(4))) == [0, 0, 1, 0]


@pytest.mark.parametrize(
    "weight", [[2, -1, 0, 7], [[2, -1, 0], [7]], [[2, -1], [0], [7]], [[[2, -1], [0]], 7], "(2, -1 | 0 | 7)"]
)
def test_a_weight_of_a_product_may_be_cut_at_its_factors(weight):
    assert DiscreteSeries(weight, "U(2,1) x U(1)").harish_chandra_parameter() == (2, -1, 0, 7)


def test_circles_come_last_in_either_style():
    ambient, labels = (RealForm([["C", 2]], [2], style, torus=1) for style in (None, "coroots"))
    k = DiscreteSeries([2, 1, -5], ambient).lowest_k_type()
    assert DiscreteSeries([1, 1, -5], labels).lowest_k_type() == k
    assert KType(k.highest_weight(), labels).highest_weight() == (0, 3, -5)


def test_kostka_numbers_know_their_size():
    for shape, content in product(Partitions(5), [[1] * 5, [2, 0, 2, 1, 0]]):
        count = SemistandardTableaux(shape, content).cardinality()
        padded = [*shape, *[0] * (5 - len(shape))]
        assert PrincipalSeries(content, "GL(5,C)").multiplicity(highest_weight=padded) == count
    assert PrincipalSeries([1] * 5, "GL(5,C)").multiplicity(highest_weight=[4, 2, 2, 1, 1]) == 0
    assert PrincipalSeries([2, 0, 1, 1, 0, 0], "GL(3,C)") is PrincipalSeries([2, 0, 2], "GL(3,C)")
    weight = RootSystem("A2").ambient_space()([2, 1, 0])
    assert PrincipalSeries([1, 1, 1], "GL(3,C)").multiplicity(highest_weight=weight) == 2


def test_a_general_linear_group_over_the_quaternions_has_the_k_types_of_the_special_one():
    general, special = (PrincipalSeries([2, 1, 1, 0], name).k_types(6) for name in ("GL(2,H)", "SL(2,H)"))
    assert general.rows() == special.rows()
    assert RealForm("GL(2,H)").rho() == RealForm("SL(2,H)").rho()


def test_the_centre_is_part_of_the_type_of_m():
    assert [PrincipalSeries(lam, "GL(2,C)").is_spherical() for lam in ([0, 0], [1, 1])] == [True, False]
    assert PrincipalSeries([3, 3], "GL(1,H)").is_spherical()
    assert "central charge 2" in repr(PrincipalSeries([0, 0, 2], "SU(1,1) x U(1)"))


def test_the_trivial_module_has_the_cohomology_of_the_compact_dual():
    """Those are U(3), U(4)/Sp(2), and a projective plane."""
    found = [AqModule(0, 0, name).poincare_polynomial() for name in ("GL(3,C)", "GL(2,H)", "U(2,1) x U(1)")]
    t = found[0].parent().gen()
    assert found == [(1 + t) * (1 + t**3) * (1 + t**5), (1 + t) * (1 + t**5), 1 + t**2 + t**4]


def test_lists_and_invariants_are_those_of_the_derived_group():
    assert len(all_discrete_series("U(2,1) x U(1,1) x U(1)")) == 6
    assert [len(all_aq_modules(name)) for name in ("GL(3,C)", "U(1)")] == [len(all_aq_modules("SL(3,C)")), 1]
    assert AqModule([1, 1, 0], 0, "GL(3,C)").levi_factor().factors() == ["SL(2,C)", "GL(1,C)", "GL(1,C)"]
    assert TemperedRepresentation([3, 1], "GL(2,C)").infinitesimal_character() == (3 * HALF, HALF, 3 * HALF, HALF)
    assert LimitOfDiscreteSeries([HALF, HALF, 4], "U(1,1) x U(1)", "ab").lowest_k_type().highest_weight() == (1, 0, 4)
    series, alone = DiscreteSeries([2, -3, 1, 9], "U(2,1) x U(1)"), DiscreteSeries([[2, -3], [1]])
    assert series.gelfand_kirillov_dimension() == alone.gelfand_kirillov_dimension()
    assert [[*x, 9] for x in alone.kirwan_polyhedron().vertices_list()] == series.kirwan_polyhedron().vertices_list()
    k = series.lowest_k_type()
    assert series.region(k).polynomial()(2, -3, 1, 9, *k.harish_chandra_parameter()) == 1


@pytest.mark.parametrize("name", ["U(1)", "U(1) x U(1)", "U(1) x U(1) x U(1)", "U(2,1) x U(1)", "GL(3,C)", "GL(1,C)"])
def test_pictures(name, tmp_path):
    for pi in (PrincipalSeries(0, name), AqModule(0, 0, name)):
        pi.plot().save(str(tmp_path / "picture.svg"))
        assert (tmp_path / "picture.svg").stat().st_size


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: RealForm([]), "torus= for its number of circles"),
        (lambda: RealForm("SU(2)", torus=-1), "torus must be at least 0"),
        (lambda: RealForm(torus=10**9), "too large"),
        (lambda: RealForm("U(0) x U(1)"), "size 0"),
        (lambda: RealForm("U(2,1) x U(1)", style="coroots"), "use SU"),
        (lambda: RealForm("GL(2,C)", style="coroots"), "use SL"),
        (lambda: RealForm("U(1)").weyl_group(), "a torus has no roots"),
        (lambda: RealForm("SU(2) x U(1)").weight([1, 0, 0]), "no coordinate for a factor"),
        (lambda: DiscreteSeries([1, 0], "GL(2,C)"), "G has rank 4 and K has rank 2"),
        (lambda: DiscreteSeries([2, 1, HALF], "Sp(4,R) x SO(2)"), "it has the entry 1/2"),
        (lambda: DiscreteSeries([1, 0, 0], "U(1,1) x U(1)"), r"plus rho = \(1/2, -1/2, 0\)"),
        (lambda: DiscreteSeries([[2], [-1, 0], [7]], "U(2,1) x U(1)"), "a list for each factor"),
        (lambda: DiscreteSeries([2, -1, 0], "U(2,1) x U(1)"), "4 coordinates, not 3"),
        (lambda: AqModule(signatures=[(1, 1), (1, 0)], group="U(2,1) x U(1)"), "these signatures"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_each_factor_of_a_product_keeps_its_own_algorithm(monkeypatch):
    """These are the paper's K-type of U(3,3), twice. Only the sweep is left to count it."""
    monkeypatch.delattr("sage_upq.kernels.vertices.values.count")
    lam, mu = [x * HALF for x in (11, 7, 3, 9, 5, 1)], [10006, 4, -9998, 10004, 2, -10000]
    pi = DiscreteSeries([*lam, 2, 0, *lam], "U(3,3) x SU(2) x U(3,3)")
    assert pi.multiplicities([[*mu, spin, 0, *mu] for spin in (2, 4)]) == [2500999925005000**2, 0]
