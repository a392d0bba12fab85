"""Unitary highest weight modules."""

import pickle
from itertools import combinations_with_replacement
from math import comb, inf, prod
from random import Random

import pytest
from sage.all import QQ, Partitions, dumps, latex, loads, vector

from sage_upq import (
    AqModule,
    DiscreteSeries,
    KType,
    LimitOfDiscreteSeries,
    RealForm,
    TooLargeError,
    UnitaryHighestWeightModule,
    all_discrete_series,
)
from sage_upq.formulas.enright import verma_terms
from sage_upq.formulas.signed_list import SignedList
from sage_upq.groups.hermitian import holomorphic_system
from sage_upq.groups.k_type import doubled
from sage_upq.invariants import levels
from sage_upq.tables.extent import Extent
from sage_upq.tables.listing import in_one_chamber

from helpers import check_against_atlas, flat
from oracles import load

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HALF = QQ(1) / 2
FAR = 10**9
GROUPS = ["U(1,1)", "U(2,2)", "U(3,2)", "SU(1,3)", "Sp(6,R)", "SO*(8)", "SO(2,4)", "SO(6,2)", "SO(5,2)", "Mp(6,R)"]


def holomorphic_or_none(weight, group):
    try:
        module = UnitaryHighestWeightModule(weight, group)
    except ValueError:
        return None
    return module if module.is_holomorphic() else None


@pytest.mark.parametrize("case", load("atlas_highest_weight.jsonl"), ids=lambda case: case["group"])
def test_atlas(case):
    module = holomorphic_or_none(case["highest_weight"], RealForm(case["cartan_type"], case["noncompact"], "coroots"))
    assert (module is not None) == case["unitary"]
    if module is not None:
        assert module.gelfand_kirillov_dimension() == case["gk_dimension"]
    if "ktypes" in case:
        check_against_atlas(module, case)


def padded(entries, length):
    return [*entries, *[0] * (length - len(entries))]


def by_degree(module, most):
    """Return the table up to a level of energy. No noncompact root is higher than the last."""
    top = module._parameter
    table, b = module.k_types(most * sum(top.vectors[-1])), top.system.odd.index(True)
    levels = {k: top.offset(doubled(k))[b] for k in table}
    return [(levels[k], k, m) for k, m in table.items() if levels[k] <= most]


def shapes(rows, most):
    return [list(shape) for size in range(most + 1) for shape in Partitions(size, max_length=rows)]


@pytest.mark.parametrize(("p", "q", "rows"), [(2, 2, 1), (3, 3, 1), (3, 3, 2), (4, 3, 2), (4, 4, 1), (2, 5, 0)])
def test_wallach_modules_of_unitary_groups_hold_the_shapes_with_few_rows(p, q, rows):
    def weight(shape):
        return tuple(x + rows for x in padded(shape, p)), tuple(-x for x in reversed(padded(shape, q)))

    module = UnitaryHighestWeightModule(weight([]))
    assert {k.highest_weight(): m for _, k, m in by_degree(module, 4)} == {weight(x): 1 for x in shapes(rows, 4)}
    for length in range(1, min(p, q) + 1):
        shape = [FAR * (length - i) + 7 for i in range(length)]
        assert module.multiplicity(highest_weight=weight(shape)) == (length <= rows)
    assert module.gelfand_kirillov_dimension() == rows * (p + q - rows)


@pytest.mark.parametrize(("n", "rows"), [(2, 1), (3, 1), (3, 2), (4, 1), (4, 2), (4, 3), (5, 3)])
def test_wallach_modules_of_symplectic_groups_hold_the_even_shapes_with_few_rows(n, rows):
    def weight(shape):
        return tuple(2 * x + HALF * rows for x in padded(shape, n))

    module = UnitaryHighestWeightModule(weight([]), f"{'Mp' if rows % 2 else 'Sp'}({2 * n},R)")
    assert {k.highest_weight(): m for _, k, m in by_degree(module, 3)} == {weight(x): 1 for x in shapes(rows, 3)}
    assert module.multiplicities(highest_weight=[weight([FAR] * rows), weight([FAR] * (rows + 1))]) == [1, 0]


@pytest.mark.parametrize("n", range(1, 6))
@pytest.mark.parametrize("parity", [0, 1])
def test_the_halves_of_the_weil_representation_are_the_polynomials(n, parity):
    def weight(degree):
        return (degree + HALF, *[HALF] * (n - 1))

    module = UnitaryHighestWeightModule(weight(parity), f"Mp({2 * n},R)")
    assert [(k.highest_weight(), m) for _, k, m in by_degree(module, 3)] == [
        (weight(parity + 2 * level), 1) for level in range(4)
    ]
    assert module.multiplicities(highest_weight=[weight(FAR), weight(FAR + 1)]) == [1 - parity, parity]
    dimensions = [comb(parity + 2 * level + n - 1, n - 1) for level in range(9)]
    assert QQ[["q"]](module.hilbert_series()).list()[:9] == dimensions
    assert (module.gelfand_kirillov_dimension(), module.bernstein_degree()) == (n, 2 ** (n - 1))
    assert module.hilbert_series().denominator().degree() == n


@pytest.mark.parametrize(
    ("name", "node", "step", "dimension", "degree"), [("E6(-14)", 0, 3, 11, 12), ("E7(-25)", 6, 4, 17, 78)]
)
def test_minimal_representations_are_ladders(name, node, step, dimension, degree):
    """They are the functions on the cones over the spinor variety and the Cayley plane, whose degrees are known."""
    group = RealForm(name, style="coroots")
    start = vector([step * (i == node) for i in range(group.rank())])
    module = UnitaryHighestWeightModule(start, group)
    system = module._parameter.system
    root = vector(system.vector(system.noncompact[-1]))
    assert [(vector(k.highest_weight()), m) for _, k, m in by_degree(module, 3)] == [
        (start + n * root, 1) for n in range(4)
    ]
    assert module.multiplicity(highest_weight=start + FAR * root) == 1
    assert module.ray(root).polynomials() == [1]
    assert (module.gelfand_kirillov_dimension(), module.bernstein_degree()) == (dimension, degree)


@pytest.mark.parametrize("name", GROUPS)
def test_series_and_limits_agree(name):
    group = RealForm(name)
    lam = flat(group.rho()) + (HALF * vector([1] * 3) if name.startswith("Mp") else 0)
    series = next(one for one in all_discrete_series(group, list(lam)) if one.is_holomorphic())
    kinds = [series, series.dual()]
    if not name.startswith("Mp"):
        system = holomorphic_system(group, 1)
        step = flat(group.coordinates().write(system.fundamental_weight(system.odd.index(True))))
        weight = flat(series.lowest_k_type().highest_weight()) - 2 * step
        kinds.append(LimitOfDiscreteSeries(lowest_k_type=list(weight), group=group))
    for other in kinds:
        module = UnitaryHighestWeightModule(other.lowest_k_type())
        assert module.k_types(8).rows() == other.k_types(8).rows()
        assert module.infinitesimal_character() == other.infinitesimal_character()
        assert module.gelfand_kirillov_dimension() == other.gelfand_kirillov_dimension()
        assert module.bernstein_degree() == other.lowest_k_type().dimension()
        assert module.is_holomorphic() == other.is_holomorphic()


@pytest.mark.parametrize("lam", range(-2, 3))
def test_ladders_agree_with_modules(lam):
    ladder = AqModule([(1, 0), (1, 2)], [lam, 0])
    module = UnitaryHighestWeightModule(ladder.lowest_k_type())
    assert (module - ladder).is_zero()
    assert module.tempered_terms() == ladder.tempered_terms()
    assert module.ray([[1, 0], [0, -1]]) == ladder.ray([[1, 0], [0, -1]])


def near_the_edge(name, random):
    """Return the last holomorphic module before a gap, on a random line of weights."""
    group = RealForm(name)
    system, coordinates = holomorphic_system(group, 1), group.coordinates()
    steps = [vector(system.fundamental_weight(i)) for i in range(group.root_datum().rank)]
    b = system.odd.index(True)
    weight = sum(random.choice([0, 0, 1, 2]) * step for step in steps) + (steps[b] / 2 if name.startswith("Mp") else 0)
    while not (module := holomorphic_or_none(coordinates.write(tuple(map(int, 2 * weight))), group)):
        weight += steps[b]
    while lower := holomorphic_or_none(coordinates.write(tuple(map(int, 2 * (weight - steps[b])))), group):
        module, weight = lower, weight - steps[b]
    return module


@pytest.mark.parametrize("name", [*GROUPS, "SO*(10)", "E6(-14)"])
def test_a_module_at_the_edge_is_a_representation(name):
    random = Random(name)
    for module in {near_the_edge(name, random) for _ in range(1 if name.startswith("E") else 4)}:
        rows, dimensions = by_degree(module, 2), [0, 0, 0]
        for level, k, m in rows:
            assert m > 0
            dimensions[level] += m * k.dimension()
        assert padded(QQ[["q"]](module.hilbert_series()).list()[:3], 3) == dimensions
        assert module.hilbert_series().denominator().degree() == module.gelfand_kirillov_dimension()
        assert module.lowest_k_types() == [rows[0][1]]
        _, k, m = random.choice(rows)
        assert [module.multiplicity(k, algorithm=own) for own in (None, "schmid", "enumerate")] == [m] * 3
        dual = {KType(-flat(x.harish_chandra_parameter()), module.group()): m for _, x, m in rows}
        assert {x: m for _, x, m in by_degree(module.dual(), 2)} == dual
        assert loads(dumps(module)) is pickle.loads(pickle.dumps(module)) is module is module.dual().dual()
        assert latex(module).startswith("L_")


def thin_modules(name):
    """Yield the modules of less than the full dimension whose labels for K add up to 2 or less."""
    group = RealForm(name, style="coroots")
    (b,), rank = group.root_datum().noncompact, group.rank()
    for nodes in combinations_with_replacement([None, *(i for i in range(rank) if i != b)], 2):
        for label in range(9):
            weight = [label + HALF * name.startswith("Mp") if i == b else nodes.count(i) for i in range(rank)]
            module = holomorphic_or_none(weight, group)
            if module and module.gelfand_kirillov_dimension() < len(module._parameter.vectors):
                yield module


@pytest.mark.parametrize(
    "name", ["SU(2,2)", "SU(3,4)", "Sp(8,R)", "Mp(8,R)", "SO*(10)", "SO*(12)", "SO(2,6)", "E6(-14)", "E7(-25)"]
)
def test_one_sum_against_enrights_formula(name):
    modules, random = list(thin_modules(name)), Random(name)
    assert modules
    for module in modules:
        top = module._parameter
        assert module.hilbert_series().denominator().degree() == module.gelfand_kirillov_dimension()
        if len(module._sums.terms) == 1:
            plain = SignedList(top.group, verma_terms(top, module._supports), near=inf)
            extent = Extent(top.chamber, top.origin, 3 * sum(top.vectors[-1]), None)
            table = module.k_types(extent.height)
            assert table.rows() == in_one_chamber(plain, extent, None).rows()
            assert [module.multiplicity(list(table)[-1], algorithm=own) for own in ("levi", "enumerate")] == [1, 1]
            start, one, other = (flat(random.choice(list(table)).harish_chandra_parameter()) for _ in range(3))
            values = module.multiplicities([start + t * (one - other) for t in range(9)], signed=True)
            assert list(map(module.ray(one - other, start), range(9))) == values


def test_unitarity_in_the_symplectic_group():
    """By Kashiwara and Vergne they come from O(k): k/2 plus a shape with at most k boxes in its first two columns."""
    for entries in combinations_with_replacement(range(4, -1, -1), 3):
        for shift, name in ((0, "Sp(6,R)"), (HALF, "Mp(6,R)")):
            weight = [x + shift for x in entries]
            shapes = {k: [x - HALF * k for x in weight] for k in range(int(2 * shift), int(2 * weight[-1]) + 1, 2)}
            is_lift = any(sum(min(x, 2) for x in shape) <= k for k, shape in shapes.items())
            assert (holomorphic_or_none(weight, name) is not None) == is_lift


def test_huge_weights():
    """A massless representation of U(2,2) is a ladder, whatever its helicity."""
    module = UnitaryHighestWeightModule([[10**30 + 1, 1], [0, 0]])
    assert module.ray([[1, 0], [0, -1]]).polynomials() == [1]
    assert module.k_types(7).highest_weights() == [((10**30 + 1 + n, 1), (0, -n)) for n in range(3)]
    assert (module.gelfand_kirillov_dimension(), module.bernstein_degree()) == (3, 2)


@pytest.mark.parametrize(
    ("weight", "name", "message"),
    [
        ([1, 0, 0], "Sp(6,R)", r"at \(-1, -2, -2\) and at \(2, 1, 1\)"),
        ([2, 0, 0, 0, 0], "SO(2,8)", r"at \(0, 0, 0, 0, 0\) and at \(3, 0, 0, 0, 0\)"),
        ("1, 0 | 1, 0", "U(2,2)", r"at \(-2, -3 \| 1, 0\) and at \(4, 3 \| 1, 0\)"),
        ("1/3, 1/3", "Sp(4,R)", r"or of any cover.*at \(0, 0\) and at \(1/2, 1/2\)"),
        ("1/3, 1/2", "Sp(4,R)", "must be integral"),
        ([3, 3, 1, 0, 0], "Sp(4,R) x Sp(6,R)", r"at \(3, 3, -1, -2, -2\) and at \(3, 3, 2, 1, 1\)"),
        ([2, 0, 0, 0], "SO(6,2)", "the energy, the weight of SO.2., is coordinate 4"),
        ([0, 0, 0, 2], "SO(2,6)", "not dominant.*is coordinate 1"),
        ([0, 0, 2], "SO(5,2)", "not dominant.*is coordinate 1"),
        *(([1, 1], name, "simple Hermitian groups") for name in ("Sp(1,1)", "SL(4,R)", "GL(2,C)", "Sp(2,R) x SL(3,R)")),
    ],
)
def test_errors(weight, name, message):
    with pytest.raises(ValueError, match=message):
        UnitaryHighestWeightModule(weight, name)


@pytest.mark.parametrize("n", [4, 6])
def test_no_weight_is_unitary_in_both_orders_of_the_coordinates(n):
    for energy in range(1, 8):
        for spin in combinations_with_replacement([2, 1, 0], n // 2):
            first, last = [energy, *spin], [*spin, energy]
            one, other = holomorphic_or_none(first, f"SO(2,{n})"), holomorphic_or_none(last, f"SO({n},2)")
            assert (one is None) == (other is None)
            if one is not None:
                assert one.hilbert_series() == other.hilbert_series()
                assert holomorphic_or_none(first, f"SO({n},2)") is holomorphic_or_none(last, f"SO(2,{n})") is None


def test_a_series_points_here():
    for kind in (DiscreteSeries, LimitOfDiscreteSeries):
        with pytest.raises(ValueError, match="see UnitaryHighestWeightModule"):
            kind(lowest_k_type=[1, 1, 1], group="Sp(6,R)")
        with pytest.raises(ValueError, match="below the holomorphic") as error:
            kind(lowest_k_type=[1, 0, 0], group="Sp(6,R)")
        assert "UnitaryHighestWeightModule" not in str(error.value)


@pytest.mark.parametrize(
    "name", ["SU(4,4)", "SU(3,5)", "SU(6,4)", "Sp(10,R)", "Mp(14,R)", "SO*(14)", "SO*(16)", "E7(-25)"]
)
def test_the_series_of_few_rows_against_enrights_formula(name, monkeypatch):
    modules = list(thin_modules(name))
    without_terms = [module.hilbert_series() for module in modules]
    monkeypatch.setattr(levels, "has_few_rows", lambda *_: False)
    assert without_terms == [module.hilbert_series() for module in modules]


@pytest.mark.parametrize(("n", "rank"), [(12, 1), (12, 2), (12, 6), (12, 11), (30, 2), (20, 8), (20, 16), (30, 20)])
def test_large_wallach_modules_by_giambellis_degree(n, rank):
    degree = prod(QQ(comb(n + i, rank)) / comb(rank + i, rank) for i in range(n - rank))
    assert UnitaryHighestWeightModule([[rank] * n, [0] * n]).bernstein_degree() == degree


@pytest.mark.parametrize("rank", [2, 9, 10, 19])
def test_large_symmetric_matrices_by_harris_and_tus_degree(rank):
    n = 20
    degree = prod(QQ(comb(n + i, n - rank - i)) / comb(2 * i + 1, i) for i in range(n - rank))
    assert UnitaryHighestWeightModule([QQ(rank) / 2] * n, f"Mp({2 * n},R)").bernstein_degree() == degree


def test_too_many_terms():
    with pytest.raises(TooLargeError, match="Enright's formula"):
        UnitaryHighestWeightModule([[3] + [2] * 13, [0] * 14]).hilbert_series()


def test_a_huge_multiple_by_schmids_formula():
    module = UnitaryHighestWeightModule([2, 1, 1], "Sp(6,R)")
    expected = {k: 10**40 * m for k, m in module.k_types(atlas_height=40, algorithm="enumerate").items()}
    assert (10**40 * module).k_types(atlas_height=40, algorithm="schmid") == expected


@pytest.mark.parametrize("d", range(3, 13))
def test_free_fields(d):
    """Each is a field's components times the derivatives, less its equation of motion and the derivatives of that."""
    group, rest = f"SO(2,{d})", d // 2 - 1
    scalar = UnitaryHighestWeightModule([HALF * d - 1, 0, *[0] * rest], group)
    q = scalar.hilbert_series().parent().gen()
    assert scalar.hilbert_series() == (1 - q**2) / (1 - q) ** d
    assert ("universal cover" in repr(scalar)) == (d % 2 == 1)
    assert scalar.multiplicity(highest_weight=[HALF * d - 1 + FAR, FAR, *[0] * rest]) == 1
    spinor = UnitaryHighestWeightModule([HALF * (d - 1), HALF, *[HALF] * rest], group)
    assert spinor.hilbert_series() == 2 ** ((d - 1) // 2) * (1 - q) / (1 - q) ** d
    current = UnitaryHighestWeightModule([d - 1, 1, *[0] * rest], group)
    assert current.hilbert_series() == (d - q) / (1 - q) ** d
    for energy in (HALF * d - 1 + x / QQ(6) for x in range(1, 14)):
        assert UnitaryHighestWeightModule([energy, 0, *[0] * rest], group).hilbert_series() == 1 / (1 - q) ** d
    assert (scalar + spinor + current).multiplicity(current.lowest_k_type()) == 1


def test_the_wallach_set_of_the_cover():
    points = [QQ(k) / 12 for k in range(30)]
    unitary = [k for k in points if holomorphic_or_none([k] * 3, "Sp(6,R)") is not None]
    assert unitary == [0, HALF, *(k for k in points if k >= 1)]
    assert [UnitaryHighestWeightModule([k] * 3, "Sp(6,R)").group().name() for k in (1, HALF, QQ(5) / 4)] == [
        "Sp(6,R)",
        "Mp(6,R)",
        "the universal cover of Sp(6,R)",
    ]
    cover = RealForm("Sp(6,R)").cover()
    for weight in ([HALF] * 3, [5 * HALF, 3 * HALF, 3 * HALF], [-1, -1, -2]):
        rows = UnitaryHighestWeightModule(weight, "Mp(6,R)").k_types(8).rows()
        assert UnitaryHighestWeightModule(weight, cover).k_types(8).rows() == rows


def test_dirac_singletons_are_the_weil_representation():
    for field, half in (([HALF, 0], [HALF, HALF]), ([1, HALF], [3 * HALF, HALF])):
        one, other = UnitaryHighestWeightModule(field, "SO(2,3)"), UnitaryHighestWeightModule(half, "Sp(4,R)")
        assert [row[2:5] for row in one.k_types(12).rows()] == [row[2:5] for row in other.k_types(12).rows()]


PIECES = [([1, 1, 0, 0], "U(2,2)"), ([0, 0, 1, 1], "U(2,2)"), ([HALF, HALF], "Sp(4,R)"), ([3, 1, 0], "SO(2,4)")]
PIECES += [([0], "Sp(2,R)"), ([-QQ(1) / 3], "Sp(2,R)"), ([2, 0], "U(2)"), ([5], "U(1)"), ([2, 1], "SO(2,2)")]


@pytest.mark.parametrize("seed", range(30))
def test_a_module_of_a_product_is_the_product_of_its_factors(seed):
    pieces = Random(seed).choices(PIECES, k=2)
    one, other = (UnitaryHighestWeightModule(*piece) for piece in pieces)
    module = UnitaryHighestWeightModule(pieces[0][0] + pieces[1][0], f"{pieces[0][1]} x {pieces[1][1]}")
    expected = {
        (*flat(x.highest_weight), *flat(y.highest_weight)): x.multiplicity * y.multiplicity
        for x in one.k_types(7).rows()
        for y in other.k_types(7 - x.height).rows()
    }
    table = module.k_types(7)
    assert {k.highest_weight(): m for k, m in table.items()} == expected
    assert module.multiplicities(table) == list(table.values())
    assert module.hilbert_series() == one.hilbert_series() * other.hilbert_series()
    assert module.gelfand_kirillov_dimension() == one.gelfand_kirillov_dimension() + other.gelfand_kirillov_dimension()
    assert module.dual().dual() is module is pickle.loads(pickle.dumps(module))
