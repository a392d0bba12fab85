"""What discrete series, limits and modules have in common: duals, Hodge types, and naming by the lowest K-type."""

from contextlib import suppress

import pytest

from sage_upq import AqModule, DiscreteSeries, KType, LimitOfDiscreteSeries, all_aq_modules, all_discrete_series

from helpers import flat

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HERMITIAN = ["U(2,2)", "SU(2,1)", "Sp(4,R)", "SO(5,2)", "SO*(6)"]


def limits_of(name):
    """Yield the limits on each wall of each chamber."""
    for series in all_discrete_series(name):
        group, rho = series.group(), series.harish_chandra_parameter()
        space = group.root_system().ambient_space()
        for weight in space.fundamental_weights():
            for image in weight.orbit():
                with suppress(ValueError):
                    yield LimitOfDiscreteSeries(group.weight(rho) - image, group, rho)


def assert_are_dual(pi, dual):
    """The dual of a K-type has the opposite parameter, moved back into K's chamber."""
    assert dual.dual() is pi
    bound = 12 + 4 * sum(map(abs, flat(pi.infinitesimal_character()))).ceil()
    table = pi.k_types(atlas_height=bound)
    assert dual.k_types(atlas_height=bound) == {
        KType(-flat(k.harish_chandra_parameter()), pi.group()): m for k, m in table.items()
    }


@pytest.mark.parametrize("name", [*HERMITIAN, "G2(2)", "SO(4,1)"])
def test_duals_have_the_dual_k_types(name):
    limits, highest_root = list(limits_of(name)), all_discrete_series(name)[0].positive_roots()[-1]
    modules = all_aq_modules(name) + all_aq_modules(name, highest_root)
    assert limits
    for pi in limits[:: len(limits) // 12 + 1] + modules:
        assert_are_dual(pi, pi.dual())


def test_the_dual_of_a_module_outside_the_good_range():
    module = AqModule([(1, 0), (1, 2)], [-2, 0])
    assert not module.is_good()
    assert_are_dual(module, module.dual())


def test_height_depends_on_a_chamber_and_atlas_height_does_not():
    module = AqModule([1, 0], 0, "Sp(4,R)")
    assert len(module.k_types(height=8)) != len(module.dual().k_types(height=8))
    assert len(module.k_types(atlas_height=30)) == len(module.dual().k_types(atlas_height=30))


@pytest.mark.parametrize("name", HERMITIAN)
def test_a_series_has_the_hodge_type_of_its_module(name):
    for series in all_discrete_series(name):
        rho = series.harish_chandra_parameter()
        assert series.hodge_type() == AqModule(rho, 0, name).hodge_type() == series.dual().hodge_type()[::-1]
        assert series.is_holomorphic() == (series.hodge_type()[1] == 0)
    for limit in limits_of(name):
        assert limit.is_holomorphic() == DiscreteSeries(limit.chamber()).is_holomorphic()


def test_outside_hermitian_groups():
    assert not LimitOfDiscreteSeries([1, 0], "SO(4,1)", [2, 1]).is_holomorphic()
    with pytest.raises(ValueError, match="not Hermitian"):
        DiscreteSeries([2, 1], "Sp(1,1)").hodge_type()


def test_the_hodge_type_of_a_zero_module_gets_a_warning():
    with pytest.warns(UserWarning, match="this module is zero"):
        assert AqModule([(1, 0), (1, 0), (0, 1)], [0, 1, 0]).hodge_type() == (2, 0)


@pytest.mark.parametrize("name", [*HERMITIAN, "G2(2)", "SO(4,1)"])
def test_a_limit_by_its_lowest_k_type(name):
    for limit in limits_of(name):
        k = limit.lowest_k_type()
        for given in (k, k.harish_chandra_parameter(), list(k.highest_weight())):
            assert LimitOfDiscreteSeries(lowest_k_type=given, group=name) is limit
        assert LimitOfDiscreteSeries(lowest_k_type=k, chamber=limit.chamber()) is limit


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lowest_k_type": [1, 1]}, r"no limit.*below the holomorphic limits.*start at \(2, 2\)"),
        ({"lowest_k_type": [2, 2], "chamber": [2, -1]}, r"has the chamber \(2, 1\)"),
        ({"lowest_k_type": [2, 2], "parameter": [1, 0]}, "either"),
    ],
)
def test_a_k_type_that_is_lowest_in_no_limit(options, message):
    with pytest.raises(ValueError, match=message):
        LimitOfDiscreteSeries(group="Sp(4,R)", **options)
