"""Dask, for work that is too much for one machine. It is an optional extra."""

from __future__ import annotations

import logging
import socket
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from typing import Any

from reroute.errors import InputError, RerouteError

try:
    from distributed import Client, KilledWorker, WorkerPlugin
    from distributed.comm.addressing import get_address_host_port, parse_address
except ImportError:
    raise InputError(
        "A scheduler needs Dask, the extra `cluster`. Install it with: pip install distributed"
    ) from None

CONNECT_SECONDS = 5
WORKERLESS_SECONDS = 30.0  # Long enough for Dask to start a lost worker again.
_ASK_EVERY_SECONDS = 2.0


class _Delivery(WorkerPlugin):
    """The scheduler sends a plugin to each worker once, and to those that join later."""

    def __init__(self, unpack: Callable[[], object]) -> None:
        self.unpack = unpack

    def setup(self, worker: Any) -> None:
        self.unpack()


@contextmanager
def connected(address: str) -> Iterator[Executor]:
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # Our own errors say what failed.
    try:
        _knock(address)
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, OverflowError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address!r}. Start one with `dask scheduler`, and give "
            "the address that it prints, such as tcp://10.0.0.5:8786."
        ) from error
    with client:
        yield client.get_executor(pure=False)


def _knock(address: str) -> None:
    """Dask's own client waits for ever on a port that is open but silent, such as a dashboard's."""
    with socket.create_connection(get_address_host_port(address), CONNECT_SECONDS) as line:
        if parse_address(address)[0] == "tcp" and not line.recv(1):  # A scheduler speaks first.
            raise ConnectionError


@contextmanager
def delivered(executor: Any, unpack: Callable[[], object]) -> Iterator[Callable[[], None]]:
    """Has every worker call `unpack`. Yields a check that the cluster can still do the work."""
    client, name = executor._client, f"reroute-{uuid.uuid4().hex}"
    asked = staffed = time.monotonic()

    def check() -> None:
        nonlocal asked, staffed
        if (now := time.monotonic()) - asked < _ASK_EVERY_SECONDS:
            return
        asked = now
        if client.status != "running":
            raise ConnectionError
        if client.nthreads():
            staffed = now
        elif now - staffed > WORKERLESS_SECONDS:
            raise RerouteError(
                f"The Dask scheduler has had no workers for {WORKERLESS_SECONDS:g} s. Start some "
                "with `dask worker ADDRESS`, and ask again."
            )

    try:
        client.register_plugin(_Delivery(unpack), name)
        yield check
    except RerouteError:  # A time limit is an OSError too.
        raise
    except KilledWorker as error:
        raise RerouteError(
            "Dask's workers keep dying on one task. Give them more memory, or lower k."
        ) from error
    except ImportError as error:
        raise RerouteError(
            "The Dask cluster cannot run Reroute. Install this same version for its scheduler and "
            "every worker."
        ) from error
    except OSError as error:
        raise RerouteError(
            "The Dask scheduler stopped answering. Start it again, and ask again."
        ) from error
    finally:
        if client.status == "running":
            with suppress(OSError, ValueError):
                client.unregister_worker_plugin(name)
