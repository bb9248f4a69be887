"""The logic of the AVX-512 kernel, also where the processor cannot run it."""

import ctypes
import random
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

CORE = Path(__file__).parents[2] / "src/jsspmo/_core"
WALKERS = (
    (np.int16, 8),
    (np.int16, 16),
    (np.int16, 32),
    (np.int32, 8),
    (np.int32, 16),
    (np.int64, 8),
)
JOBS, MACHINES = 5, 3


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("gcc"), reason="it needs GCC")
def test_every_walker_gives_each_lane_its_own_schedule(tmp_path):
    source, library = Path(__file__).with_name("emulated_avx512.c"), tmp_path / "walkers.so"
    subprocess.run(["gcc", "-shared", "-fPIC", "-I", CORE, source, "-o", library], check=True)
    walk, rng = ctypes.CDLL(library).walk, random.Random(1)
    walk.restype = ctypes.c_int64
    for number, (kind, lanes) in enumerate(WALKERS * 20):
        most = np.iinfo(kind).max
        longest = most // (8 if kind is np.int16 and number % 4 == 0 else 100)  # some saturate
        first_lane = rng.randrange(0, 32, lanes)
        releases = np.array([rng.randrange(longest) for _ in range(JOBS)], np.int64)
        limits = JOBS, MACHINES, longest, 2**32
        steps = np.array([list(map(rng.randrange, limits)) for _ in range(60)], np.int64)
        expected = [[*releases.tolist(), *[0] * MACHINES] for _ in range(lanes)]
        for job, machine, duration, taken in steps.tolist():
            for lane, ready in enumerate(expected, first_lane):
                if taken >> lane & 1:
                    end = max(ready[job], ready[JOBS + machine]) + duration
                    ready[job] = ready[JOBS + machine] = min(end, most)
        rows = np.zeros((JOBS + MACHINES, 64), np.uint8).view(kind)
        arrays = steps.ctypes, len(steps), rows.ctypes, first_lane, releases.ctypes
        latest = walk(number % len(WALKERS), *arrays, JOBS, MACHINES)
        assert rows[:, :lanes].T.tolist() == expected
        assert latest == max(max(ready[JOBS:]) for ready in expected)
