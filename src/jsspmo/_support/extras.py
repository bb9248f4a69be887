"""Optional dependencies."""

import importlib
from types import ModuleType

from jsspmo.errors import InputError


class MissingExtra(InputError, ImportError):
    """An InputError, so that the command line reports it in one line."""


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """Import `module`, or say which extra `purpose` needs."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package, command = module.partition(".")[0], f'pip install ".[{extra}]"'
        message = f"{purpose} needs {package}: in jsspmo's source folder, run {command}"
        raise MissingExtra(message) from error
