"""What Linux's control groups leave to this process. A limit anywhere above its own group counts too."""

from collections.abc import Iterator
from contextlib import suppress
from math import ceil
from pathlib import Path

MEMBERSHIP = Path("/proc/self/cgroup")
ROOT = Path("/sys/fs/cgroup")

#: The files with a limit and with the use that counts against it.
_MEMORY_FILES = (
    ("memory.max", "memory.current"),  # past this a process is killed
    ("memory.high", "memory.current"),  # past this it is slowed to a crawl
    ("memory.limit_in_bytes", "memory.usage_in_bytes"),  # the first version of the interface
)


def _folders(controller: str) -> Iterator[Path]:
    """Yield the folders of this process's group and of those above it, in either version of the interface."""
    with suppress(OSError):
        for line in MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                yield from (ROOT / controllers / folder for folder in (own, *own.parents))


def _numbers(folder: Path, *names: str) -> list[int]:
    """Read some files of numbers. There are none if a file is missing, or says that there is no limit."""
    try:
        numbers = [int(word) for name in names for word in (folder / name).read_text().split()]
    except (OSError, ValueError):
        return []
    return numbers if min(numbers, default=-1) >= 0 else []


def _reclaimable(folder: Path) -> int:
    """Return the bytes of cached files, which the system gives up when memory is short."""
    with suppress(OSError):
        counters = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
        return sum(
            int(counters.get(f"total_{name}", counters.get(name, 0))) for name in ("active_file", "inactive_file")
        )
    return 0


def memory_left() -> Iterator[int]:
    """Yield the bytes that each group with a limit has left."""
    for folder in _folders("memory"):
        for files in _MEMORY_FILES:
            if numbers := _numbers(folder, *files):
                limit, used = numbers
                yield limit - used + _reclaimable(folder)


def cores_allowed() -> Iterator[int]:
    """Yield each quota of processor time, in cores."""
    for folder in _folders("cpu"):
        for names in (("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us")):
            if numbers := _numbers(folder, *names):
                yield ceil(numbers[0] / numbers[1])
