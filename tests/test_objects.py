"""Objects compare, hash, print, typeset and are saved as Sage's are."""

import pickle

import pytest
from sage.all import dumps, latex, load, loads

from sage_upq import DiscreteSeries, KType, PartitionFunction, RealForm, TooLargeError, Upq, iterated_residue

from oracles import DATA


def examples():
    """The objects in ``saved-0.1.sobj``. Add new ones to a new file."""
    unitary = DiscreteSeries([[2.5, -1.5], [1.5, -2.5]])
    symplectic = DiscreteSeries([2, -1], "Sp(4,R)")
    coins = PartitionFunction([(2,), (4,), (6,)])
    return {
        "Upq": Upq(2, 3),
        "RealForm": RealForm("A1xB2", noncompact=[1, 3], style="coroots"),
        "unitary": unitary,
        "symplectic": symplectic,
        "KType": unitary.lowest_k_type(),
        "symplectic KType": symplectic.lowest_k_type(),
        "Ray": unitary.ray([[1, -1], [0, 0]], start=[[30.5, -1.5], [1.5, -30.5]]),
        "periodic Ray": symplectic.ray([1, -1]),
        "KTypeTable": unitary.k_types(atlas_height=24),
        "Region": unitary.region([[30.5, -1.5], [1.5, -30.5]]),
        "symplectic Region": symplectic.region([10.5, -3.5]),
        "PartitionFunction": coins,
        "half-integer PartitionFunction": PartitionFunction.kostant("F4"),
        "QuasiPolynomial": coins.quasipolynomial([2]),
        "ExteriorChamber": coins.chamber([-1]),
    }


@pytest.mark.parametrize("name", examples())
def test_round_trips(name):
    item = examples()[name]
    for copy in (loads(dumps(item)), pickle.loads(pickle.dumps(item))):
        assert copy == item
        assert not copy != item  # noqa: SIM202
        assert hash(copy) == hash(item)
        assert (repr(copy), str(copy), latex(copy)) == (repr(item), str(item), latex(item))
    assert all(item != other for key, other in examples().items() if key != name)


def test_released_file_opens():
    saved, fresh = load(str(DATA / "saved-0.1.sobj")), examples()
    assert saved == fresh
    assert {name: str(item) for name, item in saved.items()} == {name: str(item) for name, item in fresh.items()}


def test_released_plain_pickle_opens():
    saved, fresh = pickle.loads((DATA / "pickled-0.1.pickle").read_bytes()), examples()
    fresh |= {
        "Row": fresh["KTypeTable"].rows()[1],
        "Piece": fresh["periodic Ray"].pieces()[0],
        "NestedSet": PartitionFunction.noncompact("aabb").nested_sets([4, 3, -2, -5])[0],
        "function": iterated_residue,
        "method": fresh["unitary"].lowest_k_type,
        "empty table": fresh["unitary"].k_types(atlas_height=0),
        "table by height": fresh["symplectic"].k_types(height=3),
    }
    assert type(saved.pop("error")) is TooLargeError
    assert saved == fresh


def test_pickles_hold_no_caches():
    pi = DiscreteSeries([3, 1, -2], "Sp(6,R)")
    before = pickle.dumps(pi)
    pi.ray([1, 1, 0])
    assert len(pickle.dumps(pi)) == len(before) < 600


def test_k_types_are_ordered_within_a_group():
    low, high = KType([[1], [0]]), KType([[2], [-1]])
    assert sorted([high, low]) == [low, high]
    assert high >= low
    with pytest.raises(TypeError):
        sorted([low, KType([[0.5, -0.5], [0]])])


class Series(DiscreteSeries):
    pass


class Siegel(DiscreteSeries):
    def __init__(self, weight):
        super().__init__([weight - 1, weight - 2], "Sp(4,R)")
        self.weight = weight


@pytest.mark.parametrize("kind", [list, tuple])
def test_a_subclass_reads_its_input(kind):
    pi = Series(kind([kind([2.5, -1.5]), kind([1.5, -2.5])]))
    assert pi.harish_chandra_parameter() == ((2.5, -1.5), (1.5, -2.5))
    assert pi.multiplicity([[103.5, -1.5], [1.5, -103.5]]) == 101
    assert type(pi) is Series
    assert pickle.loads(pickle.dumps(pi)) is pi is Series("5/2, -3/2 | 3/2, -5/2")
    with pytest.raises(ValueError, match="repeated entry"):
        Series(((1, 1), (0,)))


def test_a_subclass_with_its_own_arguments():
    copy = pickle.loads(pickle.dumps(Siegel(10)))
    assert (copy.weight, copy.lowest_k_type().highest_weight()) == (10, (10, 10))


def test_subclasses_of_the_other_classes():
    assert type("Mine", (RealForm,), {})("Sp(4,R)").rho() == (2, 1)
    assert type("Mine", (PartitionFunction,), {})([[1], [2]])([4]) == 3
    with pytest.raises(ValueError, match="at least 1"):
        type("Mine", (Upq,), {})(2, 0)
    with pytest.raises(ValueError, match="holds the line"):
        type("Mine", (PartitionFunction,), {})(((1,), (-1,)), 1)
