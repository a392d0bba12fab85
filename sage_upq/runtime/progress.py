"""A progress bar that appears only for long work, and only where someone is watching."""

import sys
import threading
from collections.abc import Iterable, Iterator, Sized
from math import inf
from time import monotonic
from typing import Any, TypeVar

from sage_upq.runtime.checkpoints import checkpoint

T = TypeVar("T")

DELAY_SECONDS = 2
#: In a notebook each drawing is a message to the browser, so they are this far apart.
_REDRAW_SECONDS = 0.2

#: The counts of the main thread that are under way, oldest first. Only one has a bar.
_OPEN: list["Progress"] = []


class _NotebookBar:
    """A bar in a notebook's output, which leaves nothing behind. tqdm's stays, in red, unless it reaches its end."""

    def __init__(self, label: str, total: int | None, done: int) -> None:
        from IPython.display import display

        self._label, self._total, self._done, self._due = label, total, done, 0.0
        self._handle = display({"text/plain": ""}, raw=True, display_id=True)
        self.update(0)

    def update(self, amount: int) -> None:
        self._done += amount
        if monotonic() >= self._due:
            self._due = monotonic() + _REDRAW_SECONDS
            share = f' value="{self._done}" max="{self._total}"' if self._total else ""
            self._show(f"{self._label} <progress{share}></progress>")

    def close(self) -> None:
        self._show("")

    def _show(self, html: str) -> None:
        self._handle.update({"text/html": html, "text/plain": html.partition(" <")[0]}, raw=True)


def _new_bar(label: str, total: int | None, done: int) -> Any:
    """Return a bar, in a terminal session or a notebook."""
    if sys.stderr is None:
        return None
    if type(sys.stderr).__module__.startswith("ipykernel"):
        return _NotebookBar(label, total, done)
    if not sys.stderr.isatty():
        return None
    from tqdm import tqdm  # slow to import, and seldom needed

    layout = "{l_bar}{bar}| {elapsed}, {remaining} left" if total else "{desc}: {n} so far, {elapsed}"
    return tqdm(desc=label, total=total, initial=done, leave=False, miniters=0, bar_format=layout)


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


class Progress:
    """
    A context manager that counts work done. It costs nothing but a clock reading until a bar is due.

    Counts nest, and those of rivals overlap. The one bar is that of the oldest that has more than one unit of work.
    """

    def __init__(self, label: str, total: int | None = None) -> None:
        self._label = label
        self._total = total
        self.done = 0
        self._due = monotonic() + DELAY_SECONDS
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        if _is_main_thread() and (self._total is None or self._total > 1):
            _OPEN.append(self)
        return self

    def __exit__(self, *exception: object) -> None:
        if self in _OPEN:
            _OPEN.remove(self)
        if self._bar is not None:
            bar, self._bar = self._bar, None
            bar.close()

    def advance(self, amount: int = 1) -> None:
        """Record ``amount`` more units of work. This is a checkpoint."""
        checkpoint()
        self.done += amount
        if self._bar is not None:
            self._bar.update(amount)
        elif _OPEN and _is_main_thread():
            _OPEN[0]._show_if_due()

    def _show_if_due(self) -> None:
        """An inner count has advanced. So that a slow unit of this one does not look stuck, its clock is redrawn."""
        if self._bar is not None:
            self._bar.update(0)
        elif monotonic() >= self._due:
            self._bar, self._due = _new_bar(self._label, self._total, self.done), inf


def open_bars() -> int:
    """Return the number of counts that are under way."""
    return len(_OPEN)


def close_bars(kept: int) -> None:
    """After an error, end all but the first counts. A traceback keeps ``tracked`` from doing so itself."""
    if _is_main_thread():
        for progress in reversed(_OPEN[kept:]):
            progress.__exit__()


def tracked(items: Iterable[T], label: str, total: int | None = None) -> Iterator[T]:
    """Yield ``items``, of which there are ``total`` if they have no length, with a progress bar if they take long."""
    with Progress(label, len(items) if isinstance(items, Sized) else total) as progress:
        for item in items:
            yield item
            progress.advance()
