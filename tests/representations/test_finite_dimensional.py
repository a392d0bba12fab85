"""Finite-dimensional modules, against Atlas, LiE and Sage."""

import pickle
from itertools import product
from random import Random

import pytest
from sage.all import (
    QQ,
    Composition,
    IntegerVectors,
    Partition,
    Partitions,
    SemistandardTableaux,
    WeylCharacterRing,
    vector,
)

from sage_upq import (
    AqModule,
    FiniteDimensionalRepresentation,
    KType,
    PrincipalSeries,
    RealForm,
    TemperedRepresentation,
    TooLargeError,
)
from sage_upq.cli import main

from helpers import check_against_atlas, flat, group_of_case
from oracles import load

Finite = FiniteDimensionalRepresentation
ATLAS = [case for case in load("atlas_induced.jsonl") if case["kind"] == "finite"]
WEIGHTS = [case for case in load("finite.jsonl") if case["kind"] == "weight"]


@pytest.mark.parametrize("case", ATLAS, ids=lambda case: case["group"])
def test_atlas(case):
    module = Finite(case["lambda"], group_of_case(case))
    table = check_against_atlas(module, case)
    sample = list(table)[:: len(table) // 4 + 1]
    for algorithm in (None, "vertices", "enumerate", "freudenthal"):
        assert module.multiplicities(sample, algorithm=algorithm) == [table[k] for k in sample]


@pytest.mark.parametrize("case", WEIGHTS, ids=lambda case: case["cartan_type"])
def test_lie(case):
    module = Finite(case["lambda"], case["cartan_type"], style="coroots")
    assert module.weight_multiplicity(case["weight"]) == int(case["m"])


GROUPS = [
    "U(1)",
    "SU(2)",
    "SL(2,R)",
    "U(2,1)",
    "Sp(4,R)",
    "SO(2,2)",
    "SO(3,1)",
    "SL(3,R)",
    "SL(4,R)",
    "G2(2)",
    "SO(4,3)",
]
GROUPS += ["SL(3,C)", "GL(2,C)", "GL(1,C)", "GL(1,H)", "GL(2,H)", "U(3)", "SU(2) x Sp(4,R) x U(1)", "SL(2,C) x SL(3,R)"]


def seeded_module(name, random, sizes=(0, 1, 2)):
    group = RealForm(name)
    whole, coordinates = group.root_datum().whole, group.coordinates()
    twice = whole.with_labels([2 * random.choice(sizes) for _ in range(whole.rank)])
    for form in whole.centre:
        twice = tuple(vector(twice) + 2 * random.randint(-3, 3) * vector(form))
    return Finite(coordinates.write_whole(tuple(map(int, twice))))


@pytest.mark.parametrize("name", GROUPS)
@pytest.mark.parametrize("seed", range(3))
def test_the_k_types_fill_the_module(name, seed):
    random = Random(f"{name} {seed}")
    module = seeded_module(name, random)
    table = module.k_types()
    assert sum(m * k.dimension() for k, m in table.items()) == module.dimension() == module.dual().dimension()
    assert module.multiplicities(table, algorithm="vertices") == list(table.values())
    assert [k for k, row in zip(table, table.rows()) if not row.height][::-1] == module.lowest_k_types()
    assert pickle.loads(pickle.dumps(module)) is module is module.dual().dual()
    assert pickle.loads(pickle.dumps(table)).rows() == table.rows() == (2 * module - module).k_types().rows()

    start, other = (flat(random.choice(list(table)).harish_chandra_parameter()) for _ in range(2))
    values = module.multiplicities([start + t * (other - start) for t in range(6)], signed=True)
    for algorithm in ("vertices", "freudenthal"):
        assert list(map(module.ray(other - start, start, algorithm=algorithm), range(6))) == values


@pytest.mark.parametrize("name", ["SL(2,R)", "U(2,1)", "Sp(4,R)", "SL(3,R)", "SL(2,C)", "SU(2)"])
def test_sums_with_the_other_classes(name):
    module = seeded_module(name, Random(name))
    assert module == sum(times * TemperedRepresentation(k) for k, times in module.tempered_terms().items())
    assert not Finite(0, name) - AqModule(0, 0, name)
    if name != "SL(2,C)":  # there a series takes one weight of K's torus
        assert not module - PrincipalSeries(module.highest_weight(), crossed=[])


@pytest.mark.parametrize("name", ["SL(2,R)", "SU(2,1)", "SL(3,R)", "Sp(4,R)", "SL(2,C)", "U(2)"])
def test_the_low_k_types_of_a_huge_module(name, tmp_path):
    """A table by values is held against one by weights, where both can be had."""
    module = seeded_module(name, Random(name), (1, 100, 120))
    assert module.k_types(4).rows() == module.k_types(4, algorithm="freudenthal").rows()
    huge = seeded_module(name, Random(name), (10**20,))
    assert huge.k_types(3).highest_weights() == PrincipalSeries(huge.highest_weight()).k_types(3).highest_weights()
    for drawn in (module, seeded_module(name, Random(name))):
        drawn.plot().save(str(tmp_path / "picture.svg"))


@pytest.mark.parametrize("name", ["A1", "A3", "B2", "C3", "D4", "G2", "A1xB2"])
def test_weights_against_sage(name):
    random, ring = Random(name), WeylCharacterRing(name, style="coroots")
    character = ring(sum(random.randint(1, 2) * weight for weight in list(ring.fundamental_weights())[:3]))
    module, expected = Finite(character), character.weight_multiplicities()
    assert (module.character(), module.dimension()) == (character, character.degree())
    assert module is Finite(character.highest_weight(), style="coroots")
    outside = character.highest_weight() + ring.simple_roots()[1]
    for weight in [*random.sample(sorted(expected, key=str), min(8, len(expected))), outside]:
        for algorithm in (None, "vertices", "enumerate", *["freudenthal"][: "x" not in name]):
            assert module.weight_multiplicity(weight, algorithm=algorithm) == expected.get(weight, 0)


def test_kostka_numbers():
    for shape, content in product(Partitions(6), repeat=2):
        count = SemistandardTableaux(shape, content).cardinality()
        assert Finite(shape, "U(6)").weight_multiplicity(content) == count
    assert Finite(Partition([13]), "U(13)").weight_multiplicity([1] * 13) == 1
    assert Finite(Partition([2, 1]), "U(3)").weight_multiplicity([2, 2, 2]) == 0
    assert Finite(Partition([2, 1]), "SU(3)").weight_multiplicity([2, 2, 2]) == 2


def test_the_principal_series_of_a_complex_group_gains_too():
    assert PrincipalSeries([1] * 13, "GL(13,C)").multiplicity(highest_weight=Partition([13])) == 1
    assert PrincipalSeries([2] * 12, "SL(12,C)").multiplicity(highest_weight=Partition([12, 12])) == 4213


def test_a_partition_is_a_weight_in_either_style():
    shape = Partition([2, 1])
    assert Finite(shape, "A2", style="coroots").highest_weight() == (1, 1)
    assert KType(highest_weight=[shape, Partition([])], group="U(3,2)").highest_weight() == ((2, 1, 0), (0, 0))
    assert Finite([shape, Partition([3])], "SU(3) x SU(2)", style="coroots").highest_weight() == (1, 1, 3)


@pytest.mark.parametrize(
    "name", ["U(1)", "SU(2)", "U(3)", "U(4)", "Sp(2)", "G2(2)", "SO(7)", "SL(2,C)", "SU(2) x U(1)"]
)
@pytest.mark.parametrize("seed", range(3))
def test_stretching(name, seed):
    random = Random(f"{name} {seed}")
    module, other = seeded_module(name, random, (0, 1, 2, 3)), seeded_module(name, random, (0, 1))
    lam = flat(module.highest_weight())
    for nu in (flat(other.highest_weight()), 0 * lam, lam):
        if name.startswith("U") and not (sum(lam) - sum(nu)) % len(lam):
            nu += vector([QQ(sum(lam) - sum(nu)) / len(lam)] * len(lam))
        ray = module.stretched_weight_multiplicity(nu)
        for t in (0, 1, 2, 3, 10**12 + 1):
            assert ray(t) == Finite(t * lam, name).weight_multiplicity(t * nu)


def test_a_far_k_type_by_its_closed_form():
    """The symmetric powers of the standard module of SL(n,R) hold the harmonic polynomials of each lower degree."""
    degree = 10**30
    module = Finite(Partition([degree]), "SL(5,R)")
    weights = [[degree, 0], [degree // 2, 0], [degree // 2 + 1, 0], [degree + 2, 0], [4, 2]]
    assert module.multiplicities(highest_weight=weights) == [1, 1, 0, 0, 0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Finite([0, 1], "Sp(4,R)"), "must be dominant"),
        (lambda: Finite([0.5, 0.5], "Sp(4,R)"), "must be integral"),
        (lambda: Finite([1, 0, 0], "SL(3,C)"), "two halves"),
        (lambda: Finite(Partition([1, 1, 1]), "U(2)"), "3 rows"),
        (lambda: Finite(Partition([2, 1]), "Sp(4,R)"), "only of one factor of type A"),
        (lambda: Finite(0), "needs its group"),
        (lambda: Finite(0, "Mp(4,R)"), "linear groups"),
        (lambda: Finite(WeylCharacterRing("A1")(1, 0) ** 2), "irreducible character"),
        (lambda: Finite(KType(highest_weight=2, group="SL(3,R)").highest_weight()), "not one of K's torus"),
        (lambda: Finite([1, 0], "Sp(4,R)").multiplicity(highest_weight=[1, 0], algorithm="sweep"), "leave it out"),
        (lambda: PrincipalSeries(0, "Sp(4,R)").k_types(), "give a bound"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_hopeless_question_is_refused():
    module = Finite([10**5] * 8, "E8(8)", style="coroots")
    for call in (
        module.k_types,
        lambda: module.weight_multiplicity(0),
        lambda: module.stretched_weight_multiplicity(0),
    ):
        with pytest.raises(TooLargeError):
            call()


def test_the_command_line(capsys):
    assert main(["weight", "3, 1, 1, 0, 0", "1, 1, 1, 1, 1", "--finite", "--group", "U(5)"]) == 0
    assert main(["weight", "1, 1", "0", "--finite", "--group", "A2", "--style", "coroots", "--stretched"]) == 0
    assert main(["k-types", "1, 0, 0", "--finite", "--group", "SL(3,R)", "--csv"]) == 0
    assert main(["multiplicity", "0", "4, 2", "--highest-weight", "--crossed", "2", "--group", "Sp(4,R)"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines == ["6", "t + 1  if t >= 0", lines[2], "(1),(3/2),1,3,0", "1"]


def test_a_series_prints_its_nodes_as_they_are_crossed():
    group = "SL(2,C) x Sp(4,R)"
    assert repr(PrincipalSeries([0, 0, 1, 0], group)).endswith("at nodes 2, 3")
    assert "charge 0 at node 1" in repr(PrincipalSeries([0, 0, 1, 0], group))
    assert PrincipalSeries(0, group, crossed=[1, 2, 3]) is PrincipalSeries(0, group)


def test_a_content_may_be_a_composition():
    module = Finite(Partition([3, 2]), "U(3)")
    for content in IntegerVectors(5, 3):
        tableaux = SemistandardTableaux([3, 2], list(content)).cardinality()
        assert module.weight_multiplicity(content) == module.weight_multiplicity(Composition(content)) == tableaux
    with pytest.raises(ValueError, match="lam is a partition, so the group must be named"):
        Finite(Partition([3, 2]))


def test_a_character_leaves_out_only_the_circles():
    assert Finite([3, 2, 1, 5], "U(2,1) x U(1)").character() == WeylCharacterRing("A2")(3, 2, 1)
    assert Finite([5, 3, 2, 1], "U(1) x U(3)").character() == WeylCharacterRing("A2")(3, 2, 1)
    assert Finite([[3, 2], [1]]).character() == WeylCharacterRing("A2")(3, 2, 1)
