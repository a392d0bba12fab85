"""Reading the name of a real form."""

import re

from sage_upq.groups.names.printing import simple_name
from sage_upq.groups.roots.cartan import Factors
from sage_upq.groups.roots.forms import CIRCLE, Action, Form, Lattice, RealFactor
from sage_upq.reading.spelling import doubt, plain_name
from sage_upq.reading.values import brief

#: For each exceptional type and character dim p - dim k: the noncompact simple roots.
_EXCEPTIONAL: dict[str, dict[int, tuple[int, ...]]] = {
    "g2": {2: (2,), -14: ()},
    "f4": {4: (1,), -20: (4,), -52: ()},
    "e6": {6: (2,), 2: (2,), -14: (1,), -26: (), -78: ()},
    "e7": {7: (2,), -5: (1,), -25: (7,), -133: ()},
    "e8": {8: (1,), -24: (8,), -248: ()},
}
_FLIPPED_EXCEPTIONAL = {("e6", 6), ("e6", -26)}
_CARTAN_LABELS = {
    "g": "g2(2)", "gi": "g2(2)", "fi": "f4(4)", "fii": "f4(-20)", "ei": "e6(6)", "eii": "e6(2)",
    "eiii": "e6(-14)", "eiv": "e6(-26)", "ev": "e7(7)", "evi": "e7(-5)", "evii": "e7(-25)",
    "eviii": "e8(8)", "eix": "e8(-24)",
}  # fmt: skip
_N = "([0-9]{1,6})"
_COVER = re.compile(r"(?:the)?(?:universal)?coverof|\\(?:wide)?tilde")

NO_DISCRETE_SERIES = "no discrete series, which need rank G = rank K"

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


def as_a_product(name: str) -> str:
    """Rewrite the blocks that textbooks name, but that are no groups here: SO(1), SO*(2), and S(U(p) x U(q))."""
    if special := re.fullmatch(
        r"\s*S\(\s*U(\([0-9, ]+\))\s*[x\N{MULTIPLICATION SIGN}]\s*U(\([0-9, ]+\))\s*\)\s*", name
    ):
        name = " x ".join([*(f"SU{size}" for size in special.groups()), "U(1)"])
    factors = [factor.strip() for factor in re.split(r"(?<=\))\s*[x\N{MULTIPLICATION SIGN}]", name)]
    kept = [factor for factor in factors if not re.fullmatch(r"S[OU]\((1|1, *0|0, *1)\)", factor)]
    return " x ".join("U(1)" if factor == "SO*(2)" else factor for factor in kept or factors)


def read_name(name: str) -> Form:
    """Return the form with this name, which may be a product written with ``x``."""
    text = _normalised(name)
    cover = _COVER.match(text)
    parts = re.split(r"(?<=\))x|(?<=[iv])x(?=.)", text[cover.end() :] if cover else text)
    if cover and "tilde" in cover[0] and len(parts) > 1:
        raise ValueError(f"{name.strip()} may be the cover of one factor or of all: write 'universal cover of ...'")
    form = Form(tuple(_simple_form(_CARTAN_LABELS.get(part, part), name) for part in parts))
    return form._replace(is_cover=cover is not None)


def _general(special: RealFactor) -> RealFactor:
    return special._replace(lattice=Lattice.GENERAL)


def _simple_form(text: str, name: str) -> RealFactor:
    if match := re.fullmatch(rf"u\({_N}(?:,{_N})?\)", text):
        p, q = int(match[1]), int(match[2] or 0)
        if not p + q:
            raise ValueError(f"{name.strip()} has a factor of size 0: the least unitary group is U(1)")
        return _general(RealFactor("A", p + q - 1, noncompact=(p,) if p and q else ()))
    if match := re.fullmatch(rf"mp\({_N}(?:,r)?\)", text):
        return _with_size("sp r", int(match[1]), name)._replace(lattice=Lattice.METAPLECTIC)
    if match := re.fullmatch(rf"(su|sp|so[0eo+]?|spin)\({_N}(?:,{_N})?\)", text):
        return _with_signature(match[1], int(match[2]), int(match[3] or 0), name)
    if match := re.fullmatch(rf"(sp|sl|gl|so|spin)\({_N},([rch])\)|(so|o|spin|su|u)\*\({_N}\)", text):
        family = f"{match[1]} {match[3]}" if match[1] else f"{match[4]}*"
        family = "so*" if family == "o*" else family  # all its elements have the determinant 1
        return _with_size(family, int(match[2] or match[5]), name)
    if (match := re.fullmatch(r"([efg][0-9])\(?([-+]?[0-9]{1,3}|c)\)?", text)) and match[1] in _EXCEPTIONAL:
        return _exceptional(match[1], match[2], name)
    if nearest := _nearest_group(text):
        _simple_form(_normalised(nearest), f"{name.strip()}, like {nearest},")  # it may be refused itself
        raise ValueError(
            f"{name.strip()} is not one of the groups here; the nearest is {nearest}, "
            "on which each of its representations gives a finite sum"
        )
    raise ValueError(
        f"unknown group {brief(name)}: try one or more of U(p,q), SU(p,q), SL(n,R), SL(n,C), SL(n,H), GL(n,C), "
        "GL(n,H), Sp(2n,R), Mp(2n,R), Sp(p,q), SO(p,q), SO*(2n) and exceptional forms such as F4(-20) or G2(C), "
        "joined by x"
    )


def _exceptional(cartan_type: str, character: str, name: str) -> RealFactor:
    letter, rank, forms = cartan_type[0].upper(), int(cartan_type[1]), _EXCEPTIONAL[cartan_type]
    if character == "c":
        return RealFactor(letter, rank, Action.EXCHANGES)
    if int(character) not in forms:
        known = ", ".join(f"{letter}{rank}({own})" for own in [*forms, "C"])
        raise ValueError(f"there is no real form {name}: those of this type are {known}")
    action = Action.FLIPS if (cartan_type, int(character)) in _FLIPPED_EXCEPTIONAL else Action.FIXES
    return RealFactor(letter, rank, action, forms[int(character)])


def _nearest_group(text: str) -> str | None:
    """Return the name of the group that serves in the place of GSp(4,R), O(p,q) and the like."""
    for relatives, family in _RELATIVES.items():
        if match := re.fullmatch(rf"(?:{relatives})(\*?)\(?{_N}(?:,([0-9]{{1,6}}|[rch]))?\)?", text):
            star, size, second = match.groups()
            if second is None and family in ("Sp", "SL"):  # number theorists leave out the field
                second = "r"
            return f"{family}{star}({size},{second.upper()})" if second else f"{family}{star}({size})"
    return None


def _with_signature(family: str, p: int, q: int, name: str) -> RealFactor:
    n = p + q
    if family in ("su", "sp"):
        if n < (2 if family == "su" else 1):
            raise ValueError(f"{name} is not semisimple")
        letter, rank = ("A", n - 1) if family == "su" else ("C", n)
        return RealFactor(letter, rank, noncompact=(p,) if p and q else ())
    if n == 2 and not (p and q):
        return CIRCLE._replace(lattice=Lattice.SPIN) if family == "spin" else CIRCLE
    if n < 3:
        raise ValueError(f"{name} is not semisimple" + (f", and has {NO_DISCRETE_SERIES}" if p == q == 1 else ""))
    if n % 2:  # the factor of even size has the first coordinates
        half = (q if p % 2 else p) // 2
        return RealFactor("B", n // 2, noncompact=(half,) if half else ())
    if p % 2:
        return RealFactor("D", n // 2, Action.FLIPS, (p // 2,) if p > 1 and q > 1 else ())
    if not (p and q):
        return RealFactor("D", n // 2)
    return RealFactor("D", n // 2, noncompact=(p // 2, n // 2) if q == 2 else (p // 2,))


def _with_size(family: str, n: int, name: str) -> RealFactor:
    """Read a name with one number. The ``family`` ends in a star, or in the letter of its field."""
    if family in ("sp r", "sp c", "so*", "spin*", "su*", "u*") and (n % 2 or not n):
        spelling = {"sp r": "Sp({},R)", "sp c": "Sp({},C)", "so*": "SO*({})", "spin*": "SO*({})"}.get(family)
        advice = f"; for rank {n}, write {spelling.format(2 * n)}" if n and spelling else ""
        raise ValueError(
            f"in {name} the number is the size of the matrices, 2n, so it must be even and positive{advice}"
        )
    if family in ("su*", "u*"):
        family, n = "sl h" if family == "su*" else "gl h", n // 2
    if family == "sp r":
        return RealFactor("C", n // 2, noncompact=(n // 2,))
    if family in ("so r", "spin r"):
        return _with_signature(family[:-2], n, 0, name)
    if family in ("so c", "spin c") and n < 3:
        raise ValueError(f"{name} is not semisimple")
    if family in ("sl c", "sp c", "so c", "spin c"):
        compact, size = {"sl c": ("su", n), "sp c": ("sp", n // 2)}.get(family, ("so", n))
        return _with_signature(compact, size, 0, name)._replace(action=Action.EXCHANGES)
    if family in ("so*", "spin*", "so h") and (rank := n if family == "so h" else n // 2) > 1:
        return RealFactor("D", rank, noncompact=(rank,))
    if family == "sl r" and n > 1:
        return RealFactor("A", n - 1, Action.FLIPS if n > 2 else Action.FIXES, () if n % 2 else (n // 2,))
    if family == "sl h" and n > 0:
        return RealFactor("A", 2 * n - 1, Action.FLIPS if n > 1 else Action.FIXES)
    if family == "gl c" and n > 0:
        return _general(RealFactor("A", n - 1, Action.EXCHANGES))
    if family == "gl h" and n > 0:
        return _general(RealFactor("A", 2 * n - 1, Action.FLIPS))
    if family == "gl r" and n > 1:
        raise _real_general_linear(n, name)
    raise ValueError(f"{name} is not one of the semisimple groups")


def _real_general_linear(n: int, name: str) -> ValueError:
    """Say how the representations of GL(n,R), whose K is not connected, restrict to the special linear group."""
    special = f"SL({n},R)"
    if n % 2 == 0:
        rule = (
            f"an irreducible representation restricts to one of {special} or to a sum of two, which a matrix of "
            f"determinant -1 exchanges, and its types of O({n}) restrict to those of SO({n})"
        )
    else:
        rule = f"it is its centre times {special}, so an irreducible representation stays irreducible on that group"
    series = "discrete series only modulo its centre" if n == 2 else NO_DISCRETE_SERIES
    return ValueError(f"{name.strip()} is not semisimple, and has {series}. Use {special}: {rule}")


def known_forms(factors: Factors) -> str:
    """Name some real forms of a Cartan type; for an exceptional type, all."""
    (letter, rank), *others = factors
    if forms := _EXCEPTIONAL.get(f"{letter}{rank}".lower()):
        names = [f"{letter}{rank}({character})" for character in forms]
    else:
        nodes = sorted({0, min(1, rank - 1), rank - 1})
        names = list(dict.fromkeys(simple_name(letter, [i == j for i in range(rank)], 0) for j in nodes))
    return "SU(1,1) x G2(2)" if others else ", ".join(names)
