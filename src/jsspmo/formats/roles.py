"""The roles of columns, and which kinds of table have them. docs/files.md explains each."""

from typing import NamedTuple


class Role(NamedTuple):
    spellings: tuple[str, ...] = ()  # its other names, in `columns=` and in a map
    noun: str = ""  # for messages, if not its name
    is_time: bool = False  # so that it has a unit, and a job's value may be a date
    # For a column with one value for each job: the keyword of Instance that takes them, and the
    # value of an empty cell.
    keyword: str | None = None
    default: float | None = None
    is_of_floor: bool = False  # so earlier releases passed its column over


ROLES = {
    "job": Role(("order",)),
    "product": Role(),
    "part": Role(),
    "operation": Role(("step",)),
    "task": Role(),
    "machine": Role(),
    "centre": Role(("center",)),
    "duration": Role(is_time=True),
    "rate": Role(is_time=True),
    "unit": Role(),
    "route": Role(),
    "machine time": Role(is_time=True),
    "machine place": Role(),
    "alternative": Role(),
    "alternative duration": Role(is_time=True),
    "alternative rate": Role(is_time=True),
    "setup": Role(noun="setup time", is_time=True),
    "teardown": Role(("cleanup",), is_time=True),
    "lag": Role(("wait", "move"), "wait", is_time=True),
    "status": Role(),
    "remaining": Role(noun="remaining time", is_time=True),
    "actual end": Role(is_time=True),
    "actual start": Role(is_time=True, is_of_floor=True),
    "actual machine": Role(is_of_floor=True),
    "quantity done": Role(is_of_floor=True),
    "quantity left": Role(is_of_floor=True),
    "share done": Role(("percent done",), is_of_floor=True),
    "current step": Role(is_of_floor=True),
    "hold": Role(is_of_floor=True),
    "release": Role(("release_date",), "", True, "release_dates", 0.0),
    "due": Role(("due_date",), "due date", True, "due_dates"),
    "weight": Role(keyword="weights", default=1.0),
    "quantity": Role(),
    "family": Role(),
    "predecessor": Role(("needs",)),
    "after": Role(),
    "successor": Role(("parent",)),
    "count": Role(noun="count of machines"),
    "calendar": Role(),
    "days": Role(),
    "weekday": Role(),
    "hours": Role(),
    "period": Role(),
    "break": Role(),
    "break from": Role(),
    "break to": Role(),
    "date": Role(),
    "from": Role(is_time=True),
    "to": Role(is_time=True),
    "time": Role(is_time=True),
    "operator": Role(("person",), is_of_floor=True),
    "crew": Role(is_of_floor=True),
    "skill": Role(("skills",), is_of_floor=True),
    "crew size": Role(("operators needed",), is_of_floor=True),
    "setter": Role(is_of_floor=True),
    "tool": Role(("fixture",), is_of_floor=True),
    "max wait before": Role(("max wait",), is_time=True, is_of_floor=True),
    "max wait after": Role(is_time=True, is_of_floor=True),
    "transfer": Role(("transfer quantity",), is_of_floor=True),
    "interruptible": Role(is_of_floor=True),
    "after step": Role(is_of_floor=True),
    "material": Role(is_time=True, is_of_floor=True),
    "fixed start": Role(is_time=True, is_of_floor=True),
    "cost": Role(is_time=True, is_of_floor=True),
    "load size": Role(is_of_floor=True),
    "finite": Role(is_of_floor=True),
    "unlimited": Role(is_of_floor=True),
    "efficiency": Role(is_of_floor=True),
    "hard deadline": Role(is_time=True, keyword="deadlines", is_of_floor=True),
    "firm": Role(is_of_floor=True),
    "valid from": Role(is_of_floor=True),
    "valid to": Role(is_of_floor=True),
    "type": Role(is_of_floor=True),
    "show": Role(),
    "ignore": Role(),
}
JOB_ROLES = tuple(name for name, role in ROLES.items() if role.keyword)
DATE_ROLES = tuple(name for name in JOB_ROLES if ROLES[name].is_time)
# A rate is read as a duration for one piece.
RATES = {"rate": "duration", "alternative rate": "alternative duration"}
# The roles whose times may be for some pieces.
PER_PIECES = ("duration", "alternative duration", "machine time", "machine", "route", "cost")
# Those that say who works, from the most exact on.
PEOPLE_ROLES = ("operator", "skill", "crew")
# Those that say how far a step is, beside its status.
PROGRESS_ROLES = (
    *("actual start", "actual end", "actual machine"),
    *("quantity done", "quantity left", "share done", "remaining"),
)

_OF_ORDERS = (
    *("job", "product", *JOB_ROLES, "quantity", "status", "family"),
    *("predecessor", "after", "successor", "firm", "hold", "current step"),
)
_OF_STEPS = (
    *(*_OF_ORDERS, "part", "operation", "task", "machine", "centre", "duration", "rate", "unit"),
    *("route", "machine time", "machine place", "alternative", "alternative duration"),
    *("alternative rate", "setup", "teardown"),
    *("lag", *PROGRESS_ROLES, "count", "calendar"),
    *(*PEOPLE_ROLES, "crew size", "setter", "tool", "max wait before", "max wait after"),
    *("transfer", "interruptible", "after step", "material", "fixed start", "cost"),
)
_OF_MACHINES = (
    *("machine", "centre", "count", "calendar", "alternative", "setup", "teardown"),
    *(*PEOPLE_ROLES, "crew size", "setter", "load size", "finite", "unlimited", "efficiency"),
)
_WHOSE = ("machine", "centre", "calendar", "operator", "crew", "tool")
_OF_HOURS = (*_WHOSE, "days", "weekday", "hours", "from", "to", "date", "valid from", "valid to")
_OF_EXCEPTIONS = (*_WHOSE, "date", "hours", "from", "to", "time", "type", "count")
# Any table may also have the roles "show" and "ignore".
ROLES_OF_KIND = {
    "routes": _OF_STEPS,
    "times": _OF_STEPS,
    "orders": _OF_ORDERS,
    "products": _OF_ORDERS[1:],
    "progress": (
        *("job", "product", "operation", "machine", "operator", "status", "hold", "quantity"),
        *PROGRESS_ROLES,
    ),
    "machines": _OF_MACHINES,
    "people": (*PEOPLE_ROLES, "count", "calendar"),
    "tools": ("tool", "crew", "skill", "count", "calendar"),
    "shifts": (*_OF_HOURS, "period", "break", "break from", "break to"),
    "breaks": _OF_HOURS,
    "downtime": _OF_EXCEPTIONS,
    "overtime": _OF_EXCEPTIONS,
    "setups": ("machine", "centre", "from", "to", "time"),
    "setup matrix": ("machine", "centre", "from", "to"),
    "settings": (),
    "ignore": (),
}
# The role that leaves a whole kind of table out, as in columns={"setup": None}.
LEFT_OUT_BY = {
    **dict.fromkeys(("shifts", "breaks", "downtime", "overtime"), "calendar"),
    **dict.fromkeys(("setups", "setup matrix"), "setup"),
    "tools": "tool",
}
_SPELLINGS = {other: name for name, role in ROLES.items() for other in (name, *role.spellings)}


def role_named(text: object) -> str | None:
    key = text.strip().lower() if isinstance(text, str) else ""
    return _SPELLINGS.get(key) or _SPELLINGS.get(key.replace("_", " "))


def noun_of(role: str) -> str:
    return ROLES[role].noun or role
