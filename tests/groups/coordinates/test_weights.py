"""Input that is well formed, but would give a wrong number if it were taken at its word."""

import pickle
from copy import deepcopy
from itertools import permutations, product

import pytest
from sage.all import WeylCharacterRing, dumps, latex, loads, matrix, vector

from sage_upq import AqModule, DiscreteSeries, KType, LimitOfDiscreteSeries, PartitionFunction, all_discrete_series
from sage_upq.maple import Inf_lowestKtype, discretemult, voganlowestKtype

from oracles import DATA

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SERIES = [all_discrete_series(name)[1] for name in ("U(2,2)", "U(3,1)", "U(3,3)", "Sp(6,R)", "Sp(3,1)", "SO(6,2)")]
each_series = pytest.mark.parametrize("pi", SERIES, ids=lambda pi: pi.group().name())


@each_series
def test_a_returned_weight_remembers_what_it_is(pi):
    k, direction = pi.lowest_k_type(), pi.noncompact_positive_roots()[-1]
    table = pi.k_types(2)
    for weight in (k.highest_weight(), k.harish_chandra_parameter(), *table.rows()[0][:2]):
        for copy in (weight, pickle.loads(pickle.dumps(weight))):
            assert pi.multiplicity(copy) == pi.multiplicities([copy])[0] == table[copy] == 1
            assert KType(copy, pi.group()) == k
        assert pi.ray(direction, start=weight) == pi.ray(direction)
        assert pi.duistermaat_heckman(weight) == pi.duistermaat_heckman(k)
    assert pi.multiplicity(highest_weight=k.highest_weight()) == 1
    with pytest.warns(UserWarning, match="is taken as that"):
        assert pi.multiplicity(highest_weight=k.harish_chandra_parameter()) == 1


def test_regions_and_maple_take_a_returned_highest_weight():
    pi = DiscreteSeries([3, 1, -2], "Sp(6,R)")
    weight = pi.lowest_k_type().highest_weight()
    assert pi.region(weight) == pi.region(pi.lowest_k_type())
    assert pi.region(weight).contains([3, 1, -2], weight)
    lam = [[5.5, 3.5, 1.5], [4.5, 2.5, 0.5]]
    assert discretemult(voganlowestKtype(lam, 3, 3), lam, 3, 3) == 1
    with pytest.warns(UserWarning, match="highest weight of a K-type"):
        DiscreteSeries(KType(highest_weight=[5, 2], group="Sp(4,R)").highest_weight(), "Sp(4,R)")


def test_it_stays_a_tuple():
    weight = DiscreteSeries([3, 1, -2], "Sp(6,R)").lowest_k_type().highest_weight()
    plain = (4, 2, -2)
    assert isinstance(weight, tuple)
    assert (weight, hash(weight), repr(weight), latex(weight)) == (plain, hash(plain), repr(plain), latex(plain))
    assert matrix([weight])[0] == vector(weight) == vector(plain)
    assert WeylCharacterRing("A2")(weight).degree() == 60


def test_a_typed_highest_weight_off_the_lattice_gets_a_warning():
    pi = DiscreteSeries([4, 3, 2, 1], "Sp(3,1)")
    typed = next(
        list(r.highest_weight)
        for r in pi.k_types(30).rows()
        if len({0, *r.highest_weight[:3]}) == 4 and r.highest_weight[3]
    )
    for call in (pi.multiplicity, lambda mu: pi.multiplicities([mu])[0], lambda mu: pi.ray([1, 0, 0, 1], mu)(0)):
        with pytest.warns(UserWarning, match="off the lattice") as caught:
            assert call(typed) == 0
        assert caught[0].filename == __file__
    assert pi.multiplicity(KType(typed, "Sp(3,1)")) == 0
    assert pi.multiplicity(highest_weight=typed) > 0


def test_tables_with_all_margins_positive_get_a_warning():
    function, rows, columns = PartitionFunction.transportation(4, 5), [5] * 4, [4] * 5
    for call in (function, function.volume, lambda h: function.ray([0] * 9, h)(1)):
        with pytest.warns(UserWarning, match="minus the column sums"):
            assert call(rows + columns) == 0
    assert function(rows + [-x for x in columns]) > 0 == function(rows + [5] * 5)


def test_the_first_printed_cell_is_a_key():
    table = DiscreteSeries("(5/2,-3/2 | 3/2,-5/2)").k_types(height=3)
    assert table.get(((3, -1), (1, -3)), 0) == table["(3, -1 | 1, -3)"] == 1
    odd = DiscreteSeries("(11/2, 7/2, 3/2 | 9/2, 5/2, 1/2)").k_types(height=2)
    with pytest.warns(UserWarning, match="highest_weight="):
        assert odd.get(tuple(odd.rows()[0].highest_weight), 0) == 0
    for junk in ([1, 2, 3], "no such key", KType([[1], [0]])):
        assert junk not in table
        with pytest.raises(ValueError, match=r"mu"):
            table.get(junk, 0)


@each_series
@pytest.mark.parametrize("bound", ["height", "atlas_height"])
def test_a_k_type_above_the_bound_is_not_absent(pi, bound):
    larger = pi.k_types(height=8, atlas_height=10**6)
    limit = getattr(larger.rows()[len(larger) // 3], bound)
    table = pickle.loads(pickle.dumps(pi.k_types(**{bound: limit})))
    for row in larger.rows()[:: len(larger) // 40 + 1]:
        if getattr(row, bound) <= limit:
            assert table.get(row.parameter) == row.multiplicity
            continue
        for look_up in (table.get, table.__getitem__):
            with pytest.raises(ValueError, match="does not reach"):
                look_up(row.parameter)
        with pytest.warns(UserWarning, match="does not reach"):
            assert row.parameter not in table


def test_a_k_type_that_does_not_occur_is_absent():
    table = DiscreteSeries([2, 1], "Sp(4,R)").k_types(height=4)
    for weight in ([4, 4], [2, 2], [1000, 3]):  # by Schmid; below; off the lattice
        k = KType(highest_weight=weight, group="Sp(4,R)")
        assert (table.get(k, 0), k in table) == (0, False)
        with pytest.raises(KeyError):
            table[k]


def test_a_table_saved_without_its_bounds_keeps_to_its_rows():
    saved = pickle.loads((DATA / "pickled-0.1.pickle").read_bytes())
    larger = saved["unitary"].k_types(atlas_height=26)
    for k, multiplicity in larger.items():
        if k in saved["KTypeTable"].keys():  # noqa: SIM118
            assert saved["KTypeTable"][k] == multiplicity
        else:
            with pytest.raises(ValueError, match="does not reach"):
                saved["KTypeTable"].get(k, 0)
    assert saved["KTypeTable"].get([[2.5, -1.5], [1.5, -2.5]], 0) == 0
    with pytest.raises(ValueError, match="bounds are not known"):
        saved["empty table"].get(next(iter(larger)), 0)


AMBIENT = DiscreteSeries([2, -1], "Sp(4,R)")
#: The same series: (2, -1) pairs to 3 with e1 - e2, and to -1 with e2.
IN_COROOTS = DiscreteSeries([3, -1], "Sp(4,R)", style="coroots")


def test_a_returned_weight_remembers_its_style():
    for first, second in permutations([AMBIENT, IN_COROOTS]):
        lam, weight = first.harish_chandra_parameter(), first.lowest_k_type().highest_weight()
        for copy in (weight, pickle.loads(pickle.dumps(weight)), loads(dumps(weight)), deepcopy(weight)):
            assert second.multiplicity(copy) == 1
            assert copy.group() is first.group()
        assert DiscreteSeries(lam, second.group()) is second
        assert DiscreteSeries(lam) is first
        assert KType(weight).group() is first.group()
    assert DiscreteSeries(tuple(IN_COROOTS.harish_chandra_parameter()), "Sp(4,R)") is DiscreteSeries([3, -1], "Sp(4,R)")


def test_a_weight_passes_between_groups_of_one_cartan_type():
    special = DiscreteSeries([4, -5, 1], "SU(2,1)")
    labels = DiscreteSeries(special.harish_chandra_parameter(), style="coroots").harish_chandra_parameter()
    assert labels == (9, -6)
    assert DiscreteSeries(labels, "U(2,1)") is DiscreteSeries("4, -5 | 1")
    assert DiscreteSeries(DiscreteSeries("5, -4 | 2").harish_chandra_parameter(), labels.group()) is DiscreteSeries(
        labels
    )
    assert DiscreteSeries(IN_COROOTS.group().rho(), "Sp(1,1)") is DiscreteSeries([2, 1], "Sp(1,1)")


def test_a_weight_of_an_unrelated_group_gets_a_warning():
    with pytest.warns(UserWarning, match=r"a weight of Sp\(4,R\), but only its numbers are read"):
        assert DiscreteSeries(AMBIENT.harish_chandra_parameter(), "SO(3,2)") is DiscreteSeries([2, -1], "SO(3,2)")
    with pytest.warns(UserWarning, match="has another K"):
        KType(DiscreteSeries([2, 1], "Sp(4,R)").lowest_k_type().highest_weight(), "Sp(1,1)")


def test_the_maple_commands_remember_a_parameter():
    lam = [[5.5, 3.5, 1.5], [4.5, 2.5, 0.5]]
    assert DiscreteSeries(lowest_k_type=Inf_lowestKtype(lam, 3, 3)) is DiscreteSeries(lam)


def objects_with_numbers(pi):
    group, k = pi.group(), pi.lowest_k_type()
    limit = LimitOfDiscreteSeries([0, 0], group, chamber=pi.harish_chandra_parameter())
    weights = [k.highest_weight(), k.harish_chandra_parameter(), pi.harish_chandra_parameter(), pi.simple_roots()]
    return [pi, limit, AqModule(pi.simple_roots()[0], 0, group), k, pi.region(k), *weights]


def test_whatever_is_in_fundamental_weights_says_so():
    for plain, marked in zip(objects_with_numbers(AMBIENT), objects_with_numbers(IN_COROOTS), strict=True):
        for show in (repr, str):
            assert "fundamental weights" in show(marked)
            assert "fundamental" not in show(plain)
        assert r"\omega" in latex(marked) or "fundamental weights" in latex(marked)
    assert latex(IN_COROOTS) == r"\pi^{3\omega_{1} - \omega_{2}}"


@each_series
def test_an_ambient_element_remembers_what_it_is(pi):
    group, k = pi.group(), pi.lowest_k_type()
    for weight in (k.highest_weight(), k.harish_chandra_parameter()):
        element = group.weight(weight)
        plain = group.weight(tuple(weight))
        assert (element, hash(element), repr(element), element.parent()) == (
            plain,
            hash(plain),
            repr(plain),
            plain.parent(),
        )
        for copy in (element, group.weight(element), pickle.loads(pickle.dumps(element))):
            assert pi.multiplicity(copy) == 1
            assert DiscreteSeries(lowest_k_type=copy, group=group) is pi


def test_arithmetic_on_a_highest_weight_is_never_silently_a_parameter():
    """In U(3,3) both parametrisations are integral, and rho_c is a sum of roots."""
    pi = DiscreteSeries("11/2, 7/2, 3/2 | 9/2, 5/2, 1/2")
    group, k = pi.group(), pi.lowest_k_type()
    weight, root, rho_c = map(group.weight, (k.highest_weight(), pi.simple_roots()[0], group.rho_c()))
    for above in (weight + root, root + weight, weight - (-root), pickle.loads(pickle.dumps(weight + root))):
        assert pi.multiplicity(highest_weight=above) == pi.multiplicity(above + rho_c) == 1
        with pytest.warns(UserWarning, match="computed from a highest weight"):
            assert pi.multiplicity(above) == pi.multiplicity(above.to_vector())
    assert pi.multiplicity(weight + rho_c) == pi.multiplicity(rho_c + weight) == 1
    assert pi.multiplicity(highest_weight=group.weight(k.harish_chandra_parameter()) - rho_c) == 1


def test_a_list_of_one_weight_is_not_a_row_of_numbers():
    lam, unitary = IN_COROOTS.harish_chandra_parameter(), DiscreteSeries("11/2, 7/2, 3/2 | 9/2, 5/2, 1/2")
    highest = unitary.lowest_k_type().highest_weight()
    for call in (
        lambda: DiscreteSeries([lam], "Sp(4,R)"),
        lambda: DiscreteSeries([IN_COROOTS.group().weight(lam)], IN_COROOTS.group()),
        lambda: unitary.multiplicity([highest]),
        lambda: KType([highest]),
    ):
        with pytest.raises(ValueError, match="must"):
            call()


def test_a_partition_function_of_roots_takes_a_weight_in_either_style():
    """The highest root, 2 e1, is also 2 (e1 + e2) - 2 e2."""
    for vectors, point in product([AMBIENT, IN_COROOTS], repeat=2):
        assert PartitionFunction.kostant("C2")(point.compact_positive_roots()[0]) == 1
        assert PartitionFunction(vectors.noncompact_positive_roots())(point.positive_roots()[-1]) == 2
