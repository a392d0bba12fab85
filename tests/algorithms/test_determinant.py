"""The determinant, against the other algorithms."""

from itertools import islice, product
from random import Random

import pytest

from sage_upq import DiscreteSeries, RealForm, all_discrete_series
from sage_upq.algorithms.determinant import count, polynomials
from sage_upq.algorithms.determinant.blocks import blocks_of
from sage_upq.algorithms.determinant.matrix import determinant
from sage_upq.blattner.sums import whole
from sage_upq.counting import planner
from sage_upq.kernels.expansion.terms import Cut
from sage_upq.runtime.attempt import Attempt

from helpers import flat, random_k_type_of
from oracles import alternating_sum

GROUPS = (  # noqa: SIM905
    "U(1,1) U(1,3) U(3,1) U(2,3) U(3,2) U(3,3) SU(2,2) SL(2,R) SO(2,1) SO(2,2) SO(2,3) SO(4,1) SO(6,1) SO(2,4) SO(4,2) "
    "SO(2,5) SO(3,4) SO(4,4) SO(2,6) SO(6,2) SO(3,6) SO(4,5) SO(4,6) SO(6,4) Sp(1,1) Sp(1,3) Sp(2,1) Sp(2,2) Sp(2,3) "
    "Sp(4,R) SO*(6) SO*(8)"
).split()


@pytest.mark.parametrize("name", GROUPS)
def test_against_tables_in_every_chamber(name):
    """At rho, type D has a zero entry, in either block. Wider parameters have last entries of both signs."""
    random, group = Random(name), RealForm(name)
    wider = 3 * flat(group.rho())
    wider[-1] += group.cartan_type().type() == "D"
    for character in (group.rho(), wider):
        series = all_discrete_series(group, character)
        for pi in random.sample(series, min(8, len(series))):
            table = pi.k_types(10)
            for k in random.sample(list(table), min(3, len(table))):
                assert pi.multiplicity(k, algorithm="determinant") == table[k]
            k = random_k_type_of(pi, random, 2)
            assert pi.multiplicity(k, algorithm="determinant") == pi.multiplicity(k, algorithm="enumerate")


@pytest.mark.parametrize("name", ["U(2,4)", "U(3,3)", "SO(2,5)", "SO(6,2)", "SO(3,4)", "SO(4,4)", "Sp(1,2)", "Sp(2,2)"])
@pytest.mark.parametrize("size", [10**5, 10**25])
def test_far_k_types_against_residues(name, size):
    random, values = Random(name), []
    for pi in random.sample(all_discrete_series(name, (3 * size + 1) * flat(RealForm(name).rho())), 2):
        k = random_k_type_of(pi, random, size)
        values.append(pi.multiplicity(k, algorithm="determinant"))
        assert values[-1] == pi.multiplicity(k, algorithm="residue")
    assert any(values)


@pytest.mark.parametrize("name", ["Sp(6,R)", "SO*(10)", "G2(2)", "SU(1,1) x Sp(1,1)"])
def test_other_groups_are_refused(name):
    pi = all_discrete_series(name)[0]
    with pytest.raises(ValueError, match=r"needs the group U\(p,q\), SO"):
        pi.multiplicity(pi.lowest_k_type(), algorithm="determinant")


def test_a_walk_in_chunks(monkeypatch):
    monkeypatch.setattr(polynomials, "_CHUNK", 1000)
    pi = DiscreteSeries([[2900, 1103, -1500], [2011, 1530, 707, 12, -801, -2222]])
    k = random_k_type_of(pi, Random(0), 100)
    assert pi.multiplicity(k, algorithm="determinant") == pi.multiplicity(k, algorithm="sweep") > 0


@pytest.mark.parametrize("name", ["U(2,5)", "U(3,4)", "SO(2,7)", "SO(3,6)", "SO(4,6)", "SO(2,8)", "Sp(1,4)", "Sp(2,3)"])
def test_zeros_that_the_order_of_the_rows_shows(name):
    """Near rho most weights do not occur. Whatever is called zero without a walk must be absent from the table."""
    random, shown = Random(name), 0
    series = all_discrete_series(name)
    for pi in random.sample(series, min(6, len(series))):
        total, size = pi._parameter.total, pi._parameter.total.frame.size
        occurring = set(
            map(
                tuple,
                planner.table_of_parts(whole(total), Cut.at_height(14, total.frame.size), "enumerate").offsets.tolist(),
            )
        )
        for _ in range(300):
            steps = random.choices(range(size), k=random.randint(1, 8))
            offset = total.folded(tuple(map(steps.count, range(size))))[0]
            if sum(offset) <= 14 and determinant(blocks_of(total.frame), total.base, offset) is None:
                assert offset not in occurring
                shown += all(total.pairings(offset))
        assert all(determinant(blocks_of(total.frame), total.base, offset) for offset in islice(occurring, 100))
    assert shown


def test_a_negative_last_entry_in_an_odd_orthogonal_group():
    """No discrete series has such a base, but the sums of a principal series may."""
    total = DiscreteSeries([2, 1], "SO(4,1)")._parameter.total._replace(base=(1, 2))
    expected = alternating_sum(total.frame.vectors, total.frame.mirrors, total.base)
    for offset in product(range(6), repeat=2):
        assert planner.value(total, offset) == expected(offset)
    assert not count.ALGORITHM.applies(total) or count.ALGORITHM.value(total, (3, 4), Attempt()) == expected((3, 4))
