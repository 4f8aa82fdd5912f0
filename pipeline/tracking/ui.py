"""A light MLflow UI on loopback."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from typing import IO

from pipeline.runtime.errors import UserError
from pipeline.tracking.secrets import redacted
from pipeline.tracking.store import Store
from pipeline.tracking.summary import links

HOST = "127.0.0.1"
USUAL_PORT = 5000
ANY_PORT = 0


def serve(port: int | None) -> int:
    """Print links to the latest sweep, and serve them until interrupted."""
    store = Store()
    if store.database and not store.exists:
        raise UserError(
            f"There are no runs in {store.database.parent}.\n"
            "Run a sweep first, or go to its folder."
        )
    latest = next(iter(store.summaries()), None)
    if store.has_own_ui:
        print(links(store.address, latest))
        return 0
    port = _free_port(port)
    if store.read_only:
        store.warn("The store is read-only, so what you change in the UI is not kept.")

    print("Starting the UI...", file=sys.stderr)
    for number in (signal.SIGTERM, getattr(signal, "SIGHUP", signal.SIGTERM)):
        signal.signal(number, signal.default_int_handler)  # Windows has no SIGHUP
    with tempfile.TemporaryFile("w+") as log:
        server = _start_server(store, port, log)
        try:
            while server.poll() is None and not _is_listening(port):
                time.sleep(0.2)
            if server.poll() is None:
                print(links(f"http://{HOST}:{port}", latest))
                print("Ctrl-C stops it.", flush=True)
            server.wait()
        except KeyboardInterrupt:
            return 0
        finally:
            _stop(server)
        log.seek(0)
        last_words = redacted(log.read())[-1500:]
    raise UserError(f"The UI stopped by itself. Its last words:\n{last_words}")


def _start_server(store: Store, port: int, log: IO[str]) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-m", "mlflow", "server", "--workers", "1"]
    command += ["--host", HOST, "--port", str(port)]
    settings = {
        # Not an argument, which other users could read with its password.
        "MLFLOW_BACKEND_STORE_URI": store.uri,
        "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",  # a dozen more processes
        "MLFLOW_MODEL_CATALOG_URI": "",  # a download
    }
    return subprocess.Popen(
        command,
        env=os.environ | settings,
        stdout=log,
        stderr=log,
        start_new_session=True,
    )


def _stop(server: subprocess.Popen[bytes]) -> None:
    """With the worker that it has started."""
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGTERM)
    else:  # on Windows, where Ctrl-C reaches the worker by itself
        server.terminate()
    server.wait()


def _free_port(wanted: int | None) -> int:
    candidates = [USUAL_PORT, ANY_PORT] if wanted is None else [wanted]
    for candidate in candidates:
        with (
            suppress(OSError, OverflowError),
            socket.create_server((HOST, candidate)) as probe,
        ):
            return probe.getsockname()[1]
    raise UserError(f"Port {wanted} is not free.\nChoose another with --port.")


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0
