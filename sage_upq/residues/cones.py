"""Exact polyhedral cones that are cut one inequality at a time. Sage's polyhedra start afresh at each cut."""

from collections.abc import Iterable, Sequence

import ppl

from sage_upq.caching import cached_property
from sage_upq.vectors import Vector, dot, negated


class Cone:
    """A closed cone with its apex at 0, on the Parma Polyhedra Library, which is also Sage's back end."""

    def __init__(self, polyhedron: ppl.C_Polyhedron) -> None:
        self._polyhedron = polyhedron

    @staticmethod
    def of(inequalities: Iterable[Vector], size: int) -> "Cone":
        """Return the cone in ``size`` coordinates where all the forms are nonnegative."""
        return Cone(ppl.C_Polyhedron(size, "universe")).cut(*inequalities)

    def cut(self, *inequalities: Vector) -> "Cone":
        """Return the part where these forms are nonnegative."""
        part = ppl.C_Polyhedron(self._polyhedron)
        for form in inequalities:
            part.add_constraint(ppl.Linear_Expression(form, 0) >= 0)
        return Cone(part)

    @cached_property
    def dimension(self) -> int:
        """The dimension of its span."""
        return self._polyhedron.affine_dimension()

    @cached_property
    def rays(self) -> list[Vector]:
        """Its generators. A line counts as two."""
        found = []
        for generator in self._polyhedron.minimized_generators():
            if not generator.is_point():
                found.append(tuple(map(int, generator.coefficients())))
                if generator.is_line():
                    found.append(negated(found[-1]))
        return found

    @cached_property
    def facets(self) -> list[Vector]:
        """Its irredundant inequalities, without the equations of its span."""
        constraints = (c for c in self._polyhedron.minimized_constraints() if c.is_inequality())
        return [form for c in constraints if any(form := tuple(map(int, c.coefficients())))]

    def centre(self) -> Vector:
        """Return a point of the relative interior."""
        return tuple(map(sum, zip(*self.rays)))

    def contains(self, point: Sequence[int]) -> bool:
        """Tell whether a point of the span is in the cone."""
        return all(dot(facet, point) >= 0 for facet in self.facets)

    def reaches(self, form: Vector) -> bool:
        """Tell whether ``form`` is positive somewhere on the cone."""
        return any(dot(form, ray) > 0 for ray in self.rays)

    def overlaps(self, other: "Cone") -> bool:
        """Tell whether two cones with the same span share an interior point."""
        return all(map(self.reaches, other.facets)) and self.cut(*other.facets).dimension == self.dimension

    def minus(self, other: "Cone") -> list["Cone"]:
        """Return cones with disjoint interiors that fill the closure of the part outside ``other``."""
        parts, rest = [], self
        for facet in other.facets:
            if rest.reaches(negated(facet)):
                parts.append(rest.cut(negated(facet)))
                rest = rest.cut(facet)
        return parts

    def union_if_convex(self, other: "Cone") -> "Cone | None":
        """Return the union of two cones with disjoint interiors, if it is convex."""
        shared = next((facet for facet in self.facets if negated(facet) in other.facets), None)
        if shared is None:
            return None
        others = [facet for facet in self.facets + other.facets if facet not in (shared, negated(shared))]
        if any(cone.reaches(negated(facet)) for facet in others for cone in (self, other)):
            return None
        return Cone.of(others, len(shared))
