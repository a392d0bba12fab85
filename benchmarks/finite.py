"""Finite-dimensional modules beside LiE, and degenerate series beside Atlas."""

from functools import partial

from sage_upq import FiniteDimensionalRepresentation, PrincipalSeries, RealForm

from cases import load
from measure import duration, heading, in_alternation, in_new_process, once, repeated, row, versus
from peers import lie
from tables import COLUMNS, row_beside_atlas

FAR = 10**5

#: Beside the references: the type, the highest weight and the weight, in fundamental weights.
LARGER = [
    ("A12", [13, *[0] * 11], [0] * 12),
    ("A11", [0, 12, *[0] * 9], [0] * 11),
    ("A19", [5, 3, 3, *[0] * 16], [0] * 19),
    ("E8", [1, 0, 0, 1, 0, 0, 1, 1], [0] * 8),
]

#: The group, the crossed nodes, and the Atlas height.
DEGENERATE = [
    ("Sp(8,R)", [2], 100),
    ("Sp(8,R)", [4], 150),
    ("SU(3,3)", [2, 4], 60),
    ("SL(6,R)", [2, 4], 170),
    ("SO(5,5)", [2], 130),
    ("F4(4)", [1], 200),
]


def _small_weights():
    heading("A weight multiplicity of a small module", "type", "multiplicity", "first call", "sage_upq", "LiE", "ratio")
    references = load("finite.jsonl")
    cases = [(case["cartan_type"], case["lambda"], case["weight"]) for case in references if case["kind"] == "weight"]
    for name, lam, weight in cases + LARGER:
        module = FiniteDimensionalRepresentation(lam, name, style="coroots")
        first = once(partial(module.weight_multiplicity, weight))[1]
        value, seconds = repeated(partial(module.weight_multiplicity, weight))
        peer = lie(f"dom_char({lam}, {weight}, {name})")
        row(name, value, duration(first), *versus(value, seconds, peer))


def _far_weights():
    heading("A far weight multiplicity", "group", "as a weight", "in the principal series")
    for n in (4, 5, 6, 7):
        lam = [FAR * (n - 1 - 2 * i) + i % 2 for i in range(n)]
        weight = [sum(lam) - n + 1, *[1] * (n - 1)]
        module, series = FiniteDimensionalRepresentation(lam, f"U({n})"), PrincipalSeries(weight, f"GL({n},C)")
        calls = [partial(module.weight_multiplicity, weight), partial(series.multiplicity, highest_weight=lam)]
        row(f"GL({n})", *map(duration, in_alternation(calls, rounds=5)))


def _far_k_type(name):
    """The K-type has a third of the highest weight, and so is deep inside the module."""
    group = RealForm(name)
    datum, coordinates = group.root_datum(), group.coordinates()
    # These are multiples of every index of a root lattice here, so that the two weights differ by roots.
    third = datum.whole.with_labels([2 * 60 * (FAR // 180 + 7 * i) for i in range(datum.whole.rank)], [0])
    module = FiniteDimensionalRepresentation(coordinates.write_whole(tuple(3 * x for x in third)))
    return once(partial(module.multiplicity, highest_weight=coordinates.write(datum.restricted_weight(third))))


def finite(options):
    _small_weights()
    _far_weights()
    heading("A far K-type of a finite-dimensional module", "group", "digits", "first call")
    for name in ("U(3,3)", "Sp(8,R)", "SL(6,R)", "F4(4)", "SL(4,C)", "SO(5,5)"):
        (value, seconds), _ = in_new_process(_far_k_type, name)
        row(name, len(str(value)) if value else 0, duration(seconds))


def degenerate(options):
    heading("Tables of degenerate series", *COLUMNS)
    for name, crossed, bound in DEGENERATE:
        row_beside_atlas(f"crossed {crossed}", PrincipalSeries(0, name, crossed=crossed), bound, options)
    heading("The Blattner sums of the series on projective space", "group", "sums", "time")
    for n in (6, 8, 9, 10):
        series = PrincipalSeries(0, f"SL({n},R)", crossed=[1])
        terms, seconds = once(lambda: series._sums.terms)  # noqa: B023
        row(f"SL({n},R)", len(terms), duration(seconds))
