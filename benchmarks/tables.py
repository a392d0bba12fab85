"""Tables of K-types."""

from functools import partial

from sage_upq import AqModule, DiscreteSeries, KTypeTable, LimitOfDiscreteSeries, RealForm
from sage_upq.tables.listing import atlas_cut, offsets_within

from cases import at_rho
from measure import duration, heading, in_alternation, repeated, row, versus
from peers import ATLAS_MODULUS, atlas_table

COLUMNS = ("representation", "Atlas height", "K-types", "sage_upq", "Atlas", "ratio")

#: A table with more K-types than this is also timed beside its own kernel.
LONG = 10_000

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


def _kernel(one, bound):
    """Return the call that counts the K-types of a table, without their Atlas heights, their order or their weights."""
    (block,) = one._sums.blocks
    return partial(offsets_within, one._sums, block, atlas_cut(block, 2 * bound), None)


def row_beside_atlas(kind, one, bound, options):
    table, seconds = repeated(partial(one.k_types, atlas_height=bound))
    cells = [duration(seconds), "not run: see --atlas", ""]
    if options.atlas:
        ours = sorted((r.atlas_height, r.multiplicity % ATLAS_MODULUS) for r in table.rows())
        cells = versus(ours, seconds, atlas_table(options.atlas, one, bound))
    row(f"{one.group().name()}, {kind}", bound, f"{len(table):,}", *cells)
    return table


def tables(options):
    heading("Tables", *COLUMNS)
    long = []
    for kind, one, bound in _cases():
        if len(row_beside_atlas(kind, one, bound, options)) > LONG:
            long.append((kind, one, bound))

    heading("Long tables", "representation", "K-types", "kernel", "table", "CSV", "JSON", "highest weights", "items")
    for kind, one, bound in [*long, ("holomorphic", at_rho("A5", [3]), 700)]:
        _row_of_a_long_table(kind, one, bound)


def _row_of_a_long_table(kind, one, bound):
    """Each time is that of the table and the output together, as a multiple of the kernel's."""
    make = partial(one.k_types, atlas_height=bound)
    outputs = [len, KTypeTable.csv, KTypeTable.json, KTypeTable.highest_weights, KTypeTable.items]
    kernel, *others = in_alternation(
        [_kernel(one, bound), *(lambda output=output: output(make()) for output in outputs)]
    )
    ratios = (f"{seconds / kernel:.1f}" for seconds in others)
    row(f"{one.group().name()}, {kind}", f"{len(make()):,}", duration(kernel), *ratios)
