"""
The question that makes the Atlas software print a representation in tempered terms, for ``groups/atlas/answers.py``.

Atlas's coordinates depend on how its group was named, so they are not used. The query finds the element x of the
distinguished fiber whose noncompact simple roots are ours. It takes the highest weights of the lowest K-types with
respect to x, and pairs them with the simple coroots. In a group with a centre it prints the weights
themselves, and so there Atlas's roots, coroots and involution must be ours.

Several x may do, which differ by an outer automorphism. The first is taken, or in a group that ``atlas_input`` built,
that of our standard chamber.
"""

from itertools import permutations

from sage_upq.aliases import Input
from sage_upq.groups.atlas.expressions import atlas_element, atlas_involution, atlas_root_datum, check_known_to_atlas
from sage_upq.groups.coordinates.base import Coordinates
from sage_upq.groups.roots.positive_system import system_of
from sage_upq.reading.values import brief

#: Every line of the answer starts with this. The query has it only in two halves, so its echo is no answer.
MARK = "sage_upq:"

#: Up to this rank a diagram can have a second name, such as B2 for C2, and so a second numbering.
_MOST_RENUMBERED = 4

#: Atlas's code for the status of a noncompact imaginary root.
_NONCOMPACT = 3

#: What Atlas can be asked about, and how each becomes a sum of tempered representations.
_CONVERSIONS = {
    "Param": "K_type_pol(character_formula(finalize(v)))",
    "ParamPol": "K_type_pol(character_formula(v))",
    "KTypePol": "v",
    "KType": "null_K_module(real_form(v)) + v",
}

_QUESTION = """
void: let P = sage_upq_terms({expression}) then G = real_form(P), say = "{half}" ## "{other_half}", n = {rank}
then C = Cartan_matrix(G), roots = simple_roots(G), coroots = simple_coroots(G), theta = distinguished_involution(G)
, cartan = [[int]]: {cartan}, images = [int]: {involution}, odd = [int]: {noncompact}, found = [([int], KGBElt)]: []
in if semisimple_rank(G) = n and {has_our_centre} then
for o in [[int]]: {orders} do
if all(for i: n do all(for j: n do C[o[j], o[i]] = cartan[i][j] od)
and theta * roots[o[i]] = roots[o[images[i]]] od) then
for x in distinguished_fiber(G) do
if all(for i: n do images[i] != i or (status(o[i], x) = {noncompact_status}) = (odd[i] = 1) od) then found #:= (o, x) fi
od fi od fi;
if root_datum(G) = {root_datum} then let x = {element} in
if real_form(x) = G then found := [(#n, x)] fi fi;
prints(say, " begin {signature} ;");
if #found = 0 then prints(say, " mismatch ", G, " ;")
else let (o, x) = found[0], count = 0 in
for c@k in P do for (,, mu) in highest_weights(k, x) do
count +:= 1; prints(say, " term ", int_part(c) + s_part(c), " at ", {weight}, " ;")
od od;
prints(say, " end ", count, " ;") fi
"""


def signature(coordinates: Coordinates) -> str:
    """Return a word that tells a group from every other, but not one style from the other."""
    form = coordinates.form
    parts = ["x".join(f"{letter}{rank}" for letter, rank in form.factors), form.noncompact, form.involution]
    word = "/".join(part if isinstance(part, str) else ".".join(map(str, part)) for part in parts)
    if form.is_unitary():
        return word + "/centre"
    return word + "".join(
        f"/{i}.{part.rank}{part.action.name}" for i, part in enumerate(form.parts) if part.has_centre()
    )


def _orders(rank: int) -> list[list[int]]:
    """Return the numberings to try: for each of our nodes, the node of Atlas's that it may be."""
    if rank <= _MOST_RENUMBERED:
        return list(map(list, permutations(range(rank))))
    return [list(range(rank)), [*range(rank - 2), rank - 1, rank - 2]]  # SO*(4n) has its noncompact node at either end


def query(coordinates: Coordinates, expression: Input) -> str:
    """Return the text to paste into Atlas."""
    check_known_to_atlas(coordinates.form)
    if not isinstance(expression, str) or not expression.strip():
        raise ValueError(
            f"give Atlas's name for the representation, or an expression, such as 'p'; not {brief(expression)}"
        )
    datum, whole = coordinates.datum, coordinates.datum.whole
    has_our_centre = "true"
    if whole.centre:
        has_our_centre = (
            f"rank(G) = {whole.dimension} and (let own = {atlas_root_datum(datum)} in roots = simple_roots(own) "
            f"and coroots = simple_coroots(own)) and theta = ({atlas_involution(datum)})"
        )
    question = _QUESTION.format(
        expression=" ".join(expression.split()),
        half=MARK[:4],
        other_half=MARK[4:],
        rank=whole.rank,
        cartan=list(map(list, whole.cartan)),
        involution=list(datum.involution),
        noncompact=[int(datum.orbit_of[node] in datum.noncompact) for node in range(whole.rank)],
        noncompact_status=_NONCOMPACT,
        root_datum=atlas_root_datum(datum),
        element=atlas_element(system_of(datum)),
        has_our_centre=has_our_centre,
        orders=[list(range(whole.rank))] if whole.centre else _orders(whole.rank),
        signature=signature(coordinates),
        weight="[int]: mu" if whole.centre else "for i: n do coroots[o[i]] * mu od",
    )
    definitions = [f"set sage_upq_terms ({kind} v) = KTypePol: {value}" for kind, value in _CONVERSIONS.items()]
    return "\n".join([*definitions, " ".join(question.split())]) + "\n"
