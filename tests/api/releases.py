"""What the recorder of a release's databases and their test share.

A folder of released/ holds, for each store, the dump STORE.sql and STORE.json: the jobs in it as
they were submitted, and the answers that the release gave when it opened that database."""
import base64
import subprocess
from pathlib import Path

FOLDER = Path(__file__).parent / "released"
STORES = ["sqlite", "postgres"]
KEYS = {"ann": "a" * 32, "bob": "b" * 32}
SECRET = b"0123456789abcdef0123456789abcdef"
RECEIVER = "receiver.invalid"  # in the files, for the host and port that each run has anew
PRAGMAS = ["page_size", "auto_vacuum", "journal_mode", "application_id", "user_version"]


def flags(folder, host):
    """For a daemon in `folder`, whose OSRM and webhook receiver are at `host`."""
    (folder / "keys").write_text("".join(f"{name} {key}\n" for name, key in KEYS.items()))
    (folder / "secret").write_bytes(b"whsec_" + base64.b64encode(SECRET))
    return ["--api-keys-file=keys", "--webhook-secret-file=secret", f"--webhook-allow={host}",
            f"--osrm=car=http://{host}", "--lease=2"]


def as_client(name):
    return {"Authorization": f"Bearer {KEYS[name]}"}


def submit(daemon, job):
    key = {"Idempotency-Key": job["key"]} if job["key"] else {}
    return daemon.post(job["body"].encode(), {**as_client(job["client"]), **key}, **job["query"])


class Sqlite:
    def __init__(self, folder):
        self.address = str(folder / "qvrp.db")

    def run(self, script):
        return subprocess.run(["sqlite3", "-bail", "-cmd", ".timeout 10000", self.address],
                              input=script, encoding="utf-8", check=True,
                              stdout=subprocess.PIPE).stdout.strip()

    def dump(self):
        """.dump leaves out the pragmas, which mark the file as qvrp's and give its format."""
        pragmas = (f"PRAGMA {name} = {self.run(f'PRAGMA {name};')};\n" for name in PRAGMAS)
        return "".join(pragmas) + self.run(".dump") + "\n"


class Postgres:
    def __init__(self, cluster):
        self.cluster, self.address = cluster, cluster.new_database()

    def run(self, script):
        path = self.cluster.folder / "script.sql"
        path.write_text(script, encoding="utf-8")
        path.chmod(0o644)  # psql may run as another user
        return self.cluster.run("psql", "-XAtq", "-v", "ON_ERROR_STOP=1", "-f", path, self.address)

    def dump(self):
        """Without comments, and without the commands that only some versions of psql know."""
        lines = self.cluster.run("pg_dump", "--no-owner", self.address).split("\n")
        return "".join(f"{line}\n" for line in lines
                       if line and not line.startswith(("--", "\\restrict", "\\unrestrict")))
