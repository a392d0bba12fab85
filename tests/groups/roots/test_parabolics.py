"""The list of the modules with cohomology, against a plain search."""

from itertools import product
from random import Random

import pytest
from sage.all import matrix, vector

from sage_upq import AqModule, RealForm, TooLargeError, all_aq_modules
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.vectors import scaled

NAMES = [
    "U(3,2)",
    "SU(2,2)",
    "Sp(6,R)",
    "Sp(2,1)",
    "SO(4,3)",
    "SO(4,4)",
    "SO(2,6)",
    "SO*(8)",
    "G2(2)",
    "Mp(4,R)",
    "SU(3)",
]
NAMES += ["SL(5,R)", "SL(6,R)", "SL(3,H)", "SO(3,5)", "Sp(6,C)", "SL(3,R) x SU(2) x SL(2,R)", "SO(2,2)", "F4(-20)"]


def plain_search(group, labels):
    """Try every face of every chamber, and keep for each lowest K-type the module with the smallest Levi factor."""
    datum, write = group.root_datum(), group.coordinates().write
    chambers, smallest = {tuple(system_of(datum).simple): system_of(datum)}, {}
    for _ in datum.table:
        neighbours = [own.across(i) for own in chambers.values() for i in range(datum.rank) if own.odd[i]]
        chambers |= {tuple(own.simple): own for own in neighbours}
    for system in chambers.values():
        forms = matrix([root.coroot for root in system.simple] + list(datum.centre))
        lam, *faces = (
            write(tuple(map(int, 2 * forms.solve_right(vector([*own, *[0] * len(datum.centre)])))))
            for own in [
                labels,
                *(scaled(x, 2 * datum.dimension) for x in product(*([1] if x else [0, 1] for x in labels))),
            ]
        )
        for xi in faces:
            module = AqModule(xi, lam, group)
            smallest.setdefault(module.lowest_k_type(), []).append(module)
    return lam, [min(modules, key=lambda A: len(A._parameter.levi)) for modules in smallest.values()]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("is_trivial", [True, False])
def test_against_a_plain_search(name, is_trivial):
    group, random = RealForm(name), Random(name)
    datum = group.root_datum()
    labels = [0 if is_trivial else random.choice([0, 0, 2 * datum.dimension]) for _ in range(datum.rank)]
    lam, expected = plain_search(group, labels)
    modules = all_aq_modules(group, lam)
    assert len(modules) == len(expected)
    assert set(modules) == set(expected)
    degrees = [A.cohomological_degree() for A in modules]
    assert degrees == sorted(degrees)
    for bound in range(degrees[-1] + 2):
        assert all_aq_modules(group, lam, max_degree=bound) == [A for A in modules if A.cohomological_degree() <= bound]


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("SL(3,R)", 2),
        ("SL(4,R)", 6),
        ("SL(5,R)", 4),
        ("SL(6,R)", 12),
        ("SO(7,1)", 4),
        ("SO(3,5)", 13),
        ("E6(-26)", 8),
        ("G2(C)", 4),
    ],
)
def test_counts_in_groups_of_unequal_rank(name, count):
    """These come from a separate listing of the sets of weights of u in p."""
    assert len(all_aq_modules(name)) == count


def test_large_groups():
    """U(1,n) has one module of each Hodge type (p, q) with p + q <= n. In U(n,n) the first has a row or a column."""
    assert [A.hodge_type() for A in all_aq_modules("U(1,24)")] == [(d - q, q) for d in range(25) for q in range(d + 1)]
    assert [A.hodge_type() for A in all_aq_modules("U(20,20)", max_degree=37)] == [
        (0, 0),
        *[(20, 0)] * 2,
        *[(0, 20)] * 2,
    ]
    assert all_aq_modules("U(20,20)", RealForm("SU(20,20)").weight(range(80, 0, -2)) * 2, max_degree=399) == []
    for name in ("U(9,9)", "U(60,60)"):
        with pytest.raises(TooLargeError, match="max_degree="):
            all_aq_modules(name)
    with pytest.raises(ValueError, match="max_degree must be at least 0"):
        all_aq_modules("U(1,1)", max_degree=-1)
