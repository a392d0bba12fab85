"""Running another program so that it never outlives the call that started it, even if Python is killed."""

import os
import signal
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from typing import IO

#: A shell that is told a process group, and then waits for the end of its input. It gets there only if Python has died,
#: which closes the pipe. Then it ends the group, and removes the folder that it was given.
_WATCHDOG = 'read group; read never; kill -KILL "-$group"; rm -rf "$0"'


@contextmanager
def running(command: Sequence[str], scratch_folder: Path, errors: IO[str]) -> Iterator[Popen[bytes]]:
    """Start a program in a temporary folder. Leaving the block ends it, with the programs that it has started."""
    # Each has a session of its own: Ctrl-C in a terminal reaches neither, and the program's id is that of its group.
    watch = ["/bin/sh", "-c", _WATCHDOG, str(scratch_folder)]
    with Popen(watch, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, start_new_session=True) as watchdog:
        try:
            process = Popen(
                command, cwd=scratch_folder, stdin=DEVNULL, stdout=DEVNULL, stderr=errors, start_new_session=True
            )
            try:
                assert watchdog.stdin is not None
                os.write(watchdog.stdin.fileno(), f"{process.pid}\n".encode())
                yield process
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)
                    process.wait()
        finally:
            watchdog.kill()
