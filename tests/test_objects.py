"""Objects compare, hash, print, typeset and are saved as Sage's are."""

import pickle

import pytest
from sage.all import dumps, latex, load, loads

from sage_upq import (
    AqModule,
    DiscreteSeries,
    KType,
    LimitOfDiscreteSeries,
    PartitionFunction,
    RealForm,
    TooLargeError,
    Upq,
    all_aq_modules,
    iterated_residue,
)
from sage_upq.maple import voganlowestKtype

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


def examples_of_0_2():
    """The objects in ``saved-0.2.sobj``. Add new ones to a new file."""
    module, in_coroots = AqModule([(1, 1), (1, 0)], [1, 0]), DiscreteSeries([4, -1], "Sp(4,R)", style="coroots")
    metaplectic = DiscreteSeries([2.5, -1.5], "Mp(4,R)")
    return examples() | {
        "named RealForm": RealForm("SU(2) x SO(4,3)"),
        "metaplectic group": metaplectic.group(),
        "metaplectic": metaplectic,
        "in coroots": in_coroots,
        "KType in coroots": in_coroots.lowest_k_type(),
        "unitary limit": LimitOfDiscreteSeries("(1/2 | 1/2)", chamber="ba"),
        "symplectic limit": LimitOfDiscreteSeries([1, 0], "Sp(4,R)", chamber=[2, 1]),
        "module by signatures": module,
        "module by xi": AqModule([1, 0], [-1, 0], "Sp(4,R)"),
        "module in coroots": AqModule([0, 1], 0, "G2(2)", style="coroots"),
        "zero module": AqModule([(1, 0), (1, 0), (0, 1)], [0, 1, 0]),
        "Levi factor": module.levi_factor(),
        "Levi factor of rank 1": AqModule([1, 0], 0, "Sp(4,R)").levi_factor(),
        "maximal compact subgroup": RealForm("SO(6,2)").maximal_compact_subgroup(),
        "table of a module": module.k_types(height=3),
        "table in coroots": in_coroots.k_types(height=4, atlas_height=30),
        "slice of a table": metaplectic.k_types(height=4)[1:3],
        "Ray of a PartitionFunction": PartitionFunction([(1, 0), (1, 1), (1, -1)]).ray([10, -10], [0, 1]),
    }


def plain_values(objects):
    """What the pickles hold beside the ``objects``: the named tuples that methods return, and the like."""
    return {
        "Row": objects["KTypeTable"].rows()[1],
        "Piece": objects["periodic Ray"].pieces()[0],
        "NestedSet": PartitionFunction.noncompact("aabb").nested_sets([4, 3, -2, -5])[0],
        "function": iterated_residue,
        "method": objects["unitary"].lowest_k_type,
        "empty table": objects["unitary"].k_types(atlas_height=0),
        "table by height": objects["symplectic"].k_types(height=3),
    }


def plain_values_of_0_2(objects):
    return plain_values(objects) | {
        "highest weight": objects["KType"].highest_weight(),
        "highest weight in coroots": objects["KType in coroots"].highest_weight(),
        "parameter of a K-type": objects["symplectic KType"].harish_chandra_parameter(),
        "parameter of a series": objects["in coroots"].harish_chandra_parameter(),
        "highest weight from Maple": voganlowestKtype([[2.5, -1.5], [1.5, -2.5]], 2, 2),
        "catalogue": all_aq_modules,
        "inherited method": objects["module by xi"].multiplicity,
    }


@pytest.mark.parametrize("name", examples_of_0_2())
def test_round_trips(name):
    item = examples_of_0_2()[name]
    for copy in (loads(dumps(item)), pickle.loads(pickle.dumps(item))):
        assert copy == item
        assert not copy != item  # noqa: SIM202
        assert hash(copy) == hash(item)
        assert (repr(copy), str(copy), latex(copy)) == (repr(item), str(item), latex(item))
    assert all(item != other for key, other in examples_of_0_2().items() if key != name)


@pytest.mark.parametrize(("release", "objects"), [("0.1", examples), ("0.2", examples_of_0_2)])
def test_released_file_opens(release, objects):
    saved, fresh = load(str(DATA / f"saved-{release}.sobj")), objects()
    assert saved == fresh
    printed = {name: str(item) for name, item in fresh.items()}
    if "Levi factor of rank 1" in saved:  # it was saved without the length of its root
        printed["Levi factor of rank 1"] = "SU(1,1) x U(1)"
    assert {name: str(item) for name, item in saved.items()} == printed


def test_plain_pickle_of_0_1_opens():
    saved, fresh = pickle.loads((DATA / "pickled-0.1.pickle").read_bytes()), examples()
    assert type(saved.pop("error")) is TooLargeError
    assert saved == fresh | plain_values(fresh)


def test_plain_pickle_of_0_2_opens():
    saved, fresh = pickle.loads((DATA / "pickled-0.2.pickle").read_bytes()), examples_of_0_2()
    errors = saved.pop("errors")
    assert [type(error).__name__ for error in errors] == ["TooLargeError", "Refusal", "NotCoveredError", "LatteError"]
    assert all(map(isinstance, errors, [TooLargeError, TooLargeError, KeyError, RuntimeError]))
    assert "too large for the sweep" in str(errors[1])
    assert saved == fresh | plain_values_of_0_2(fresh)
    assert fresh["unitary"].multiplicity(saved["highest weight"]) == 1  # it still knows that it is not a parameter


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
