"""The steps that bring spellings to one."""

import re

import pytest

from sage_upq.reading.spelling import REWRITES


@pytest.mark.parametrize("step", REWRITES, ids=lambda step: step.example)
def test_each_step_does_what_its_example_says(step):
    assert re.sub(step.pattern, step.replacement, step.example) == step.result
