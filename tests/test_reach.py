"""K-types of large groups, by the default algorithm, against separate prototypes."""

import pytest

from helpers import atlas_series
from oracles import load

CASES = [case for case in load("reach.jsonl") if case["method"] != "vertices"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['group']} {case['distance']}")
def test_reach(case):
    assert atlas_series(case).multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])
