"""Single multiplicities, and rays."""

from functools import partial
from random import Random

from sage.all import QQ, vector

from sage_upq import AqModule, DiscreteSeries, RealForm, Upq

from cases import at_rho, far_k_type, interlaced, load, most_noncompact, rationals
from measure import check, duration, heading, in_new_process, once, repeated, row, versus
from peers import barvinok_multiplicity, barvinok_ray

#: Every noncompact simple form of rank 4 that has discrete series, and one of each lower rank.
SMALL_FORMS = (  # noqa: SIM905
    "SU(1,1) Sp(4,R) Sp(6,R) SU(4,1) SU(3,2) SO(8,1) SO(7,2) SO(6,3) SO(5,4) Sp(8,R) Sp(3,1) Sp(2,2) SO(6,2) SO(4,4) "
    "F4(-20) F4(4)"
).split()
COLUMNS = ("sage_upq", "barvinok", "ratio")


def multiplicities(options):
    heading("The paper's far K-types", "series", "first call", *COLUMNS)
    cases = load("paper.json")["multiplicities"]
    for index, name in [(13, "U(3,3)"), (15, "U(4,4)"), (19, "U(5,4)"), (17, "U(4,4), holomorphic"), (21, "U(5,5)")]:
        lam, mu = rationals(cases[index]["lambda"]), rationals(cases[index]["mu"])

        def call(lam=lam, mu=mu):
            return [DiscreteSeries(lam).multiplicity(mu)]

        first = duration(once(call)[1])
        row(name, first, *versus(*repeated(call), barvinok_multiplicity(DiscreteSeries(lam), mu, options.limit)))


def _first_and_further(series, mus):
    return [once(lambda mu=mu: [series.multiplicity(mu)]) for mu in mus]


def forms(options):
    heading(
        "Far K-types up to rank 4",
        "group",
        *(f"{column}, {call}" for call in ("first", "further") for column in COLUMNS),
    )
    random = Random(0)
    for name in SMALL_FORMS:
        series = most_noncompact(name)
        mus = [far_k_type(series, random) for _ in range(6)]
        ours, _ = in_new_process(_first_and_further, series, mus)
        pairs = [(*own, barvinok_multiplicity(series, mu, options.limit)) for own, mu in zip(ours, mus)]
        further = sorted(pairs[1:], key=lambda pair: pair[2].seconds / pair[1])
        row(name, *versus(*pairs[0]), *[versus(*pair) for pair in further][2])


def rays(options):
    heading("Rays", "series and direction", "`multiplicity_along`", "`ray`", *COLUMNS[1:])
    cases = [(DiscreteSeries(rationals(ray["lambda"])), ray["direction"]) for ray in load("paper.json")["rays"][5:]]
    cases.append(
        (DiscreteSeries("(81/2, 45/2, 7/2, -61/2 | 65/2, 21/2, -13/2, -35/2)"), [[3, 1, 0, -2], [2, 0, -1, -3]])
    )
    for series in map(most_noncompact, ("F4(4)", "Sp(10,R)", "E6(2)")):
        cases.append((series, list(sum(map(vector, series.noncompact_positive_roots())))))
    for series, direction in cases:
        _, converted = repeated(partial(series.multiplicity_along, direction))
        ray, seconds = repeated(partial(series.ray, direction))
        times = [*range(0, 200, 7), 10**6]
        peer = barvinok_ray(series, direction, times, options.limit)
        row(f"{series.group().name()}, {direction}", duration(converted), *versus(list(map(ray, times)), seconds, peer))


def sizes(options):
    exponents = (1, 3, 10, 30, 100)
    heading("Growth with the entries: time (digits of the answer)", "group", *(f"10^{e}" for e in exponents))
    for p in (3, 4, 5):
        cells = []
        for exponent in exponents:
            series, mu = interlaced(p, p, 10**exponent)
            value, seconds = repeated(partial(series.multiplicity, mu))
            cells.append(f"{duration(seconds)} ({value.ndigits()})")
        row(Upq(p, p), *cells)


def _timed(series, arguments):
    return once(partial(series.multiplicity, **arguments))


def _first_call(name, series, expected=None, **arguments):
    (value, seconds), peak = in_new_process(_timed, series, arguments)
    if expected is not None:
        check(value, int(expected))
    row(name, value.ndigits(), duration(seconds), f"{peak / 10**9:.2f} GB")


def ranks(options):
    heading("Growth with the rank", "group", "digits", "first call", "peak memory")
    for p, q in [(4, 4), (5, 5), (6, 5)]:
        series, mu = interlaced(p, q, 100)
        _first_call(series.group(), series, mu=mu)
    case = load("large.json")[1]
    for name, threads in [("U(6,6), one thread", 1), ("U(6,6)", None)]:
        _first_call(name, DiscreteSeries(case["lambda"]), case["m"], mu=case["mu"], threads=threads)
    for name, noncompact in [("A14", [2, 3, 7, 8, 12, 13]), ("D8", [1, 2, 4, 5])]:
        group = RealForm(name, noncompact, "coroots")
        series = DiscreteSeries([5000] * group.rank(), group)
        _first_call(group.name(), series, mu=far_k_type(series, Random(0), 5000))
    for name in ["SO(8,6)", "Sp(14,R)", "E7(-25)"]:
        series = most_noncompact(name)
        _first_call(name, series, mu=far_k_type(series, Random(0)))


def largest(options):
    heading("Cases that take minutes", "group", "digits", "first call", "peak memory")
    series, mu = interlaced(7, 6, 100)
    _first_call(series.group(), series, mu=mu)
    series = most_noncompact("E7(-5)")
    _first_call("E7(-5)", series, mu=far_k_type(series, Random(0)))
    series, mu = interlaced(7, 7, 100)
    _first_call(series.group(), series, mu=mu)


def reach(options):
    heading("Reference values in large groups", "group, distance", "digits", "first call", "peak memory")
    for case in load("reach.jsonl"):
        series = DiscreteSeries(case["lambda"], RealForm(case["cartan_type"], case["noncompact"], "coroots"))
        _first_call(f"{case['group']}, {case['distance']}", series, case["m"], highest_weight=case["highest_weight"])


def holomorphic(options):
    heading("Holomorphic series at rho, entries near 10^9", "group", "digits", "first call", "peak memory")
    for name, node in [("A15", 8), ("C8", 8), ("D8", 8), ("E7", 7)]:
        series = at_rho(name, [node])
        lowest = vector(series.lowest_k_type().harish_chandra_parameter())
        _first_call(
            series.group().name(),
            series,
            mu=list(lowest + 10**9 * sum(map(vector, series.noncompact_positive_roots()))),
        )


def modules(options):
    heading("A far K-type of U(5,5)", "representation", "digits", "time")
    levi = [(1, 0), (0, 1), (1, 1), (1, 0), (0, 1), (1, 1), (1, 0), (0, 1)]
    for name, representation in [
        ("discrete series", interlaced(5, 5, 0)[0]),
        ("A_q, L = U(1,1) x U(1,1) x T", AqModule(levi)),
    ]:
        blocks = zip(representation.lowest_k_type().harish_chandra_parameter(), Upq(5, 5).rho_c())
        mu = [[x + QQ(2 * 10**5) * r for x, r in zip(*pair)] for pair in blocks]
        value, seconds = repeated(partial(representation.multiplicity, mu))
        row(name, value.ndigits(), duration(seconds))
