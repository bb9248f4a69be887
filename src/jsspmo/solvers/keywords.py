"""The keywords that every solver takes. `Run` has their defaults and checks."""

import functools
import inspect
from collections.abc import Callable
from typing import ParamSpec, TypedDict

from jsspmo.model.result import Result
from jsspmo.solvers.run import ProgressCallback, Run, Selection

_Parameters = ParamSpec("_Parameters")


class RunKeywords(TypedDict, total=False):
    objectives: Selection
    time_limit: float | None
    max_evaluations: int | None
    threads: int | None
    progress: ProgressCallback
    stop: ProgressCallback


_FIRST_ARGUMENT = """Args:
    instance: It is a shop, the name of a bundled one, or the path of a file."""
_SEED = """
    seed: Unless time ends the run, one seed gives one result. Without it, one is drawn."""
_LAST_ARGUMENTS = """
    objectives: They are one name or several, and the front's columns follow their order.
    time_limit: The whole call takes at most so many seconds. With `stop`, it may be `math.inf`.
    max_evaluations: It decides on at most so many neighbours. The first limit reached stops it.
    threads: It uses at most so many, and by default every usable core.
    progress: It is called with a `Progress` up to ten times a second.
    stop: It is called likewise, and the run ends when it returns true.

Raises:
    InputError: An argument is wrong, or the shop cannot be read or does not fit the others.
    NoPlanFound: Each plan broke a deadline, a pin or a wait. Its `result` has the nearest.
    Interrupted: Ctrl-C was pressed. Its `result` is the front so far.
    MemoryError: Memory or threads ran out. Its `result` is the front so far, or None."""


def solver(function: Callable[_Parameters, Result]) -> Callable[_Parameters, Result]:
    """Spells out `**keywords` in the signature, which `help`, commands and experiments read.

    The docstring lists the solver's own arguments, and gets the shared ones and the errors here.
    """
    own, shared = inspect.signature(function), inspect.signature(Run).parameters
    named = [one for one in own.parameters.values() if one.kind is not one.VAR_KEYWORD]
    signature = own.replace(
        parameters=[*named, *map(shared.__getitem__, RunKeywords.__annotations__)]
    )

    @functools.wraps(function)
    def checked(*arguments: _Parameters.args, **keywords: _Parameters.kwargs) -> Result:
        for name in keywords.keys() - signature.parameters.keys():
            raise TypeError(f"{function.__name__}() got an unexpected keyword argument {name!r}")
        return function(*arguments, **keywords)

    checked.__signature__ = signature  # type: ignore[attr-defined]
    if function.__doc__:
        text = inspect.cleandoc(function.__doc__).replace("Args:", _FIRST_ARGUMENT)
        names = list(signature.parameters)
        after_seed = f"\n    {names[names.index('seed') + 1]}: "
        checked.__doc__ = (text + _LAST_ARGUMENTS).replace(after_seed, _SEED + after_seed)
    return checked
