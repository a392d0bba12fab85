"""Tables of K-types, against Atlas and Stembridge."""

import csv
import gc
import json
import pickle
from random import Random

import pytest
from sage.all import latex, matrix

from sage_upq import DiscreteSeries, KType, RealForm

from helpers import atlas_series, flat
from oracles import load

CASES = load("atlas_unitary.jsonl") + load("atlas_other.jsonl")


def atlas_rows(case, pi):
    key = "highest_weight" if "cartan_type" in case else "mu"
    return {KType(**{key: weight}, group=pi.group()): (m, height) for weight, m, height in case["ktypes"]}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["group"])
def test_atlas(case):
    pi = atlas_series(case)
    expected = atlas_rows(case, pi)
    table = pi.k_types(atlas_height=case["atlas_height_bound"])
    assert {k: (row.multiplicity, row.atlas_height) for k, row in zip(table, table.rows())} == expected
    assert next(iter(table)) == pi.lowest_k_type()
    assert pi.multiplicities(table) == list(table.values())
    k = Random(case["atlas_height_bound"]).choice(sorted(expected))
    for algorithm in ("enumerate", "residue") if pi.group().rank() <= 5 else ("enumerate",):
        assert pi.multiplicity(k, algorithm=algorithm) == expected[k][0]


def test_stembridge():
    """The F4 example of the read-me of J. Stembridge's Maple programs for Blattner's formula, by Bourbaki."""
    printed = (
        "0000:1 0010:1 1100:1 0011:1 1200:0 1110:1 0021:1 1210:0 0031:0 "
        "1111:1 0022:1 2200:1 1211:0 2300:0 1121:2 0032:1 2210:1"
    )
    pi = DiscreteSeries([1, 1, 2, 2], RealForm(["F", 4], noncompact=[2, 3], style="coroots"))
    assert pi.lowest_k_type().highest_weight() == (0, -1, 7, 1)
    table, expected = pi.k_types(height=5), {}
    for entry in printed.split():
        weight = flat([0, -1, 7, 1]) + sum(int(c) * flat(root) for c, root in zip(entry[:4], pi.simple_roots()))
        for algorithm in (None, "residue", "latte"):
            assert pi.multiplicity(highest_weight=weight, algorithm=algorithm) == int(entry[5])
        if int(entry[5]):
            expected[KType(highest_weight=weight, group=pi.group())] = int(entry[5])
    assert table == expected


@pytest.mark.parametrize("name", ["E7(7)", "E8(8)", "E8(-24)", "Sp(14,R)", "SO(10,8)"])
def test_high_rank_tables_against_direct_counts(name):
    cartan_type = RealForm(name).cartan_type()
    for group in (RealForm(name), RealForm(cartan_type, noncompact=cartan_type.index_set())):
        pi = DiscreteSeries(group.rho(), group)
        table = pi.k_types(height=7)
        sample = list(table)[:: len(table) // 20 + 1]
        assert pi.multiplicities(sample) == [table[k] for k in sample]


def test_weights_of_several_words():
    pi = DiscreteSeries([range(20, -1, -2), range(19, 0, -2)])
    table = pi.k_types(height=4)
    sample = list(table)[::300]
    assert pi.multiplicities(sample) == [table[k] for k in sample]


def test_huge_parameter():
    """Far from the walls, a table is the same at any distance."""
    near, far = (DiscreteSeries([3 * gap, gap, -2 * gap], "Sp(6,R)") for gap in (100, 10**60))
    assert list(near.k_types(height=9).values()) == list(far.k_types(height=9).values())
    start = far.k_types(height=0, atlas_height=10**70).rows()[0].atlas_height
    assert far.k_types(atlas_height=start + 19) == far.k_types(height=9)


def test_bounds():
    pi = DiscreteSeries([[2.5, -1.5], [1.5, -2.5]])
    assert pi.k_types(height=0) == {pi.lowest_k_type(): 1}
    assert len(pi.k_types(atlas_height=0)) == 0
    heights = [row.height for row in pi.k_types(6).rows()]
    assert heights == sorted(heights)
    assert heights[-1] == 6
    for arguments in ({}, {"height": -1}, {"height": 2.5}):
        with pytest.raises(ValueError, match="height"):
            pi.k_types(**arguments)


def test_showing():
    table = DiscreteSeries([[2.5, -1.5], [1.5, -2.5]]).k_types(height=12)
    lines = str(table).splitlines()
    assert len(lines) == len(table) + 1
    assert len(set(map(len, lines))) == 1
    assert repr(table).endswith(f"and {len(table) - 100} more; print() shows them all")
    assert latex(table).count(r"\\") == len(table) + 1
    assert table._repr_latex_().startswith(r"$\begin{array}")
    assert "no such key" not in table


def tables_of_every_shape():
    """Blocks, thirds, fundamental weights, one coordinate, no rows, and numbers past 64 bits in each column."""
    yield DiscreteSeries("5/2, -3/2 | 3/2, -5/2").k_types(atlas_height=24)
    yield DiscreteSeries([3, 1, -4], "SU(2,1)").k_types(5)
    yield DiscreteSeries([2, 1], "G2(2)", style="coroots").k_types(6)
    yield DiscreteSeries(3, "Sp(2,R)").k_types(3)
    yield DiscreteSeries([2, 1], "Sp(4,R)").k_types(atlas_height=0)
    yield DiscreteSeries([2**63 + 9, 2**62, -(2**61)], "Sp(6,R)").k_types(3, atlas_height=10**30)
    yield DiscreteSeries([10**4 * x for x in (9, 7, 4, 3, 1)], "SO(10,1)").k_types(2)


@pytest.mark.parametrize("table", list(tables_of_every_shape()), ids=len)
def test_columns_against_one_k_type_at_a_time(table):
    rows, group = table.rows(), table._group
    assert [(*row[:4],) for row in rows] == [
        (k.highest_weight(), k.harish_chandra_parameter(), m, k.dimension()) for k, m in table.items()
    ]
    assert table.highest_weights() == [row.highest_weight for row in rows]
    assert all(table[weight] == m for weight, m in zip(table.highest_weights(), table.values(), strict=True))
    assert list(reversed(table)) == list(table)[::-1]
    assert pickle.loads(pickle.dumps(table)).rows() == rows

    def strings(value):
        return list(map(strings, value)) if isinstance(value, tuple) else str(value)

    written = json.loads(table.json())
    assert written.pop("style", None) == ("coroots" if "fundamental" in repr(group) else None)
    assert written == {
        "k_types": [{key: strings(x) for key, x in row._asdict().items() if x is not None} for row in rows]
    }
    for cells, row in zip(list(csv.reader(table.csv(columns=False).splitlines()))[1:], rows, strict=True):
        assert KType(highest_weight=cells[0], group=group) == KType(cells[1], group) == KType(row.parameter)
        assert cells[2:] == [str(x) for x in row[2:] if x is not None]


def test_the_order_of_a_table():
    pi = DiscreteSeries([3, 1, -2], "Sp(6,R)")
    roots, lowest = matrix(pi.simple_roots()), flat(pi.lowest_k_type().harish_chandra_parameter())
    for table in (pi.k_types(9), pi.k_types(atlas_height=45)):
        keys = [
            (row.atlas_height or 0, row.height, *roots.solve_left(lowest - flat(row.parameter))) for row in table.rows()
        ]
        assert keys == sorted(keys)


def test_a_table_in_fundamental_weights_says_so():
    table = DiscreteSeries([3, -1], "Sp(4,R)", style="coroots").k_types(3)
    for text in (repr(table), str(table), latex(table), table._repr_html_()):
        assert "in fundamental weights" in text
    assert len(str(table).splitlines()) == len(table) + 1


def test_a_table_makes_no_objects_until_they_are_asked_for():
    before = len(gc.get_objects())
    table = DiscreteSeries([2, -1], "Sp(4,R)").k_types(300)
    assert len(table) > 5000
    assert repr(table).endswith("shows them all")
    assert len(gc.get_objects()) - before < len(table) / 5
