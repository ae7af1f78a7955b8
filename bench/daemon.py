"""A private qvrpd on loopback, and a client for it."""

import http.client
import json
import os
import socket
import ssl
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from .instance import BenchError

DEFAULT_BUILD = Path(os.environ.get("QVRP_BUILD", Path(__file__).parent.parent / "build"))
HOST = "127.0.0.1"
START_SECONDS = 30

Job = dict[str, Any]


class Daemon:
    """One kept-alive connection to a running daemon. With `certificate` it speaks TLS."""

    def __init__(self, pid: int, port: int, key: str | None = None,
                 certificate: Path | None = None, timeout: float = 120) -> None:
        self.pid = pid
        self.headers = {"Authorization": f"Bearer {key}"} if key else {}
        self.connection = http.client.HTTPConnection(HOST, port, timeout=timeout)
        if certificate:
            context = ssl.create_default_context(cafile=certificate)
            self.connection = http.client.HTTPSConnection(HOST, port, timeout=timeout,
                                                          context=context)

    def call(self, method: str, target: str, body: bytes | None = None) -> tuple[int, bytes]:
        """The answer's status and body. After a failure, the next call connects anew."""
        try:
            self.connection.request(method, target, body, self.headers)
            response = self.connection.getresponse()
            return response.status, response.read()
        except (OSError, http.client.HTTPException) as error:
            self.close()
            raise BenchError(f"{method} {target}: {error!r}") from error

    def fetch(self, method: str, target: str, body: bytes | None = None) -> bytes:
        status, text = self.call(method, target, body)
        if status >= 300:
            raise BenchError(f"{method} {target}: {text.decode(errors='replace').strip()}")
        return text

    def job(self, method: str, target: str, body: bytes | None = None) -> Job:
        job: Job = json.loads(self.fetch(method, target, body))
        return job

    def close(self) -> None:
        self.connection.close()


def free_port() -> int:
    with socket.create_server((HOST, 0)) as probe:
        return int(probe.getsockname()[1])


def wait_until_listening(process: subprocess.Popen[bytes], port: int, log: Path) -> None:
    deadline = time.monotonic() + START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex((HOST, port)) == 0:
                return
        time.sleep(0.005)
    raise BenchError(f"qvrpd did not start: {log.read_text().strip()}")


@contextmanager
def running_daemon(build: Path, folder: Path, workers: int, *flags: str) -> Iterator[Daemon]:
    """A daemon with its database in `folder` and default settings, whatever the environment's."""
    port = free_port()
    log = folder / "qvrpd.log"
    command = [str(build.absolute() / "qvrpd"), "--listen", f"{HOST}:{port}",
               "--db", str(folder / "qvrp.db"), "--workers", str(workers), *flags]
    environment = {key: value for key, value in os.environ.items() if not key.startswith("QVRP_")}
    with log.open("wb") as output, subprocess.Popen(command, env=environment, stdout=output,
                                                    stderr=output) as process:
        try:
            wait_until_listening(process, port, log)
            with closing(Daemon(process.pid, port)) as daemon:
                yield daemon
        finally:
            process.kill()  # its database is thrown away
