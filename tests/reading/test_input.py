"""The reader: every spelling of a parameter gives the same value, and a wrong one never gives a number."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import reduce

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    GF,
    QQ,
    RDF,
    RR,
    SR,
    ZZ,
    CartanType,
    Integer,
    Rational,
    RealField,
    RootSystem,
    matrix,
    oo,
    pi,
    vector,
)

from sage_upq import DiscreteSeries, KType, PartitionFunction, RealForm, TooLargeError, Upq, all_discrete_series
from sage_upq.groups.coordinates.weights import weight_latex
from sage_upq.reading.text import parse
from sage_upq.reading.values import read_number

LAMBDA = [[Fraction(5, 2), Fraction(-3, 2)], [Fraction(3, 2), Fraction(-5, 2)]]
SERIES = DiscreteSeries(LAMBDA)

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=300)


@pytest.mark.parametrize(
    "spelling",
    [
        *[[[kind(float(x)) for x in block] for block in LAMBDA] for kind in (float, RR, RDF, QQ, str, Decimal)],
        [[SR(QQ(x)) for x in block] for block in LAMBDA],
        numpy.array(LAMBDA, dtype=numpy.float32),
        numpy.array(LAMBDA, dtype=object),
        matrix(QQ, LAMBDA),
        tuple(vector(QQ, block) for block in LAMBDA),
        [["5/2", "\u22123/2"], [" 1.5 ", "-5 / 2"]],
        ["5/2, -3/2", "[3/2, -5/2]"],
        [[-1.5, 2.5], [-2.5, 1.5]],
        "[[5/2,-3/2],[3/2,-5/2]]",
        '[["5/2", "-3/2"], ["3/2", "-5/2"]]',
        "discrete:=[[5/2, -3/2],\r\n [3/2, -5/2]];\n",
        "> lambda33 := [[5/2, -3/2], [3/2, -5/2]]:",
        "\ufeff\u03bb = (5/2,\u00a0\u22123/2 | 3/2, \u2013 5/2).",
        "((5/2, -3/2), (3/2, -5/2),)",
        "(2.5, -1.5; 1.5, -2.5)",
        "5/2 -3/2 | 3/2 -5/2",
        "[[ 2.5 -1.5]\n [ 1.5 -2.5]]",
        "[[2 + 1/2, 1/2-2], [25e-1 - 1, -(10^2)/40]]",
        r"$\lambda=\left(\frac{5}{2}, -\frac{3}{2} \mid \frac{3}{2}, -\tfrac{5}{2}\right)$",
        "[[5,-3],[3,-5]]/2",
        "(5, -3 | 3, -5) / 2",
        "1/2*(5,-3 | 3,-5)",
        "(1/2)(5,-3 | 3,-5)",
        "-\u00bd (-5, 3 | -3, 5)",
        r"\frac{1}{2}(5,-3 | 3,-5)",
        r"\frac12 \cdot \Bigl[5,\,-3 \bigm| 3,\,-5\Bigr]",
        r"\frac{(5,-3;3,-5)}{2}",
        r"\(\bigl(\tfrac52, -\tfrac 3 2 \mid \dfrac3{2}, -\frac{5}2\bigr)\)",
        "{{5/2, -3/2}, {3/2, -5/2}}",
        r"\{\{5, -3\}, \{3, -5\}\}/2",
        "(\u2075\u2044\u2082, -3*\u00bd | 1+\u00bd, -2-\u00bd)",
        weight_latex(SERIES.harish_chandra_parameter()),
    ],
    ids=lambda spelling: ascii(spelling)[:40],
)
def test_spellings(spelling):
    assert DiscreteSeries(spelling) is SERIES


def test_flat_list_once_the_group_is_known():
    assert DiscreteSeries(r"(\frac{5}{2}, -\frac{3}{2}, \frac{3}{2}, -\frac{10^{1}}{4})", "U(2,2)") is SERIES


def test_as_atlas_prints_it():
    assert DiscreteSeries("[ 5, -3,  3, -5 ]/2", "U(2,2)") is SERIES


@pytest.mark.parametrize("gap", [r"\,", "\u2009", "\u202f", "{,}", "_", r"\thinspace "])
def test_grouped_digits(gap):
    assert parse(f"(12{gap}345{gap}000, -10{gap}000 | 7)", "x") == [[12345000, -10000], [7]]


def test_spaces_still_part_entries():
    assert parse(r"3\,2\,1", "x") == [3, 2, 1]
    assert parse("100 200", "x") == parse("100,200", "x") == [100, 200]
    assert DiscreteSeries("(2) (1, 0)").group() is Upq(1, 2)


@pytest.mark.parametrize(
    ("name", "blocks", "flat"),
    [
        ("Sp(2,1)", "(2,1 | 3)", [2, 1, 3]),
        ("Sp(1,1)", [[1], [2]], [1, 2]),
        ("SO(4,3)", "(3,1 | 2)", [3, 1, 2]),
        ("SO(3,4)", "(2 | 3,1)", [3, 1, 2]),
        ("SO(5,2)", "(3,1 | 2)", [2, 3, 1]),
        ("SO(6,2)", "(3,1,0 | 2)", [3, 1, 0, 2]),
        ("SO(2,6)", "(2 | 3,1,0)", [2, 3, 1, 0]),
        ("SO(4,4)", "(3,1 | 2,0)", [3, 1, 2, 0]),
    ],
)
def test_blocks_follow_the_factors_of_k(name, blocks, flat):
    assert DiscreteSeries(blocks, name) is DiscreteSeries(flat, name)


def test_blocks_of_equal_length_in_type_b_could_mean_either_factor():
    with pytest.warns(UserWarning, match=r"first block .* SO\(4\)"):
        assert DiscreteSeries("(4,2 | 3,1)", "SO(5,4)") is DiscreteSeries([4, 2, 3, 1], "SO(5,4)")


def test_one_number_in_rank_one():
    """The series of SL(2,R) with parameter k - 1 has the weights k, k + 2, ..."""
    series = DiscreteSeries(11, "SL(2,R)")
    assert series is DiscreteSeries("11", "SL(2,R)") is DiscreteSeries([5.5, -5.5], "SL(2,R)")
    assert series.multiplicities(range(10, 17)) == [0, 0, 1, 0, 1, 0, 1]
    assert series.ray(2)(9) == DiscreteSeries(11, "Sp(2,R)").multiplicity(highest_weight=14) == 1
    coins = PartitionFunction([1, 5, 10, 25])
    assert coins(100) == coins.ray(0, 100)(1) == coins.quasipolynomial(1)(100) == 242


def test_style_beside_a_name():
    group = RealForm(RootSystem("G2"), [2], style="coroots")
    assert DiscreteSeries([1, 1], "G2(2)", style="coroots") is DiscreteSeries([1, 1], group)
    assert KType(highest_weight=[0, 2], group="G2(2)", style="coroots").group() is group
    assert all_discrete_series(RealForm("G2(2)"), style="coroots")[0].group() is group


@pytest.mark.parametrize(
    ("space", "name"),
    [
        (CartanType("C2").relabel({1: 2, 2: 1}).root_system().ambient_space(), "SO(3,2)"),
        (CartanType("C2").relabel({1: 2, 2: 1}).root_system().weight_lattice(), "SO(3,2)"),
        (CartanType("A2").relabel({1: 2, 2: 1}).root_system().ambient_space(), "SU(2,1)"),
        (RootSystem("B3").coambient_space(), "Sp(6,R)"),
        (RootSystem("C1").ambient_space(), "SO(2,1)"),
        (RootSystem("B1").weight_space(), "U(1,1)"),
        (RootSystem("A1xA1").ambient_space(), "SO(2,2)"),
    ],
)
def test_sages_weights_are_read_by_their_coroots(space, name):
    group, weights = RealForm(name), space.fundamental_weights()
    labels = [3, 5, 2][: group.rank()]
    series = DiscreteSeries(sum(c * weights[i] for c, i in zip(labels, sorted(space.index_set()))), group)
    own = group.root_system().weight_space()
    assert series is DiscreteSeries(own.from_vector(vector(QQ, labels)), group)
    assert DiscreteSeries(sum(weights), group).harish_chandra_parameter() == group.rho()


def test_a_formula_takes_sages_weights_as_its_function_does():
    function, rho = PartitionFunction.kostant("A2"), RootSystem("A2").weight_lattice().rho()
    assert function.quasipolynomial(rho)(4 * rho) == function(4 * rho) == 5


def nested(depth):
    return reduce(lambda inner, _: [inner], range(depth), [1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: DiscreteSeries([2, 1], "Sp(2,R)"), r"rank 2 is Sp\(4,R\)"),
        (lambda: DiscreteSeries("(2 | 1, 3)", "Sp(2,1)"), "lengths 2 and 1"),
        (lambda: DiscreteSeries("(2 | 1)", "Sp(4,R)"), "one flat list"),
        (lambda: DiscreteSeries("(2,5; -1,5 | 1,5; -2,5)"), "decimal comma, write 2.5"),
        (lambda: DiscreteSeries("2,5 -1,5 | 1,5 -2,5"), "decimal comma"),
        (lambda: DiscreteSeries("(2,5, -1,5 | 1,5, -2,5)"), "decimal comma"),
        (lambda: SERIES.multiplicity("(3,5, -1,5 | 1,5, -3,5)"), "decimal comma"),
        (lambda: DiscreteSeries([["2,5", "-1,5"], ["1,5", "-2,5"]]), "decimal comma"),
        (lambda: DiscreteSeries("(\frac{1}{2} | -\frac{1}{2})"), "put an r before"),
        (lambda: DiscreteSeries("(\tfrac12 | -\tfrac12)"), "put an r before"),
        (lambda: DiscreteSeries("(10,000, 1 | 2)"), "thousands"),
        (lambda: DiscreteSeries("10 000 | 2"), "thousands"),
        (lambda: DiscreteSeries("2 \u00bd | 1"), "mixed number"),
        (lambda: DiscreteSeries("(2, 1) + (1, 1)", "Sp(4,R)"), "only be multiplied"),
        (lambda: DiscreteSeries(nested(1000)), "nested too deeply"),
        (lambda: DiscreteSeries(nested(1000), "Sp(4,R)"), "nested too deeply"),
        (lambda: SERIES.multiplicity(nested(5000)), "nested too deeply"),
        (lambda: PartitionFunction(nested(1000)), "nested too deeply"),
        (lambda: RealForm(nested(1000), [1]), "nested too deeply"),
        (lambda: DiscreteSeries("1, " * 10**6 + "| 0"), "too large.*entries"),
        (lambda: SERIES.multiplicity([1] * 10**6), "two blocks"),
    ],
)
def test_messages_name_the_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_sages_weights_for_upq():
    """The ambient space has a centre. The weight lattice has none, so its weights have sum zero."""
    ambient, lattice = RootSystem("A3").ambient_space(), RootSystem("A3").weight_lattice()
    assert DiscreteSeries(ambient.from_vector(vector(QQ, LAMBDA[0] + LAMBDA[1])), "U(2,2)") is SERIES
    assert SERIES.ray(sum(lattice.simple_roots())) == SERIES.ray([[1, 0], [0, -1]])
    with pytest.raises(ValueError, match="is a weight of"):
        SERIES.ray(RootSystem("B4").ambient_space().simple_root(1))


def test_blocks_for_the_special_unitary_group():
    assert DiscreteSeries("(2, -3 | 1)", "SU(2,1)") is DiscreteSeries([2, -3, 1], "SU(2,1)")


def test_numbers_come_back_as_sages():
    k = DiscreteSeries([numpy.array([2, 1]), [numpy.int8(-3)]]).lowest_k_type()
    assert [[type(x) for x in block] for block in k.harish_chandra_parameter()] == [[Rational] * 2, [Integer]]
    assert type(SERIES.multiplicity(SERIES.lowest_k_type())) is type(k.dimension()) is Integer


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (0.1, "not exactly an integer or a half"),
        (2.25, "not exactly an integer or a half"),
        (RealField(200)("2.5000000000000000000000001"), "not exactly an integer or a half"),
        (2.0**52, "too large to be exact"),
        (numpy.float32(2**23), "too large to be exact"),
        (float("nan"), "not finite"),
        *[(value, "rational numbers") for value in (True, None, 1j, GF(7)(3), oo, pi, SR.var("t"), [1], b"1")],
        ("1/0", "divides by zero"),
        ("2^(1/2)", "not an integer"),
        ("", "empty"),
        ("2\u00bd", "expected"),
        ("10\u00b2", "expected"),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_bad_numbers(value, message):
    with pytest.raises(ValueError, match=message):
        read_number(value, "x")


def test_largest_float():
    assert read_number(2.0**52 - 0.5, "x") == QQ(2**53 - 1) / 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: DiscreteSeries([[2.5, 1.5], [1.5, -2.5]]), "repeated entry 3/2"),
        (lambda: DiscreteSeries([[2, 1], [0, -1]]), r"U\(2,2\).*half-integers \(p \+ q is even\)"),
        (lambda: DiscreteSeries([[2.5, 1.5], [0.5]]), r"must be integers \(p \+ q is odd\)"),
        (lambda: DiscreteSeries([[1], []]), "at least one entry"),
        (lambda: DiscreteSeries([2.5, 1.5]), "two blocks"),
        (lambda: DiscreteSeries([{2, 1}, {0}]), "two blocks"),
        (lambda: DiscreteSeries("[[5/2 -3/2, 1/2], [3/2]]"), "comma is missing"),
        (lambda: DiscreteSeries("[[5/2, -3/2], [3/2, -5/2]"), "expected ']'"),
        (lambda: SERIES.multiplicity([[3, -1], [1, -3]]), "half-integers.*highest_weight="),
        (lambda: SERIES.multiplicity([[3.5, -1.5], [-1.5, -1.5]]), "repeated entry -3/2 in its second block"),
        (lambda: SERIES.multiplicity([[3.5], [1.5, 0.5, -3.5]]), "lengths 2 and 2, not 1 and 3"),
        (lambda: SERIES.multiplicity(highest_weight=[[3.5, -1.5], [1.5, -3.5]]), "must be integral"),
        (lambda: SERIES.multiplicity(highest_weight=[[-1, 3], [1, -3]]), "not dominant"),
        (lambda: SERIES.multiplicity(), "either"),
        (lambda: SERIES.multiplicity(SERIES.lowest_k_type(), highest_weight=[[3, -1], [1, -3]]), "either"),
        (lambda: SERIES.multiplicity(KType([[1, 0, -1], [0]])), r"K-type of U\(3,1\)"),
        (lambda: SERIES.multiplicity(SERIES.lowest_k_type(), algorithm="fast"), "algorithm must be one of"),
        (lambda: SERIES.multiplicity(SERIES.lowest_k_type(), threads=0), "threads must be"),
        (lambda: SERIES.multiplicities([SERIES.lowest_k_type()], executor=2), "Executor"),
        (lambda: SERIES.multiplicities([SERIES.lowest_k_type(), [[3, -1], [1, -3]]]), r"mus\[1\]"),
        (lambda: SERIES.ray([[1, 0], [0, -1]], start=[[3, -1], [1, -3]]), r"KType\(highest_weight="),
        (lambda: DiscreteSeries([1, 1], "G2(2)"), "style='coroots'"),
        (lambda: SERIES.ray([[0.5, 0], [0, -0.5]]), "direction must be integral"),
        (lambda: SERIES.ray([[1, 0], [0, -1]])(2.5), "t must be an integer"),
        (lambda: Upq(2.5, 1), "p must be an integer"),
    ],
)
def test_bad_parameters(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_text_is_not_evaluated(tmp_path):
    marker = tmp_path / "ran"
    with pytest.raises(ValueError, match="expected a number"):
        DiscreteSeries(f"[[open({str(marker)!r}, 'w')], [0]]")
    assert not marker.exists()


@pytest.mark.parametrize("text", ["9^9^9^9", "1e999999999", "1" * 200_000, "10^90000*10^90000"], ids=lambda t: t[:12])
def test_huge_numbers(text):
    with pytest.raises(TooLargeError, match="digits"):
        parse(text, "x")


blocks = st.lists(st.lists(st.fractions(max_denominator=4), min_size=1, max_size=5), min_size=2, max_size=2)


@seeded
@given(blocks, st.sampled_from(["", " ", "\n", "\t\u00a0"]), st.sampled_from("-\u2212"), st.booleans())
def test_written_blocks_read_back(value, space, minus, barred):
    rows = [f"{space},{space}".join(map(str, block)) for block in value]
    text = f"({rows[0]}{space}|{rows[1]})" if barred else f"name{space}:=[[{rows[0]}],{space}[{rows[1]}]];"
    assert parse(text.replace("-", minus), "x") == [[QQ(x) for x in block] for block in value]


sums = st.recursive(
    st.integers(0, 99).map(lambda n: (str(n), Fraction(n))),
    lambda parts: st.one_of(
        parts.map(lambda x: (f"(-{x[0]})", -x[1])),
        st.tuples(parts, parts, parts).map(
            lambda x: (f"({x[0][0]}-{x[1][0]}*{x[2][0]}^2)", x[0][1] - x[1][1] * x[2][1] ** 2)
        ),
        st.tuples(parts, parts).map(lambda x: (f"({x[0][0]}/2/3 + {x[1][0]})", x[0][1] / 6 + x[1][1])),
    ),
    max_leaves=8,
)


@seeded
@given(sums)
def test_arithmetic(pair):
    assert read_number(pair[0], "x") == QQ(pair[1])


@seeded
@given(st.text(max_size=40) | st.text("0123456789/[](),|;:=+-*^.e \\{}", max_size=40))
def test_any_text_gives_a_series_or_a_value_error(text):
    with suppress(ValueError):
        entries = [x for block in DiscreteSeries(text).harish_chandra_parameter() for x in block]
        assert all(2 * x in ZZ for x in entries)


def test_deep_nesting():
    with pytest.raises(ValueError, match="nested too deeply"):
        parse("(" * 5000, "x")
