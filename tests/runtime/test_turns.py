"""Work that is paused and goes on."""

import weakref
from concurrent.futures import ThreadPoolExecutor
from math import comb

import pytest

from sage_upq.kernels.expansion import series
from sage_upq.runtime.checkpoints import checkpoint
from sage_upq.runtime.lock import holds_lock, locked, unlocked
from sage_upq.runtime.turns import Pausable, pause


def always(work):
    pause()


def test_two_calls_take_turns():
    log = []

    def spell(word):
        for letter in word:
            log.append(letter)
            checkpoint()
        return len(word)

    calls = [Pausable(lambda: spell("ace"), always), Pausable(lambda: spell("bdfg"), always)]
    while waiting := [call for call in calls if not call.has_returned]:
        for call in waiting:
            call.run()
    assert "".join(log) == "abcdefg"
    assert [call.result for call in calls] == [3, 4]
    checkpoint()  # outside a turn it does nothing


def test_an_error_comes_out_of_the_turn():
    def failing():
        checkpoint()
        raise KeyboardInterrupt

    call = Pausable(failing, always)
    call.run()
    with pytest.raises(KeyboardInterrupt):
        call.run()
    assert not call.has_returned


def test_closing_a_call_runs_its_clean_up():
    log = []

    def endless():
        try:
            while True:
                checkpoint()
        finally:
            checkpoint()
            log.append("freed")

    call = Pausable(endless, always)
    call.run()
    assert not log
    call.close()
    assert log == ["freed"]


@locked
def test_each_side_keeps_its_own_hold_on_the_lock():
    def work():
        with unlocked():
            checkpoint()
            inside = holds_lock()
        return inside, holds_lock()

    call = Pausable(work, always)
    call.run()
    assert holds_lock()
    call.run()
    assert call.result == (False, True)


def test_kernels_go_on_where_they_were_paused():
    ones, none = [(1,)] * 60, ([], [])
    calls = [
        Pausable(lambda: series.by_types(ones, [1] * 60, none, none, (300,), 300), always),
        Pausable(lambda: series.by_weights(ones, none, 1, 9000), always),
    ]
    turns = 0
    while waiting := [call for call in calls if not call.has_returned]:
        for call in waiting:
            call.run()
            turns += 1
    assert [max(call.result.counts) for call in calls] == [comb(359, 59), comb(9059, 59)]
    assert turns > 4


def test_a_finished_call_leaves_nothing_alive():
    class Answer:
        pass

    def ask():
        call = Pausable(Answer, always)
        call.run()
        return weakref.ref(call.result)

    assert ask()() is None
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(ask).result()() is None
