"""A file that another program holds open, with the errors that Windows gives for it."""

from pathlib import Path

import pytest

from jsspmo._support.files import check_writable, write_atomically
from jsspmo.errors import InputError


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "plan.xlsx").write_text("earlier")
    yield tmp_path / "plan.xlsx"
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("plan.xlsx", "earlier")
    ]


def denied(*_):
    raise PermissionError(13, "Access is denied")


def test_it_is_noticed_before_any_work(plan, monkeypatch):
    with (
        monkeypatch.context() as patch,
        pytest.raises(InputError, match="Excel has it open, close"),
    ):
        patch.setattr(Path, "open", denied)
        check_writable(plan)


def test_it_may_have_been_opened_meanwhile(plan, monkeypatch):
    monkeypatch.setattr(Path, "replace", denied)
    with pytest.raises(InputError, match="Access is denied; if a program such as Excel"):
        write_atomically(plan, "later")
