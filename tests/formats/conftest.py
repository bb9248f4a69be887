import pytest

import jsspmo
from jsspmo import formats


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file, and gives the shop and the summary."""

    def read(content, **options):
        path = tmp_path / "shop.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return formats.read(path, **options)

    return read


@pytest.fixture
def load(read):
    return lambda content, **options: read(content, **options).instance


@pytest.fixture
def refused(read, tmp_path):
    """Checks that a file is refused in one line, which names it and has all of `words`."""

    def refused(content, *words, **options):
        with pytest.raises(jsspmo.InputError) as caught:
            read(content, **options)
        path, _, message = str(caught.value).partition("shop.dat: ")
        assert path.startswith(str(tmp_path)) and "\n" not in message
        assert [word for word in words if word not in message] == [], message

    return refused
