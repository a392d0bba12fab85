"""Kostka-Foulkes polynomials beside Sage, Hilbert series, and far polynomials."""

from functools import partial
from random import Random

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.all import ZZ, KostkaFoulkesPolynomial, Partition, Partitions

from sage_upq import (
    DiscreteSeries,
    FiniteDimensionalRepresentation,
    RealForm,
    UnitaryHighestWeightModule,
    all_discrete_series,
)

from measure import check, duration, heading, in_new_process, once, repeated, row

#: Shapes and contents. Those with a seed follow them, and were not used for tuning.
KOSTKA = [
    ((8, 6, 4, 2), (4,) * 5),
    ((10, 8, 4, 2), (4,) * 6),
    ((24, 16, 8), (8,) * 6),
    ((9, 6, 4, 2), (3,) * 7),
    ((10, 7, 4, 3), (3,) * 8),
    ((12, 8, 4), (3,) * 8),
]
SEEDED_FOR_EACH_RANK = 3
SAGE_AT_LEAST = 1

UP_TO_RANK_4 = [
    *("SL(2,R)", "SU(2,1)", "Sp(4,R)", "Sp(1,1)", "G2(2)", "SU(3,1)", "SU(2,2)", "SO(6,1)", "SO(5,2)", "SO(4,3)"),
    *("Sp(6,R)", "Sp(2,1)", "SU(4,1)", "SU(3,2)", "SO(8,1)", "SO(7,2)", "SO(6,3)", "SO(5,4)", "Sp(8,R)", "Sp(3,1)"),
    *("Sp(2,2)", "SO(6,2)", "SO(4,4)", "SO*(8)", "F4(4)", "F4(-20)"),
]
#: The type, and the noncompact simple root of its quaternionic chamber.
QUATERNIONIC = [("G2", 2), ("F4", 1), ("E6", 2), ("E7", 1), ("E8", 8)]


def _in_sage(shape, content, limit):
    """Return Sage's polynomial and its time, or None and the limit."""
    try:
        alarm(limit)
        return once(partial(KostkaFoulkesPolynomial, list(shape), list(content), ZZ["q"].gen()))
    except AlarmInterrupt:
        return None, limit
    finally:
        cancel_alarm()


def _kostka_row(shape, content, limit):
    """Print a row, and tell whether Sage took long enough for one."""
    expected, peer_seconds = _in_sage(shape, content, limit)
    if peer_seconds < SAGE_AT_LEAST:
        return False

    def ours():
        module = FiniteDimensionalRepresentation(Partition(shape), f"U({len(content)})")
        return module.graded_weight_multiplicity(content)

    first = once(ours)[1]
    polynomial, seconds = repeated(ours)
    if expected is not None:
        check(polynomial, expected)
    bound = "> " if expected is None else ""
    ratios = (f"{bound}{peer_seconds / own:,.0f}" for own in (first, seconds))
    row(tuple(shape), tuple(content), duration(first), duration(seconds), bound + duration(peer_seconds), *ratios)
    return True


def _kostka_foulkes(limit):
    columns = "shape", "content", "first call", "sage_upq", "Sage", "ratio, first", "ratio"
    heading("Kostka-Foulkes polynomials that take Sage over a second", *columns)
    for shape, content in KOSTKA:
        _kostka_row(shape, content, limit)
    random = Random(0)
    for rows in range(5, 9):
        found = 0
        while found < SEEDED_FOR_EACH_RANK:
            size = random.randint(18, 26)
            shape = random.choice(Partitions(size, max_length=rows).list())
            content = random.choice(Partitions(size, length=rows).list())
            found += shape.dominates(content) and _kostka_row(shape, content, limit)


def _slowest_series(name):
    """Take each chamber at a parameter with no small label, where no factor of the sum is a product."""
    group = RealForm(name, style="coroots")
    chambers = (series._parameter.system for series in all_discrete_series(group))
    labels = tuple(2 * (1000 + 7 * i) for i in range(group.rank()))
    listed = [DiscreteSeries(group.coordinates().write(system.from_standard(labels)), group) for system in chambers]
    return max((once(series.hilbert_series)[1], name) for series in listed), len(listed)


def _first_series(cartan_type, noncompact):
    rank = int(cartan_type[1:])
    return once(lambda: DiscreteSeries([1000] * rank, RealForm(cartan_type, noncompact, "coroots")).hilbert_series())


def _hilbert_series():
    heading("Hilbert series", "series", "order of the pole", "first call")
    slowest, counts = zip(*map(_slowest_series, UP_TO_RANK_4))
    seconds, name = max(slowest)
    row(f"the slowest of {sum(counts)} chambers up to rank 4: {name}", "", duration(seconds))
    cases = [(name, [node], "quaternionic") for name, node in QUATERNIONIC] + [("E6", list(range(1, 7)), "generic")]
    for name, noncompact, kind in cases:
        (series, seconds), _ = in_new_process(_first_series, name, noncompact)
        row(f"{RealForm(name, noncompact).name()}, {kind}", series.denominator().degree(), duration(seconds))
    for n, rank in ((12, 1), (30, 12), (30, 25)):
        series, seconds = once(UnitaryHighestWeightModule([[rank] * n, [0] * n]).hilbert_series)
        row(f"U({n},{n}), Wallach of rank {rank}", series.denominator().degree(), duration(seconds))


def _far_polynomials():
    heading("Lusztig's q-analogue of the zero weight", "group", "degrees at 1000 rho", "time", "one, at 10^9 rho")
    for n in (3, 4, 5, 6):
        near, far = (
            FiniteDimensionalRepresentation([x] * (n - 1), f"A{n - 1}", style="coroots") for x in (1000, 10**9)
        )
        polynomial, seconds = once(partial(near.graded_weight_multiplicity, 0))
        middle = 10**6 * (polynomial.degree() + polynomial.valuation()) // 2
        one = repeated(partial(far.graded_weight_multiplicity, 0, degree=middle))[1]
        row(f"SL({n})", f"{len(polynomial.exponents()):,}", duration(seconds), duration(one))


def degrees(options):
    _kostka_foulkes(options.limit)
    _hilbert_series()
    _far_polynomials()
