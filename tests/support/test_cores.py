"""A container's CPU quota, from stand-ins for the kernel's files."""

import os

import pytest

from jsspmo._support import cores

V1 = "4:memory:/pod/box\n2:cpu,cpuacct:/pod/box\n1:cpuset:/\n"


def quota(folder, microseconds):
    return {f"{folder}/cpu.cfs_quota_us": microseconds, f"{folder}/cpu.cfs_period_us": 100_000}


@pytest.mark.parametrize(
    ("memberships", "files", "expected"),
    [
        (None, {}, 64),
        ("0::/\n", {"cpu.max": "max 100000"}, 64),
        ("0::/\n", {"cpu.max": "200000 100000"}, 2),
        ("0::/\n", {"cpu.max": "250000 100000"}, 3),
        ("0::/\n", {"cpu.max": "10000 100000"}, 1),
        ("0::/\n", {"cpu.max": "12800000 100000"}, 64),
        ("0::/\n", {"cpu.max": "nonsense"}, 64),
        ("0::/a/b\n", {"a/b/cpu.max": "800000 100000", "a/cpu.max": "200000 50000"}, 4),
        ("0::/a\n", {"other/cpu.max": "100000 100000"}, 64),
        (V1, quota("cpu/pod/box", 300_000) | quota("cpu", -1), 3),
        (V1, quota("cpu", 500_000), 5),
        (V1, quota("cpu", -1), 64),
    ],
)
def test_the_tightest_quota_counts(tmp_path, monkeypatch, memberships, files, expected):
    for name, text in (files | ({"own": memberships} if memberships else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(str(text))
    monkeypatch.setattr(cores, "_MEMBERSHIPS", tmp_path / "own")
    monkeypatch.setattr(cores, "_CGROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(64)), raising=False)
    assert cores.usable_cores() == expected
