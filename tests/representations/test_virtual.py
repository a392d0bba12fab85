"""Sums of representations, Euler characteristics, and the way in from Atlas."""

import io
import pickle
from pathlib import Path
from random import Random

import numpy
import pytest
from sage.all import ZZ, dumps, loads

from sage_upq import (
    AqModule,
    DiscreteSeries,
    KType,
    LimitOfDiscreteSeries,
    PrincipalSeries,
    RealForm,
    TemperedRepresentation,
    UnitaryHighestWeightModule,
    VirtualRepresentation,
    all_aq_modules,
)
from sage_upq.representations import representation

from helpers import flat
from oracles import load

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

GENERIC, HOLOMORPHIC = DiscreteSeries([2, -1], "Sp(4,R)"), DiscreteSeries([2, 1], "Sp(4,R)")
SPHERICAL = PrincipalSeries(0, "Sp(4,R)")


def test_multiplicities_add():
    terms = [(2, GENERIC), (-(10**30), HOLOMORPHIC), (3, SPHERICAL), (-1, AqModule([1, 0], 0, "Sp(4,R)"))]
    total = sum(times * pi for times, pi in terms)
    assert total == VirtualRepresentation(terms) == loads(dumps(total)) == pickle.loads(pickle.dumps(total))
    assert total.terms() == {pi: times for times, pi in terms}
    tables = [(times, pi.k_types(atlas_height=25)) for times, pi in terms]
    values = {k: sum(times * table.get(k, 0) for times, table in tables) for _, own in tables for k in own}
    assert total.k_types(atlas_height=25) == {k: m for k, m in values.items() if m}
    far = [10**12 + 1, 3]
    assert total.multiplicity(highest_weight=far) == sum(c * pi.multiplicity(highest_weight=far) for c, pi in terms)
    ray = total.ray([3, -1], highest_weight=[3, 3])
    for t in (0, 1, 2, 7, 10**9):
        assert ray(t) == sum(c * pi.ray([3, -1], highest_weight=[3, 3])(t) for c, pi in terms)
    assert total.dual() == sum(times * pi.dual() for times, pi in terms) != total


@pytest.mark.parametrize("two", [2, ZZ(2), numpy.int64(2), ZZ(4) / 2])
def test_multiples(two):
    assert two * GENERIC == GENERIC * two == GENERIC + GENERIC == 0 - (-GENERIC - GENERIC)
    assert two * GENERIC - GENERIC == GENERIC


def test_two_styles_add_and_two_groups_do_not():
    other = DiscreteSeries([3, -1], "Sp(4,R)", style="coroots")
    assert (GENERIC - other).terms() == {}
    assert (other + HOLOMORPHIC).group() is other.group()
    assert (other + HOLOMORPHIC).lowest_k_types() == (GENERIC + HOLOMORPHIC).lowest_k_types()
    with pytest.raises(ValueError, match="cannot be added"):
        GENERIC + DiscreteSeries([2, -1], "SO(3,2)")
    with pytest.raises(ValueError, match="must be an integer"):
        GENERIC * 0.5
    for call in (lambda: GENERIC + 1, lambda: GENERIC * GENERIC, lambda: GENERIC - "a"):
        with pytest.raises(TypeError):
            call()


def test_zero():
    zero = GENERIC - GENERIC
    assert repr(zero) == "Zero representation of Sp(4,R)"
    assert zero.is_zero()
    assert (zero.lowest_k_types(), zero.tempered_terms(), len(zero.k_types(10**9))) == ([], {}, 0)
    assert zero.multiplicity([3.5, 0.5]) == zero.k_types(3).get([99.5, 0.5], 0) == zero.ray([1, 0], [3.5, 0.5])(5) == 0
    with pytest.raises(ValueError, match="since it is zero"):
        zero.ray([1, 0])


def test_a_term_far_above_terms_that_cancel():
    far = DiscreteSeries([10**15, -1], "Sp(4,R)")
    trivial = AqModule(0, 0, "Sp(4,R)")
    total = trivial - sum(times * TemperedRepresentation(k) for k, times in trivial.tempered_terms().items()) - far
    assert not total.is_zero()
    assert total.lowest_k_type() == far.lowest_k_type()
    assert total.tempered_terms() == {far.lowest_k_type(): -1}


@pytest.mark.parametrize("case", load("atlas_unequal.jsonl"), ids=lambda case: case["group"])
def test_tempered_terms_of_modules(case):
    terms = AqModule(case["xi"], case["lambda"], case["group"], style="coroots").tempered_terms()
    assert {k.highest_weight(): times for k, times in terms.items()} == {tuple(w): c for w, c in case["tempered"]}


@pytest.mark.parametrize("name", ["U(2,2)", "Sp(4,R)", "SO(4,1)", "G2(2)", "SL(4,R)", "SL(3,C)"])
def test_a_module_is_the_sum_of_its_tempered_terms(name):
    for module in all_aq_modules(name):
        total = sum(times * TemperedRepresentation(k) for k, times in module.tempered_terms().items())
        assert total.k_types(atlas_height=60) == module.k_types(atlas_height=60)
        assert total == module


def test_the_metaplectic_group_has_sums():
    """Weight 3/2 of Mp(2,R) is the odd polynomials, and without its lowest vector it is weight 7/2."""
    low, high = (DiscreteSeries(lam, "Mp(2,R)") for lam in (0.5, 2.5))
    assert (low - high).k_types(40).highest_weights() == [(1.5,)]
    assert not (low - high).is_zero()
    assert (low + low.dual() - DiscreteSeries(-0.5, "Mp(2,R)")) == low


def test_euler_characteristics():
    """In SL(2,R) the sum is lambda + 2, lambda + 4, ... for every lambda. In a compact group it is Bott's theorem."""
    for lam in range(-6, 3):
        total = AqModule.euler_characteristic(1, lam, "Sp(2,R)")
        assert total.multiplicities(range(-8, 9)) == [int(n > lam and (n - lam) % 2 == 0) for n in range(-8, 9)]
        assert loads(dumps(total)) == total == total.dual().dual()
        assert total.lowest_k_types()[0].highest_weight()[0] in (lam + 2, 0, -1)
    assert AqModule.euler_characteristic([1, 0], [-2, 0], "Sp(4,R)") == AqModule([1, 0], [-2, 0], "Sp(4,R)")
    bott = AqModule.euler_characteristic([1, 0], [-3, 2], "U(2)")
    assert bott.k_types(9) == bott.tempered_terms() == {KType(highest_weight=[1, -2], group="U(2)"): -1}
    assert AqModule.euler_characteristic([1, 0], [1, 2], "U(2)").is_zero()
    with pytest.raises(ValueError, match=r"see AqModule\.euler_characteristic"):
        AqModule([1, 0], [-3, 0], "Sp(4,R)")


ANSWERS = {(case["expression"], case["group"]): case["answer"] for case in load("atlas_answers.jsonl")}
TRIVIAL = [key for key, answer in ANSWERS.items() if key[0].startswith("trivial") and "mismatch" not in answer]
ANSWER = ANSWERS["trivial(Sp(4,R))", "Sp(4,R)"]


@pytest.mark.parametrize("key", TRIVIAL, ids=lambda key: key[1])
def test_the_terms_of_the_trivial_representation_cancel(key):
    total, random = VirtualRepresentation.from_atlas(ANSWERS[key], key[1]), Random(key[1])
    assert [(k.dimension(), m) for k, m in total.k_types(8).items()] == [(1, 1)]
    assert total == AqModule(0, 0, key[1])
    some = random.choice(list(PrincipalSeries(0, key[1]).k_types(16))[1:])
    assert total.multiplicity(highest_weight=10**9 * flat(some.highest_weight())) == 0


def test_what_else_atlas_can_be_asked():
    def read(expression, name):
        return VirtualRepresentation.from_atlas(ANSWERS[expression, name], name)

    assert read("discrete_series(KGB(Sp(4,R),2),[2,1])", "Sp(4,R)") == HOLOMORPHIC
    assert read("discrete_series(KGB(U(2,1),0),[3,1,0])", "U(2,1)") == DiscreteSeries("3, 0 | 1")
    assert read("2*K_type_pol(character_formula(trivial(SL(2,R))))", "SL(2,R)") == 2 * AqModule(0, 0, "SL(2,R)")
    assert read("LKT(trivial(SL(3,R)))", "SL(3,R)") == PrincipalSeries(0, "SL(3,R)")


def test_the_answer_as_people_paste_it(tmp_path):
    group, trivial = RealForm("Sp(4,R)"), AqModule(0, 0, "Sp(4,R)")
    echo = "".join(f"atlas> {line}\n" for line in group.atlas_query("p").splitlines())
    screen = f"This is 'atlas'.\n{echo}Added definition\n\x1b[?2004l{ANSWER}atlas> quit\nBye.\n"
    texts = [screen, screen.replace("\n", "\r\n"), screen.replace("\n", "\r"), screen.replace("\n", "\n> ")]
    texts += [screen.replace("-", "\u2212"), screen.replace(" ;", ";"), screen.replace(" ", "\u00a0")]
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"):
        path = tmp_path / f"{encoding}.txt"
        path.write_text(screen, encoding=encoding)
        texts += [path, str(path), path.read_bytes(), io.TextIOWrapper(io.BytesIO(path.read_bytes()))]
    for text in [*texts, io.StringIO(screen)]:
        assert VirtualRepresentation.from_atlas(text, group).tempered_terms() == trivial.tempered_terms()
    assert VirtualRepresentation.from_atlas(screen, group, style="coroots") == trivial


def test_text_that_is_cut_short_is_never_a_shorter_sum():
    lines = ANSWER.splitlines(keepends=True)
    damaged = [ANSWER[:end] for end in range(len(ANSWER) - 1)] + [ANSWER[start:] for start in range(1, len(ANSWER))]
    for text in damaged + ["".join(lines[:i] + lines[i + 1 :]) for i in range(len(lines))]:
        with pytest.raises(ValueError, match=r"cut short|not Atlas's answer"):
            VirtualRepresentation.from_atlas(text, "Sp(4,R)")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: VirtualRepresentation.from_atlas(ANSWER, "SO(3,2)"), "another group"),
        (lambda: VirtualRepresentation.from_atlas(ANSWERS["trivial(U(2,2))", "U(2,2)"], "SU(2,2)"), "another group"),
        (lambda: VirtualRepresentation.from_atlas(ANSWERS["trivial(Sp(4,R))", "Sp(1,1)"], "Sp(1,1)"), r"sp\(4,R\)"),
        (lambda: VirtualRepresentation.from_atlas(2 * ANSWER, "Sp(4,R)"), "several"),
        (lambda: VirtualRepresentation.from_atlas(Path("no such file"), "Sp(4,R)"), "cannot read"),
        (lambda: VirtualRepresentation.from_atlas(7, "Sp(4,R)"), "must be text"),
        (lambda: RealForm("Mp(4,R)").atlas_query("p"), "no metaplectic"),
        (lambda: RealForm("Sp(4,R)").atlas_query(GENERIC), "Atlas's name"),
        (lambda: VirtualRepresentation([]), "needs its group"),
        (lambda: VirtualRepresentation([GENERIC]), "pair of an integer"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_zero_and_terms_read_back():
    series = PrincipalSeries(1, "Sp(2,R)")
    assert series - series == 0 != 2 * series
    assert (bool(series - series), bool(2 * series), series.is_zero()) == (False, True, False)
    assert VirtualRepresentation((3 * series).terms()) == 3 * VirtualRepresentation(series.tempered_terms())
    assert "lowest" not in str((series - series).k_types(atlas_height=3))


def one_of_each_class():
    yield from (GENERIC, SPHERICAL, PrincipalSeries([1, 0], "Sp(4,R)"), TemperedRepresentation([1, 1], "Sp(4,R)"))
    yield from (AqModule([1, 0], [n, 0], "Sp(4,R)") for n in (0, -2))
    yield UnitaryHighestWeightModule([1, 1], "Sp(4,R)")
    yield LimitOfDiscreteSeries(lowest_k_type=[2, 2], group="Sp(4,R)")
    yield from AqModule.euler_characteristic([1, 0], [-4, 0], "Sp(4,R)").terms()


@pytest.mark.parametrize("pi", list(one_of_each_class()), ids=lambda pi: type(pi).__name__)
def test_equal_representations_have_one_hash(pi):
    for same in (1 * pi, pi + HOLOMORPHIC - HOLOMORPHIC, VirtualRepresentation(pi.tempered_terms())):
        assert (same == pi, pi == same, same != pi, pi != same) == (True, True, False, False)
        assert hash(same) == hash(pi)
        assert {pi: "found"}[same] == "found"
    assert pi
    assert pi != 0
    assert pi != 2 * pi


def test_a_zero_module_is_zero():
    zero = AqModule([(1, 0), (1, 0), (0, 1)], [0, 1, 0])
    assert (bool(zero), bool(1 * zero)) == (False, False)
    assert len({zero, 1 * zero, zero - zero, 0}) == 1


def test_the_terms_of_a_far_euler_characteristic_need_no_table(monkeypatch):
    monkeypatch.delattr("sage_upq.tables.listing.offsets_within")
    far = AqModule.euler_characteristic([1, 0], [-(10**6), 0], "Sp(4,R)")
    assert [hash(term) for term in far.terms()] == [hash(far)]


def test_a_long_sum_reads_each_term_once(monkeypatch):
    reads, plain = [], representation._in_style_of
    monkeypatch.setattr(representation, "_in_style_of", lambda group, term: reads.append(term) or plain(group, term))
    total = sum(DiscreteSeries([n, -1], "Sp(4,R)") for n in range(2, 302))
    assert len(total.terms()) == len(reads) == 300


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ("SL(2,R)", "Sp(2,R)", r"even if these groups are isomorphic.*C1 with noncompact=\[1\] and A1 with"),
        ("SU(2,1)", "SU(1,2)", "different diagrams"),
        ("Sp(4,R)", "Sp(1,1)", r"to one of Sp\(4,R\)$"),
    ],
)
def test_why_two_groups_do_not_add(first, second, cause):
    with pytest.raises(ValueError, match=cause):
        AqModule(0, 0, first) + AqModule(0, 0, second)


def test_a_term_of_an_euler_characteristic_has_no_expression():
    (term,) = AqModule.euler_characteristic(1, -4, "Sp(2,R)").terms()
    with pytest.raises(ValueError, match="need not be a representation"):
        term.atlas_input()
