"""A progress bar that appears only for long work, and only where someone is watching. A task stops here too."""

import sys
import threading
from collections.abc import Iterable, Iterator, Sized
from concurrent.futures import CancelledError
from contextlib import contextmanager
from time import monotonic
from typing import Any, TypeVar

T = TypeVar("T")

DELAY_SECONDS = 2

#: Those whose bar is on the screen. Only the main thread shows bars.
_SHOWN: list["Progress"] = []


class _Task(threading.local):
    """The signal that the task on this thread is no longer wanted."""

    stop: threading.Event | None = None


_TASK = _Task()


@contextmanager
def stopped_by(event: threading.Event | None) -> Iterator[None]:
    """Make the work within end at its next report of progress, once ``event`` is set."""
    _TASK.stop = event
    try:
        yield
    finally:
        _TASK.stop = None


def check_stop() -> None:
    """End the task on this thread if it is no longer wanted."""
    if _TASK.stop is not None and _TASK.stop.is_set():
        raise CancelledError


def _is_watched() -> bool:
    """Tell whether this is the main thread of a terminal session or of a notebook."""
    if threading.current_thread() is not threading.main_thread():
        return False
    stream = sys.stderr
    return stream is not None and (type(stream).__module__.startswith("ipykernel") or stream.isatty())


class Progress:
    """A context manager that counts work done. It costs nothing but a clock reading until the bar is due."""

    def __init__(self, label: str, total: int | None = None) -> None:
        self._label = label
        self._total = total
        self._done = 0
        self._due = monotonic() + DELAY_SECONDS
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.close()
            _SHOWN[:] = [shown for shown in _SHOWN if shown is not self]

    def advance(self, amount: int = 1) -> None:
        """Record ``amount`` more units of work."""
        check_stop()
        self._done += amount
        if self._bar is not None:
            self._bar.update(amount)
        elif monotonic() >= self._due and _is_watched():
            from tqdm.auto import tqdm  # slow to import, and seldom needed

            _SHOWN.append(self)
            layout = "{l_bar}{bar}| {remaining} left" if self._total else "{desc}: {n} so far"
            self._bar = tqdm(desc=self._label, total=self._total, initial=self._done, leave=False, bar_format=layout)


def open_bars() -> int:
    """Return the number of bars on the screen."""
    return len(_SHOWN)


def close_bars(kept: int) -> None:
    """After an error, close all but the first bars. A traceback keeps ``tracked`` from doing so itself."""
    if threading.current_thread() is threading.main_thread():
        for progress in reversed(_SHOWN[kept:]):
            progress.__exit__()


def tracked(items: Iterable[T], label: str, total: int | None = None) -> Iterator[T]:
    """Yield ``items``, of which there are ``total`` if they have no length, with a progress bar if they take long."""
    with Progress(label, len(items) if isinstance(items, Sized) else total) as progress:
        for item in items:
            yield item
            progress.advance()
