"""What several test files share."""

import subprocess
import sys
from pathlib import Path
from textwrap import dedent

from sage.all import QQ, vector

from sage_upq import DiscreteSeries, KType, RealForm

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
