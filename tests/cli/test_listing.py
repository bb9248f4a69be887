"""The commands that describe the installation."""

import json
import re

import pytest

from jsspmo import __version__, cli
from jsspmo._core.base.lanes import kernel_name


def test_info_gives_the_version_and_the_kernel(jsspmo):
    rows = dict(line.split(maxsplit=1) for line in jsspmo("info").out.splitlines())
    assert (rows["jsspmo"], rows["kernel"]) == (__version__, kernel_name())
    assert jsspmo("--version").out == f"jsspmo {__version__}\n"


def test_instances_lists_the_bundle(jsspmo):
    assert len(json.loads(jsspmo("instances --json").out)) == 162
    rows = [line.split()[:5] for line in jsspmo("instances FT1").out.splitlines()[1:]]
    assert rows == [["ft10", "10", "10", "930", "930"]]


@pytest.mark.parametrize("name", [one.callback.__name__ for one in cli.app.registered_commands])
def test_each_command_has_help(jsspmo, name):
    assert name in jsspmo("").out
    code, out, _ = jsspmo(f"{name} --help")
    assert code == 0
    assert f"jsspmo {name}" in out
    assert not re.search(r"<(bool|int|str|path|list)|[{}]|\.{3}\W*\.{3}", out + jsspmo("").out)
