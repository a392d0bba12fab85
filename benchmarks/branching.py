"""Tensor products and restrictions, beside barvinok and LiE."""

from functools import partial
from random import Random

from sage.all import QQ, branching_rule

from sage_upq import (
    DiscreteSeries,
    Embedding,
    FiniteDimensionalRepresentation,
    RealForm,
    UnitaryHighestWeightModule,
    all_discrete_series,
)

from cases import load
from measure import check, duration, heading, in_new_process, once, repeated, row, versus
from peers import barvinok_hives, lie

FAR = 10**5
MANY = 1000

#: The type and two highest weights, in fundamental weights.
PRODUCTS = [
    ("G2", [5, 4], [3, 6]),
    ("A5", [2, 1, 1, 1, 2], [1, 2, 1, 0, 1]),
    ("B4", [1, 1, 1, 1], [2, 0, 1, 1]),
    ("F4", [1, 1, 0, 1], [1, 0, 1, 1]),
    ("E6", [1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 0, 1]),
    ("E7", [1, 0, 0, 0, 0, 1, 1], [1, 1, 0, 0, 0, 0, 1]),
    ("E8", [1, 0, 0, 0, 0, 0, 1, 1], [1, 0, 0, 0, 0, 0, 0, 1]),
]

#: The type, the subgroup, Sage's name for the rule, and the highest weight.
BRANCHINGS = [
    ("G2", "A2", "extended", [8, 7]),
    ("B3", "G2", "miscellaneous", [3, 3, 3]),
    ("F4", "B4", "extended", [1, 1, 1, 1]),
    ("E6", "F4", "symmetric", [1, 1, 1, 0, 0, 1]),
    ("E7", "A7", "extended", [1, 1, 0, 0, 0, 0, 1]),
    ("E8", "D8", "extended", [1, 0, 0, 0, 0, 0, 1, 0]),
]

#: The group and the subgroup. The series is the first at rho that restricts.
TABLES = [("U(3,3)", "U(2,1) x U(1,2)"), ("Sp(8,R)", "U(2,2)"), ("E7(-25)", "E6(-14) x U(1)"), ("E6(2)", "F4(4)")]


def _module(weight, name, style="coroots"):
    return FiniteDimensionalRepresentation(weight, name, style=style)


def _far_labels(rank, random):
    """Return three highest weights, each nearly the same multiple of rho. Their labels are multiples of any index."""
    return [[420 * random.randrange(FAR // 500, FAR // 400) for _ in range(rank)] for _ in range(3)]


def _far_coefficient(name):
    first, second, third = _far_labels(int(name[1:]), Random(0))
    return once(lambda: (_module(first, name) * _module(second, name)).multiplicity(highest_weight=third))


def _far_coefficients(options):
    heading("A far Littlewood-Richardson coefficient", "group", "digits", "first call", "barvinok", "ratio")
    for n in (5, 6, 7):
        (value, seconds), _ = in_new_process(_far_coefficient, f"A{n - 1}")
        first, second, third = ([sum(own[i:]) for i in range(n)] for own in _far_labels(n - 1, Random(0)))
        third = [x + (sum(first) + sum(second) - sum(third)) // n for x in third]
        row(f"SL({n})", value.ndigits(), *versus([value], seconds, barvinok_hives(first, second, third, options.limit)))
    for name in ("B4", "C4", *(("D5", "F4") if options.largest else ())):
        (value, seconds), _ = in_new_process(_far_coefficient, name)
        row(name, value.ndigits(), duration(seconds), "", "")


def _beside_lie(title, make, expression):
    table, seconds = repeated(lambda: make().components())
    found = {tuple(weight): m for weight, m in zip(table.highest_weights(), table.values())}
    row(title, len(table), *versus(found, seconds, lie(expression)))


def _small_modules():
    heading("All the components, of small modules", "question", "components", "sage_upq", "LiE", "ratio")
    for name, first, second in PRODUCTS:
        make = partial(_module(first, name).tensor, _module(second, name))
        _beside_lie(f"{name}, a tensor product", make, f"tensor({first}, {second}, {name})")
    for name, subgroup, rule, weight in BRANCHINGS:
        module = _module(weight, name)
        embedding = Embedding(branching_rule(name, subgroup, rule), module.group())
        columns = [list(column) for column in embedding.matrix().columns()]
        expression = f"branch({weight}, {subgroup}, {columns}, {name})"
        _beside_lie(f"{name} to {subgroup}", partial(module.restrict, embedding), expression)


def _far_reference(case):
    group = RealForm(case["cartan_type"], case["noncompact"], "coroots")
    first, *others = (DiscreteSeries(factor["lambda"], group) for factor in case["factors"])
    if others:
        return (first * others[0]).multiplicity(highest_weight=case["highest_weight"])
    own = case["subgroup"]
    subgroup = RealForm(own["cartan_type"], own["noncompact"], "coroots", torus=own["torus"])
    return first.restrict(Embedding(subgroup, group, own["matrix"])).multiplicity(highest_weight=case["highest_weight"])


def _at_rho(name, subgroup):
    """Take the holomorphic series, or else the first that restricts."""
    for series in sorted(all_discrete_series(name), key=lambda own: not own.is_holomorphic()):
        try:
            return series.restrict(subgroup)
        except ValueError:
            continue
    raise AssertionError(f"no series of {name} restricts to {subgroup}")


def _first_table(name, subgroup, level):
    branching = _at_rho(name, subgroup)
    return once(lambda: len(branching.components(level)))


def _far_level(branching):
    """Go 10^9 times along the step from the lowest component to one of level 1."""
    lowest, step = (row.highest_weight for row in branching.components(1).rows()[:2])
    return once(partial(branching.multiplicity, highest_weight=[x + 10**9 * (y - x) for x, y in zip(lowest, step)]))


def branching(options):
    _far_coefficients(options)
    _small_modules()
    heading("A thousand components of a series at rho", "group", "subgroup", "level", "components", "first call")
    for name, subgroup in TABLES:
        own = _at_rho(name, subgroup)
        level = next(level for level in range(MANY) if len(own.components(level)) >= MANY)
        (count, seconds), _ = in_new_process(_first_table, name, subgroup, level)
        row(name, subgroup, level, f"{count:,}", duration(seconds))
    heading("Far components", "question", "time")
    times = []
    for case in load("far_restrictions.jsonl"):
        value, seconds = once(partial(_far_reference, case))
        check(value, int(case["m"]))
        times.append((seconds, case["group"]))
    row(f"the slowest of {len(times)} reference values: {max(times)[1]}", duration(max(times)[0]))
    weil = UnitaryHighestWeightModule([QQ((1, 2))] * 6, "Mp(12,R)")
    far = {"E7(-25) to E6(-14) x U(1)": _at_rho(*TABLES[2]), "Weil's even half of Mp(12,R), squared": weil * weil}
    for title, own in far.items():
        value, seconds = _far_level(own)
        check(value, 1)
        row(f"level 10^9: {title}", duration(seconds))
