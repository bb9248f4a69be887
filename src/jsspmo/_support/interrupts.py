"""Ctrl-C at moments when an exception would lose work."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator


class _Handler:
    def __init__(self, action: Callable[[], object]) -> None:
        self._action = action

    def __call__(self, *_: object) -> None:
        self._action()


@contextlib.contextmanager
def on_ctrl_c(action: Callable[[], object]) -> Iterator[None]:
    """Calls `action` instead of raising, unless the program has a handler of its own."""
    in_main = threading.current_thread() is threading.main_thread()
    handler = signal.getsignal(signal.SIGINT)
    if not in_main or not (handler is signal.default_int_handler or isinstance(handler, _Handler)):
        yield
        return
    before = signal.signal(signal.SIGINT, _Handler(action))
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


@contextlib.contextmanager
def ctrl_c_noted() -> Iterator[threading.Event]:
    """Raises as usual, but leaves a record that no `except` can erase."""
    pressed = threading.Event()

    def interrupt() -> None:
        pressed.set()
        raise KeyboardInterrupt

    with on_ctrl_c(interrupt):
        yield pressed
