"""
The restriction of a representation of one chamber to a subgroup H, after Duflo and Vargas (Proc. Japan Acad. 86, 2010).

``groups/maps/condition.py`` has K1, K2, the level and the condition. Let L be H's maximal compact subgroup. A Blattner
sum of H is a numerator over H's noncompact positive roots. So strike those from the restricted vectors, and what is
left counts the components, by their Harish-Chandra parameters. For each sum of the representation:

- The vectors are the restrictions of its own, less H's. The mirrors are L's.
- The module is the K2-type of its lowest K-type. A factor of K2 that goes onto a factor of L needs no module: its type
  stays one type, and goes into the base.
- The base is the restriction of the lowest weight of all that, plus rho_L, less H's rho_n.

A simple factor of G that H holds whole passes through unchanged. Its vectors are all struck. It must not be folded by
K1, which would lose the limits that are singular there.

A tensor product is the restriction from two groups at once. For a highest weight module the sums count generalised
Verma modules, which ``quotients.py`` then takes apart.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import floor, prod
from typing import NamedTuple

from sage_upq.blattner.frames import frame_of
from sage_upq.blattner.sums import BlattnerSum, Part
from sage_upq.formulas.cone_basis import ConeBasis
from sage_upq.formulas.parameter import Parameter
from sage_upq.formulas.signed_list import MAX_SUMS
from sage_upq.groups.coordinates.compact import cartan_matrix_of, compact_components
from sage_upq.groups.maps.condition import Side, is_in_k2, level_form
from sage_upq.groups.maps.linear import Map, in_order
from sage_upq.groups.real_form import RealForm, least_cover
from sage_upq.groups.roots.dynkin import components
from sage_upq.groups.roots.modules import reach
from sage_upq.groups.roots.positive_system import PositiveSystem, perturbed, positive_system, system_of
from sage_upq.kernels.expansion.terms import Cut, Orbit
from sage_upq.runtime.limits import TooLargeError
from sage_upq.runtime.progress import tracked
from sage_upq.vectors import Doubled, Offset, Root, Vector, combination, dominant_for, dot, negated, plus, scaled


class Source(NamedTuple):
    """A signed list, whose first term holds its lowest K-type; and the restriction of its weights."""

    terms: Sequence[tuple[int, Parameter]]
    map: Map
    #: Whether its types must go into the base, since K2 does not permute its vectors.
    is_rigid: bool = False

    @property
    def system(self) -> PositiveSystem:
        """Its chamber."""
        return self.terms[0][1].system

    def highest_weight(self, parameter: Parameter) -> Doubled:
        """Return that of the lowest K-type of a term."""
        return plus(parameter.origin, parameter.datum.twice_rho_c, -1)


def whole_factors(system: PositiveSystem, restriction: Map, subgroup: RealForm) -> list[list[int]]:
    """Return the nodes of each simple factor of G that goes onto a factor of H, while no other factor meets that."""
    datum, own = system.datum, subgroup.root_datum()
    roots = {root.vector: root.coroot for root in own.positive_roots.values()}
    roots |= {negated(vector): negated(coroot) for vector, coroot in roots.items()}
    images = [restriction(root.vector) for root in system.simple]

    def is_held(i: int) -> bool:
        return images[i] in roots and tuple(dot(roots[images[i]], image) for image in images) == datum.cartan[i]

    return [nodes for _, nodes in components(datum.cartan, range(datum.rank)) if all(map(is_held, nodes))]


class Restriction:
    """The sums that count the components of some ``sources``, which must meet the condition."""

    def __init__(self, subgroup: RealForm, sources: Sequence[Source]) -> None:
        self._arguments = subgroup, sources
        own = subgroup.root_datum()
        self._sources = sources = [x._replace(map=in_order(x.system.datum, own, x.map)) for x in sources]
        form = level_form([Side(source.system, source.map) for source in sources], own)
        assert form is not None
        (self._level,) = Map.of([form]).rows
        standard = system_of(own)
        signs = [1 if dot(self._level, standard.vector(root)) > 0 else -1 for root in standard.noncompact]
        inside = plus(standard.vector(combination(signs, standard.noncompact)), own.twice_rho_c)
        #: The chamber of H in which all the components lie.
        self.system = positive_system(own, perturbed(own, inside))

        passed = whole_factors(sources[0].system, sources[0].map, subgroup) if len(sources) == 1 else []
        passed_nodes = {node for nodes in passed for node in nodes}
        simple = [[source.map(root.vector) for root in source.system.simple] for source in sources]
        #: The simple roots of H in the factors that pass through.
        self.passed = {simple[0][node] for node in passed_nodes}
        self._mirrors = self._mirrors_of_l()
        generators = [x for images in simple for x in images if x not in self.passed] + [x for x, _ in self._mirrors]
        coroot_sum = list(map(sum, zip(*(root.coroot for root in own.compact_roots))))
        self.basis = ConeBasis(generators, [self._level, coroot_sum], own.dimension)
        #: The level, as a form on offsets.
        self.levels = tuple(int(dot(self._level, step)) for step in self.basis.steps)

        #: Whether a component may be smaller than its sum. If one source is free over p+, so is every component.
        self.has_quotients = all(len(source.terms) > 1 or source.is_rigid for source in sources)

        top = tuple(map(sum, zip(*(x.map(x.highest_weight(x.terms[0][1])) for x in sources))))
        self.group = least_cover(subgroup, [top, *(scaled(step, 2) for step in self.basis.steps)])
        #: The parameter at the offset 0, which has the level 0; and the parts, in lists that share a frame.
        self.origin, self.blocks = self._placed(list(self._terms()))

    def __reduce__(self) -> tuple[object, ...]:
        return Restriction, self._arguments

    def _mirrors_of_l(self) -> list[Root]:
        """Return the simple roots of L, but for those of K1 in a factor that passes through."""
        system, own = self.system, self.system.datum
        kept = []
        for factor in compact_components(own):
            node = next(j for j, x in enumerate(system.compact_simple[factor.nodes[0]].vector) if x)
            if is_in_k2(system, factor) or system.simple[node].vector not in self.passed:
                kept += factor.nodes
        return [own.compact_simple[i] for i in sorted(kept)]

    @property
    def level_form(self) -> Vector:
        """The level, as a form on H's weights."""
        return self._level

    def totals(self) -> list[BlattnerSum]:
        """Return the sums."""
        return [part.total for parts in self.blocks for part in parts]

    def offset(self, nu: Doubled) -> Offset | None:
        """Return the offset of a parameter, or None if it does not differ from the origin by restricted roots."""
        return self.basis.offset(plus(nu, self.origin, -1))

    def mirror_pairings(self, twice: Doubled) -> Vector:
        """Pair a weight with the mirrors."""
        return tuple(dot(twice, coroot) // 2 for _, coroot in self._mirrors)

    def _module_factors(self) -> list[list[list[Root]]]:
        """Return, for each source, the simple roots of each factor of K2 that does not go into the base."""
        own = self.system.datum
        factors = [
            (index, [source.system.datum.compact_simple[i] for i in factor.nodes])
            for index, source in enumerate(self._sources)
            for factor in compact_components(source.system.datum)
            if is_in_k2(source.system, factor)
        ]

        def claim(pair: tuple[int, list[Root]]) -> tuple[bool, int]:
            source = self._sources[pair[0]]
            return source.is_rigid, sum(dot(source.terms[0][1].origin, root.coroot) for root in pair[1])

        by_vector = {root.vector: root for root in own.compact_simple}
        free = {frozenset(own.compact_simple[i].vector for i in nodes) for _, nodes in compact_components(own)}
        left: list[list[list[Root]]] = [[] for _ in self._sources]
        for index, roots in sorted(factors, key=claim, reverse=True):  # the larger type is the one to spare
            images = [self._sources[index].map(root.vector) for root in roots]
            is_onto = frozenset(images) in free and len(set(images)) == len(images)
            if is_onto and cartan_matrix_of([by_vector[x] for x in images]) == cartan_matrix_of(roots):
                free.remove(frozenset(images))
            else:
                left[index].append(roots)
        return left

    def _lowest_weight(self, source: Source, term: Parameter, factors: list[list[Root]]) -> tuple[Doubled, Orbit]:
        """Return the restriction of a term's highest weight, moved to the bottom of its module; and that module."""
        highest = source.highest_weight(term)
        roots = [root for own in factors if any(dot(highest, x.coroot) for x in own) for root in own]
        of_dual = dominant_for(negated(highest), roots)
        steps = tuple(self.basis.of_root(source.map(root.vector)) for root in roots)
        labels = tuple(dot(of_dual, root.coroot) // 2 for root in roots)
        return source.map(negated(of_dual)), Orbit(tuple(cartan_matrix_of(roots)), steps, labels)

    def _vectors(self) -> tuple[Offset, ...]:
        images = Counter(x.map(x.system.vector(root)) for x in self._sources for root in x.terms[0][1].vectors)
        images -= Counter(map(self.system.vector, self.system.noncompact))
        return tuple(sorted(map(self.basis.of_root, images.elements()), key=lambda x: (sum(x), negated(x))))

    def _terms(self) -> Iterator[tuple[int, Doubled, BlattnerSum]]:
        """Yield each sum, after its coefficient and the parameter at its own offset 0."""
        if prod(len(source.terms) for source in self._sources) > MAX_SUMS:
            raise TooLargeError(f"this tensor product is too large: it has over {MAX_SUMS:,} Blattner sums")
        steps, shift = self.basis.steps, plus(self.system.datum.twice_rho_c, self.system.twice_rho_n, -1)
        mirrors = (Root(self.basis.of_root(x), tuple(int(dot(y, step)) for step in steps)) for x, y in self._mirrors)
        frame = frame_of(self._vectors(), tuple(mirrors), len(steps))
        sides = [
            [(times, *self._lowest_weight(source, term, factors)) for times, term in tracked(source.terms, "terms")]
            for source, factors in zip(self._sources, self._module_factors())
        ]
        for choice in product(*sides):
            coefficient, origin, module = 1, shift, Orbit((), (), ())
            for times, weight, own in choice:
                coefficient, origin, module = coefficient * times, plus(origin, weight), module.joined(own)
            yield (
                coefficient,
                origin,
                BlattnerSum(frame, self.mirror_pairings(origin), module if module.labels else None),
            )

    def _placed(self, terms: list[tuple[int, Doubled, BlattnerSum]]) -> tuple[Doubled, list[list[Part]]]:
        """Return the greatest point below the origins of all the terms, and the terms as parts above it."""
        first = terms[0][1]
        steps = [self.basis.offset(plus(origin, first, -1)) or () for _, origin, _ in terms]
        lowest = tuple(map(min, zip(*steps)))
        blocks = defaultdict(list)
        for (coefficient, _, total), step in zip(terms, steps):
            blocks[total.module is None].append(Part(coefficient, total, plus(step, lowest, -1)))
        return plus(first, combination(lowest, self.basis.steps) or scaled(first, 0), 2), list(blocks.values())

    def cut(self, level: int) -> Cut:
        """
        Return a cut that holds every component up to a level.

        The highest weight of a component's lowest K-type is a weight of a module, plus some noncompact positive roots.
        """
        images = {x.map(x.system.vector(root)) for x in self._sources for root in x.system.noncompact}
        offsets = [own for own in (self.basis.offset(scaled(x, 2)) for x in images) if own and dot(self.levels, own)]
        slopes = [[Fraction(x, dot(self.levels, own)) for x in (sum(own), *own)] for own in offsets]
        steepest = list(map(max, zip(*slopes))) or [0] * (len(self.levels) + 1)
        bounds = []
        for _, total, step in (part for parts in self.blocks for part in parts):
            top = step if total.module is None else plus(step, reach(total.module))
            room = level - dot(self.levels, step)
            if room >= 0:
                bounds.append([floor(x + room * slope) for x, slope in zip((sum(top), *top), steepest)])
        height, *ceiling = map(max, zip(*bounds))
        return Cut(height, tuple(ceiling))
