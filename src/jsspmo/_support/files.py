"""Writing a file so that a failure never damages an earlier one."""

import contextlib
import errno
import io
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, TypeGuard, cast

from jsspmo._support.interrupts import ending_postponed
from jsspmo._support.numbers import shown
from jsspmo.errors import InputError

PathLike = str | os.PathLike[str]
PathOrFile = PathLike | IO[Any]


def is_open_file(thing: object, method: str = "read") -> TypeGuard[IO[Any]]:
    """By its method, since web frameworks have classes of their own."""
    return not isinstance(thing, os.PathLike) and callable(getattr(thing, method, None))


def name_of(file: object) -> str:
    """As messages call a path or an open file. A file without a name has an empty one."""
    if isinstance(file, str | os.PathLike):
        return str(file)
    names = (getattr(file, attribute, None) for attribute in ("filename", "name"))
    return next((str(name) for name in names if isinstance(name, str | os.PathLike)), "")


def takes_text(file: IO[Any]) -> bool:
    if isinstance(file, io.TextIOBase):
        return True
    try:
        file.write(b"")
    except TypeError:
        return True
    except (OSError, ValueError):  # the write that matters says why
        pass
    return False


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"{shown(path)} is not a path")
    return Path(os.path.expanduser(path))


@contextlib.contextmanager
def _draft_beside(path: PathLike) -> Iterator[tuple[Path, Path]]:
    """A new empty file and the real target beside it. Any OSError becomes an InputError."""
    target = Path(os.path.realpath(as_path(path)))
    draft = target.parent / f".{secrets.token_hex(6)}.partial"
    try:
        if target.exists() and not target.is_file():
            kind = "a folder" if target.is_dir() else "not an ordinary file"
            raise InputError(f"cannot write {path}: it is {kind}; give a file name")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"cannot write {path}: the file is read-only")
        if target.exists():
            with _not_in_use(path):
                target.open("r+b").close()
        draft.touch(exist_ok=False)
        yield draft, target
    except OSError as error:
        missing = not os.path.isdir(target.parent)
        reason = "its folder does not exist" if missing else error.strerror or error
        raise InputError(f"cannot write {path}: {reason}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


@contextlib.contextmanager
def _not_in_use(path: PathLike) -> Iterator[None]:
    """Windows lets nobody write or replace a file that Excel has open, and says "denied"."""
    try:
        yield
    except OSError as error:
        if not isinstance(error, PermissionError) and error.errno != errno.EBUSY:
            raise
        raise InputError(
            f"cannot write {path}: {error.strerror or error}; if a program such as Excel has it"
            " open, close it there, or give another name"
        ) from error


def check_writable(path: PathLike) -> None:
    """Raise now the error that writing would raise after a long search."""
    with ending_postponed(), _draft_beside(path):
        pass


def write_atomically(path: PathLike, content: str | bytes | Iterator[str]) -> None:
    with ending_postponed(), _draft_beside(path) as (draft, target):
        with draft.open("wb") as file:
            for piece in [content] if isinstance(content, str | bytes) else content:
                file.write(piece.encode() if isinstance(piece, str) else piece)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        with _not_in_use(path):
            draft.replace(target)


def write_to(target: PathOrFile, content: str | bytes | Iterator[str]) -> None:
    """An open file gets all or nothing of the content, and stays open."""
    if not is_open_file(target, "write"):
        write_atomically(cast(PathLike, target), content)
        return
    whole, name = content, name_of(target) or "the file"
    if not isinstance(whole, str | bytes):
        whole = "".join(whole)
    if not takes_text(target):
        whole = whole.encode() if isinstance(whole, str) else whole
    elif isinstance(whole, bytes):
        raise InputError(f'cannot write {name}: it is open for text; open it with "wb"')
    try:
        target.write(whole)
    except UnicodeError:
        raise InputError(f'cannot write {name}: open it with encoding="utf-8"') from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write {name}: {why_not(error, 'writing')}") from error


def why_not(error: Exception, use: str) -> str:
    if isinstance(error, io.UnsupportedOperation):
        return f"it is not open for {use}"
    return str(getattr(error, "strerror", None) or error).rstrip(".")
