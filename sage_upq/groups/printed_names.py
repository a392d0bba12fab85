"""The names of real forms, from their diagrams."""

import re
from collections.abc import Sequence
from itertools import accumulate
from operator import xor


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


def latex_name(name: str) -> str:
    """Typeset a name made of those of ``simple_name``."""
    text = re.sub(r"([EFG])([0-9])(\(-?[0-9]+\))", r"\1_{\2\3}", name)
    text = re.sub(r"Spin|Sp|Mp|SU|SO|U", lambda match: rf"\mathrm{{{match[0]}}}", text)
    return text.replace("*", "^*").replace(",R)", r",\mathbb{R})").replace(" x ", r" \times ")
