"""
The base and the point, in the coordinates of K's long factor.

A *mode* is a weight of the short factor's standard representation. It is *above* a long coordinate if the noncompact
root from the mode to that coordinate is positive. The *level* of the j-th long coordinate is its entry of the base plus
the number of modes above it. Entries may be half-integers, so all of them are doubled here.
"""

from itertools import accumulate

from sage_upq.algorithms.determinant.blocks import Blocks
from sage_upq.vectors import Vector


def changes_signs(blocks: Blocks) -> bool:
    """Tell whether the long factor's Weyl group changes signs. Those of U(n) and SO(2) do not."""
    return len(blocks.long_mirrors) == len(blocks.long)


def modes_above(blocks: Blocks) -> list[int]:
    """Return, for each long coordinate, how many modes are above it. They are always the first ones."""
    return [sum(i < j for i in blocks.short) for j in blocks.long]


def twice_long_base(blocks: Blocks, base: Vector) -> list[int]:
    """Return twice the long block of the base, from its pairings with the mirrors."""
    pairings = [base[i] for i in blocks.long_mirrors]
    differences = pairings[: len(blocks.long) - 1]  # the coroots e_j - e_(j+1)
    if not changes_signs(blocks):  # the factor has a centre, and only differences matter
        twice_last = 0
    elif blocks.long_type == "B":  # the last coroot is 2 e_n
        twice_last = pairings[-1]
    elif blocks.long_type == "C":  # it is e_n
        twice_last = 2 * pairings[-1]
    else:  # the last two are e_(n-1) - e_n and e_(n-1) + e_n
        twice_last = pairings[-1] - pairings[-2]
    from_the_last = accumulate((2 * difference for difference in reversed(differences)), initial=twice_last)
    return list(from_the_last)[::-1]


def flips_last_entry(blocks: Blocks, base: Vector) -> bool:
    """
    Tell whether the last long entry of the base is negative, and is to be taken with the other sign.

    That is allowed in SO(2a,2b) if it is the last coordinate of all, whose change of sign permutes the vectors. In
    SO(2a,2b+1) that coordinate is a vector itself.
    """
    is_last_of_all = blocks.long[-1] == len(blocks.forms) - 1
    return blocks.long_type == blocks.short_type == "D" and is_last_of_all and twice_long_base(blocks, base)[-1] < 0


def twice_levels(blocks: Blocks, base: Vector) -> list[int]:
    """Return twice the levels."""
    entries = twice_long_base(blocks, base)
    if flips_last_entry(blocks, base):
        entries[-1] = -entries[-1]
    return [entry + 2 * above for entry, above in zip(entries, modes_above(blocks))]


def levels_are_in_order(blocks: Blocks, base: Vector) -> bool:
    """Tell whether the levels fall, and stay above every reflected entry. Those of a representation do."""
    levels = twice_levels(blocks, base)
    return levels == sorted(levels, reverse=True) and (levels[-1] > 0 or not changes_signs(blocks))
