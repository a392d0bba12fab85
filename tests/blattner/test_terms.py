"""The valid terms of a sum."""

import pytest

from sage_upq import all_discrete_series
from sage_upq.blattner.terms import Stretch, estimated_terms, valid_elements


@pytest.mark.parametrize("name", ["U(4,3)", "Sp(12,R)", "E6(-14)", "SO(8,4)"])
def test_the_estimate_of_the_terms_is_near(name):
    total = all_discrete_series(name)[2]._parameter.total
    offset = total.folded(tuple(1000 * sum(column) + j for j, column in enumerate(zip(*total.frame.vectors))))[0]
    offset = total.folded(tuple(x + 700 * y for x, y in zip(offset, total.frame.vectors[-1])))[0]
    true = len(list(valid_elements(total, Stretch(offset))))
    assert true / 4 <= estimated_terms(total, offset) <= 4 * true
