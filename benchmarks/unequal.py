"""Groups of unequal rank, and the list of the modules with cohomology."""

from functools import partial
from random import Random

from sage.all import vector

from sage_upq import AqModule, RealForm, all_aq_modules

from measure import duration, heading, in_new_process, once, repeated, row, versus
from peers import barvinok_kostka
from tables import COLUMNS, row_beside_atlas

#: The group, xi in fundamental weights or None for a Borel subalgebra, and the Atlas height.
TABLES = [
    ("SL(6,R)", None, 175),
    ("SL(7,R)", None, 202),
    ("SL(8,R)", [0, 0, 0, 1], 388),
    ("SL(4,H)", None, 232),
    ("SO(5,5)", None, 175),
    ("SO(3,7)", None, 248),
    ("SO(9,1)", None, 20380),
    ("E6(6)", None, 302),
    ("E6(-26)", None, 463),
    ("SL(4,C)", None, 128),
    ("Sp(6,C)", None, 217),
    ("G2(C)", None, 551),
    ("F4(C)", None, 388),
]


#: Their far K-types take half a minute.
SLOW = ("SL(12,R)", "E6(C)")


def borel(name):
    group = RealForm(name, style="coroots")
    return AqModule(group.rho(), 0, group)


def far_k_type(module, random, size=10**5):
    """Return the lowest K-type plus a random multiple, below ``size``, of each weight of u in p."""
    parameter = module._parameter
    while True:
        offset = sum(random.randrange(size) * vector(x) for x in parameter.vectors)
        twice = vector(parameter.origin) + 2 * vector(parameter.system.vector(offset))
        if parameter.datum.k_chamber(tuple(map(int, twice)))[1]:
            return list(twice / 2)


def _first_value(module, mu):
    return once(partial(module.multiplicity, mu))


def _induced_from(weight):
    """Return the module of SL(n,C) whose multiplicities are those of a weight, which is lambda + 2 rho."""
    n = len(weight)
    twice_rho = vector(range(n - 1, -n, -2))
    return AqModule(twice_rho, vector(weight) - twice_rho, f"SL({n},C)")


def _shape_and_weight(n, random, size=10**5):
    """Return a partition, and a weight near the centre of its polytope, which is the hardest place."""
    shape = sorted((random.randrange(n * size) for _ in range(n)), reverse=True)
    weight = [sum(shape) // n + random.randrange(size // 10) for _ in range(n - 1)]
    return shape, sorted([*weight, sum(shape) - sum(weight)], reverse=True)


def unequal(options):
    heading("Tables in groups of unequal rank", *COLUMNS)
    for name, xi, bound in TABLES:
        module = borel(name) if xi is None else AqModule(xi, 0, name, style="coroots")
        row_beside_atlas("Borel" if xi is None else f"Levi factor {module.levi_factor()}", module, bound, options)

    heading("A far K-type of the module of a Borel subalgebra", "group", "digits", "first call")
    for name in (
        "SL(10,R)",
        "SO(5,7)",
        "E6(6)",
        "F4(C)",
        "SL(11,R)",
        "SO(7,7)",
        "SL(6,H)",
        *(SLOW if options.largest else ()),
    ):
        (value, seconds), _ = in_new_process(_first_value, borel(name), far_k_type(borel(name), Random(0)))
        row(name, value.ndigits(), duration(seconds))

    heading("Far weight multiplicities", "group", "digits", "sage_upq", "barvinok", "ratio")
    for n in (5, 6, 7, 8):
        shape, weight = _shape_and_weight(n, Random(0))
        value, seconds = repeated(partial(_induced_from(weight).multiplicity, highest_weight=shape))
        row(f"SL({n},C)", value.ndigits(), *versus([value], seconds, barvinok_kostka(shape, weight, options.limit)))


def _first_list(name, max_degree):
    modules, seconds = once(partial(all_aq_modules, name, max_degree=max_degree))
    return len(modules), seconds


def catalogue(options):
    heading("The modules with cohomology", "group", "`max_degree`", "modules", "first call", "for each")
    cases = [(name, None) for name in ("U(1,19)", "U(1,40)", "U(6,6)", "SO*(20)", "E8(8)", "SL(16,R)")]
    for name, max_degree in [*cases, ("SO*(20)", 16), ("U(20,20)", 60)]:
        (count, seconds), _ = in_new_process(_first_list, name, max_degree)
        row(name, max_degree or "", f"{count:,}", duration(seconds), duration(seconds / count))
