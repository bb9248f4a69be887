"""One small floor under every rule, with a schedule that was worked out by hand."""

from jsspmo import Calendar, Instance, Mode, Schedule, Step

EARLY = Calendar([(6, 14)], 24)
LATE = Calendar([(14, 22)], 24, extra=[(22, 23)])
SETTING, TURNING = {"setters": 1, "jig": 1}, {"operators": 0.5, "jig": 1}
JOBS = [
    [
        Step(
            [Mode(1, 5, TURNING, 1, SETTING, 2.5), Mode(0, 5, TURNING, 1, SETTING)], transfer=0.25
        ),
        (2, 3),
        Step((3, 6), size=40),
        (4, 48),
    ],
    [
        Step((2, 1), start=2),
        Step([Mode(5, 2, {"Ann": 1}), Mode(5, 3, cost=4)], max_wait=4, may_pause=False),
        Step((3, 4), size=60, after=[], release=10),
    ],
]
RULES = {
    "resources": {
        "jig": 1,
        "setters": [(1, EARLY)],
        "operators": [(3, EARLY), (2, LATE)],
        "Ann": [(1, EARLY)],
    },
    "batches": {3: 100},
    "unlimited": [4],
    "deadlines": [None, 30],
    "job_names": ["Shaft", "Cover"],
}
STARTS = [[6, 9, 12, 18], [2, 6, 12]]
MODES = [[0, 0, 0, 0], [0, 0, 0]]
ENDS = ((11, 12, 18, 66), (3, 8, 18))


def example_floor(**changes):
    return Instance(**{"jobs": JOBS, **RULES, **changes})


def example_schedule():
    return Schedule(example_floor(), STARTS, modes=MODES)
