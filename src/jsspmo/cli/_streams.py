"""Standard output and error, whatever the shell and the locale made of them."""

import contextlib
import errno
import io
import os
import sys
from collections.abc import Iterator


class _Closed(io.TextIOBase):
    def write(self, text: str, /) -> int:
        raise OSError(errno.EBADF, "standard output is closed")


@contextlib.contextmanager
def standard_streams() -> Iterator[None]:
    # A closed descriptor would go to the next file opened, with whatever is printed to it.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    sys.stdout, sys.stderr = sys.stdout or _Closed(), sys.stderr or io.StringIO()
    streams = [one for one in (sys.stdout, sys.stderr) if isinstance(one, io.TextIOWrapper)]
    for stream in streams:
        # A pipe gets UTF-8, as a file does. A letter that a terminal lacks is spelt out.
        encoding = stream.encoding if stream.isatty() else "utf-8"
        stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        yield
    finally:
        for stream in streams:
            try:
                stream.flush()
            except OSError:  # already reported, and Python would fail on it again at exit
                os.dup2(descriptor, stream.fileno())
