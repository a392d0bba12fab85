"""Measure the package beside barvinok, Atlas, LiE and LattE, in one run, and print the tables of the manual."""

import argparse

from branching import branching
from degrees import degrees
from finite import degenerate, finite
from geometry import geometry
from highest_weight import highest_weight
from partitions import latte, partitions
from planner import planner
from standard import standard
from tables import tables
from unequal import catalogue, unequal
from values import forms, holomorphic, largest, modules, multiplicities, ranks, rays, reach, sizes

USUAL = (multiplicities, forms, sizes, ranks, reach, holomorphic, modules, rays, tables, unequal, catalogue)
USUAL += (standard, degenerate, finite, branching, degrees, highest_weight, partitions, latte, geometry)
SUITES = {suite.__name__: suite for suite in (*USUAL, largest, planner)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)}; by default all but the last two"
    )
    parser.add_argument("--limit", type=int, default=60, help="seconds that barvinok or Sage gets for one case")
    parser.add_argument("--atlas", help="the path of an installed atlas, with atlas-scripts beside it")
    parser.add_argument("--largest", action="store_true", help="add the cases that take minutes")
    parser.add_argument("--seeds", type=int, default=200, help="how many seeded questions the planner gets")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(sorted(unknown))}")
    for suite_name in arguments.suites or list(SUITES)[: len(USUAL) + arguments.largest]:
        SUITES[suite_name](arguments)
