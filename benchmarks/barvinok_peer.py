"""
Count with barvinok, term by term. It runs in a process of its own, since it aborts at exit beside Sage.

Reads a JSON object with the ``vectors``, the ``terms`` as [sign, point, velocity or null], and the ``times``
at which to evaluate a ray; or with one ``polytope`` in isl's own notation.
Writes the ``values`` and the ``seconds`` that the counting took.
"""

import json
import sys
from time import perf_counter

import islpy


def polytope(vectors, point, velocity):
    names = [f"x{j}" for j in range(len(vectors))]
    constraints = [f"{name} >= 0" for name in names]
    for i, entry in enumerate(point):
        left = " + ".join(f"{vector[i]}*{name}" for vector, name in zip(vectors, names) if vector[i]) or "0"
        constraints.append(f"{left} = {entry}" + (f" + {velocity[i]}*t" if velocity else ""))
    body = f"[{', '.join(names)}] : {' and '.join(constraints)}"
    return islpy.Set(f"[t] -> {{ {body} and t >= 0 }}" if velocity else f"{{ {body} }}")


def alternating_sum(job):
    if "polytope" in job:
        return islpy.Set(job["polytope"]).card()
    total = None
    for sign, point, velocity in job["terms"]:
        count = polytope(job["vectors"], point, velocity).card()
        count = count if sign > 0 else count.neg()
        total = count if total is None else total.add(count)
    return total


def main():
    job = json.load(sys.stdin)
    seconds = []
    while sum(seconds) < 1:
        start = perf_counter()
        total = alternating_sum(job)
        seconds.append(perf_counter() - start)
    places = [islpy.Set(f"[t] -> {{ : t = {t} }}").sample_point() for t in job.get("times", ())]
    values = [str(total.eval(place)) for place in places or [islpy.Point.zero(total.get_domain_space())]]
    json.dump({"values": values, "seconds": sorted(seconds)[len(seconds) // 2]}, sys.stdout)


if __name__ == "__main__":
    main()
