"""The names of real forms, from their diagrams."""

import re
from collections.abc import Sequence
from itertools import accumulate
from operator import xor

from sage_upq.groups.roots.forms import Action, Lattice, RealFactor


def simple_name(letter: str, odd: Sequence[bool], character: int) -> str:
    """Name a simple factor from which of its simple roots are noncompact, and from dim p - dim k."""
    n = len(odd)
    if letter in "EFG":
        return f"{letter}{n}({character})"
    sides = list(accumulate(odd if letter == "A" else odd[:-1], xor, initial=False))  # of e_1, e_2, ...
    p, q = sides.count(False), sides.count(True)
    if letter == "B":
        even_part = 2 * sides.count(sides[-1] == odd[-1])
        family, (p, q) = "Spin", sorted((even_part, 2 * n + 1 - even_part), reverse=True)
    elif letter == "D":
        if odd[-1] != odd[-2]:
            return f"Spin*({2 * n})"
        family, p, q = "Spin", 2 * p, 2 * q
    elif letter == "C" and odd[-1]:
        return f"Sp({2 * n},R)"
    else:
        family = "SU" if letter == "A" else "Sp"
    return f"{family}({p},{q})" if q else f"{family}({p})"


def flipped_name(letter: str, odd: Sequence[bool]) -> str:
    """Name a simple factor that the involution flips, from which of its simple roots are noncompact."""
    n = len(odd)
    if letter == "A":  # of odd rank it has one fixed node
        return f"SL({n + 1},R)" if n % 2 == 0 or any(odd) else f"SL({(n + 1) // 2},H)"
    if letter == "D":
        sides = list(accumulate(odd[:-2], xor, initial=False))
        return f"Spin({2 * sides.count(False) + 1},{2 * sides.count(True) + 1})"
    return "E6(6)" if any(odd) else "E6(-26)"


def complex_name(letter: str, rank: int) -> str:
    """Name a complex group."""
    classical = {"A": ("SL", rank + 1), "B": ("Spin", 2 * rank + 1), "C": ("Sp", 2 * rank), "D": ("Spin", 2 * rank)}
    return "{}({},C)".format(*classical[letter]) if letter in classical else f"{letter}{rank}(C)"


def special_name(part: RealFactor) -> str | None:
    """Name a factor that is not simply connected."""
    if part.lattice is Lattice.SIMPLY_CONNECTED:
        return None
    if part.lattice is Lattice.METAPLECTIC:
        return f"Mp({2 * part.rank},R)"
    if part.lattice is Lattice.SPIN:
        return "Spin(2)"
    if part.action is Action.FIXES:
        return simple_name("A", [node + 1 in part.noncompact for node in range(part.rank)], 0).removeprefix("S")
    return f"GL({part.rank + 1},C)" if part.action is Action.EXCHANGES else f"GL({(part.rank + 1) // 2},H)"


def latex_name(name: str) -> str:
    """Typeset a name that is made of those above."""
    text = re.sub(r"([EFG])([0-9])(\(-?[0-9]+\))", r"\1_{\2\3}", name)
    text = re.sub(r"([EFG])([0-9])(?=\(C\))", r"\1_{\2}", text)
    text = re.sub(r"Spin|Sp|Mp|SU|SO|SL|GL|U", lambda match: rf"\mathrm{{{match[0]}}}", text)
    text = re.sub(r"([RCH])\)", r"\\mathbb{\1})", text)
    return text.replace("*", "^*").replace(" x ", r" \times ")
