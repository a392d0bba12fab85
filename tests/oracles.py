"""Slow, plain methods to check against. Nothing here uses the package."""

import gzip
import json
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations, pairwise, permutations
from operator import add, mul
from pathlib import Path

DATA = Path(__file__).parent / "data"


def load(name):
    data = (DATA / name).read_bytes()
    text = (gzip.decompress(data) if name.endswith(".gz") else data).decode()
    return [json.loads(line) for line in text.splitlines()] if ".jsonl" in name else json.loads(text)


def count_partitions(vectors, height):
    """Return the partition function, by recursion. ``height`` is a form that is positive on the vectors."""

    @cache
    def count(index, h):
        if index == len(vectors) or sum(a * x for a, x in zip(height, h)) < 0:
            return int(not any(h))
        return count(index + 1, h) + count(index, tuple(x - v for x, v in zip(h, vectors[index])))

    return lambda h: count(0, tuple(h))


def sign_of(permutation):
    return (-1) ** sum(x > y for x, y in combinations(permutation, 2))


@cache
def _flows(pattern, h):
    """Count the ways to write h, listed by position, as a sum of the e_i - e_j (i < j) of different letters."""
    if not h or min(accumulate(h)) < 0:
        return int(not h)
    neighbours = [j for j in range(1, len(h)) if pattern[j] != pattern[0]]

    def send(amount, targets, rest):
        if not targets:
            return 0 if amount else _flows(pattern[1:], rest[1:])
        j = targets[0]
        parts = range(amount + 1) if targets[1:] else [amount]
        return sum(send(amount - x, targets[1:], (*rest[:j], rest[j] + x, *rest[j + 1 :])) for x in parts)

    return send(h[0], neighbours, h)


def lowest(lam):
    a, b = lam
    half = Fraction(1, 2)
    return [[x + sum(half if x > y else -half for y in other) for x in own] for own, other in ((a, b), (b, a))]


def blattner(lam, mu):
    """Return Blattner's sum for U(p,q) as it stands, signed. The blocks of lambda are sorted."""
    (a, b), base = lam, [x for block in lowest(lam) for x in block]
    order = sorted(range(len(base)), key=(a + b).__getitem__, reverse=True)
    pattern = tuple(i < len(a) for i in order)
    total = 0
    for v in permutations(range(len(a))):
        for w in permutations(range(len(b))):
            moved = [mu[0][i] for i in v] + [mu[1][i] for i in w]
            total += sign_of(v) * sign_of(w) * _flows(pattern, tuple(int(moved[i] - base[i]) for i in order))
    return total


def patterns(*sizes):
    return [
        "".join("ba"[i in chosen] for i in range(n))
        for n in sizes
        for p in range(1, n)
        for chosen in combinations(range(n), p)
    ]


def random_lambda(pattern, random, widest=3):
    """Return a parameter of U(p,q) with this pattern, and gaps of at most ``widest``."""
    gaps = [random.randint(1, widest) for _ in pattern]
    entries = [Fraction(len(pattern) - 1, 2) + 4 - total for total in accumulate(gaps)]
    return [[x for x, own in zip(entries, pattern) if own == letter] for letter in "ab"]


def random_mu(lam, random, steps, size=1):
    """Add to the lowest K-type some multiples of noncompact positive roots. It may be unsorted or singular."""
    mu = lowest(lam)
    for _ in range(steps):
        i, j = (random.randrange(len(block)) for block in lam)
        amount = random.randint(1, size) * (1 if lam[0][i] > lam[1][j] else -1)
        mu[0][i] += amount
        mu[1][j] -= amount
    return mu


def random_k_type(lam, random, steps, size=1):
    while True:
        mu = random_mu(lam, random, steps, size)
        if all(len(set(block)) == len(block) for block in mu):
            return [sorted(block, reverse=True) for block in mu]


def along(mu, direction, t):
    return [[x + t * v for x, v in zip(*blocks)] for blocks in zip(mu, direction)]


def interlaced(p, q, step):
    """Return a lambda whose blocks alternate, and a K-type some multiple of 2 rho_c above the lowest."""
    entries = [Fraction(p + q - 1, 2) - i for i in range(p + q)]
    lam = [entries[0::2], entries[1::2]]
    return lam, along(lowest(lam), [range(n - 1, -n, -2) for n in (p, q)], step)


def alternating_sum(vectors, mirrors, base):
    """Return Blattner's sum as a function of the offset, over the whole orbit. ``mirrors`` are (root, coroot)."""
    count = count_partitions(vectors, [1] * len(mirrors[0][0]))

    def value(offset):
        signs, queue = {tuple(offset): 1}, [tuple(offset)]
        for x in queue:
            for (root, coroot), b in zip(mirrors, base):
                pairing = b + sum(a * y for a, y in zip(coroot, x))
                if not pairing:
                    return 0
                if (image := tuple(y - pairing * a for y, a in zip(x, root))) not in signs:
                    signs[image] = -signs[x]
                    queue.append(image)
        return sum(sign * count(x) for x, sign in signs.items() if min(x) >= 0)

    return value


def symmetric_powers(vectors, size, most):
    """Return the weights of each symmetric power up to ``most``, with their multiplicities."""
    powers = [Counter({(0,) * size: 1}), *(Counter() for _ in range(most))]
    for vector in vectors:
        for lower, higher in pairwise(powers):
            for x, count in lower.items():
                higher[tuple(map(add, x, vector))] += count
    return powers


def graded_table(vectors, mirrors, base, size, most):
    """Return the dominant offsets of each degree with their values, by folding every weight with its sign."""
    tables = []
    for power in symmetric_powers(vectors, size, most):
        table = Counter()
        for x, count in power.items():
            while True:
                pairings = [b + sum(map(mul, coroot, x)) for (_, coroot), b in zip(mirrors, base)]
                if (least := min(pairings, default=1)) >= 0:
                    break
                x, count = tuple(y - least * a for y, a in zip(x, mirrors[pairings.index(least)][0])), -count
            table[x] += count if least else 0
        tables.append({x: m for x, m in table.items() if m})
    return tables
