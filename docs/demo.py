"""Some results of Baldoni and Vergne (arXiv 1008.5360), computed now. ``make demo`` runs this."""

from time import perf_counter

from sage_upq import DiscreteSeries

K_TYPES = [
    ("(5/2, -3/2 | 3/2, -5/2)", "(207/2, -3/2 | 3/2, -207/2)"),
    ("(11/2, 7/2, 3/2 | 9/2, 5/2, 1/2)", "(10006, 4, -9998 | 10004, 2, -10000)"),
    ("(11/2, 7/2, 3/2, -1/2 | 9/2, 5/2, 1/2, -3/2)", "(2015/2, 9/2, 3/2, -3/2 | 11/2, 5/2, -1/2, -2007/2)"),
    ("(11/2, 7/2, 3/2, -1/2, -5/2 | 9/2, 5/2, 1/2, -3/2, -7/2)", "(106, 4, 2, 0, -102 | 104, 2, 0, -2, -104)"),
]
RAY = ("(57/2, 39/2, 3/2 | 51/2, 5/2, -155/2)", "(1, 0, 0 | 0, 0, -1)")


def timed(function, argument):
    start = perf_counter()
    return function(argument), f"[{1000 * (perf_counter() - start):.0f} ms]"


for parameter, mu in K_TYPES:
    series = DiscreteSeries(parameter)
    multiplicity, time = timed(series.multiplicity, mu)
    print(f"{series}\nThe K-type {mu} has multiplicity {multiplicity}  {time}\n")

series = DiscreteSeries(RAY[0])
ray, time = timed(series.ray, RAY[1])
print(f"{series}\nThe lowest K-type plus t * {RAY[1]} has multiplicity  {time}\n{ray}")
