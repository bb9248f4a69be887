"""Each public function and class says what its parameters are, and no others."""

import importlib
import inspect
import re
import typing

import pytest

import jsspmo
from tests.release.observed import PUBLIC_MODULES


def public_things(module):
    for thing in filter(callable, (getattr(module, name) for name in module.__all__)):
        if typing.get_origin(thing) is not typing.Literal:
            yield thing
        if inspect.isclass(thing):
            own = (getattr(thing, name) for name in vars(thing) if not name.startswith("_"))
            yield from filter(inspect.isfunction, own)


@pytest.mark.parametrize("name", PUBLIC_MODULES)
def test_the_arguments_in_a_docstring_are_those_of_the_signature(name):
    if name == ".rivals":
        pytest.importorskip("pymoo")
    for thing in public_things(importlib.import_module(f"jsspmo{name}")):
        takes_any = thing is not jsspmo.InputError
        parameters = inspect.signature(thing).parameters if takes_any else ()
        arguments = inspect.getdoc(thing).partition("Args:")[2].partition("Raises:")[0]
        named = re.findall(r"^    (\w+): .", arguments, re.MULTILINE)
        assert named == [one for one in parameters if one != "self" and one[0] != "_"], thing
