"""Reading the parameters of representations: the door after which they are exact, regular and dominant."""

import re
from math import lcm

from sage.combinat.partition import Partition

from sage_upq.aliases import Input
from sage_upq.groups.coordinates.base import doubled_entries, read_blocks
from sage_upq.groups.coordinates.weights import Parametrised, group_of, is_highest_weight, is_k_parameter
from sage_upq.groups.names.reading import NO_DISCRETE_SERIES
from sage_upq.groups.real_form import RealForm, Upq
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.reading.alerts import warn
from sage_upq.reading.values import brief, naming_decimal_commas, read_list
from sage_upq.runtime.limits import check_rank
from sage_upq.vectors import Doubled, Vector, plus, scaled


def read_group(group: Input, style: Input = None) -> RealForm:
    """Return ``group``, which may be given by its name, in the given ``style`` if there is one."""
    if not isinstance(group, RealForm | str):
        raise ValueError(f"the group must be a RealForm or the name of one, not {brief(group)}")
    return group if isinstance(group, RealForm) and style is None else RealForm(group, style=style)


@naming_decimal_commas
def with_group(value: Input, group: Input, style: Input, what: str) -> tuple[Input, RealForm]:
    """Return a weight, ready to be read, and its group: by default its own, or else the U(p,q) of its blocks."""
    if group is None:
        group = group_of(value)
    if group is None:
        if isinstance(value, Partition):
            raise ValueError(f"{what} is a partition, so the group must be named")
        blocks = read_blocks(value, what)
        if not all(blocks):
            raise ValueError(f"each block of {what} needs at least one entry")
        group = Upq(*map(len, blocks))
        value = value if isinstance(value, str | Parametrised) else blocks
    return value, read_group(group, style)


def check_equal_rank(group: RealForm) -> None:
    """Refuse a group that has no discrete series, and so no limits of them."""
    datum = group.root_datum()
    if not datum.has_equal_rank:
        raise ValueError(
            f"{group.name()} has {NO_DISCRETE_SERIES}: G has rank {datum.whole.dimension} and K has rank "
            f"{datum.dimension}. See AqModule, TemperedRepresentation and PrincipalSeries"
        )


def check_linear(group: RealForm, what: str) -> None:
    """Refuse a cover, whose genuine representations have other character identities."""
    if not group.coordinates().form.is_linear():
        raise ValueError(
            f"{what} are for linear groups, and not for {group.name()}; a cover has discrete series, limits, "
            "A_q(lambda) and highest weight modules"
        )


@naming_decimal_commas
def read_lambda(value: Input, group: RealForm, what: str = "lambda", is_regular: bool = True) -> Doubled:
    """Return twice the parameter of a discrete series or a limit, in K's chamber."""
    check_equal_rank(group)
    if is_highest_weight(value):
        warn(f"{what} is read as a Harish-Chandra parameter, but this is the highest weight of a K-type")
    twice = group.coordinates().read_parameter(value, what, of_k=False)
    try:
        if is_regular:
            group.coordinates().check_regular(twice, what, of_k=False)
    except ValueError as error:
        raise ValueError(f"{error}; for a singular one, see LimitOfDiscreteSeries") from None
    return group.root_datum().k_chamber(twice)[0]


@naming_decimal_commas
def read_character(value: Input, group: RealForm, what: str) -> Doubled:
    """Return twice a regular infinitesimal character. On a cover it may be a weight only in some other chambers."""
    coordinates = group.coordinates()
    if not coordinates.form.is_cover:
        return read_lambda(value, group, what)
    check_equal_rank(group)
    twice = doubled_entries(coordinates.read(value, what))
    coordinates.check_regular(twice, what, of_k=False)
    return group.root_datum().k_chamber(twice)[0]


@naming_decimal_commas
def read_integral(value: Input, group: RealForm, what: str) -> Doubled:
    """Return a weight of the lattice."""
    return group.coordinates().read_integral(value, what)


def sorted_out(mu: Input, highest_weight: Input) -> tuple[Input, Input]:
    """Check that one of the two is given. A weight that the package returned goes to the place where it belongs."""
    if (mu is None) == (highest_weight is None):
        raise ValueError("give a K-type either by its Harish-Chandra parameter mu or by highest_weight=")
    if is_k_parameter(highest_weight):
        warn("highest_weight= is a K-type's Harish-Chandra parameter, and is taken as that; tuple(...) would not be")
        return highest_weight, None
    if isinstance(mu, Parametrised) and mu.is_doubtful:
        warn(
            "this weight was computed from a highest weight, but is read as a Harish-Chandra parameter; "
            "give it as highest_weight=, or add rho_c"
        )
    return (None, mu) if is_highest_weight(mu) else (mu, highest_weight)


@naming_decimal_commas
def read_mu(
    mu: Input, highest_weight: Input, group: RealForm, signed: bool = False, what: str = "mu"
) -> tuple[Doubled, int]:
    """Return twice the parameter of a K-type, in K's chamber, and if ``signed`` the sign of the move there."""
    coordinates, datum = group.coordinates(), group.root_datum()
    if mu is None:
        weight = read_integral(highest_weight, group, "the highest weight")
        twice = plus(weight, datum.twice_rho_c)
    else:
        twice = coordinates.read_parameter(mu, what, of_k=True)
    dominant, sign = datum.k_chamber(twice)
    if signed:
        return dominant, sign
    if mu is None and (dominant != twice or not sign):
        raise ValueError(f"the highest weight {coordinates.text(weight)} is not dominant for K")
    if not sign:
        coordinates.check_regular(twice, what, of_k=True)
    return dominant, 1


def read_pattern(value: Input) -> str:
    """Return a word in ``a`` and ``b`` that has both letters."""
    text = value if isinstance(value, str) else "".join(map(brief, read_list(value, "the pattern")))
    word = re.sub(r"[\s,'\"\[\]()]", "", text).lower()
    if set(word) != {"a", "b"}:
        raise ValueError(f"a pattern must be a word in a and b with both letters, such as 'abab', not {brief(value)}")
    check_rank(len(word) - 1)
    return word


@naming_decimal_commas
def read_direction(value: Input, group: RealForm, what: str) -> Vector:
    """Return a positive multiple of a rational weight."""
    entries = group.coordinates().read(value, what)
    scale = lcm(*(entry.denominator() for entry in entries))
    return tuple(int(scale * entry) for entry in entries)


def read_chamber(value: Input, group: RealForm) -> Vector:
    """Return a regular weight in K's chamber, from any regular weight or from a pattern."""
    datum = group.root_datum()
    if isinstance(value, str) and re.fullmatch(r"[abAB\s'\"]+", value):
        word, own = read_pattern(value), system_of(datum).pattern()
        if own is None or sorted(word) != sorted(own):
            raise ValueError(f"{brief(value)} is not a pattern of {group.name()}; give a regular weight of the chamber")
        places = {letter: iter([len(word) - i for i, x in enumerate(word) if x == letter]) for letter in "ab"}
        entries = [next(places[letter]) for letter in own]
        return datum.with_labels(plus(entries, entries[1:], -1))
    weight = read_direction(value, group, "the chamber")
    group.coordinates().check_regular(scaled(weight, 2), "the chamber", of_k=False)
    return datum.k_chamber(weight)[0]
