"""The series and K-types that several suites use."""

import json
from pathlib import Path

from sage.all import QQ, vector

from sage_upq import DiscreteSeries, RealForm, Upq, all_discrete_series

DATA = Path(__file__).parent.parent / "tests" / "data"


def load(name):
    text = (DATA / name).read_text()
    return [json.loads(line) for line in text.splitlines()] if name.endswith(".jsonl") else json.loads(text)


def rationals(blocks):
    return [[QQ(entry) for entry in block] for block in blocks]


def interlaced(p, q, step):
    """Return the series at rho whose blocks alternate, and its lowest K-type plus 2 * step * rho_c."""
    entries = [QQ(p + q - 1) / 2 - i for i in range(p + q)]
    series = DiscreteSeries([entries[0::2], entries[1::2]])
    blocks = zip(series.lowest_k_type().harish_chandra_parameter(), Upq(p, q).rho_c())
    return series, [[x + 2 * step * r for x, r in zip(*pair)] for pair in blocks]


def at_rho(name, noncompact):
    """Return the series at rho of a Cartan type, with these noncompact simple roots."""
    group = RealForm(name, noncompact, "coroots")
    return DiscreteSeries([1] * group.rank(), group)


def far_k_type(series, random, size=10**5):
    """Return the lowest K-type plus a random multiple, below ``size``, of each noncompact positive root."""
    lowest = vector(series.lowest_k_type().harish_chandra_parameter())
    while True:
        mu = list(lowest + sum(random.randrange(size) * vector(root) for root in series.noncompact_positive_roots()))
        if series._parameter.datum.k_chamber(tuple(int(2 * x) for x in mu))[1]:
            return mu


def most_noncompact(name):
    """Return the series at rho that has the most noncompact simple roots, in the group's standard form."""
    return max(all_discrete_series(RealForm(name, style="coroots")), key=lambda one: sum(one._parameter.system.odd))
