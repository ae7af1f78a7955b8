"""A private daemon with two clients, and an outside server that never answers."""

import base64
import json
import secrets
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from .. import process
from ..daemon import HOST, Daemon, running_daemon
from ..large_days import ample_fleet

WORKERS = 2
MAX_BODY = 256 << 20  # the default
MAX_QUEUED = 2000  # quick to fill, and more than the bystander submits in the longest run


@dataclass(frozen=True)
class Setting:
    pid: int
    port: int
    keys: dict[str, str]
    certificate: Path | None
    silent_url: str

    def connect(self, client: str, timeout: float = 120) -> Daemon:
        return Daemon(self.pid, self.port, self.keys[client], self.certificate, timeout)


def small_request(**fields: object) -> bytes:
    return json.dumps({**ample_fleet(10), **fields}).encode()


def make_certificate(folder: Path) -> list[str]:
    """Gives the daemon's flags for it."""
    process.run(["openssl", "req", "-x509", "-nodes", "-newkey", "ec",
                 "-pkeyopt", "ec_paramgen_curve:prime256v1", "-subj", "/CN=bench",
                 "-addext", f"subjectAltName=IP:{HOST}",
                 "-keyout", folder / "key.pem", "-out", folder / "cert.pem"], timeout=30)
    return [f"--tls-cert={folder}/cert.pem", f"--tls-key={folder}/key.pem"]


@contextmanager
def new_setting(build: Path, tls: bool) -> Iterator[Setting]:
    # The kernel completes connections to a listening socket, and nothing here ever reads them.
    with TemporaryDirectory() as name, socket.create_server((HOST, 0), backlog=1024) as silent:
        folder, silent_url = Path(name), f"http://{HOST}:{silent.getsockname()[1]}"
        keys = {client: secrets.token_hex(32) for client in ("abuser", "bystander")}
        (folder / "keys").write_text("".join(f"{client} {key}\n" for client, key in keys.items()))
        (folder / "secret").write_bytes(b"whsec_" + base64.b64encode(secrets.token_bytes(32)))
        flags = [f"--api-keys-file={folder}/keys", f"--webhook-secret-file={folder}/secret",
                 f"--webhook-allow={HOST}", f"--osrm=car={silent_url}",
                 f"--max-body={MAX_BODY}", f"--max-queued={MAX_QUEUED}",
                 *(make_certificate(folder) if tls else [])]
        with running_daemon(build, folder, WORKERS, *flags) as daemon:
            yield Setting(daemon.pid, daemon.connection.port, keys,
                          folder / "cert.pem" if tls else None, silent_url)
