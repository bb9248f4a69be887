"""What the title of a sheet or a table announces."""

import re

from jsspmo.formats.guessing.dictionary import TABLE_KINDS
from jsspmo.formats.guessing.headings import heading
from jsspmo.formats.roles import JOB_ROLES
from jsspmo.formats.tables.heading import plain


def kind_of(title: str, passed_over: tuple[str, ...] = ()) -> str | None:
    """A key of TABLE_KINDS."""
    role = heading(title).sole_role
    for name, (words, column) in TABLE_KINDS.items():
        fits = (role and role == column) or (words and re.search(words, plain(title)))
        if fits and name not in passed_over:
            return name
    return None


def topic(title: str) -> str | None:
    """Whether a title announces "times" or "routes"."""
    kind = kind_of(title, passed_over=("people", "tools"))
    return kind if kind in ("times", "routes") else None


def job_role_of(title: str) -> str | None:
    """The role of the jobs' values that a title such as Due dates announces."""
    role = _role_of(title)
    return role if role in JOB_ROLES else None


def is_of_rules(title: str) -> bool:
    return kind_of(title) in ("setups", "downtime", "shifts", "overtime")


def _role_of(title: str) -> str | None:
    kind = kind_of(title)
    return TABLE_KINDS[kind].column if kind else None
