"""How a run's front grew, for the pictures of quality against time and evaluations."""

import json
import math
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from jsspmo._support.numbers import Floats, plain_numbers
from jsspmo.experiments._comparison import union
from jsspmo.model.instance import Instance
from jsspmo.model.objectives import Objectives
from jsspmo.solvers.run import EarlyProgress, Progress

_SPACING = 1.3  # between the times or the evaluations of two fronts, at least
_MOST_UNSORTED = 10_000


class Moment(NamedTuple):
    seconds: float
    evaluations: float  # infinite if the trace has none
    front: Floats


Trace = list[Moment]


class Tracer(EarlyProgress):
    """It follows our solvers as their `progress`, and other functions by what they evaluate."""

    def __init__(self, shop: Instance, objectives: Objectives) -> None:
        self.trace: Trace = []
        self.evaluations = 0  # that it has watched
        self._shop, self._objectives, self._began = shop, objectives, time.perf_counter()
        self._points, self._sorted_at = list[Floats](), 0

    def __call__(self, progress: Progress) -> None:
        seconds = self.trace[-1].seconds if self.trace else 0
        if progress.seconds >= _SPACING * seconds and progress.fraction < 1:
            self._note(Moment(progress.seconds, progress.evaluations, progress.front))

    def watch(self, shop: Instance, objectives: Objectives, values: Floats) -> None:
        self.evaluations += len(values)
        if objectives != self._objectives or shop != self._shop:
            return
        self._points.append(values.copy())
        if self.evaluations >= min(_SPACING * self._sorted_at, self._sorted_at + _MOST_UNSORTED):
            points = np.vstack(self._points)
            points = points[np.isfinite(points[:, 0])]
            self._points = [union([points])] if len(points) else []
            self._sorted_at, noted_at = self.evaluations, self.trace[-1][1] if self.trace else 0
            if self._points and self.evaluations >= _SPACING * noted_at:
                seconds = time.perf_counter() - self._began
                self._note(Moment(seconds, self.evaluations, self._points[0]))

    def _note(self, moment: Moment) -> None:
        before = self.trace[-1].front if self.trace else moment.front[:0]
        has_plan = np.isfinite(moment.front).all()  # none may keep a floor's limits yet
        if has_plan and not np.array_equal(moment.front, before):
            self.trace.append(moment)


def trace_text(trace: Trace, run_seconds: float) -> str:
    """The run's own time tells it from an earlier run of the same name."""
    fronts = [
        [max(round(one.seconds, 4), 1e-4), [plain_numbers(point) for point in one.front]]
        for one in trace
    ]
    stored = {"seconds": run_seconds, "fronts": fronts, "evaluations": [one[1] for one in trace]}
    return json.dumps(stored, separators=(",", ":")) + "\n"


def read_trace(path: Path, run_seconds: float, objectives: int) -> Trace:
    """Empty if the run left none that can be used."""
    try:
        stored = json.loads(path.read_bytes())
        counts = stored.get("evaluations") or [math.inf] * len(stored["fronts"])
        trace = [
            Moment(float(at), float(count), np.array(front, float).reshape(len(front), objectives))
            for (at, front), count in zip(stored["fronts"], counts, strict=True)
        ]
        is_sound = all(0 < at < np.inf and (np.abs(front) < 1e30).all() for at, _, front in trace)
        return trace if is_sound and abs(stored["seconds"] - run_seconds) < 1e-3 else []
    except (
        OSError,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        OverflowError,
        RecursionError,
    ):
        return []
