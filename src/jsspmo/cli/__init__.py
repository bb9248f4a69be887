"""The `jsspmo` command: one module for each subcommand.

Every module here is imported at start-up, so each imports heavy libraries inside its command.
"""

from jsspmo import _startup

with _startup.importing():
    from jsspmo.cli._app import app, main, run

__all__ = ["app", "main", "run"]
