"""Unitary highest weight modules."""

from sage_upq import RealForm, UnitaryHighestWeightModule

from measure import check, duration, heading, in_new_process, once, row
from tables import COLUMNS, row_beside_atlas

#: The group, the highest weight in fundamental weights, what the module is called, and the Atlas height.
TABLES = [
    ("SU(3,3)", [0, 0, 2, 0, 0], "Wallach", 500),
    ("SU(3,3)", [1, 0, 2, 0, 0], "at the edge", 400),
    ("SU(2,2)", [2, 1, 0], "ladder", 2000),
    ("Sp(8,R)", [0, 0, 0, 1], "Wallach", 400),
    ("Sp(8,R)", [1, 0, 0, 1], "at the edge", 400),
    ("SO*(10)", [0, 0, 0, 0, 2], "minimal", 400),
    ("SO(2,6)", [2, 0, 0, 0], "singleton", 600),
    ("E6(-14)", [3, 0, 0, 0, 0, 0], "minimal", 300),
]

#: The group, its minimal module and its highest root, in fundamental weights.
FAR = [
    ("E7(-25)", [0, 0, 0, 0, 0, 0, 4], [1, 0, 0, 0, 0, 0, 0]),
    ("E6(-14)", [3, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0]),
    ("SO(2,20)", [9, *[0] * 10], [0, 1, *[0] * 9]),
]


def _first_far(name, start, root):
    """Building the group and the module is part of the time."""
    far = [x + 10**9 * y for x, y in zip(start, root)]
    value, seconds = once(
        lambda: UnitaryHighestWeightModule(start, name, style="coroots").multiplicity(highest_weight=far)
    )
    check(value, 1)
    return seconds


def highest_weight(options):
    heading("Tables of unitary highest weight modules", *COLUMNS)
    for name, weight, kind, bound in TABLES:
        row_beside_atlas(kind, UnitaryHighestWeightModule(weight, RealForm(name, style="coroots")), bound, options)

    heading("The minimal module, at 10^9 times the highest root", "group", "first call")
    for case in FAR:
        row(case[0], duration(in_new_process(_first_far, *case)[0]))
