"""
The representation of M that a principal series is induced from, in words. M is the centraliser of A in K.

Two weights name the same one if they differ by a spherical weight. By Cartan and Helgason, those are spanned by one
weight for each node that is not M's, or for each pair of such nodes that -theta exchanges: 2 omega_i at a real root,
omega_i + omega_j at a pair, and omega_i at any other. So what is left of a weight is its labels on M's nodes, a sign at
each real root, and a *charge* at each pair, which is the difference of the two labels.
"""

import re
from collections.abc import Sequence

from sage_upq.aliases import SageRational, Scalar
from sage_upq.formulas.standard_modules import open_orbit
from sage_upq.groups.coordinates.base import halved
from sage_upq.groups.real_form import RealForm, Upq
from sage_upq.groups.roots.orbits import Kind
from sage_upq.vectors import Doubled, Vector, scaled


def is_lorentz(group: RealForm) -> bool:
    """Tell whether the group is Spin(n,1). Its M is Spin(n-1), which has all the ambient coordinates but the first."""
    return re.fullmatch(r"Spin\([0-9]+,1\)", group.name()) is not None


def symmetric_spin(spin: SageRational, rank: int) -> list[SageRational]:
    """Return the highest weight of traceless symmetric tensors, or for a half-integer of such tensors of spinors."""
    return [spin, *[spin - spin.floor()] * (rank - 1)]


def _numbers(numbers: Sequence[Scalar]) -> str:
    return str(numbers[0]) if len(numbers) == 1 else "(" + ", ".join(map(str, numbers)) + ")"


def _named(noun: str, numbers: Sequence[Scalar]) -> str:
    return f"{noun}{'s' if len(numbers) > 1 else ''} {_numbers(numbers)}"


def _spin(group: RealForm, labels: Vector) -> list[str]:
    first, *spin = RealForm(group, style="ambient").coordinates().whole.numbers(scaled(labels, 2))
    spin = spin or [first - first.floor()]  # in Spin(2,1), M is the centre
    return [f"spin {_numbers(spin[:1] if spin == symmetric_spin(spin[0], len(spin)) else spin)}"] if any(spin) else []


def _in_unitary_group(group: Upq, twice: Doubled) -> list[str]:
    """M has a circle for the i-th and the i-th last coordinate, up to the real rank, and U(|p - q|) for the others."""
    entries, real_rank = list(map(halved, twice)), min(group.signature())
    charges = [entries[i] + entries[-1 - i] for i in range(real_rank)]
    middle = entries[real_rank : len(entries) - real_rank]
    parts = [_named("charge", charges)] if charges else []
    parts += [f"highest weight {_numbers(middle)} on U({len(middle)})"] if middle else []
    return parts if any(charges) or any(middle) else []


def _by_nodes(group: RealForm, labels: Vector) -> list[str]:
    """Number the nodes as ``crossed=`` does. So a pair in a complex factor is one node, of K's diagram."""
    orbit, nodes = open_orbit(group.root_datum()), range(len(labels))
    names = {node: str(number) for number, node in enumerate(group.coordinates().form.numbered_nodes(), 1)}
    pairs = [(i, j) for i in nodes if orbit.kinds[i] is Kind.DESCENT and i < (j := orbit.partner(i))]
    own = {names[i]: labels[i] for i in nodes if orbit.kinds[i] is Kind.COMPACT}
    charges = {f"({names[i]}, {names[j]})" if j in names else names[i]: labels[i] - labels[j] for i, j in pairs}
    signs = {names[i]: -1 if labels[i] % 2 else 1 for i in nodes if orbit.kinds[i] is Kind.REAL}
    if not any(own.values()) and not any(charges.values()) and -1 not in signs.values():
        return []
    return [
        f"{_named(noun, list(values.values()))} at node{'' if ', '.join(values).isdigit() else 's'} {', '.join(values)}"
        for noun, values in (("Dynkin label", own), ("charge", charges), ("sign", signs))
        if values
    ]


def m_type(group: RealForm, labels: Vector, twice: Doubled, charges: Doubled) -> list[str]:
    """Return phrases that fix the type of a weight with these labels on the whole diagram; none if it is trivial."""
    if isinstance(group, Upq):
        return _in_unitary_group(group, twice)
    # M is made of the centre and of its part in the derived group.
    central = [_named("central charge", list(map(halved, charges)))] if any(charges) else []
    return [*(_spin(group, labels) if is_lorentz(group) else _by_nodes(group, labels)), *central]
