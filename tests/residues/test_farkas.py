"""The simplex method, against Sage's polyhedra."""

from random import Random

import pytest
from sage.all import Polyhedron, matrix, vector

from sage_upq.residues.farkas import Inside, face, independent_facets, locate, on_a_line
from sage_upq.vectors import combination, dot

from helpers import run_python


@pytest.mark.parametrize("seed", range(150))
def test_against_polyhedra(seed):
    """Small entries make the cones degenerate. Some hold lines, and some do not span."""
    random = Random(seed)
    size, least = random.randint(1, 5), random.choice([-2, -1, -1, 0])
    drawn = (tuple(random.randint(least, 2) for _ in range(size)) for _ in range(random.randint(1, 9)))
    vectors = [x for x in drawn if any(x)] or [(1,) * size]
    cone = Polyhedron(vertices=[[0] * size], rays=vectors)
    points = [tuple(random.randint(-3, 3) for _ in range(size)) for _ in range(4)]
    points += [combination([random.choice([0, 0, 1, 10**30]) for _ in vectors], vectors) for _ in range(4)]
    for point in points:
        found = locate(vectors, point)
        assert isinstance(found, Inside) == (vector(point) in cone)
        if not isinstance(found, Inside):
            assert dot(found.form, point) < 0 <= min(dot(found.form, x) for x in vectors)
    if cone.lines():
        assert -vector(on_a_line(vectors)) in cone
        return
    assert on_a_line(vectors) is None
    normals = [tuple(inequality.A()) for inequality in cone.inequalities()]
    for point in points:
        tight = [normal for normal in normals if not dot(normal, point)]
        expected = [x for x in vectors if vector(point) in cone and not any(dot(normal, x) for normal in tight)]
        assert face(vectors, point) == expected
    if cone.dim() == size:
        facets = independent_facets(vectors, size)
        assert matrix(facets).rank() == size
        assert set(facets) <= set(normals)


def test_no_count_calls_the_polyhedra_library():
    run_python("""
        import ppl, pytest
        from oracles import count_partitions
        from sage_upq import DiscreteSeries, PartitionFunction
        from sage.geometry.polyhedron import parent

        def refuse(*arguments, **options):
            raise AssertionError("a count used a polyhedron")

        ppl.C_Polyhedron = ppl.MIP_Problem = parent.Polyhedra_base._element_constructor_ = refuse
        vectors = [(1, 0), (-1, 1), (0, 1), (1, 2)]
        for algorithm in (None, "enumerate", "latte"):
            assert PartitionFunction(vectors)([3, 7], algorithm) == count_partitions(vectors, (1, 2))((3, 7))
            assert DiscreteSeries([2, -1], "Sp(4,R)").multiplicity(highest_weight=[5, -3], algorithm=algorithm) == 2
        assert PartitionFunction([1, 10**9 + 7])(10**30) == 10**30 // (10**9 + 7) + 1
        with pytest.raises(ValueError, match="holds the line"):
            PartitionFunction([(1, 0), (-1, 1), (0, -1)])
    """)
