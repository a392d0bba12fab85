"""Kirwan polyhedra and regions."""

from sage.all import QQ

from sage_upq import DiscreteSeries, polynomiality_regions

from measure import duration, heading, in_new_process, once, row


def _timed_geometry(question, lam):
    series = DiscreteSeries(lam)
    calls = {
        "Kirwan polyhedron": lambda: f"{series.kirwan_polyhedron().n_facets()} facets",
        "a region with its polynomial": lambda: (
            f"{series.region(series.lowest_k_type()).polynomial().number_of_terms()} terms"
        ),
        "a region": lambda: f"{series.region(series.lowest_k_type()).cone().n_facets()} facets",
        "regions of the pattern": lambda: f"{len(polynomiality_regions(series.pattern()))} regions",
    }
    return once(calls[question])


def geometry(options):
    heading("Polyhedra and regions", "question", "pattern", "result", "time")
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
