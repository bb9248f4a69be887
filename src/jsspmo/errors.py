"""The exceptions that jsspmo raises on purpose."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from jsspmo.result import Result


class InputError(ValueError):
    """Bad input. The message is one line that names the cause and the remedy."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solver. `result` is the front found so far."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"stopped after {self.result.seconds:.1f} s; .result holds the front so far"
