"""Running barvinok, Atlas and LiE on the same questions."""

import json
import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from sage_upq.blattner.terms import Stretch, valid_elements
from sage_upq.groups.k_type import read_k_type

from measure import repeated


class Answer(NamedTuple):
    """A peer's result, or None if it ran out of time, and the seconds that it took or was given."""

    result: object
    seconds: float


def barvinok(vectors, terms, limit, times=()):
    return _run_barvinok({"vectors": vectors, "terms": terms, "times": times}, limit)


def barvinok_kostka(shape, weight, limit):
    """Count the Gelfand-Tsetlin patterns. The last entry of each row is written through the row's sum."""
    rows, names = [list(map(str, shape))], []
    for length in range(len(shape) - 1, 0, -1):
        free = [f"x{length}_{j}" for j in range(length - 1)]
        rows.append([*free, "(" + " - ".join([str(sum(weight[:length])), *free]) + ")"])
        names += free
    between = [f"{above[j]} >= {x} >= {above[j + 1]}" for above, below in pairwise(rows) for j, x in enumerate(below)]
    return _run_barvinok({"polytope": f"{{ [{', '.join(names)}] : {' and '.join(between)} }}"}, limit)


def barvinok_hives(first, second, product, limit):
    """Count Knutson and Tao's hives. Each of the three kinds of rhombus is higher across its short diagonal."""
    n = len(product)
    nodes = [(i, j) for i in range(n + 1) for j in range(n + 1 - i)]
    border = {(i, 0): sum(first[:i]) for i in range(n + 1)} | {(0, j): sum(product[:j]) for j in range(n + 1)}
    border |= {(n - j, j): sum(first) + sum(second[:j]) for j in range(n + 1)}
    height = {node: str(border.get(node, "h{}_{}".format(*node))) for node in nodes}
    rhombi = [((1, 0), (0, 1), (0, 0), (1, 1)), ((0, 0), (1, 0), (0, 1), (1, -1)), ((0, 0), (0, 1), (1, 0), (-1, 1))]
    corners = ([height.get((i + a, j + b)) for a, b in rhombus] for i, j in nodes for rhombus in rhombi)
    bounds = ["{} + {} >= {} + {}".format(*own) for own in corners if None not in own]
    names = ", ".join(height[node] for node in nodes if node not in border)
    return _run_barvinok({"polytope": f"{{ [{names}] : {' and '.join(bounds)} }}"}, limit)


def _run_barvinok(question, limit):
    job = json.dumps(question, default=int)
    command = [sys.executable, str(Path(__file__).with_name("barvinok_peer.py"))]
    try:
        # Two seconds more, for start-up and for checking, so that the limit is a true bound on the counting.
        done = subprocess.run(command, input=job, capture_output=True, text=True, timeout=limit + 2, check=True)
    except subprocess.TimeoutExpired:
        return Answer(None, limit)
    output = json.loads(done.stdout)
    return Answer([int(value) for value in output["values"]], output["seconds"])


def barvinok_multiplicity(series, mu, limit):
    """Sum over the valid elements. Finding them is not charged to barvinok."""
    parameter = series._parameter
    offset = parameter.offset(read_k_type(mu, None, series.group())[0])
    terms = [(term.sign, term.offset, None) for term in valid_elements(parameter.total, Stretch(offset))]
    return barvinok(parameter.vectors, terms, limit)


def barvinok_ray(series, direction, times, limit):
    """Sum, with a parameter t, over the elements that are valid somewhere on a dominant ray."""
    parameter = series._parameter
    velocity = parameter.system.split(series.group().coordinates().read_integral(direction, "the direction")).integers()
    valid = valid_elements(parameter.total, Stretch((0,) * len(velocity), velocity, (0, None)))
    return barvinok(parameter.system.noncompact, [(t.sign, t.offset, t.velocity) for t in valid], limit, times)


#: Atlas keeps a multiplicity in 32 bits, and lets it wrap around.
ATLAS_MODULUS = 2**32


def atlas_table(executable, representation, bound):
    """Return the sorted pairs (height, multiplicity as it wraps). Setting up the representation is not charged."""
    script = f"""
        set bench_p = {representation.atlas_input()}
        set bench_start = elapsed_ms()
        set bench_table = branch_irr(bench_p, {bound})
        prints("TIME ", elapsed_ms() - bench_start)
        void: for c@k in bench_table do prints("ROW ", height(k), " ", int_part(c)) od
        quit
    """
    executable = Path(executable).resolve()
    scripts = executable.parent / "atlas-scripts"
    done = subprocess.run([executable, "all.at"], input=script, capture_output=True, text=True, check=True, cwd=scripts)
    lines = [line.split() for line in done.stdout.splitlines()]
    rows = sorted((int(line[1]), int(line[2]) % ATLAS_MODULUS) for line in lines if line[:1] == ["ROW"])
    if not rows:
        raise RuntimeError(f"Atlas gave no table:\n{done.stderr}")
    return Answer(rows, next(int(line[1]) for line in lines if line[:1] == ["TIME"]) / 1000)


def _run_lie(expression):
    script = f"maxobjects 499999\n{expression}\n"
    return subprocess.run(["lie"], input=script, capture_output=True, text=True, check=True).stdout


def lie(expression):
    """Return LiE's number, or its polynomial as a dictionary. The time that LiE takes to start is not charged."""
    output, seconds = repeated(lambda: _run_lie(expression))
    seconds = max(seconds - repeated(lambda: _run_lie(""))[1], 1e-4)
    text = "".join(output.split())
    if "X" not in text:
        return Answer(int(text), seconds)
    terms = re.findall(r"([0-9]+)X\[([-0-9,]*)\]", text)
    return Answer({tuple(map(int, weight.split(","))): int(m) for m, weight in terms}, seconds)
