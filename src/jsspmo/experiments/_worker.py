"""A local worker process: packed tasks come in on one pipe, and outcomes go out on another."""

import os
import pickle
import queue
import sys
import threading
from typing import BinaryIO

from jsspmo.experiments._tasks import perform


def serve() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What a user's function reads or prints must not touch the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, tasks), daemon=True).start()
    while True:
        outcome = perform(tasks.get())
        sys.stdout.flush()
        try:
            pickle.dump(outcome, replies)
            replies.flush()
        except OSError:
            os._exit(0)


def _listen(requests: BinaryIO, tasks: queue.SimpleQueue[bytes]) -> None:
    """Ends the process when the pipe closes, even mid-run, so a killed coordinator leaves none."""
    try:
        while True:
            tasks.put(pickle.load(requests))
    finally:
        os._exit(0)
