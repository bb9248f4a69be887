"""`jsspmo info`."""

import platform
import sysconfig

from jsspmo._version import VERSION
from jsspmo.cli._console import say_table

_LIBRARIES = ("numpy", "plotly", "dask", "pandas", "pymoo", "pyjobshop", "ortools")


def info() -> None:
    """Show the version, the kernel in use and the optional libraries."""
    from jsspmo._core.base.lanes import kernel_name

    rows = [
        ("jsspmo", VERSION),
        ("kernel", kernel_name()),
        ("python", f"{platform.python_version()} on {sysconfig.get_platform()}"),
        *((library, _version_of(library)) for library in _LIBRARIES),
    ]
    say_table(rows, left=(0, 1))


def _version_of(library: str) -> str:
    from importlib import metadata

    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "not installed"
