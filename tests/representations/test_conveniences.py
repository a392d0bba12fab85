"""The small methods that save a user some work."""

import csv
import pickle
from fractions import Fraction
from math import comb

import pytest
from sage.all import (
    AA,
    QQ,
    SR,
    Polyhedron,
    PowerSeriesRing,
    WeylCharacterRing,
    factorial,
    latex,
    limit,
    matrix,
    oo,
    prod,
    vector,
)

from sage_upq import (
    AqModule,
    DiscreteSeries,
    KType,
    PartitionFunction,
    RealForm,
    TemperedRepresentation,
    UnitaryHighestWeightModule,
    all_aq_modules,
    all_discrete_series,
)

from helpers import flat

NAMES = ["U(2,2)", "SU(2,1)", "Sp(6,R)", "SO(5,2)", "SO(6,2)", "SO(4,3)", "SO*(8)", "G2(2)", "SL(2,R) x Sp(4,R)"]


@pytest.mark.parametrize("name", NAMES)
def test_every_series(name):
    group = RealForm(name)
    series = all_discrete_series(group, flat(group.rho()) * 3)
    ring = WeylCharacterRing(group.cartan_type(), style="coroots")
    dimension = ring(2 * ring.space().rho()).degree()
    for D in series:
        k = D.lowest_k_type()
        for given in (k, k.harish_chandra_parameter(), list(k.highest_weight())):
            assert DiscreteSeries(lowest_k_type=given, group=group) is D
        assert D.dual().dual() is D
        assert sorted(x.dimension() * m for x, m in D.dual().k_types(4).items()) == sorted(
            x.dimension() * m for x, m in D.k_types(4).items()
        )
        assert D.formal_degree() == dimension
        assert k.character().degree() == k.dimension()
        assert DiscreteSeries(group.weight(D.harish_chandra_parameter()), group) is D
    holomorphic = [D for D in series if D.is_holomorphic()]
    assert len(holomorphic) == (name not in ("SO(4,3)", "G2(2)"))
    assert all(flat(D.rho_n()) * flat(root) == 0 for D in holomorphic for root in D.compact_positive_roots())


@pytest.mark.parametrize(
    "name", ["F4(4)", "F4(-20)", "E6(2)", "E6(-14)", "E7(7)", "E7(-5)", "E7(-25)", "E8(-24)", "E8(8)"]
)
def test_characters_of_exceptional_groups(name):
    D = DiscreteSeries(RealForm(name).rho(), name)
    for k in list(D.k_types(40))[-3:]:
        assert k.character().degree() == k.dimension()


@pytest.mark.parametrize(
    ("name", "factors"),
    [
        ("SO(5,2)", ["SO(2)", "SO(5)"]),
        ("SO(2,6)", ["SO(2)", "SO(6)"]),
        ("SO(6,2)", ["SO(6)", "SO(2)"]),
        ("SO*(8)", ["U(4)"]),
        ("U(2,2)", ["U(2)", "U(2)"]),
        ("SU(2,2)", ["SU(2)", "SU(2)", "U(1)"]),
        ("SU(1,3)", ["SU(3)", "U(1)"]),
        ("SL(2,R)", ["U(1)"]),
        ("SU(3)", ["SU(3)"]),
        ("SO(4,3)", ["SO(4)", "SO(3)"]),
        ("SO(2,1)", ["SO(2)"]),
        ("F4(-20)", ["Spin(9)"]),
        ("E7(-5)", ["Spin(12)", "SU(2)"]),
        ("E8(-24)", ["E7(-133)", "SU(2)"]),
    ],
)
def test_maximal_compact_subgroups(name, factors):
    subgroup = RealForm(name).maximal_compact_subgroup()
    assert subgroup.factors() == factors
    assert pickle.loads(pickle.dumps(subgroup)) == subgroup


def test_a_k_type_that_is_lowest_in_no_series():
    with pytest.raises(ValueError, match=r"would be \(1, 0\).*LimitOfDiscreteSeries"):
        DiscreteSeries(lowest_k_type=[2, 2], group="Sp(4,R)")
    with pytest.raises(ValueError, match="no discrete series"):
        DiscreteSeries(lowest_k_type=[[0, 0], [0]])


def test_highest_weight_wherever_a_k_type_is_taken():
    D, weight, mu = DiscreteSeries([3, 1, -2], "Sp(6,R)"), [8, 3, -3], [9, 3, -4]
    assert (
        D.multiplicities(highest_weight=[weight])
        == [D.k_types(20).multiplicity(highest_weight=weight)]
        == [D.multiplicity(mu)]
        != [0]
    )
    assert D.ray([1, 1, 0], highest_weight=weight) == D.ray([1, 1, 0], mu)
    assert D.multiplicity_along([1, 1, 0], highest_weight=weight)(0) == D.multiplicity(mu)
    assert D.duistermaat_heckman(highest_weight=weight) == D.duistermaat_heckman(mu) > 0
    assert D.region(mu).contains([3, 1, -2], highest_weight=weight)


@pytest.mark.parametrize("name", NAMES[:4])
def test_inequalities_cut_out_the_polyhedron(name):
    for D in all_discrete_series(name)[:3]:
        polyhedron, lam = D.kirwan_polyhedron(), flat(D.harish_chandra_parameter())
        mu = [SR.var(f"mu{j + 1}") for j in range(len(lam))]
        fixed = {SR.var(f"lambda{j + 1}"): x for j, x in enumerate(lam)}
        region = D.region(D.lowest_k_type())
        for relations, expected in [
            (D.kirwan_inequalities(), polyhedron),
            (D.kirwan_inequalities(any_lambda=True), polyhedron),
            (region.relations(), region.section(lam)),
            (region.relations(lam), region.section(lam)),
        ]:
            rows = {True: [], False: []}
            for relation in relations:
                form = (relation.lhs() - relation.rhs()).subs(fixed)
                rows["==" in str(relation)].append([form.subs(dict.fromkeys(mu, 0)), *map(form.coefficient, mu)])
            assert Polyhedron(ieqs=rows[False], eqns=rows[True], base_ring=QQ) == expected
        assert len(D.kirwan_inequalities()) == polyhedron.n_Hrepresentation()


def test_a_short_piece_prints_as_values_and_a_periodic_one_by_class():
    ray = PartitionFunction([1, 1, 1, 1]).ray(2, -1)
    assert str(ray).splitlines() == [f"{comb(5, 3)}, {comb(4, 3)}, 1  if 0 <= t <= 2", "0         if t >= 3"]
    assert "(-1)^t" in str(DiscreteSeries([2, -1], "Sp(4,R)").ray([1, -1]).polynomials()[0])
    coins = PartitionFunction([1, 3]).ray(0, 1)
    assert str(coins).splitlines()[2] == "1/3*t + 1/3  if t >= 0, t = 2 mod 3"
    assert r"t \equiv 2 \pmod{3}" in latex(coins)


@pytest.mark.parametrize("coins", [[1, 1], [2, 3], [1, 2, 5], [3, 4, 4]])
def test_generating_functions_and_limits(coins):
    ray, z, n = PartitionFunction(coins).ray(0, 1), QQ["z"].gen(), SR.var("n")
    assert ray.generating_function() == 1 / prod(1 - z**coin for coin in coins)
    formula = ray.eventual_formula(n)
    assert [AA(formula(n=t)) for t in range(40, 47)] == [ray(t) for t in range(40, 47)]
    assert limit(formula / n ** (len(coins) - 1), n=oo) == QQ((1, factorial(len(coins) - 1) * prod(coins)))
    assert ray.eventual_formula("n", residue=43)(n=43) == ray(43)


def test_the_generating_function_of_several_pieces():
    ray = PartitionFunction([(1, 0), (1, 1), (1, -1)]).ray([10, -10], [0, 1])
    assert PowerSeriesRing(QQ, "z", 40)(ray.generating_function()).padded_list(30) == [ray(t) for t in range(30)]


def test_slices():
    table = DiscreteSeries([2, -1], "Sp(4,R)").k_types(atlas_height=20)
    for cut in (slice(2, 5), slice(None, None, -2), slice(0, 0)):
        assert table[cut].rows() == pickle.loads(pickle.dumps(table[cut])).rows() == table.rows()[cut]
    with pytest.raises(ValueError, match="does not reach"):
        table[2:5].get(next(iter(table)), 0)


@pytest.mark.parametrize("name", ["U(2,2)", "SU(3,1)", "SU(2,1)", "Sp(2,R)"])
def test_a_column_for_each_coordinate(name):
    table = all_discrete_series(name)[-1].k_types(4)
    headings, *rows = csv.reader(table.csv().splitlines())
    for cells, row in zip(rows, table.rows(), strict=True):
        assert len(cells) == len(headings)
        assert [QQ(Fraction(cell)) for cell in cells] == [*flat(row.highest_weight), *flat(row.parameter), *row[2:5]]
    assert name == "SU(2,1)" or "/" not in table.csv()


def test_from_matrix():
    function = PartitionFunction.from_matrix(matrix([[1, 1, 1], [0, 1, 2]]))
    assert (
        function
        is PartitionFunction.from_matrix("[[1, 1, 1], [0, 1, 2]]")
        is PartitionFunction([(1, 0), (1, 1), (1, 2)])
    )
    assert function(vector([4, 4])) == 3
    with pytest.raises(ValueError, match="same length"):
        PartitionFunction.from_matrix([[1, 2], [1]])


def test_positions_in_a_table():
    table = DiscreteSeries([2, -1], "Sp(4,R)").k_types(6)
    with pytest.raises(KeyError, match="use a slice"):
        table[0]
    assert repr(table[5:2]) == "No K-types in this slice"


@pytest.mark.parametrize(
    ("weight", "name", "cause"),
    [
        ([1, 1], "Sp(4,R)", "below the holomorphic series, whose lowest K-types start at (3, 3)"),
        ([5, 1, 1], "Sp(6,R)", "below the holomorphic series, whose lowest K-types start at (8, 4, 4)"),
        ([-1, -2], "Sp(4,R)", "below the antiholomorphic series, whose lowest K-types start at (-3, -4)"),
        ([0.5, 0.5], "Mp(4,R)", "below the holomorphic series, whose lowest K-types start at (5/2, 5/2)"),
        ("(1, 1 | 0, 0)", None, "below the holomorphic series, whose lowest K-types start at (4, 4 | 0, 0)"),
        ([0, 0], "SO(4,1)", "pairs to 0 with the coroot of the noncompact root (0, 1), and that must be more than 1"),
    ],
)
def test_a_lowest_k_type_that_is_too_small(weight, name, cause):
    """Harish-Chandra's condition asks for a last entry over n in Sp(2n,R), and a gap of p + q in U(p,q)."""
    with pytest.raises(ValueError, match="no discrete series") as caught:
        DiscreteSeries(lowest_k_type=weight, group=name)
    assert cause in str(caught.value)
    assert "chamber" not in str(caught.value)


@pytest.mark.parametrize("cls", [TemperedRepresentation, UnitaryHighestWeightModule])
def test_both_names_of_the_lowest_k_type(cls):
    pi = cls([2, 1], "Sp(4,R)")
    assert pi is cls(highest_weight=[2, 1], group="Sp(4,R)") is cls(lowest_k_type=pi.lowest_k_type())
    with pytest.raises(ValueError, match="once"):
        cls(highest_weight=[2, 1], lowest_k_type=[2, 1], group="Sp(4,R)")


@pytest.mark.parametrize("name", ["U(2,2)", "Sp(4,R)", "G2(2)", "SU(2) x SL(2,R)", "SL(4,R)", "SL(5,R)", "SL(3,C)"])
def test_the_classes_agree_on_a_module_of_a_borel_subalgebra(name):
    """It is tempered. With unequal rank, its infinitesimal character is rho."""
    top = max(module.cohomological_degree() for module in all_aq_modules(name))
    for module in (own for own in all_aq_modules(name) if own.cohomological_degree() == top):
        tempered = TemperedRepresentation(module.lowest_k_type())
        assert tempered.infinitesimal_character() == module.infinitesimal_character() == module.group().rho()
        if module.group().has_discrete_series():
            series = DiscreteSeries(lowest_k_type=module.lowest_k_type())
            assert series.cohomological_degree() == series.poincare_polynomial().degree() == top


def test_o_star_is_so_star():
    assert RealForm("O*(8)") is RealForm("SO*(8)")


def test_no_cell_of_a_csv_looks_like_a_date():
    table = DiscreteSeries(lowest_k_type=[5, 4, 1], group="SU(2,1)").k_types(2)
    rows = [line.split(",") for line in table.csv().splitlines()[1:]]
    assert rows[0][:3] == ["=5/3", "=2/3", "=-7/3"]
    assert [KType(highest_weight=",".join(row[:3]), group="SU(2,1)") for row in rows] == list(table)
    assert [KType(row[3:6], "SU(2,1)") for row in rows] == list(table)


@pytest.mark.parametrize("far", [10**9, 2**63, 10**19, 10**40])
def test_a_zero_module_with_a_huge_entry(far):
    """Its first two signatures alone make it zero."""
    assert AqModule([(1, 0), (1, 0), (0, 1), (0, 1)], [0, 1, 0, -far]).is_zero()
