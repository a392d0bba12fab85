"""Vector partition functions."""

from functools import partial
from itertools import product
from random import Random

from sage.all import vector

from sage_upq import PartitionFunction

from measure import duration, heading, in_alternation, in_new_process, once, repeated, row, versus
from peers import Answer, barvinok


def _first_and_again(cartan_type, points):
    function, setup = once(lambda: PartitionFunction.kostant(cartan_type))
    value, seconds = once(lambda: [function(points[0])])
    return (value, setup + seconds), repeated(lambda: [function(points[1])])


def partitions(options):
    heading("Partition functions", "case", "sage_upq", "barvinok", "ratio")
    table_4x5 = [3046, 5173, 6116, 10928, -182, -778, -3635, -9558, -11110]
    table_5x5 = [30201, 59791, 70017, 41731, 58270, -81016, -68993, -47000, -43001, -20000]
    for name, function, h in [
        ("4x5 tables", PartitionFunction.transportation(4, 5), table_4x5),
        ("5x5 tables", PartitionFunction.transportation(5, 5), table_5x5),
        ("A6 at 2 rho", PartitionFunction.kostant("A6"), [6, 4, 2, 0, -2, -4, -6]),
    ]:
        peer = barvinok(function.vectors(), [(1, h, None)], options.limit)
        row(name, *versus(*repeated(lambda function=function, h=h: [function(h)]), peer))
    random = Random(0)
    for name in ("G2", "B3", "D4"):
        roots = PartitionFunction.kostant(name).vectors()
        h = sum(random.randrange(10**8, 10**9) * vector(root) for root in roots)
        points = [list(h), list(h + 2 * vector(roots[0]))]
        (first, again), _ = in_new_process(_first_and_again, name, points)
        peers = [barvinok(roots, [(1, point, None)], options.limit) for point in points]
        row(f"{name} near 10^9, first call", *versus(*first, peers[0]))
        row(f"{name}, again in that chamber", *versus(*again, peers[1]))


def _timed_count(vectors, h, algorithm):
    return once(partial(PartitionFunction(vectors), h, algorithm=algorithm))


def latte(options):
    heading("Counts that are not of root systems", "case", "sage_upq", "LattE", "ratio")
    cells = list(product(range(3), repeat=3))
    lines = [(axis, *others) for axis in range(3) for others in product(range(3), repeat=2)]
    cubes = [
        [int((axis, *cell[:axis], *cell[axis + 1 :]) == line) for line in lines for axis in line[:1]] for cell in cells
    ]
    slopes = [(1, 0), (0, 1), (1, 1), (1, -1)]
    squares = [
        [int((a * i + b * j) % 5 == c) for a, b in slopes for c in range(5)] for i, j in product(range(5), repeat=2)
    ]
    tables = [[int(k in (i, 4 + j)) for k in range(9)] for i, j in product(range(4), range(5))]
    for name, vectors, h in [
        ("3x3x3 arrays, line sums 18", cubes, [18] * 27),
        ("pandiagonal 5x5 squares, sums 33", squares, [33] * 20),
        ("coins 1 and 20001", [[1], [20001]], [10**9]),
        ("a knapsack of five coins", [[12223], [12224], [36674], [61119], [85569]], [89643481]),
        ("4x5 tables", tables, [3046, 5173, 6116, 10928, 182, 778, 3635, 9558, 11110]),
    ]:
        ours, theirs = (in_new_process(_timed_count, vectors, h, algorithm)[0] for algorithm in (None, "latte"))
        row(name, *versus(*ours, Answer(*theirs)))

    heading("Many counts with one list", "case", "by default, after 200 calls", "by residues", "ratio")
    ours, residues = in_new_process(_after_many_calls, [1223, 1224, 3667, 6119, 8559], 10**9)[0]
    row("five coins near 10^9", duration(ours), duration(residues), f"{ours / residues:.2g}")


def _after_many_calls(coins, amount):
    function = PartitionFunction(coins)
    for extra in range(200):
        function(amount + extra)
    return in_alternation([partial(function, amount), partial(function, amount, "residue")])
