"""Weights as they are pasted from papers, spreadsheets and other programs."""

import warnings
from contextlib import suppress
from random import Random

import numpy
import pytest
import sympy
from sage.all import QQ, RootSystem, latex, matrix, pari, vector

from sage_upq import AqModule, DiscreteSeries, KType, LimitOfDiscreteSeries, PartitionFunction, RealForm
from sage_upq.groups.coordinates.weights import weight_latex

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SYMPLECTIC = DiscreteSeries([2, -1], "Sp(4,R)")
UNITARY = DiscreteSeries([[2.5, -1.5], [1.5, -2.5]])

LISTS = [
    "<2,-1>",
    "<2 | -1>",
    "\u27e82,\u22121\u27e9",
    "\u30082, -1\u3009",
    r"\langle 2, -1 \rangle",
    r"\left\langle 2, -1 \right\rangle",
    "\uff082\uff0c\uff0d1\uff09",
    "\uff3b\uff12\u3001\uff0d\uff11\uff3d",
    "\u30102, -1\u3011",
    r"\begin{pmatrix} 2 \\ -1 \end{pmatrix}",
    r"\begin{pmatrix}2\\-1\\\end{pmatrix}",
    r"\lambda = \begin{bmatrix} 2 & -1 \end{bmatrix}",
    r"\frac12 \begin{pmatrix} 4 \\ -2 \end{pmatrix}",
    str(latex(matrix([[2, -1]]))),
    str(latex(matrix([[2], [-1]]))),
    str(matrix([[2], [-1]])),
    r"({4\over2}, -{{3} \over {3}})",
    "(2, -1)^T",
    r"(2, -1)^{\top}",
    "Vector([2,-1])",
    "v := Vector[row](2, [2, -1]);",
    "> Matrix(2, 1, [[2], [-1]]):",
    "vector(QQ, [2, -1])",
    "np.array([ 2, -1])",
    "array([Fraction(2, 1), Fraction(-1, 1)], dtype=object)",
    "Matrix(2, 1, [2, -1])",
    "\u300a2, -1\u300b",
    r"\binom{2}{-1}",
    r"\begin{pmatrix*}[r] 2 \\[2pt] -1 \end{pmatrix*}",
    "[2; -1]",
    "2\t-1\r\n",
    "2\n-1",
    "[[2, -1]]",
]
COMBINATIONS = [
    "2e_1-e_2",
    "2e1 - e2",
    "2(e_1 + e_2) -3e_2",
    r"2\mathbf{e_1} - \vec{e}_2",
    "2\U0001d452\u2081 \u2212 \U0001d452\u2082",
    "2 e_1 -e_2",
    "3e1-1e2-1e1",
    "-e[2] + 2*e[1]",
    r"\lambda = 2\varepsilon_{1} - \varepsilon_{2}",
    "2\u03b5\u2081 \u2212 \u03b5\u2082",
    r"\frac12(3e_1 - 3e_2) + (e_1 + e_2)/2",
    r"3\omega_1 - \omega_2",
    "3\u03d6\u2081-\u03d6\u2082",
    str(RootSystem("C2").weight_lattice().from_vector(vector([3, -1]))),
    "(3, -1) in fundamental weights",
    "(3, -1), in fundamental weights",
]
BLOCKS = [
    "5/2\t-3/2\n3/2\t-5/2",
    "2.5\t-1.5\t\r\n1.5\t-2.5\t\r\n",
    "5/2 -3/2\n3/2 -5/2",
    "5/2,-3/2\n3/2,-5/2\n",
    "5/2, -3/2\t3/2, -5/2",
    r"\begin{pmatrix} 5/2 & -3/2 \\ 3/2 & -5/2 \end{pmatrix}",
    str(latex(matrix(QQ, [[2.5, -1.5], [1.5, -2.5]]))),
    r"({5\over2}, -{3\over2} \mid {3\over2}, {-5\over2})",
    r"\{{5\over2}, -{3\over2} ; {3\over 2}, -{5 \over 2}\}",
    r"\left(\begin{array}{cc|cc} 5/2 & -3/2 & 3/2 & -5/2 \end{array}\right)",
    "<5/2, -3/2 | 3/2, -5/2>",
    "[Vector([5/2, -3/2]), Vector([3/2, -5/2])]",
    "Matrix([[5/2, -3/2], [3/2, -5/2]])",
]


def brief(spelling):
    return ascii(spelling)[:40]


@pytest.mark.parametrize("text", LISTS, ids=brief)
def test_a_list_is_in_the_style_of_the_group(text):
    assert DiscreteSeries(text, "Sp(4,R)") is SYMPLECTIC
    assert RealForm("Sp(4,R)", style="coroots").weight(text).to_vector() == vector([1, -1])  # 2 e1 - (e1 + e2)


@pytest.mark.parametrize("text", COMBINATIONS, ids=brief)
def test_a_combination_names_its_own_basis(text):
    assert DiscreteSeries(text, "Sp(4,R)") is SYMPLECTIC
    assert DiscreteSeries(text, "Sp(4,R)", style="coroots").harish_chandra_parameter() == (3, -1)


@pytest.mark.parametrize("text", BLOCKS, ids=brief)
def test_two_rows_are_two_blocks(text):
    assert DiscreteSeries(text) is DiscreteSeries(text, "U(2,2)") is UNITARY
    assert DiscreteSeries(text, "SU(2,2)") is DiscreteSeries([2.5, -1.5, 1.5, -2.5], "SU(2,2)")


@pytest.mark.parametrize("kind", [matrix, numpy.array, numpy.matrix, sympy.Matrix, list])
@pytest.mark.parametrize("name", ["Sp(4,R)", "Sp(1,1)", "SU(2,1)", "U(2,1)", "U(1,1)", "SO(5,2)", "G2(2)", "SO(5)"])
@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_one_row_or_one_column(kind, name):
    group = RealForm(name)
    pi = DiscreteSeries(group.rho(), group)
    entries = list(group.weight(pi.positive_roots()[-1]).to_vector())
    for rows in ([entries], [[x] for x in entries]):
        assert group.weight(kind([list(map(int, row)) for row in rows])) == group.weight(entries)


def test_rows_follow_the_factors_of_k():
    assert DiscreteSeries("2\n3\t1", "SO(5,2)") is DiscreteSeries([2, 3, 1], "SO(5,2)")
    with pytest.warns(UserWarning, match="read as one list"):
        assert DiscreteSeries("3\t1\n2", "SO(5,2)") is DiscreteSeries([3, 1, 2], "SO(5,2)")
    assert DiscreteSeries("3 1\n-2", "Sp(6,R)") is DiscreteSeries([3, 1, -2], "Sp(6,R)")
    with pytest.warns(UserWarning, match="read as one list"):
        assert DiscreteSeries("3\t1\n2", "U(1,2)") is DiscreteSeries("3 | 1, 2")


def test_other_things_that_have_coordinates():
    assert DiscreteSeries("(5e_1 - 3e_2 + 3e_3 - 5e_4)/2", "U(2,2)") is UNITARY
    assert DiscreteSeries("2e5", "SL(2,R)") is DiscreteSeries(200000, "SL(2,R)")
    with pytest.warns(UserWarning, match="write 3e_1"):
        assert DiscreteSeries("3e1 -2e2", "Sp(4,R)") is DiscreteSeries([30, -200], "Sp(4,R)")
    assert DiscreteSeries("2e1, 1e1", "Sp(4,R)") is DiscreteSeries([20, 10], "Sp(4,R)")
    kostant = PartitionFunction.kostant("A2")
    assert kostant("3e_1 - 3e_3") == kostant(matrix([[3], [0], [-3]])) == 4
    assert PartitionFunction.from_matrix("1\t1\t1\n0\t1\t2") is PartitionFunction([(1, 0), (1, 1), (1, 2)])


def test_what_is_printed_in_fundamental_weights_reads_back_in_either_style():
    weight = DiscreteSeries([3, -1], "Sp(4,R)", style="coroots").harish_chandra_parameter()
    for text in (repr(weight), weight_latex(weight)):
        assert DiscreteSeries(text, "Sp(4,R)") is SYMPLECTIC


@pytest.mark.parametrize(
    "text", ["(2^3 | 0^2)", "(2^{3} | 0)", "(-1)^2 | 0", "[[8], [-1^4]]", "8 | (1/2)^2", "1^20 | 0"]
)
def test_a_small_power_may_mean_repeated_entries(text):
    with pytest.warns(UserWarning, match="read as a power, not as .+ equal entries"), suppress(ValueError):
        KType(highest_weight=text)


def test_a_power_is_still_a_power():
    with pytest.warns(UserWarning, match=r"2\^3 is read as a power"):
        assert KType(highest_weight="(2^3 | 0^2)").highest_weight() == ((8,), (0,))
    assert KType(highest_weight="(10^3, 2^40 - 2^40 | 1 + 2^3, 2*2^2)").highest_weight() == ((1000, 0), (9, 8))
    assert PartitionFunction([1, 2])("2^3") == 5
    assert SYMPLECTIC.k_types("2^2") == SYMPLECTIC.k_types(4)


@pytest.mark.parametrize(
    ("text", "group", "message"),
    [
        ("2e_1 - e_2", None, "the group must be named"),
        ("2e_1 - e_3", "Sp(4,R)", "numbered from 1 to 2, so 3"),
        ("2e_0 - e_1", "Sp(4,R)", "numbered from 1 to 2, so 0"),
        ("2e_1 - 1", "Sp(4,R)", "only be added to vectors"),
        (r"e_1 + \omega_2", "Sp(4,R)", "same basis"),
        ("e_1 * e_2", "Sp(4,R)", "where a number should"),
        ("(e_1, e_2)", "Sp(4,R)", "where a number should"),
        ("e_1", "G2(2)", "span of the roots"),
        (r"\omega_1", "U(1,1)", "do not span"),
        ("(1, 1, 1) in fundamental weights", "Sp(4,R)", "2 coordinates, not 3"),
        ("Vector(2)", "SL(2,R)", "list of its entries"),
        ("Vector(3, [2, -1])", "Sp(4,R)", "size of a vector"),
        ("[[5/2, 3/2], [-3/2, -5/2]]^T", None, "only one row or one column"),
        (pari([2, -1]), "Sp(4,R)", "must be a list"),
        ("<2, -1)", "Sp(4,R)", "expected '>'"),
        ("2, 1\n3 0", None, "comma is missing"),
        ("\begin{pmatrix} 2 & 1 \\end{pmatrix}", "Sp(4,R)", "put an r before"),
        ("\uff11\uff10\uff0c\uff10\uff10\uff10", "Sp(4,R)", "thousands"),
    ],
    ids=brief,
)
def test_messages_name_the_cause(text, group, message):
    with pytest.raises(ValueError, match=message):
        DiscreteSeries(text, group)


NAMES = ["U(2,2)", "Sp(4,R)", r"\mathrm{SO}_0(4,1)", "SU(1,1) x G2(2)", "E_{6(-14)}", "Mp(4,R)", "O(2,3)", "U(3)", "B2"]


def mutated(text, others, random):
    """Delete, repeat or replace a few short stretches. What is put in comes from other well-formed text."""
    for _ in range(random.randint(1, 3)):
        start = random.randint(0, len(text))
        end = start + random.randint(0, 3)
        donor = random.choice(others)
        place = random.randint(0, len(donor))
        text = (
            text[:start]
            + random.choice(["", 2 * text[start:end], donor[place : place + random.randint(1, 7)]])
            + text[end:]
        )
    return text


@pytest.mark.parametrize("seed", range(4))
def test_mutated_text_gives_a_result_or_a_value_error(seed):
    random, weights = Random(seed), [*LISTS, *COMBINATIONS, *BLOCKS, "(2^3 | 0^2)", "[(1,1),(1,0)]", "abab", "11"]
    groups = [RealForm(name) for name in ("U(2,2)", "U(1,1)", "Sp(4,R)", "SO(3,2)", "SL(2,R)")]
    groups += [None, RealForm("Sp(4,R)", style="coroots")]
    table, coins = SYMPLECTIC.k_types(3), PartitionFunction([(1, 0), (1, 1)])
    readers = [
        DiscreteSeries,
        KType,
        lambda text, group: KType(highest_weight=text, group=group),
        lambda text, group: AqModule(text, 0, group),
        lambda text, group: AqModule([1, 0], text, group),
        lambda text, group: LimitOfDiscreteSeries([1, 0], "Sp(4,R)", chamber=text),
        lambda text, group: table.get(text),
        lambda text, group: coins.chamber(text),
        lambda text, group: PartitionFunction.from_matrix(text),
        lambda text, group: RealForm("B2", noncompact=text),
    ]
    results = 0
    warnings.simplefilter("ignore")
    for _ in range(1500):
        text = mutated(random.choice(weights), weights, random)
        with suppress(ValueError):
            results += bool(repr(random.choice(readers)(text, random.choice(groups))))
    for _ in range(300):
        with suppress(ValueError):
            results += RealForm(mutated(random.choice(NAMES), NAMES, random)).rank() > 0
    assert results > 50  # the mutations leave enough that is well formed
