"""Connecting to a Dask scheduler, or saying why not."""

import asyncio
import contextlib
import gc
import logging
import ssl
from collections.abc import Coroutine
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from jsspmo.errors import InputError
from jsspmo.experiments._tasks import describe

_CONNECT_SECONDS = 10
_CHECK = "check the address, and that `dask scheduler` listens there"
_SET_CERTIFICATES = (
    "name them in DASK_DISTRIBUTED__COMM__TLS__CA_FILE, DASK_DISTRIBUTED__COMM__TLS__CLIENT__CERT"
    " and DASK_DISTRIBUTED__COMM__TLS__CLIENT__KEY"
)


def open_client(address: str) -> Any:
    import dask.config
    from distributed import Client

    # A site's own loader of credentials is known only to the Client.
    if not dask.config.get("distributed.client.security-loader", None):
        _check_is_scheduler(address)
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise _unreachable(address, describe(error)) from None


def _unreachable(address: str, reason: str, remedy: str = _CHECK) -> InputError:
    return InputError(f"cannot reach a Dask scheduler at {address} ({reason}): {remedy}")


def _check_is_scheduler(address: str) -> None:
    """A Client's timeout leaves out the handshake, which another program may never answer."""
    asking = _fault(address, _credentials(address))
    log = logging.getLogger("distributed.comm.tcp")  # it would complain of the abandoned stream
    was_disabled, log.disabled = log.disabled, True
    try:
        reason, remedy = _awaited(asking)
        if reason:
            gc.collect()
            raise _unreachable(address, reason, remedy)
    finally:
        log.disabled = was_disabled


def _awaited(asking: Coroutine[Any, Any, tuple[str, str]]) -> tuple[str, str]:
    with contextlib.suppress(RuntimeError), ThreadPoolExecutor(1) as aside:
        asyncio.get_running_loop()  # as in a notebook, where this thread can run no other
        return aside.submit(asyncio.run, asking).result()
    return asyncio.run(asking)


def _credentials(address: str) -> dict[str, Any]:
    import distributed

    try:
        credentials: dict[str, Any] = distributed.Security().get_connection_args("client")
    except (OSError, ValueError) as error:
        reason = f"its TLS certificates cannot be read: {describe(error)}"
        raise _unreachable(address, reason, _SET_CERTIFICATES) from None
    if address.startswith(("tls://", "wss://")) and not credentials.get("ssl_context"):
        raise _unreachable(address, "TLS needs certificates, and none are set", _SET_CERTIFICATES)
    return credentials


async def _fault(address: str, credentials: dict[str, Any]) -> tuple[str, str]:
    """What is wrong and its remedy, or nothing."""
    import distributed

    try:
        async with asyncio.timeout(_CONNECT_SECONDS + 1):
            comm = await distributed.connect(address, timeout=_CONNECT_SECONDS, **credentials)
            try:
                await comm.write({"op": "identity", "reply": True})
                kind = (await comm.read())["type"]
            finally:
                comm.abort()
    except TimeoutError:
        return f"timed out after {_CONNECT_SECONDS} s: what listens there does not answer", _CHECK
    except Exception as error:
        if isinstance(error.__cause__ or error.__context__, ssl.SSLError):
            return describe(error), "check the certificates, and that the scheduler uses TLS"
        if type(error) in (OSError, ValueError, RuntimeError):
            return describe(error), _CHECK
        return "what listens there does not speak Dask's protocol, or needs tls://", _CHECK
    return ("that is a Dask worker", _CHECK) if kind in ("Worker", "Nanny") else ("", "")
