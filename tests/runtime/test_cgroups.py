"""The limits of Linux's control groups, on made-up files."""

import pytest

from sage_upq.runtime import cgroups
from sage_upq.runtime.limits import available_memory


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        (
            "0::/job/step",
            {
                "job/step/memory.max": "max",
                "job/step/memory.current": "50",
                "job/step/cpu.max": "max 100000",
                "job/memory.max": "1000",
                "job/memory.current": "900",
                "job/memory.stat": "anon 700\ninactive_file 200",
                "job/cpu.max": "250000 100000",
            },
        ),
        (
            "0::/job",
            {
                "job/memory.max": "5000",
                "job/memory.high": "1000",
                "job/memory.current": "700",
                "job/cpu.max": "300000 100000",
            },
        ),
        (
            "4:memory:/job\n3:cpu,cpuacct:/job",
            {
                "memory/memory.limit_in_bytes": "1000",
                "memory/memory.usage_in_bytes": "700",
                "cpu,cpuacct/cpu.cfs_quota_us": "-1",
                "cpu,cpuacct/cpu.cfs_period_us": "100000",
                "cpu,cpuacct/job/cpu.cfs_quota_us": "300000",
                "cpu,cpuacct/job/cpu.cfs_period_us": "100000",
            },
        ),
    ],
)
def test_nested_control_groups(membership, files, tmp_path, monkeypatch):
    for name, text in {**files, "membership": membership}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    monkeypatch.setattr(cgroups, "ROOT", tmp_path)
    monkeypatch.setattr(cgroups, "MEMBERSHIP", tmp_path / "membership")
    assert available_memory() == 300
    assert list(cgroups.cores_allowed()) == [3]
