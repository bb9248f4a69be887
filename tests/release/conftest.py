import shutil
from pathlib import Path

import pytest

FIRST = Path(__file__).with_name("758354c")


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """Works in a copy of what the first release stored."""
    monkeypatch.chdir(shutil.copytree(FIRST, tmp_path / "stored"))
