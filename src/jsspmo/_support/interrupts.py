"""Ctrl-C at moments when an exception would lose work."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def on_ctrl_c(action: Callable[[], object]) -> Iterator[None]:
    """Calls `action` instead of raising, unless the program has a handler of its own."""
    in_main = threading.current_thread() is threading.main_thread()
    if not in_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    before = signal.signal(signal.SIGINT, lambda *_: action())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


@contextlib.contextmanager
def ctrl_c_postponed() -> Iterator[None]:
    pressed = threading.Event()
    with on_ctrl_c(pressed.set):
        yield
    if pressed.is_set():
        raise KeyboardInterrupt
