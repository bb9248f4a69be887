"""How a run's front grew, for the picture of quality against time."""

import json
from pathlib import Path

import numpy as np

from jsspmo._support.numbers import Floats, plain_numbers
from jsspmo.solvers.run import Progress

Trace = list[tuple[float, Floats]]  # seconds, and the front by then

_SPACING = 1.3  # between the times of two fronts, at least


class Tracer:
    """A `progress` callback."""

    def __init__(self) -> None:
        self.trace: Trace = []

    def __call__(self, progress: Progress) -> None:
        seconds, front = self.trace[-1] if self.trace else (0, progress.front[:0])
        is_due = progress.seconds >= _SPACING * seconds and progress.fraction < 1
        has_plan = np.isfinite(progress.front).all()  # none may keep a floor's limits yet
        if is_due and has_plan and not np.array_equal(progress.front, front):
            self.trace.append((progress.seconds, progress.front))


def trace_text(trace: Trace, run_seconds: float) -> str:
    """The run's own time tells it from an earlier run of the same name."""
    fronts = [[round(at, 4), [plain_numbers(point) for point in front]] for at, front in trace]
    return json.dumps({"seconds": run_seconds, "fronts": fronts}, separators=(",", ":")) + "\n"


def read_trace(path: Path, run_seconds: float, objectives: int) -> Trace:
    """Empty if the run left none that can be used."""
    try:
        stored = json.loads(path.read_bytes())
        trace = [
            (float(at), np.array(front, dtype=np.float64).reshape(len(front), objectives))
            for at, front in stored["fronts"]
        ]
        is_sound = all(0 < at < np.inf and (np.abs(front) < 1e30).all() for at, front in trace)
        return trace if is_sound and abs(stored["seconds"] - run_seconds) < 1e-3 else []
    except (OSError, ValueError, LookupError, TypeError, OverflowError, RecursionError):
        return []
