"""What several test files share."""

import subprocess
import sys
from pathlib import Path
from textwrap import dedent

from sage.all import QQ, vector

from sage_upq import DiscreteSeries, KType, PrincipalSeries, RealForm, TemperedRepresentation, all_aq_modules
from sage_upq.blattner.frames import frame_of
from sage_upq.blattner.sums import BlattnerSum

ALGORITHMS = [None, "sweep", "vertices", "residue", "laurent", "enumerate", "latte"]


def flat(weight):
    """Return a weight, in blocks or not, as a Sage vector."""
    entries = [x for block in weight for x in block] if isinstance(weight[0], list | tuple) else weight
    return vector(QQ, [QQ(x) for x in entries])


def atlas_series(case):
    if "cartan_type" not in case:
        return DiscreteSeries(case["lambda"])
    return DiscreteSeries(case["lambda"], RealForm(case["cartan_type"], case["noncompact"], "coroots"))


def random_k_type_of(pi, random, size):
    """Return a K-type of any group: the lowest plus up to ``size`` times each noncompact positive root."""
    lowest = flat(pi.lowest_k_type().harish_chandra_parameter())
    while True:
        mu = lowest + sum(random.randint(0, size) * flat(root) for root in pi.noncompact_positive_roots())
        try:
            return KType(mu, pi.group())
        except ValueError:  # singular
            continue


def python_command(script):
    """Return the command that runs a script in a new process, where it can import the oracles."""
    return [sys.executable, "-c", f"import sys; sys.path.append({str(Path(__file__).parent)!r})\n{dedent(script)}"]


def run_python(script, timeout=600):
    done = subprocess.run(python_command(script), capture_output=True, text=True, timeout=timeout)
    assert done.returncode == 0, done.stderr
    return done


SMALL_GROUPS = ["U(2,2)", "SU(3,1)", "Sp(4,R)", "SO(4,1)", "SO(6,1)", "G2(2)", "Sp(2,1)", "SO(4,3)", "SU(2) x Sp(4,R)"]
SMALL_GROUPS += [
    "SL(3,R)",
    "SL(4,R)",
    "SL(5,R)",
    "SL(2,H)",
    "SO(7,1)",
    "SO(3,5)",
    "SL(3,C)",
    "Sp(4,C)",
    "SL(2,C) x SL(2,R)",
]


def random_sum(name, random):
    """Return the sum of a Borel subalgebra; or one with some of its vectors, which need not span, and any base."""
    total = random.choice([A for A in all_aq_modules(name) if not A._parameter.levi])._parameter.total
    vectors, mirrors, size = total.frame.vectors, total.frame.mirrors, total.frame.size
    if random.random() < 0.5:
        vectors = tuple(vector for vector in vectors if random.random() < 0.6)
    base = total.base if random.random() < 0.4 else tuple(random.randint(-3, 4) for _ in mirrors)
    return BlattnerSum(frame_of(vectors, mirrors, size), base)


def group_of_case(case):
    """Return the group of a line of Atlas's, in fundamental weights."""
    group = RealForm(case["cartan_type"], case["noncompact"]) if case["rank"] == "equal" else RealForm(case["group"])
    return RealForm(group, style="coroots")


def standard_representation(case):
    """Return the representation of a line of ``atlas_standard.jsonl.gz`` or ``far_standard.jsonl``."""
    group = group_of_case(case)
    if case["kind"] == "tempered":
        return TemperedRepresentation(case["lowest"], group)
    if case["kind"] == "irreducible":
        return sum(times * TemperedRepresentation(weight, group) for weight, times in case["tempered"])
    return PrincipalSeries(case["lambda"], group)


def check_against_atlas(pi, case):
    """Hold a table and the lowest K-types against a line of Atlas's, in highest weights. Return the table."""
    expected = {tuple(weight): (m, height) for weight, m, height in case["ktypes"]}
    table = pi.k_types(atlas_height=case["atlas_height_bound"])
    assert {row.highest_weight: (row.multiplicity, row.atlas_height) for row in table.rows()} == expected
    least = min((height for _, height in expected.values()), default=None)
    assert {k.highest_weight() for k in pi.lowest_k_types()} == {w for w, (_, h) in expected.items() if h == least}
    return table
