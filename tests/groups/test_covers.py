"""Universal covers."""

import pickle
from itertools import combinations
from random import Random

import pytest
from sage.all import QQ, WeylCharacterRing, latex, matrix, vector

from sage_upq import (
    AqModule,
    DiscreteSeries,
    KType,
    LimitOfDiscreteSeries,
    PrincipalSeries,
    RealForm,
    TemperedRepresentation,
    all_aq_modules,
    all_discrete_series,
)
from sage_upq.cli import main

from helpers import flat

HALF, THIRD = QQ(1) / 2, QQ(1) / 3


@pytest.mark.parametrize("name", ["SL(2,R)", "U(2,1)", "U(1)", "G2(2)", "SL(3,R)", "Sp(4,R) x SU(2)", "GL(2,C)"])
def test_a_cover_reads_back(name):
    group = RealForm(name).cover()
    assert group is not RealForm(name)
    assert group is group.cover() is RealForm(group.name()) is pickle.loads(pickle.dumps(group))
    if " x " not in name:
        assert RealForm(str(latex(group))) is group


@pytest.mark.parametrize("name", ["SU(3)", "SL(3,C)", "Sp(2,1)", "SO(5,1)", "SO(4,1)", "F4(-20)", "SL(2,H)", "GL(2,H)"])
def test_a_simply_connected_group_is_its_own_cover(name):
    assert RealForm(name).cover() is RealForm(name) is RealForm(f"universal cover of {name}")


def weights_and_counts(table, shift=0):
    return [(flat(row.highest_weight) + shift, *row[2:5]) for row in table.rows()]


def centre_of_k(group):
    """Return a weight that is orthogonal to K's roots, and pairs to at most 1 with each coroot."""
    roots = [flat(root) for root in all_discrete_series(group)[0].noncompact_positive_roots()]
    compact = [flat(root) for root in group.compact_positive_roots()]
    space = matrix(roots).row_space() & matrix(QQ, len(compact), len(roots[0]), compact).right_kernel()
    z = space.basis()[0]
    return z / max(abs(2 * z * root / (root * root)) for root in roots)


@pytest.mark.parametrize("name", ["SL(2,R)", "U(2,2)", "SU(2,1)", "Sp(6,R)", "SO(2,5)", "SO*(8)", "SU(2) x Sp(4,R)"])
@pytest.mark.parametrize("size", [THIRD, QQ(-5) / 7 / 2, QQ(1) / 10**30])
def test_moving_a_series_along_the_centre_of_k_moves_its_k_types(name, size):
    group, random = RealForm(name), Random(name)
    shift = size * centre_of_k(group)
    for pi in random.sample(all_discrete_series(group), 2):
        moved = DiscreteSeries(flat(pi.harish_chandra_parameter()) + shift, group.cover())
        table, expected = moved.k_types(5), pi.k_types(5)
        assert weights_and_counts(table) == weights_and_counts(expected, shift)
        assert pickle.loads(pickle.dumps(table)).rows() == table.rows()
        assert table[1:].rows() == table.rows()[1:]
        assert pickle.loads(pickle.dumps(moved)) is moved is moved.dual().dual()
        assert DiscreteSeries(lowest_k_type=moved.lowest_k_type()) is moved
        assert moved.multiplicities(table) == list(table.values()) == [table[k.highest_weight()] for k in table]
        cells = [line.split(",")[: len(shift)] for line in table.csv().splitlines()[1:]]
        assert [KType(highest_weight=",".join(row), group=moved.group()) for row in cells] == list(table)
        direction = sum(map(flat, pi.noncompact_positive_roots()))
        assert moved.ray(direction) == pi.ray(direction)
        far = flat(pi.lowest_k_type().harish_chandra_parameter()) + 10**9 * direction
        assert moved.multiplicity(far + shift, signed=True) == pi.multiplicity(far, signed=True)
        assert moved.multiplicity(far, signed=True) == 0


def test_the_geometry_moves_too(tmp_path):
    shift, group = vector([THIRD, THIRD]), RealForm("Sp(4,R)")
    pi, moved = DiscreteSeries([5, -2], group), DiscreteSeries(vector([5, -2]) + shift, group.cover())
    assert moved.kirwan_polyhedron() == pi.kirwan_polyhedron() + shift
    assert moved.duistermaat_heckman(vector([20, -4]) + shift) == pi.duistermaat_heckman([20, -4]) != 0
    assert DiscreteSeries(THIRD, RealForm("SL(2,R)").cover()).formal_degree() == THIRD
    for drawn in (moved, moved + pi, DiscreteSeries([4 * THIRD, THIRD, -5 * THIRD], RealForm("Sp(6,R)").cover())):
        drawn.plot().save(str(tmp_path / "picture.svg"))


def test_the_cover_of_the_symplectic_group_agrees_with_the_metaplectic_one():
    cover, double = RealForm("Sp(6,R)").cover(), RealForm("Mp(6,R)")
    assert double.cover() is cover
    makers = [
        lambda group: DiscreteSeries([5 * HALF, HALF, -3 * HALF], group),
        lambda group: LimitOfDiscreteSeries([3 * HALF, HALF, -HALF], group, [3, 2, -1]),
        lambda group: AqModule([1, 1, 1], [-3 * HALF] * 3, group),
        lambda group: AqModule.euler_characteristic([1, 1, 1], [-5 * HALF] * 3, group),
    ]
    for make in makers:
        assert make(cover).k_types(6).rows() == make(double).k_types(6).rows()
        assert not make(cover) - make(double)


def blattner(lam, pi, mu):
    """Blattner's formula, from the roots of any series in the chamber of lambda, by a plain count."""
    roots = [flat(root) for root in pi.noncompact_positive_roots()]

    def count(target, left):
        if not left or target * lam < 0:
            return int(not target)
        return count(target, left[1:]) + count(target - left[0], left)

    images = {tuple(mu): 1}
    for _ in pi.compact_positive_roots():
        for root in map(flat, pi.compact_positive_roots()):
            images |= {tuple(vector(x) - 2 * vector(x) * root / (root * root) * root): -s for x, s in images.items()}
    return sum(sign * count(vector(x) - lam - sum(roots) / 2, roots) for x, sign in images.items())


def test_the_double_cover_of_g2():
    group = RealForm("G2(2)")
    genuine = KType(dynkin_labels=[2, 7], group=group.cover())
    lam = flat(genuine.harish_chandra_parameter())
    with pytest.raises(ValueError, match="weight of the universal cover"):
        DiscreteSeries(lam, group)
    series = all_discrete_series(group.cover(), lam)
    assert DiscreteSeries(lam, group.cover()) in series
    assert all(all_discrete_series(group.cover(), pi.infinitesimal_character()) == series for pi in series)
    for pi in series:
        own = flat(pi.harish_chandra_parameter())
        for k, m in pi.k_types(4).items():
            assert m == blattner(own, pi, flat(k.harish_chandra_parameter()))
            assert sum(k.dynkin_labels()) % 2 == 1


def test_the_double_cover_of_sl3_has_half_spins():
    """The vectors are the weights 1 and 2 of SO(3), so spin j + n occurs as often as n is a sum of those."""
    module = AqModule(1, HALF, RealForm("SL(3,R)").cover())
    assert module.lowest_k_type().highest_weight() == (7 * HALF,)
    assert module.lowest_k_type().character() == WeylCharacterRing("A1", style="coroots")([7])
    assert [module.multiplicity(highest_weight=7 * HALF + n) for n in range(6)] == [n // 2 + 1 for n in range(6)]
    assert module.infinitesimal_character() == (5 * HALF / 2, 0, -5 * HALF / 2)


def test_modules_outside_the_good_range_and_sums():
    """A weight k of the cover of SL(2,R) less the weight k + 2 is one K-type."""
    group = RealForm("Sp(2,R)").cover()
    low, high, other = (AqModule(1, lam, group) for lam in (-2 * THIRD, 4 * THIRD, QQ(1) / 5))
    assert (low - high).k_types(20).highest_weights() == [(4 * THIRD,)]
    assert (low + other).k_types(1).highest_weights() == [(4 * THIRD,), (QQ(11) / 5,), (10 * THIRD,)]
    euler = AqModule.euler_characteristic(1, -14 * THIRD, group)
    assert [k.highest_weight() for k in euler.lowest_k_types()] == [(-2 * THIRD,)]
    thin = AqModule([1, 1], [-4 * THIRD] * 2, RealForm("Sp(4,R)").cover())
    assert not thin.is_good()
    assert thin.lowest_k_type().highest_weight() == (5 * THIRD, 5 * THIRD)


def test_representations_of_different_covers_meet_on_the_larger():
    terms = [PrincipalSeries(0, "Sp(2,R)"), DiscreteSeries(HALF, "Mp(2,R)")]
    terms.append(DiscreteSeries(THIRD, terms[0].group().cover()))
    for smaller, larger in combinations(terms, 2):
        total = smaller + larger
        assert total.group() is (larger + smaller).group() is larger.group()
        assert total.multiplicities([smaller.lowest_k_type(), larger.lowest_k_type()]) == [1, 1]
        assert pickle.loads(pickle.dumps(total)) - larger == smaller
        with pytest.raises(ValueError, match="lacks that weight"):
            smaller.multiplicity(larger.lowest_k_type())


def test_the_modules_of_a_cover_in_the_good_range():
    with pytest.warns(UserWarning, match="no cohomology"):
        modules = all_aq_modules(RealForm("Sp(4,R)").cover(), [THIRD, THIRD])
    # Lambda is orthogonal to the compact root in the two holomorphic chambers, and no weight in the other two.
    assert [module.lowest_k_type().highest_weight() for module in modules] == [(10 * THIRD,) * 2, (-10 * THIRD,) * 2]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: DiscreteSeries(THIRD, "SL(2,R)"), "weight of the universal cover"),
        (lambda: DiscreteSeries([[2, 1], [0, -1]]), "half-integers.*universal cover"),
        (lambda: AqModule([1, 1], [THIRD, THIRD], "Sp(4,R)"), "weight of the universal cover"),
        (lambda: LimitOfDiscreteSeries([THIRD, -5 * THIRD], "Mp(4,R)"), "weight of the universal cover"),
        (lambda: TemperedRepresentation(THIRD, "SL(2,R)"), "weight of the universal cover"),
        (lambda: DiscreteSeries([THIRD, 1], RealForm("Sp(4,R)").cover()), "integral on K's coroots.*-2/3"),
        (lambda: DiscreteSeries(0.25, RealForm("SL(2,R)").cover()), "float"),
        (lambda: PrincipalSeries(0, RealForm("SL(3,R)").cover()), "for linear groups"),
        (lambda: DiscreteSeries(THIRD, RealForm("SL(2,R)").cover()).atlas_input(), "no universal covers"),
        (lambda: DiscreteSeries(THIRD, RealForm("SL(2,R)").cover()).k_types(atlas_height=3), "give height="),
        (lambda: DiscreteSeries(THIRD, RealForm("SL(2,R)").cover()).regions(), "for linear groups"),
        (lambda: DiscreteSeries(THIRD, RealForm("SL(2,R)").cover()).poincare_polynomial(), "genuine"),
        (lambda: RealForm(r"\widetilde{SL}(2,R) x U(1)"), "one factor or of all"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_command_line(capsys):
    assert main(["multiplicity", "1/3, 5", "10/3, 5", "--group", "Sp(2,R)", "--torus", "1", "--cover"]) == 0
    assert main(["multiplicity", "2, 3", "2, 3", "--torus", "2"]) == 0
    assert main(["lowest", "1/3", "--group", "Sp(2,R)"]) == 2
    printed = capsys.readouterr()
    assert printed.out == "1\n1\n"
    assert "use --cover" in printed.err
