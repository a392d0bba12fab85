"""
Running another program so that it never outlives the call that started it, even if Python is killed.

``Popen.poll``, ``kill`` and a ``wait`` with a timeout are not used. Ctrl-C inside one can leave a lock of the ``Popen``
held, and then the last wait for the program never ends.
"""

import os
import select
import signal
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from typing import IO

#: A shell that waits for the end of its input. It gets there only if Python has died or has lost it, which closes the
#: pipe. Then it ends the others in its own process group, and removes the folder that it was given.
_WATCHDOG = 'trap "" TERM; read never; kill -TERM 0; rm -rf "$0"'

#: The longest wait between two checkpoints, in milliseconds; and the bytes of output that are dropped at a time.
_WAIT = 5
_CHUNK = 2**16


def exit_status(command: Sequence[str], scratch_folder: Path, errors: IO[str], meanwhile: Callable[[], None]) -> int:
    """Run a program in a temporary folder, and call ``meanwhile`` often. An error ends it and its children."""
    # The watchdog leads a new process group, which the program joins. Ctrl-C in a terminal does not reach that group.
    watch = ["/bin/sh", "-c", _WATCHDOG, str(scratch_folder)]
    watchdog = Popen(watch, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, process_group=0)
    started = [watchdog]
    try:
        program = Popen(
            command, cwd=scratch_folder, stdin=DEVNULL, stdout=PIPE, stderr=errors, process_group=watchdog.pid
        )
        started.append(program)
        assert program.stdout is not None
        _wait_for_end(program.stdout.fileno(), meanwhile)
        return program.wait()
    finally:
        os.killpg(watchdog.pid, signal.SIGKILL)
        for process in started:
            with process:  # this closes its pipes, and waits for it
                pass
        with suppress(ChildProcessError):  # Ctrl-C may have come before its Popen knew of the program
            os.waitpid(-watchdog.pid, 0)


def _wait_for_end(output: int, meanwhile: Callable[[], None]) -> None:
    """Read a program's output until it is closed, which it is when the program ends."""
    poll = select.poll()
    poll.register(output, select.POLLIN)
    while not poll.poll(_WAIT) or os.read(output, _CHUNK):
        meanwhile()
