"""K-types of large groups, by the default algorithm, against separate prototypes."""

import pytest

from helpers import atlas_series
from oracles import load

CASES = load("reach.jsonl")


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['group']} {case['distance']}")
def test_reach(case):
    assert atlas_series(case).multiplicity(highest_weight=case["highest_weight"]) == int(case["m"])
