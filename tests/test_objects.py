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
    PrincipalSeries,
    RealForm,
    TemperedRepresentation,
    TooLargeError,
    UnitaryHighestWeightModule,
    Upq,
    VirtualRepresentation,
    all_aq_modules,
    iterated_residue,
)
from sage_upq.maple import voganlowestKtype

from helpers import run_python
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


def examples_of_0_3():
    """The objects in ``saved-0.3.sobj``. Add new ones to a new file."""
    spherical, speh = PrincipalSeries(0, "SL(3,R)"), AqModule([1, 1], 0, "SL(4,R)")
    weil, euler = UnitaryHighestWeightModule([0.5, 0.5], "Mp(4,R)"), AqModule.euler_characteristic(1, -4, "Sp(2,R)")
    holomorphic = DiscreteSeries(lowest_k_type=[30, 4, 2, 1, 0, 0, 0], group="SO(2,12)")
    return examples_of_0_2() | {
        "flipped group": RealForm("SL(5,R) x SO(3,5)"),
        "complex group": RealForm("G2(C)", style="coroots"),
        "compact unitary group": RealForm("U(3)"),
        "series of a compact group": DiscreteSeries([3, 1, 0], "U(3)"),
        "KType of unequal rank": KType(highest_weight=[1, 0, 0, 0], group="E6(-26)"),
        "module of unequal rank": speh,
        "Levi factor of unequal rank": speh.levi_factor(),
        "spherical series": spherical,
        "unitary principal series": PrincipalSeries([[1, 0], [0]]),
        "principal series with a spin": PrincipalSeries([0, 2], "SO(3,1)"),
        "complex principal series": PrincipalSeries([1, 1], "SL(3,C)", style="coroots"),
        "tempered": TemperedRepresentation([1, 1], "Sp(4,R)"),
        "tempered of unequal rank": TemperedRepresentation([2, 0], "SL(4,R)"),
        "Weil": weil,
        "ladder": UnitaryHighestWeightModule([[2, 1], [0, 0]]),
        "minimal module": UnitaryHighestWeightModule([3, 0, 0, 0, 0, 0], "E6(-14)", style="coroots"),
        "sum": 2 * spherical - TemperedRepresentation(3, "SL(3,R)"),
        "empty sum": VirtualRepresentation([], "G2(2)"),
        "Euler characteristic": euler,
        "table of a principal series": spherical.k_types(height=5),
        "table of a sum": (euler - DiscreteSeries(1, "Sp(2,R)")).k_types(atlas_height=9),
        "table of the Weil representation": weil.k_types(height=6),
        "Ray of a principal series": spherical.ray(1),
        "Ray by Schmid's formula": holomorphic.ray([0, 1, 0, 0, 0, 0, 0], algorithm="schmid"),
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


def plain_values_of_0_3(objects):
    group, k = objects["symplectic"].group(), objects["symplectic KType"]
    (term,) = objects["Euler characteristic"].terms()
    return plain_values_of_0_2(objects) | {
        "weight of the whole Cartan subalgebra": objects["spherical series"].group().rho(),
        "Dynkin labels": objects["KType of unequal rank"].dynkin_labels(),
        "ambient highest weight": group.weight(k.highest_weight()),
        "computed ambient weight": 2 * group.weight(k.highest_weight()),
        "term of an Euler characteristic": term,
        "terms": objects["sum"].terms(),
        "tempered terms": objects["module by xi"].tempered_terms(),
        "Hilbert series": objects["ladder"].hilbert_series(),
        "method of a sum": objects["tempered"].k_types,
        "static method": AqModule.euler_characteristic,
        "classes": [AqModule, PrincipalSeries, TemperedRepresentation, UnitaryHighestWeightModule],
        "simple root": group.root_datum().simple[0],
    }


@pytest.fixture(scope="module")
def latest():
    return examples_of_0_3()


@pytest.mark.parametrize("name", examples_of_0_3())
def test_round_trips(name, latest):
    item = latest[name]
    for copy in (loads(dumps(item)), pickle.loads(pickle.dumps(item))):
        assert copy == item
        assert not copy != item  # noqa: SIM202
        assert hash(copy) == hash(item)
        assert (repr(copy), str(copy), latex(copy)) == (repr(item), str(item), latex(item))
    assert all(item != other for key, other in latest.items() if key != name)


@pytest.mark.parametrize(
    ("release", "objects"), [("0.1", examples), ("0.2", examples_of_0_2), ("0.3", examples_of_0_3)]
)
def test_released_file_opens(release, objects):
    saved, fresh = load(str(DATA / f"saved-{release}.sobj")), objects()
    assert saved == fresh
    printed = {name: str(item) for name, item in fresh.items()}
    if release == "0.2":  # it was saved without the length of its root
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


def test_plain_pickle_of_0_3_opens(latest):
    saved = pickle.loads((DATA / "pickled-0.3.pickle").read_bytes())
    errors, data, coordinates = saved.pop("errors"), saved.pop("root data"), saved.pop("coordinates")
    names = ["TooLargeError", "Refusal", "NotCoveredError", "LatteError", "NotIntegralError"]
    assert [type(error).__name__ for error in errors] == names
    assert all(map(isinstance, errors, [TooLargeError, TooLargeError, KeyError, RuntimeError, ValueError]))
    assert saved == latest | plain_values_of_0_3(latest)
    assert latest["symplectic"].multiplicity(saved["ambient highest weight"]) == 1
    assert KType(dynkin_labels=saved["Dynkin labels"]) == latest["KType of unequal rank"]
    groups = [RealForm(name) for name in ("U(2,1)", "Sp(4,R)", "SL(3,R)")]
    assert [datum.compact_simple for datum in data] == [group.root_datum().compact_simple for group in groups]
    assert [own.read(text, "a weight") for own, text in zip(coordinates, ("2, 1 | 0", "5, 2", "3"))] == [
        [2, 1, 0],
        [3, 2],
        [3],
    ]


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


def test_old_pickles_open_before_the_package_is_imported():
    script = f"import pickle; print(len(pickle.load(open({str(DATA / 'pickled-0.3.pickle')!r}, 'rb'))['terms']))"
    assert run_python(script).stdout == "2\n"


@pytest.mark.parametrize(
    "name", ["one_chamber\nOneChamber.atlas_input", "single_sum\nSingleSum.gelfand_kirillov_dimension"]
)
def test_a_method_of_a_base_class_of_0_3_opens(name):
    method = pickle.loads(b"\x80\x04csage_upq.series." + name.encode() + b"\n.")
    assert method is getattr(AqModule, name.rpartition(".")[2])
