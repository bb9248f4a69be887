"""The job shop as a CP-SAT model, one objective at a time."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from ortools.sat.python import cp_model

Jobs = Sequence[Sequence[tuple[int, int]]]


class _Trace(cp_model.CpSolverSolutionCallback):
    """Notes the time and all three objectives of each solution."""

    def __init__(self, ends: list[Any], due: Sequence[float], weights: Sequence[int]) -> None:
        super().__init__()
        self.jobs = list(zip(ends, due, weights, strict=True))
        self.rows: list[list[float]] = []

    def on_solution_callback(self) -> None:
        jobs = [(self.value(end), due, weight) for end, due, weight in self.jobs]
        self.rows.append(
            [
                round(self.wall_time, 3),
                max(end for end, _, _ in jobs),
                sum(weight * max(0, end - due) for end, due, weight in jobs),
                sum(weight * end for end, _, weight in jobs),
            ]
        )


def minimise(
    jobs: Jobs, due: Sequence[float], weights: Sequence[int], objective: str, seconds: float
) -> dict[str, Any]:
    """Run CP-SAT on two workers. Durations are whole, and due dates whole or halves."""
    model = cp_model.CpModel()
    horizon = sum(duration for job in jobs for _, duration in job)
    on_machine, ends = defaultdict(list), []
    for job in jobs:
        ready: Any = 0
        for machine, duration in job:
            start = model.new_int_var(0, horizon, "")
            on_machine[machine].append(model.new_fixed_size_interval_var(start, duration, ""))
            model.add(start >= ready)
            ready = start + duration
        ends.append(ready)
    for intervals in on_machine.values():
        model.add_no_overlap(intervals)

    if objective == "makespan":
        makespan = model.new_int_var(0, horizon, "")
        model.add_max_equality(makespan, ends)
        model.minimize(makespan)
    elif objective == "total_flow_time":
        model.minimize(cp_model.LinearExpr.weighted_sum(ends, weights))
    else:
        scale = 1 if all(date == int(date) for date in due) else 2
        late = [model.new_int_var(0, scale * horizon, "") for _ in jobs]
        for lateness, end, date in zip(late, ends, due, strict=True):
            model.add(lateness >= scale * end - int(scale * date))
        model.minimize(cp_model.LinearExpr.weighted_sum(late, weights))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 2
    trace = _Trace(ends, due, weights)
    return {"proven": solver.solve(model, trace) == cp_model.OPTIMAL, "trace": trace.rows}
