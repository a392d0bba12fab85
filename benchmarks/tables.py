"""Tables of K-types."""

from sage_upq import AqModule, DiscreteSeries, LimitOfDiscreteSeries, RealForm

from cases import at_rho
from measure import duration, heading, repeated, row, versus
from peers import atlas_table

#: The Cartan type, the noncompact simple roots, and the Atlas height.
SERIES = {
    "generic": [("C3", [1, 2, 3], 300), ("F4", [1, 2, 3, 4], 190)],
    "holomorphic": [
        ("A5", [3], 235),
        ("B4", [1], 600),
        ("C4", [4], 300),
        ("D5", [5], 400),
        ("D6", [1], 410),
        ("E6", [1], 396),
    ],
    "quaternionic": [
        ("A5", [1, 5], 300),
        ("B4", [2], 200),
        ("C6", [1], 2000),
        ("D5", [2], 200),
        ("E6", [2], 316),
        ("F4", [1], 260),
        ("G2", [2], 1500),
    ],
}


def _cases():
    yield "generic", DiscreteSeries("(11/2, 7/2, 3/2 | 9/2, 5/2, 1/2)"), 90
    yield "generic", DiscreteSeries("(11/2, 7/2, 3/2, -1/2 | 9/2, 5/2, 1/2, -3/2)"), 108
    for kind, cases in SERIES.items():
        for name, noncompact, bound in cases:
            yield kind, at_rho(name, noncompact), bound
    symplectic, unitary = RealForm("C4", [1, 2, 3, 4], "coroots"), RealForm("A5", [1, 2, 3, 4, 5], "coroots")
    yield "limit", LimitOfDiscreteSeries([1, 0, 1, 0], symplectic, chamber=[1] * 4), 110
    yield "limit", LimitOfDiscreteSeries([1, 0, 1, 0, 1], unitary, chamber=[1] * 5), 70
    yield "A_q", AqModule([0, 1, 1, 1], 0, symplectic), 130
    yield "A_q", AqModule([1, 0, 1, 0, 1], 0, unitary), 90


def tables(options):
    heading("Tables", "representation", "Atlas height", "K-types", "sage_upq", "Atlas", "ratio")
    for kind, one, bound in _cases():
        items, seconds = repeated(lambda one=one, bound=bound: list(one.k_types(atlas_height=bound).items()))
        cells = [duration(seconds), "not run: see --atlas", ""]
        if options.atlas:
            ours = sorted((r.atlas_height, r.multiplicity) for r in one.k_types(atlas_height=bound).rows())
            cells = versus(ours, seconds, atlas_table(options.atlas, one, bound))
        row(f"{one.group().name()}, {kind}", bound, f"{len(items):,}", *cells)
