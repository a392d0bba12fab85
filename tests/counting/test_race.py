"""The planner's rule, on stand-in algorithms of known cost and a clock that only they move."""

import gc
import weakref
from math import inf
from random import Random

import pytest

from sage_upq import TooLargeError
from sage_upq.counting import race as rule
from sage_upq.counting.history import WAIT, History
from sage_upq.counting.race import MAX_FLOOR, MAX_PRICE, PATIENCE, TRIAL, TRUST, Entrant, Refusal, race
from sage_upq.runtime.attempt import Declined
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.limits import TooLargeForMemoryError

SET_UP = 0.001
#: A turn may end this much later than the rule says: it has a least length, and ends only at a checkpoint.
OVERSHOOT = 1 + 2 * rule.TURN_SHARE


class Track:
    """A clock, and a record of what the stand-ins did."""

    def __init__(self):
        self.now, self.spent, self.running = 0.0, {}, set()
        #: The seconds on the clock for one of counted work.
        self.slowness = lambda: 1

    def work(self, name, seconds):
        self.spent.setdefault(name, 0)
        end = self.spent[name] + seconds
        while self.spent[name] < end:
            step = min(max(1e-4, self.spent[name] / 50), end - self.spent[name] + 1e-9)
            self.now += step * self.slowness()
            self.spent[name] += step
            checkpoint(step)

    def entrant(self, name, seconds, *, floor=None, memory=0, price=None, error=None, **options):
        """Return an algorithm that says what it is told to, works so long, and then answers with its name."""

        def answer(attempt):
            self.running.add(name)
            try:
                if floor is not None:
                    attempt.expect(floor, memory)
                if price is not None:
                    attempt.commit(price)
                self.work(name, seconds)
                if error is not None:
                    raise error
                return name
            finally:
                self.running.remove(name)

        return Entrant(name, answer, options.pop("set_up", SET_UP), **options)

    def race(self, *entrants):
        self.spent.clear()
        try:
            return race(entrants)
        finally:
            assert not self.running  # whatever happened, every loser has freed what it held


@pytest.fixture
def track(monkeypatch):
    made = Track()
    monkeypatch.setattr(rule, "perf_counter", lambda: made.now)
    return made


def test_direct_counts_share_the_time_equally(track):
    assert track.race(track.entrant("slow", 1000), track.entrant("fast", 10), track.entrant("endless", inf)) == "fast"
    assert [track.spent[name] for name in ("slow", "endless")] == pytest.approx([10, 10], rel=OVERSHOOT - 1)


def test_a_price_waits_for_part_of_itself_and_then_runs_alone(track):
    assert track.race(track.entrant("priced", 90, price=30), track.entrant("endless", inf)) == "priced"
    assert track.spent["endless"] == pytest.approx(30 / PATIENCE, rel=OVERSHOOT - 1)


def test_a_direct_count_that_ends_first_spares_the_price(track):
    assert track.race(track.entrant("priced", 30, price=30), track.entrant("direct", 1)) == "direct"
    assert "priced" not in track.spent


def test_the_lower_price_runs(track):
    assert track.race(track.entrant("dear", 9, price=9), track.entrant("cheap", 8, price=8)) == "cheap"
    assert track.now == pytest.approx(8)


def test_a_quick_answer_starts_no_rival(track):
    rival = track.entrant("rival", inf, applies=lambda: pytest.fail("it was asked whether it applies"))
    assert track.race(track.entrant("quick", SET_UP, price=SET_UP), rival) == "quick"


def test_a_high_floor_saves_most_of_the_wait(track):
    assert track.race(track.entrant("priced", 30, price=30), track.entrant("far", inf, floor=100)) == "priced"
    assert track.spent["far"] == pytest.approx(30 / TRUST, rel=OVERSHOOT - 1)


def test_a_wrong_floor_cannot_starve_an_algorithm(track):
    assert track.race(track.entrant("endless", inf), track.entrant("modest", 0.2, floor=MAX_FLOOR)) == "modest"
    assert track.now < OVERSHOOT * 0.2 * (1 + TRUST / PATIENCE)


def test_even_a_hopeless_floor_gets_a_trial(track):
    def slow_to_start(attempt):
        track.work("lucky", 2 * TRIAL)
        return track.entrant("lucky", TRIAL / 2, floor=1e300, memory=1e300).answer(attempt)

    assert track.race(Entrant("lucky", slow_to_start, SET_UP)) == "lucky"


@pytest.mark.parametrize("seed", range(200))
def test_the_loss_is_bounded(track, seed):
    """Costs span five orders of magnitude. Prices are true; floors are true in half of the races, else anything."""
    random, is_honest = Random(seed), seed % 2
    costs = [10 ** random.uniform(-2, 3.5) for _ in range(random.randint(1, 6))]
    entrants = []
    for index, cost in enumerate(costs):
        floor = min(MAX_FLOOR, random.uniform(0, cost) if is_honest else 10 ** random.uniform(-3, 3))
        entrants.append(track.entrant(index, cost, **random.choice([{}, {"floor": floor}, {"price": cost}])))
    track.race(*entrants)
    loss = (len(costs) + PATIENCE) * (1 if is_honest else TRUST / PATIENCE)
    assert track.now <= OVERSHOOT * loss * (min(costs) + SET_UP)


@pytest.mark.parametrize("seed", range(60))
def test_the_outcome_does_not_depend_on_the_clock(track, seed):
    """Floors are hopeless, and the work is near the end of a trial. The machine is up to 100 times off its speed."""
    random = Random(seed)
    costs = [TRIAL * random.uniform(0.9, 1.5) for _ in range(random.randint(1, 4))]
    outcomes = set()
    for _ in range(6):
        track.slowness = lambda: 100 ** random.uniform(-1, 1)
        try:
            track.race(*(track.entrant(f"the {j}th", cost, floor=1e9) for j, cost in enumerate(costs)))
            outcomes.add("answered")
        except Refusal as refusal:
            outcomes.add(str(refusal))
    refusal = " ".join(f"The {j}th would take years." for j in range(len(costs)))
    assert outcomes == {"answered" if min(costs) < TRIAL else refusal}


def test_without_a_trial_a_hopeless_floor_drops_at_once(track):
    with pytest.raises(Refusal):
        track.race(track.entrant("uncounted", TRIAL / 2, floor=1e9, has_trial=False))
    assert not track.now


def test_one_that_rivals_crowd_out_of_memory_is_tried_alone(track):
    def large(attempt):
        track.work("large", 1)
        if track.running:
            raise TooLargeForMemoryError("no room")
        return "large"

    assert track.race(Entrant("large", large, SET_UP), track.entrant("failing", 5, error=Declined())) == "large"


def test_a_loser_gets_warm(track):
    """Its formulas take 10 times as long as the rival's answer, and only a finished one is kept."""
    history, formulas, seconds = History(), [], []

    def warming(attempt):
        attempt.expect(0.5)
        if not formulas:
            track.work("warming", 1)
            formulas.append("kept")
        track.work("warming", 0.001)
        return "warming"

    for _ in range(200):
        start = track.now
        winner = track.race(Entrant("warming", warming, SET_UP, history=history), track.entrant("rival", 0.1))
        seconds.append(track.now - start)
    assert winner == "warming"
    assert seconds[-1] < 5 * 0.001


def test_head_starts_in_vain_take_a_share_of_the_time_and_end(track):
    history, seconds = History(), []
    for _ in range(200):
        start = track.now
        track.race(track.entrant("endless", inf, history=history), track.entrant("rival", 0.2))
        seconds.append(track.now - start)
    assert sum(seconds) < OVERSHOOT * (1 + 1 / WAIT) * 200 * seconds[0]
    assert max(seconds[-50:]) < OVERSHOOT * seconds[0]


def test_a_race_keeps_no_answer_alive():
    class Answer:
        pass

    gc.disable()
    try:
        answer = weakref.ref(race([Entrant("the only", lambda attempt: Answer(), SET_UP)]))
        assert answer() is None
    finally:
        gc.enable()


def test_a_hopeless_question_is_refused_after_the_trials(track):
    with pytest.raises(Refusal) as refused:
        track.race(
            track.entrant("the first", inf, floor=10**30),
            track.entrant("the second", inf, price=2 * MAX_PRICE, advice=", and runs if named"),
            track.entrant("the third", inf, floor=1, memory=2**70),
            track.entrant("the fourth", 0, error=TooLargeError("it has too many terms")),
            track.entrant("the silent", 0, error=Declined()),
            track.entrant("the unsuited", inf, applies=lambda: False),
        )
    assert set(str(refused.value).removesuffix(".").split(". ")) == {
        "The first would take years",
        "The second would take about 2 hours, and runs if named",
        "The third would need 2^70 bytes of memory or more",
        "It has too many terms",
    }
    assert track.now <= 3 * OVERSHOOT * TRIAL  # the third may be tried again alone


@pytest.mark.parametrize("says", [{"price": 10 * MAX_PRICE}, {"floor": 10 * MAX_PRICE}])
def test_an_unlimited_algorithm_runs_however_long(track, says):
    assert track.race(track.entrant("named", 10 * MAX_PRICE, leeway=inf, **says)) == "named"


def test_rivals_free_their_memory_for_a_price_and_come_back_if_it_fails(track):
    def priced(attempt):
        attempt.commit(3)
        assert not track.running
        raise TooLargeError("no room")

    assert track.race(Entrant("priced", priced, SET_UP), track.entrant("direct", 5)) == "direct"
    assert track.spent["direct"] == pytest.approx(3 / PATIENCE + 5, rel=OVERSHOOT - 1)


def test_a_failed_allocation_matters_only_if_nothing_answers(track):
    assert track.race(track.entrant("greedy", 1, error=MemoryError()), track.entrant("modest", 5)) == "modest"
    with pytest.raises(MemoryError, match="no more"):
        track.race(track.entrant("greedy", 1, error=MemoryError("no more")), track.entrant("far", inf, floor=inf))


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_any_other_error_ends_the_race(track, error):
    with pytest.raises(error):
        track.race(track.entrant("endless", inf), track.entrant("failing", 1, error=error()))


def test_ctrl_c_while_one_loser_is_closed_does_not_spare_the_others(track):
    def interrupted(attempt):
        try:
            track.work("interrupted", inf)
        finally:
            raise KeyboardInterrupt

    endless = [track.entrant(name, inf) for name in ("before", "after")]
    with pytest.raises(KeyboardInterrupt):
        track.race(endless[0], Entrant("interrupted", interrupted, SET_UP), endless[1], track.entrant("winner", 1))
