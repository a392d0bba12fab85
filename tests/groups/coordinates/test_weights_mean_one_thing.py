"""
Any weight that any method returns, passed to any method of the same group in either style, means the same or raises.

The oracle is a typed list of ambient coordinates, with its parametrisation spelled out. It is found from the returned
numbers with Sage's fundamental weights, and not by the package's own conversion.
"""

import pickle
import warnings
from itertools import product
from random import Random

import pytest
from sage.all import QQ

from sage_upq import (
    AqModule,
    DiscreteSeries,
    KType,
    LimitOfDiscreteSeries,
    PrincipalSeries,
    RealForm,
    TemperedRepresentation,
    UnitaryHighestWeightModule,
    all_aq_modules,
    all_discrete_series,
    polynomiality_regions,
)

from helpers import flat

NAMES = ["Sp(4,R)", "SO(4,1)", "SU(2,1)", "G2(2)", "SL(2,R)", "U(1,1)", "U(2,1)", "U(3,1)", "SU(1,1) x SU(1,1)"]
PLAIN, HIGHEST, PARAMETER = "any weight", "highest weight", "parameter of a K-type"


def in_each_style(name):
    return [RealForm(name)] if name.startswith("U") else [RealForm(name), RealForm(name, style="coroots")]


def returned_weights(pi, random):
    """Return a weight from each method that gives one, with what it is."""
    group, table = pi.group(), pi.k_types(4)
    k, row = random.choice(list(table)), random.choice(table.rows())
    lists = [pi.simple_roots(), pi.positive_roots(), pi.compact_positive_roots(), pi.noncompact_positive_roots()]
    limit = LimitOfDiscreteSeries(pi.harish_chandra_parameter(), group)
    plain = [pi.harish_chandra_parameter(), pi.infinitesimal_character(), pi.rho_c(), pi.rho_n(), group.rho()]
    plain += [group.rho_c(), limit.chamber(), limit.harish_chandra_parameter()]
    plain += [random.choice(roots) for roots in lists if roots]
    highest = [k.highest_weight(), row.highest_weight, random.choice(table.highest_weights())]
    parameters = [k.harish_chandra_parameter(), row.parameter]
    return [
        (w, kind) for kind, weights in ((PLAIN, plain), (HIGHEST, highest), (PARAMETER, parameters)) for w in weights
    ]


def typed(weight, group):
    """Return the ambient coordinates of some numbers in the style of ``group``."""
    if "fundamental" not in repr(group):
        return list(flat(weight))
    omegas = group.root_system().ambient_space().fundamental_weights()
    return list(sum(QQ(x) * omega.to_vector() for x, omega in zip(weight, omegas, strict=True)))


def in_ambient(result):
    """Return a result in a form that does not depend on the style."""
    if isinstance(result, DiscreteSeries | LimitOfDiscreteSeries | AqModule):
        return result.k_types(2)
    return list(map(in_ambient, result)) if isinstance(result, list) else result


def takers_of_weights(pi):
    group, k = pi.group(), pi.lowest_k_type()
    region = pi.region(k)
    yield lambda w: DiscreteSeries(w, group)
    yield lambda w: LimitOfDiscreteSeries(w, group, chamber=pi.harish_chandra_parameter())
    yield lambda w: LimitOfDiscreteSeries(pi.harish_chandra_parameter(), group, chamber=w)
    yield lambda w: AqModule(w, 0, group)
    yield lambda w: AqModule(pi.harish_chandra_parameter(), w, group)
    yield lambda w: AqModule(pi.harish_chandra_parameter(), w, group, convention="atlas")
    yield lambda w: all_discrete_series(group, w)
    yield lambda w: all_aq_modules(group, w)
    yield lambda w: len(polynomiality_regions(w, group)) if group.rank() == 1 else None
    yield lambda w: region.contains(w, k)
    yield lambda w: region.section(w).dim()
    yield pi.ray
    yield pi.is_asymptotic_direction


def listed(weight):
    return None if weight is None else [weight]


def takers_of_k_types(pi):
    """Each takes a K-type as ``mu`` or as ``highest_weight``."""
    group, table, direction = pi.group(), pi.k_types(4), pi.noncompact_positive_roots()[-1]
    region = pi.region(pi.lowest_k_type())
    yield lambda mu, weight: KType(mu, group, highest_weight=weight)
    yield lambda mu, weight: pi.multiplicity(mu, highest_weight=weight)
    yield lambda mu, weight: pi.multiplicities(listed(mu), highest_weight=listed(weight))
    yield lambda mu, weight: pi.ray(direction, mu, highest_weight=weight)
    yield lambda mu, weight: pi.duistermaat_heckman(mu, highest_weight=weight)
    yield lambda mu, weight: pi.region(mu, highest_weight=weight).contains(
        pi.harish_chandra_parameter(), pi.lowest_k_type()
    )
    yield lambda mu, weight: region.contains(pi.harish_chandra_parameter(), mu, highest_weight=weight)
    yield lambda mu, weight: table.multiplicity(mu, highest_weight=weight)


def outcome(taker, *arguments):
    try:
        return in_ambient(taker(*arguments))
    except ValueError:
        return ValueError


@pytest.mark.parametrize("seed", range(2 * len(NAMES)))
def test_a_returned_weight_means_the_same_everywhere(seed):
    warnings.simplefilter("ignore")
    random, groups = Random(seed), in_each_style(NAMES[seed % len(NAMES)])
    reference = random.choice(all_discrete_series(groups[0], 3 * flat(groups[0].rho())))
    series = [DiscreteSeries(groups[0].weight(list(flat(reference.harish_chandra_parameter()))), own) for own in groups]
    source, target = series[seed % len(series)], random.choice(series)
    for weight, kind in returned_weights(source, random):
        numbers = typed(weight, source.group())
        given = random.choice([weight, weight, pickle.loads(pickle.dumps(weight)), target.group().weight(weight)])
        for ours, oracle in random.sample(list(zip(takers_of_weights(target), takers_of_weights(reference))), 4):
            assert outcome(ours, given) == outcome(oracle, numbers)
        for ours, oracle in zip(takers_of_k_types(target), takers_of_k_types(reference)):
            for slot, arguments in ((PARAMETER, (given, None)), (HIGHEST, (None, given))):
                meant = slot if kind == PLAIN else kind
                expected = outcome(oracle, *((None, numbers) if meant == HIGHEST else (numbers, None)))
                assert outcome(ours, *arguments) == expected
        if kind != PLAIN:
            k = KType(highest_weight=numbers, group=groups[0]) if kind == HIGHEST else KType(numbers, groups[0])
            assert target.k_types(4)[given] == reference.multiplicity(k) > 0
            for cls in (DiscreteSeries, LimitOfDiscreteSeries):
                named = outcome(lambda w, cls=cls: cls(lowest_k_type=w, group=target.group()), given)
                assert named == outcome(lambda w, cls=cls: cls(lowest_k_type=w), k)


WHOLE = "weight of the whole Cartan subalgebra"
ANY_RANK = ["SL(3,R)", "SL(4,R)", "SL(5,R)", "SL(2,H)", "SO(3,1)", "SO(3,3)", "SL(3,C)", "SL(2,C) x SL(2,R)"]
ANY_RANK += ["Sp(4,R)", "SU(2,1)", "SO(2,3)", "U(2,1)"]


def weights_of_any_class(group, place):
    """Return a weight from each method of the other classes, with what it is. Any style gives them in one order."""
    module = all_aq_modules(group)[-1]
    table = PrincipalSeries(0, group).k_types(4)
    k = sorted(table)[place % len(table)]
    tempered = TemperedRepresentation(k)
    others = [*tempered.dual().lowest_k_types(), *(tempered - module).tempered_terms(), module.lowest_k_type()]
    if group.has_discrete_series():
        holomorphic = next(own for own in all_discrete_series(group) if own.is_holomorphic())
        others.append(UnitaryHighestWeightModule(holomorphic.lowest_k_type()).lowest_k_type())
    yield from ((own, WHOLE) for own in (group.rho(), tempered.infinitesimal_character()))
    yield module.infinitesimal_character(), WHOLE
    yield from ((own, PLAIN) for own in (group.rho_c(), *group.compact_positive_roots()[:1]))
    yield from ((own.highest_weight(), HIGHEST) for own in (k, *others))
    yield from ((own.harish_chandra_parameter(), PARAMETER) for own in (k, *others))


def comparable(taker, *arguments):
    try:
        result = taker(*arguments)
    except ValueError:
        return ValueError
    return result.k_types(1) if hasattr(result, "k_types") else result


@pytest.mark.parametrize("name", ANY_RANK)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_same_in_every_class_and_group(name):
    """The oracle types the numbers that the last style returns. A whole weight restricts by sums over the orbits."""
    groups = in_each_style(name)
    plain, random = groups[-1], Random(name)
    images = [image - 1 for image in plain.involution()]
    orbits = [{node, image} for node, image in enumerate(images) if node <= image]
    for source, target in product(groups, repeat=2):
        place, xi = random.randrange(100), plain.rho()
        pi, twin = (PrincipalSeries(0, own) + all_aq_modules(own)[0] for own in (target, plain))
        for (weight, kind), (numbers, _) in zip(*(weights_of_any_class(own, place) for own in (source, plain))):
            weight, numbers = random.choice([weight, pickle.loads(pickle.dumps(weight))]), list(flat(numbers))
            assert weight.group() is source
            is_whole = kind == WHOLE and not plain.has_discrete_series()
            on_torus = [sum(numbers[node] for node in orbit) for orbit in orbits] if is_whole else numbers
            for take in (lambda w, G: AqModule(w, 0, G), lambda w, G: AqModule(xi, w, G)):  # noqa: B023
                assert comparable(take, weight, target) == comparable(take, on_torus, plain)
            start = pi.lowest_k_types()[0]
            assert comparable(pi.ray, weight, start) == comparable(twin.ray, on_torus, start)

            expected = comparable(PrincipalSeries, numbers, plain)
            if kind != WHOLE and not plain.has_discrete_series() and "C)" not in name:
                expected = ValueError
            assert comparable(PrincipalSeries, weight, target) == comparable(PrincipalSeries, weight) == expected

            k = comparable(KType if kind == PARAMETER else by_highest_weight, on_torus, plain)
            for cls in (TemperedRepresentation, UnitaryHighestWeightModule):
                expected = ValueError if k is ValueError else comparable(cls, k)
                if k is ValueError and cls is UnitaryHighestWeightModule:  # it may be one of the cover
                    k = comparable(KType if kind == PARAMETER else by_highest_weight, on_torus, plain.cover())
                    expected = ValueError if k is ValueError else comparable(cls, k)
                assert comparable(cls, weight, target) == comparable(cls, weight) == expected
            if kind in (HIGHEST, PARAMETER):
                assert pi.multiplicity(weight) == pi.multiplicity(highest_weight=weight) == twin.multiplicity(k)


def by_highest_weight(weight, group):
    return KType(highest_weight=weight, group=group)
