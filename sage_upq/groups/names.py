"""Reading the name of a real form."""

import re
from collections.abc import Sequence

from sage_upq.groups.cartan import Factors, read_factors
from sage_upq.groups.forms import Form
from sage_upq.groups.printed_names import simple_name
from sage_upq.reading.spelling import doubt, plain_name
from sage_upq.reading.values import brief

#: For each exceptional type and character dim p - dim k: the noncompact simple roots, or None if rank K < rank G.
_EXCEPTIONAL: dict[str, dict[int, tuple[int, ...] | None]] = {
    "g2": {2: (2,), -14: ()},
    "f4": {4: (1,), -20: (4,), -52: ()},
    "e6": {6: None, 2: (2,), -14: (1,), -26: None, -78: ()},
    "e7": {7: (2,), -5: (1,), -25: (7,), -133: ()},
    "e8": {8: (1,), -24: (8,), -248: ()},
}
_CARTAN_LABELS = {
    "g": "g2(2)", "gi": "g2(2)", "fi": "f4(4)", "fii": "f4(-20)", "ei": "e6(6)", "eii": "e6(2)",
    "eiii": "e6(-14)", "eiv": "e6(-26)", "ev": "e7(7)", "evi": "e7(-5)", "evii": "e7(-25)",
    "eviii": "e8(8)", "eix": "e8(-24)",
}  # fmt: skip
_N = "([0-9]{1,6})"

#: Groups that differ from one of ours by their centre or their components, and the family of that one.
_RELATIVES = {
    "p?gsp|psp": "Sp",
    "pgl|psl|sl(?:\\\\pm|\u00b1)": "SL",
    "p?g?o|[pg]so|gspin|pin": "SO",
    "gu": "U",
    "p[gs]?u": "SU",
}


def _normalised(name: str) -> str:
    if cause := doubt(name):
        raise ValueError(f"cannot read the group {brief(name)}: {cause}")
    text = re.sub(r"(?<=[0-9r]\))[0eo+](?=x|$)", "", plain_name(name).replace(";", ","))  # SO(4,1)_0
    text = re.sub(rf"(u|sp|o|spin){_N},{_N}", r"\1(\2,\3)", text)  # SU_{2,1}
    text = re.sub(r"\(([rch])\1\)|,([rch])\2\)", lambda match: match[0][0] + match[0][1] + ")", text)  # RR
    return re.sub(rf"(sp|mp|sl|gl|so){_N}\(([rch])\)", r"\1(\2,\3)", text)  # Sp4(R)


def unitary_signature(name: str) -> tuple[int, int] | None:
    """Return ``(p, q)`` if ``name`` spells U(p,q), or ``(n, 0)`` if it spells U(n)."""
    match = re.fullmatch(rf"u\({_N}(?:,{_N})?\)", _normalised(name))
    return (int(match[1]), int(match[2] or 0)) if match else None


def read_name(name: str) -> Form:
    """Return the form with this name, which may be a product written with ``x``."""
    if match := re.fullmatch(rf"mp\({_N}(?:,r)?\)", _normalised(name)):
        letter, rank, roots = _with_size("sp r", int(match[1]), name)
        return Form(read_factors([letter, rank]), tuple(roots), is_metaplectic=True)
    factors: Factors = ()
    noncompact: tuple[int, ...] = ()
    for part in re.split(r"(?<=\))x|(?<=[iv])x(?=.)", _normalised(name)):
        letter, rank, roots = _simple_form(_CARTAN_LABELS.get(part, part), name)
        noncompact += tuple(sum(n for _, n in factors) + i for i in roots)
        factors += ((letter, rank),)
    return Form(read_factors(factors), noncompact)


def _no_discrete_series(name: str, reason: str) -> ValueError:
    return ValueError(f"{name.strip()} has no discrete series, which need rank G = rank K: {reason}")


def _simple_form(text: str, name: str) -> tuple[str, int, Sequence[int]]:
    if match := re.fullmatch(rf"(su|sp|so[0eo+]?|spin)\({_N}(?:,{_N})?\)", text):
        return _with_signature(match[1], int(match[2]), int(match[3] or 0), name)
    if match := re.fullmatch(rf"(sp|sl|gl|so|spin)\({_N},([rch])\)|(so|spin|su)\*\({_N}\)", text):
        family = f"{match[1]} {match[3]}" if match[1] else f"{match[4]}*"
        return _with_size(family, int(match[2] or match[5]), name)
    if (match := re.fullmatch(r"([efg][0-9])\(?([-+]?[0-9]{1,3}|c)\)?", text)) and match[1] in _EXCEPTIONAL:
        if match[2] == "c":
            return _with_size("complex c", 0, name)
        forms = _EXCEPTIONAL[match[1]]
        if int(match[2]) not in forms:
            known = ", ".join(f"{match[1].upper()}({character})" for character in forms)
            raise ValueError(f"there is no real form {name}: those of this type are {known}")
        if (roots := forms[int(match[2])]) is None:
            raise _no_discrete_series(name, "G has rank 6 and K has rank 4")
        return match[1][0].upper(), int(match[1][1]), roots
    if nearest := _nearest_group(text):
        if not unitary_signature(nearest):
            _simple_form(_normalised(nearest), f"{name.strip()}, like {nearest},")  # it may be refused itself
        raise ValueError(
            f"{name.strip()} is not one of the groups here; the nearest is {nearest}, "
            "on which each of its representations gives a finite sum"
        )
    raise ValueError(
        f"unknown group {brief(name)}: try U(p,q) or Mp(2n,R) by itself, or one or more of SU(p,q), Sp(2n,R), Sp(p,q), "
        "SO(p,q), SO*(2n) and exceptional forms such as F4(-20), joined by x"
    )


def _nearest_group(text: str) -> str | None:
    """Return the name of the group that serves in the place of GSp(4,R), O(p,q) and the like."""
    for relatives, family in _RELATIVES.items():
        if match := re.fullmatch(rf"(?:{relatives})(\*?)\(?{_N}(?:,([0-9]{{1,6}}|[rch]))?\)?", text):
            star, size, second = match.groups()
            if second is None and family in ("Sp", "SL"):  # number theorists leave out the field
                second = "r"
            return f"{family}{star}({size},{second.upper()})" if second else f"{family}{star}({size})"
    return None


def _with_signature(family: str, p: int, q: int, name: str) -> tuple[str, int, Sequence[int]]:
    n = p + q
    if n < {"su": 2, "sp": 1}.get(family, 3) and not (p == q == 1):
        raise ValueError(f"{name} is not semisimple")
    if family in ("su", "sp"):
        return ("A", n - 1, [p] if p and q else []) if family == "su" else ("C", n, [p] if p and q else [])
    if p % 2 and q % 2:
        raise _no_discrete_series(name, f"p and q are both odd, so G has rank {n // 2} and K has rank {n // 2 - 1}")
    if n % 2:
        half = (q if p % 2 else p) // 2
        return "B", n // 2, [half] if half else []
    return "D", n // 2, [] if not (p and q) else [p // 2, n // 2] if q == 2 else [p // 2]


def _with_size(family: str, n: int, name: str) -> tuple[str, int, Sequence[int]]:
    if family.endswith(" c"):
        raise _no_discrete_series(name, "in a complex group, K has half the rank of G")
    if family in ("sp r", "so*", "spin*", "su*") and (n % 2 or not n):
        advice = f"; for rank {n}, write {'Sp' if family == 'sp r' else 'SO*'}({2 * n}{',R' * (family == 'sp r')})"
        raise ValueError(
            f"in {name} the number is the size of the matrices, 2n, so it must be even and positive"
            + advice * (n > 0 and family != "su*")
        )
    if family == "sp r":
        return "C", n // 2, [n // 2]
    if family in ("so r", "spin r"):
        return _with_signature("so", n, 0, name)
    if family in ("so*", "spin*", "so h") and (rank := n if family == "so h" else n // 2) > 1:
        return "D", rank, [rank]
    if (family, n) in (("sl r", 2), ("su*", 2), ("sl h", 1)):
        return "A", 1, [1] if family == "sl r" else []
    if (family, n) == ("gl r", 2):
        raise ValueError(f"{name} has discrete series only modulo its centre; they restrict to those of SL(2,R)")
    if family in ("sl r", "su*", "sl h", "gl r") and n > 1:
        size = 2 * n if family == "sl h" else n
        raise _no_discrete_series(name, f"G has rank {size - (family != 'gl r')} and K has rank {size // 2}")
    raise ValueError(f"{name} is not a semisimple group with discrete series")


def known_forms(factors: Factors) -> str:
    """Name some real forms of a Cartan type that have discrete series; for an exceptional type, all."""
    (letter, rank), *others = factors
    if forms := _EXCEPTIONAL.get(f"{letter}{rank}".lower()):
        names = [f"{letter}{rank}({character})" for character, roots in forms.items() if roots is not None]
    else:
        nodes = sorted({0, min(1, rank - 1), rank - 1})
        names = list(dict.fromkeys(simple_name(letter, [i == j for i in range(rank)], 0) for j in nodes))
    return "SU(1,1) x G2(2)" if others else ", ".join(names)
