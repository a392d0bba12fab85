"""Recognising the sums that the sweep takes: roots of type A, and mirrors that permute each type of position."""

from collections.abc import Sequence
from itertools import pairwise

from sage_upq.kernels.sweep.network import Network, network_of
from sage_upq.residues.arrangement import Edge
from sage_upq.vectors import Form, Offset, Root


def _interval(vector: Offset) -> Edge | None:
    """Return ``(i, j)`` if the vector is 1 from i up to j, and 0 elsewhere. That is e_i - e_j, in simple roots."""
    length = vector.count(1)
    if length and vector.count(0) + length == len(vector):
        start = vector.index(1)
        return None if 0 in vector[start : start + length] else (start, start + length)
    return None


def _swap_form(i: int, j: int, size: int) -> Form:
    """Return the difference of the entries at two positions, as a form on offsets."""
    form = [0] * (size + 1)
    for index, sign in ((i, 1), (i - 1, -1), (j, -1), (j - 1, 1)):
        form[index] += sign
    return tuple(form[:size])


def swap_of(mirror: Root) -> Edge | None:
    """Return the positions that a mirror exchanges, if that is what it does."""
    pair = _interval(mirror.vector)
    return pair if pair and _swap_form(*pair, len(mirror.vector)) == mirror.coroot else None


def _changes_signs(network: Network, mirror: Root) -> bool:
    """
    Tell whether the vectors are the e_i of Spin(m,1), and this is the mirror that changes one or two signs.

    With a dominant base, a change of sign makes a term zero. What is left is the sum of U(n,1).
    """
    size = len(mirror.vector)
    zeros = (0,) * (size - 2)
    changes_one = mirror == ((*zeros, 0, 1), (*zeros, -2, 2))
    return network.counts == (size, 1) and (changes_one or mirror.vector == (*zeros, 1, 2))


def network_in_simple_roots(vectors: Sequence[Offset], mirrors: Sequence[Root], size: int) -> Network | None:
    """Return the network of a frame, if it is one and its offsets are in the network's simple roots."""
    edges = list(filter(None, map(_interval, vectors)))
    network = network_of(edges, size + 1, bool(mirrors)) if len(edges) == len(vectors) else None
    if network is None or not mirrors:
        return network
    blocks = ([i for i, own in enumerate(network.kinds) if own == kind] for kind in (0, 1))
    needed = {pair for block in blocks for pair in pairwise(block)}
    swaps = {swap_of(mirror) for mirror in mirrors if not _changes_signs(network, mirror)}
    return network if not network.complete and swaps == needed else None
