"""Tempered representations and principal series."""

from functools import partial

from sage_upq import AqModule, PrincipalSeries, RealForm, TemperedRepresentation

from cases import load
from measure import check, duration, heading, in_alternation, in_new_process, once, row
from tables import COLUMNS, row_beside_atlas

#: The groups, each with an Atlas height.
SPHERICAL = [("Sp(8,R)", 93), ("SU(3,3)", 53), ("F4(4)", 180), ("SL(8,R)", 160), ("SO(5,5)", 112), ("E6(6)", 252)]


def _first_far(case):
    """The complex principal series are left out, since their lambda is written in two halves."""
    is_equal = case["rank"] == "equal"
    group = (
        RealForm(case["cartan_type"], case["noncompact"], "coroots")
        if is_equal
        else RealForm(case["group"], style="coroots")
    )

    def call():
        if case["kind"] == "tempered":
            return TemperedRepresentation(case["lowest"], group).multiplicity(highest_weight=case["highest_weight"])
        return PrincipalSeries(case["lambda"], group).multiplicity(highest_weight=case["highest_weight"])

    value, seconds = once(call)
    check(value, int(case["m"]))
    return seconds


def _all_far():
    cases = [case for case in load("far_standard.jsonl") if (case["rank"], case["kind"]) != ("complex", "principal")]
    return sorted(((_first_far(case), f"{case['group']}, {case['kind']}") for case in cases), reverse=True)


def _first_build(name):
    return once(lambda: len(PrincipalSeries(0, name)._sums.terms))


def standard(options):
    heading("Tables of spherical principal series", *COLUMNS)
    for name, bound in SPHERICAL:
        row_beside_atlas("spherical", PrincipalSeries(0, name), bound, options)

    heading("Other work with principal series", "what", "time")
    series, weight = PrincipalSeries(0, "SL(10,R)"), [900_002, 700_004, 400_006, 300_002, 100_000]
    one = AqModule(series.group().rho(), 0, series.group())
    calls = [partial(pi.multiplicity, highest_weight=weight) for pi in (series, one)]
    check(all(call() for call in calls), True)
    many, single = in_alternation(calls, rounds=3)
    row(
        "a far K-type of the spherical series of SL(10,R), with 82 sums",
        f"{duration(many)}, {many / single:.1f} times one sum",
    )
    times, _ = in_new_process(_all_far)
    row(f"the slowest of {len(times)} far reference values: {times[0][1]}", duration(times[0][0]))
    for name in ("E8(8)", "U(20,20)"):
        (count, seconds), _ = in_new_process(_first_build, name)
        row(f"building the spherical series of {name}, with {count} sums", duration(seconds))
