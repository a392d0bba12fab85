"""Hilbert series and Bernstein degrees. ``test_degrees.py`` holds them against tables and references."""

import pickle
from math import prod
from random import Random

import pytest
import sage.all
from sage.all import QQ, SR, ZZ, WeylGroup, dumps, latex, loads

from sage_upq import (
    AqModule,
    DiscreteSeries,
    PrincipalSeries,
    RealForm,
    TooLargeError,
    UnitaryHighestWeightModule,
    all_aq_modules,
    all_discrete_series,
)
from sage_upq.formulas.gradings import ByPowers
from sage_upq.groups.roots.modules import weyl_dimension
from sage_upq.invariants.hilbert import of_grading

from helpers import SMALL_GROUPS, random_sum
from oracles import graded_table

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

q = ZZ["q"].gen()


def dimensions(pi, most):
    return [sum(m * k.dimension() for k, m in table.items()) for table in pi.graded_k_types(most)]


@pytest.mark.parametrize("name", SMALL_GROUPS)
def test_any_sum_against_the_dimensions_of_its_types(name):
    random = Random(name)
    for trial in range(8):
        total = random_sum(name, random)
        if trial == 0:
            total = total._replace(base=tuple(random.randrange(10**25) for _ in total.base))
        frame = total.frame
        expected = [
            sum(m * weyl_dimension(frame.cartan, [x - 1 for x in total.pairings(at)]) for at, m in table.items())
            for table in graded_table(frame.vectors, frame.mirrors, total.base, frame.size, 7)
        ]
        assert QQ[["q"]](of_grading(ByPowers(total, False))).padded_list(8) == expected


@pytest.mark.parametrize(
    "name", [*SMALL_GROUPS, "U(3,3)", "Sp(8,R)", "SO(4,4)", "SO*(10)", "F4(4)", "F4(-20)", "U(6,1)"]
)
def test_the_pole_has_the_gelfand_kirillov_dimension(name):
    modules = all_aq_modules(name)
    for module in Random(name).sample(modules, min(12, len(modules))):
        assert module.hilbert_series().denominator() == (1 - q) ** module.gelfand_kirillov_dimension()
        assert module.bernstein_degree() > 0


@pytest.mark.parametrize("name", ["SL(2,R)", "SU(3,4)", "Sp(10,R)", "SO*(12)", "SO(2,9)", "E6(-14)", "E7(-25)"])
@pytest.mark.parametrize("size", [3, 10**20])
def test_a_holomorphic_series_has_the_dimension_of_its_lowest_k_type(name, size):
    group, random = RealForm(name, style="coroots"), Random(name)
    chamber = next(series for series in all_discrete_series(group) if series.is_holomorphic())._parameter.system
    twice = chamber.from_standard(tuple(2 * random.randint(1, size) for _ in range(group.rank())))
    series = DiscreteSeries(group.coordinates().write(twice), group)
    assert series.bernstein_degree() == series.lowest_k_type().dimension()


@pytest.mark.parametrize(("name", "node"), [("G2", 2), ("F4", 1), ("E6", 2), ("E7", 1), ("E8", 8), ("D12", 2)])
def test_quaternionic_series(name, node):
    """Degree n is SU(2)'s type of dimension k + n, times the n-th power of the vectors and the lowest type of M."""
    rank = int(name[1:])
    series = DiscreteSeries([2] * rank, RealForm(name, [node], "coroots"))
    count, expansion = len(series.noncompact_positive_roots()), QQ[["q"]](series.hilbert_series())
    assert expansion.padded_list(3) == dimensions(series, 2)
    assert series.hilbert_series().denominator().degree() == count + 1
    assert series.hilbert_series().numerator().degree() <= 1


def test_a_large_levi_factor():
    module = AqModule([(1, 0), (11, 12)])
    assert QQ[["q"]](module.hilbert_series()).padded_list(4) == dimensions(module, 3)
    assert module.hilbert_series().denominator().degree() == module.gelfand_kirillov_dimension()


@pytest.mark.parametrize(
    ("name", "restricted"), [("E8(8)", "E8"), ("E8(C)", "E8"), ("E7(-25)", "C3"), ("U(9,4)", "B4")]
)
def test_the_spherical_series_has_the_order_of_the_little_weyl_group(name, restricted):
    assert PrincipalSeries(0, name).bernstein_degree() == prod(WeylGroup(restricted).degrees())


def test_a_weyl_group_that_is_too_large():
    with pytest.raises(TooLargeError, match="sum over K's Weyl group would take"):
        DiscreteSeries([1] * 8, RealForm("E8", range(1, 9), "coroots")).hilbert_series()


def test_the_bernstein_degree_outside_the_good_range():
    ladder = AqModule([(1, 0), (1, 2)], [-2, 0])
    assert not ladder.is_good()
    assert ladder.bernstein_degree() == UnitaryHighestWeightModule(ladder.lowest_k_type()).bernstein_degree()
    assert AqModule([(1, 0), (1, 0), (0, 1)], [0, 1, 0]).bernstein_degree() == 0


def test_printing():
    series = UnitaryHighestWeightModule([[1, 1], [0, 0]]).hilbert_series()
    assert repr(series * series) == "(1 + 2*q + q^2)/(1 - q)^6"
    assert repr(series * (1 - q) ** 2) == "(1 + q)/(1 - q)"
    assert repr(DiscreteSeries(3, "Sp(2,R)").hilbert_series()) == "1/(1 - q)"
    assert latex(DiscreteSeries(3, "Sp(2,R)").hilbert_series()) == r"\frac{1}{1 - q}"
    assert repr(AqModule(0, 0, "Sp(4,R)").hilbert_series()) == "1"
    assert repr(series / (1 + q**2)) == repr((1 + q) / (1 - q) ** 3 / (1 + q**2))
    for saved in (loads(dumps(series)), pickle.loads(pickle.dumps(series))):
        assert (saved, repr(saved)) == (series, "(1 + q)/(1 - q)^3")


def test_it_is_a_rational_function():
    series, plain = DiscreteSeries([2, -1], "Sp(4,R)").hilbert_series(), (5 - q) / (1 - q) ** 4
    assert series.parent() is plain.parent()
    assert series == plain and plain == series and hash(series) == hash(plain)
    for use in (
        lambda x: x + 1,
        lambda x: 1 / x,
        lambda x: x**-2,
        lambda x: x / 2,
        lambda x: x(q**2),
        lambda x: x.subs(q=3),
        lambda x: x.derivative(),
        lambda x: x.factor(),
        lambda x: QQ["q"].fraction_field()(x).partial_fraction_decomposition(),
        lambda x: str(SR(x)),
    ):
        assert use(series) == use(plain)
        assert repr(use(series))
    sage.all.TestSuite(series).run(raise_on_failure=True)
