import shlex
from typing import NamedTuple

import pytest

from jsspmo import cli
from jsspmo.model.result import Result
from tests.views import shops


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def jsspmo(capsys, tmp_path, monkeypatch):
    """Runs a command line in a folder that holds three saved results."""
    monkeypatch.chdir(tmp_path)
    shops.four_ways().save("press.json")
    Result([shops.by_hand()]).save("workshop.json")
    Result([shops.dated()]).save("dated.json")

    def run(line):
        return Outcome(cli.run(shlex.split(line)), *capsys.readouterr())

    return run
