"""Measure the package beside barvinok and Atlas, in one run, and print the tables of docs/performance.md."""

import argparse
import json
from functools import partial
from pathlib import Path
from random import Random

from sage.all import QQ, vector

from sage_upq import DiscreteSeries, PartitionFunction, RealForm, Upq, all_discrete_series, polynomiality_regions

from measure import duration, heading, in_new_process, once, repeated, row, versus
from peers import atlas_table, barvinok, barvinok_multiplicity, barvinok_ray

DATA = Path(__file__).parent.parent / "tests" / "data"
COLUMNS = ("sage_upq", "peer", "times faster", "target")

#: Every noncompact simple form of rank at most 4 that has discrete series.
SMALL_FORMS = (  # noqa: SIM905
    "SU(1,1) SU(2,1) Sp(4,R) Sp(1,1) G2(2) SU(3,1) SU(2,2) SO(6,1) SO(5,2) SO(4,3) Sp(6,R) Sp(2,1) SU(4,1) "
    "SU(3,2) SO(8,1) SO(7,2) SO(6,3) SO(5,4) Sp(8,R) Sp(3,1) Sp(2,2) SO(6,2) SO(4,4) F4(-20) F4(4)"
).split()


def rationals(blocks):
    return [[QQ(entry) for entry in block] for block in blocks]


def interlaced(p, q, step):
    """Return the series at rho whose blocks alternate, and its lowest K-type plus 2 * step * rho_c."""
    entries = [QQ(p + q - 1) / 2 - i for i in range(p + q)]
    pi = DiscreteSeries([entries[0::2], entries[1::2]])
    blocks = zip(pi.lowest_k_type().harish_chandra_parameter(), Upq(p, q).rho_c())
    return pi, [[x + 2 * step * r for x, r in zip(*pair)] for pair in blocks]


def multiplicities(options):
    heading("The paper's far K-types, beside barvinok", "case", "first call", *COLUMNS)
    cases = json.loads((DATA / "paper.json").read_text())["multiplicities"]
    for index, name, target in [
        (13, "U(3,3), 11700255", 100),
        (15, "U(4,4), 120495492015", 300),
        (19, "U(5,4), 120495492015", 300),
        (17, "U(4,4), holomorphic", 5000),
        (21, "U(5,5)", 5000),
    ]:
        lam, mu = rationals(cases[index]["lambda"]), rationals(cases[index]["mu"])

        def call(lam=lam, mu=mu):
            return [DiscreteSeries(lam).multiplicity(mu)]

        first = duration(once(call)[1])
        row(
            name, first, *versus(*repeated(call), barvinok_multiplicity(DiscreteSeries(lam), mu, options.limit), target)
        )


def rays(options):
    heading("Rays, beside barvinok with a parameter", "case", "as a Sage piecewise function", *COLUMNS)
    printed = json.loads((DATA / "paper.json").read_text())["rays"][5:]
    cases = [(rationals(ray["lambda"]), ray["direction"], 10) for ray in printed]
    cases.append(("(81/2, 45/2, 7/2, -61/2 | 65/2, 21/2, -13/2, -35/2)", [[3, 1, 0, -2], [2, 0, -1, -3]], 25))
    for lam, direction, target in cases:
        pi = DiscreteSeries(lam)
        _, converted = repeated(partial(pi.multiplicity_along, direction))
        ray, seconds = repeated(partial(pi.ray, direction))
        times = [*range(0, 200, 7), 10**6]
        peer = barvinok_ray(pi, direction, times, options.limit)
        row(
            f"{pi.group()} along {direction}",
            duration(converted),
            *versus(list(map(ray, times)), seconds, peer, target),
        )


def _timed_multiplicity(lam, mu, threads):
    return once(lambda: DiscreteSeries(lam).multiplicity(mu, threads=threads))


def ranks(options):
    heading("Growth with the rank: a first call in a new process", "group", "threads", "digits", "time", "peak memory")
    reference = json.loads((DATA / "large.json").read_text())[1]
    sizes = [(3, 3), (4, 4), (5, 5), (6, 5), (6, 6), *([(7, 6), (7, 7)] if options.largest else [])]
    for p, q in sizes:
        pi, mu = interlaced(p, q, 100)
        lam = pi.harish_chandra_parameter()
        if (p, q) == (6, 6):
            lam, mu = reference["lambda"], reference["mu"]
        for threads in (1, None) if (p, q) == (6, 6) else (None,):
            (value, seconds), peak = in_new_process(_timed_multiplicity, lam, mu, threads)
            if (p, q) == (6, 6) and value != int(reference["m"]):
                raise AssertionError("the U(6,6) value differs from the reference")
            row(pi.group(), threads or "all", value.ndigits(), duration(seconds), f"{peak / 10**9:.2f} GB")


def sizes(options):
    exponents = (1, 3, 10, 30, 100)
    heading("Growth with the entries: time (digits of the answer)", "group", *(f"10^{e}" for e in exponents))
    for p in (3, 4, 5):
        cells = []
        for exponent in exponents:
            pi, mu = interlaced(p, p, 10**exponent)
            value, seconds = repeated(lambda pi=pi, mu=mu: pi.multiplicity(mu))
            cells.append(f"{duration(seconds)} ({value.ndigits()})")
        row(Upq(p, p), *cells)


def _first_and_again(cartan_type, points):
    function, setup = once(lambda: PartitionFunction.kostant(cartan_type))
    value, seconds = once(lambda: [function(points[0])])
    return (value, setup + seconds), repeated(lambda: [function(points[1])])


def partitions(options):
    heading("Partition functions, beside barvinok", "case", *COLUMNS)
    table_4x5 = [3046, 5173, 6116, 10928, -182, -778, -3635, -9558, -11110]
    table_5x5 = [30201, 59791, 70017, 41731, 58270, -81016, -68993, -47000, -43001, -20000]
    for name, function, h, target in [
        ("4x5 tables", PartitionFunction.transportation(4, 5), table_4x5, 50),
        ("5x5 tables", PartitionFunction.transportation(5, 5), table_5x5, 1000),
        ("A6 at 2 rho", PartitionFunction.kostant("A6"), [6, 4, 2, 0, -2, -4, -6], 1),
    ]:
        peer = barvinok(function.vectors(), [(1, h, None)], options.limit)
        row(name, *versus(*repeated(lambda function=function, h=h: [function(h)]), peer, target))
    random = Random(0)
    for name in ("G2", "B3", "C3", "D4"):
        roots = PartitionFunction.kostant(name).vectors()
        h = sum(random.randrange(10**8, 10**9) * vector(root) for root in roots)
        points = [list(h), list(h + 2 * vector(roots[0]))]
        (first, again), _ = in_new_process(_first_and_again, name, points)
        peers = [barvinok(roots, [(1, point, None)], options.limit) for point in points]
        row(f"{name} near 10^9, first call", *versus(*first, peers[0], 1 / 100))
        row(f"{name}, again in that chamber", *versus(*again, peers[1], 1))


def _first_and_further(name, lam, mus):
    pi = DiscreteSeries(lam, RealForm(name, style="coroots"))
    return [once(lambda mu=mu: [pi.multiplicity(mu)]) for mu in mus]


def forms(options):
    title = "Far K-types in rank <= 4, beside barvinok: the first in a new process, and the median of five more"
    heading(title, "form", *(f"{column} ({call})" for call in ("first", "further") for column in COLUMNS))
    random = Random(0)
    for name in SMALL_FORMS:
        series = all_discrete_series(RealForm(name, style="coroots"))
        pi = max(series, key=lambda pi: sum(pi._parameter.system.odd))
        lowest, roots = vector(pi.lowest_k_type().harish_chandra_parameter()), pi.noncompact_positive_roots()
        mus = []
        while len(mus) < 6:
            mu = list(lowest + sum(random.randrange(10**5) * vector(root) for root in roots))
            if pi._parameter.datum.k_chamber(tuple(int(2 * x) for x in mu))[1]:
                mus.append(mu)
        ours, _ = in_new_process(_first_and_further, name, pi.harish_chandra_parameter(), mus)
        pairs = [(*own, barvinok_multiplicity(pi, mu, options.limit)) for own, mu in zip(ours, mus)]
        further = sorted(pairs[1:], key=lambda pair: pair[2].seconds / pair[1])
        row(name, *versus(*pairs[0], 1 / 50), *[versus(*pair, 1) for pair in further][2])


def tables(options):
    heading("Tables, every K-type and multiplicity read, beside Atlas's branch_std", "case", "K-types", *COLUMNS)
    symplectic, f4 = RealForm("C3", [1, 2, 3], "coroots"), RealForm("F4", [1, 2, 3, 4], "coroots")
    for pi, bound, group, parameter in [
        (DiscreteSeries("(11/2, 7/2, 3/2 | 9/2, 5/2, 1/2)"), 90, "U(3,3)", "[11,9,7,5,3,1]/2"),
        (DiscreteSeries("(11/2, 7/2, 3/2, -1/2 | 9/2, 5/2, 1/2, -3/2)"), 108, "U(4,4)", "[11,9,7,5,3,1,-1,-3]/2"),
        (DiscreteSeries([1] * 3, symplectic), 300, "Sp(6,R)", "rho(bench_G)"),
        (DiscreteSeries([1] * 4, f4), 190, "F4_s", "rho(bench_G)"),
    ]:
        items, seconds = repeated(lambda pi=pi, bound=bound: list(pi.k_types(atlas_height=bound).items()))
        cells = [duration(seconds), "not run: see --atlas", "", 10]
        if options.atlas:
            ours = sorted((r.atlas_height, r.multiplicity) for r in pi.k_types(atlas_height=bound).rows())
            cells = versus(ours, seconds, atlas_table(options.atlas, group, parameter, bound), 10)
        row(f"{pi.group().name()} to Atlas height {bound}", f"{len(items):,}", *cells)


def _timed_geometry(question, lam):
    pi = DiscreteSeries(lam)
    calls = {
        "Kirwan polyhedron": lambda: f"{pi.kirwan_polyhedron().n_facets()} facets",
        "a region with its polynomial": lambda: f"{pi.region(pi.lowest_k_type()).polynomial().number_of_terms()} terms",
        "a region": lambda: f"{pi.region(pi.lowest_k_type()).cone().n_facets()} facets",
        "regions of the pattern": lambda: f"{len(polynomiality_regions(pi.pattern()))} regions",
    }
    return once(calls[question])


def geometry(options):
    heading("Polyhedra and regions: a first call in a new process", "question", "pattern", "result", "time")
    for question, patterns in [
        ("Kirwan polyhedron", ["ab" * 4, "aaaabbbb", "ab" * 5, *["ab" * 6] * options.largest]),
        ("a region with its polynomial", ["ab" * 3]),
        ("a region", ["ab" * 4]),
        ("regions of the pattern", ["aabb", "ababa", "aaabb"]),
    ]:
        for pattern in patterns:
            entries = [QQ(len(pattern) - 1) / 2 - 2**i for i in range(len(pattern))]
            lam = [[x for x, own in zip(entries, pattern) if own == letter] for letter in "ab"]
            (result, seconds), _ = in_new_process(_timed_geometry, question, lam)
            row(question, pattern, result, duration(seconds))


SUITES = {suite.__name__: suite for suite in (multiplicities, rays, sizes, ranks, partitions, forms, tables, geometry)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)}; by default all")
    parser.add_argument("--limit", type=int, default=60, help="seconds that barvinok gets for one case")
    parser.add_argument("--atlas", help="the path of an installed atlas, with atlas-scripts beside it")
    parser.add_argument("--largest", action="store_true", help="add the cases that take minutes, up to U(7,7)")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(sorted(unknown))}")
    for suite_name in arguments.suites or SUITES:
        SUITES[suite_name](arguments)
