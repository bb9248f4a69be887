"""A quick, seeded stand-in for the fuzzer, which needs no atheris."""

import random
import re

import pytest

from tests.fuzz.targets import TARGETS

WORDS = b'|0|-1|1e999|99999999999999999999|1,234|"|,|\n|\xff|null|[]|{}|Total|Job|1:30|1/2/27'


def mutated(data, rng):
    """Drops, repeats or replaces a few words, so that the rest still makes sense."""
    words = re.findall(rb"[\w.]+|.", data, re.DOTALL)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(words) + 1)
        words[start : start + rng.choice([0, 1, 1, 1, 9])] = [rng.choice(WORDS.split(b"|") + words)]
    return b"".join(words)


@pytest.mark.parametrize("name", TARGETS)
def test_any_input_gives_an_object_or_an_input_error(name, tmp_path):
    target, seeds = TARGETS[name]
    rng = random.Random(name)
    inputs = [mutated(rng.choice(seeds), rng) for _ in range(250)]
    loaded = [target(data, tmp_path) is not None for data in inputs]
    assert any(loaded) and not all(loaded)
