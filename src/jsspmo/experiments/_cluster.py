"""Running tasks on a Dask cluster, which moves the runs of a lost worker to the others."""

import itertools
import math
import time
import warnings
from collections.abc import Generator, Iterator, Mapping
from concurrent.futures import CancelledError
from typing import Any

from jsspmo._support.extras import require
from jsspmo._support.numbers import shown
from jsspmo.errors import InputError
from jsspmo.experiments._connection import open_client
from jsspmo.experiments._tasks import Key, Outcome, Task, describe, perform

_SECONDS_BETWEEN_COUNTS, _SECONDS_BETWEEN_LOOKS = 2, 0.01
_QUEUED = 256  # beyond one for each worker: enough to keep all busy, without sending every shop


class ClusterPool:
    def __init__(self, address: str) -> None:
        self._dask = require("distributed", "dask", "running on a scheduler")
        if not isinstance(address, str) or not address.strip():
            raise InputError(f"scheduler is {shown(address)}: give its address, tcp://HOST:PORT")
        self._address = address
        self._client = open_client(address)
        self.workers = 0

    def run(self, tasks: Mapping[Key, Task]) -> Generator[tuple[Key, Outcome], None, None]:
        """Starts tasks in order and yields them as they end."""
        waiting, sent = enumerate(tasks), {}
        ended = self._dask.as_completed(loop=self._client.loop)

        def send(count: int) -> None:
            for rank, key in itertools.islice(waiting, count):
                future = self._client.submit(
                    perform, tasks[key].packed(), pure=False, priority=-rank
                )
                sent[future] = key
                ended.add(future)

        try:
            slots = self._slots()
            send(2 * slots + _QUEUED)
            for future in self._as_they_end(ended):
                slots = slots or self._slots()  # the first workers may join late
                self.workers = min(slots, len(tasks))
                yield sent.pop(future), self._outcome(future)
                send(1)
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise InputError(
                f"lost the Dask scheduler at {self._address}: the finished runs are saved,"
                " and the same command resumes"
            ) from error

    def _as_they_end(self, ended: Any) -> Iterator[Any]:
        """Says what it waits for, whenever the scheduler is left with no worker."""
        asked_at, had_workers = -math.inf, True
        while not ended.is_empty():
            if ended.has_ready():
                yield next(ended)
                continue
            if time.monotonic() - asked_at > _SECONDS_BETWEEN_COUNTS:
                asked_at, has_workers = time.monotonic(), self._slots() > 0
                if had_workers and not has_workers:
                    warnings.warn(
                        f"the Dask scheduler at {self._address} has no workers: waiting for one to"
                        f" join, as with `dask worker {self._address} --nworkers -1 --nthreads 1`",
                        stacklevel=1,
                    )
                had_workers = has_workers
            time.sleep(_SECONDS_BETWEEN_LOOKS)

    def _slots(self) -> int:
        return int(sum(self._client.nthreads().values()))

    def _outcome(self, future: Any) -> Outcome:
        try:
            outcome: Outcome = future.result()
        except Exception as error:
            if future.status != "error":
                raise
            return describe(error)  # it killed its workers, or they lack jsspmo
        return outcome

    def close(self) -> None:
        self._client.close()
