"""A real PostgreSQL, from Debian's package, in a temporary folder and on a Unix socket alone."""
import itertools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import quote

PROGRAMS = max(Path("/usr/lib/postgresql").glob("*/bin"), default=Path("/usr/bin"))
USER = "postgres" if os.geteuid() == 0 else None  # the server refuses to run as root


class Cluster:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="qvrp-pg-"))
        self.names = (f"db{number}" for number in itertools.count())
        if USER:
            shutil.chown(self.folder, USER)

    def __enter__(self):
        self.run("initdb", "--no-sync", "-A", "trust", "-U", "qvrp", "-E", "UTF8", "--no-locale")
        self.start()
        return self

    def __exit__(self, *_):
        subprocess.run([PROGRAMS / "pg_ctl", "stop", "-m", "immediate", "-D", self.folder / "data"],
                       user=USER, cwd=self.folder, capture_output=True)
        shutil.rmtree(self.folder)

    def run(self, program, *arguments):
        result = subprocess.run([PROGRAMS / program, *arguments], user=USER, cwd=self.folder,
                                env={"PGDATA": str(self.folder / "data")}, text=True,
                                capture_output=True, timeout=120)
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    def start(self):
        # No test cuts the power, so the server need not wait for the disk.
        self.run("pg_ctl", "start", "-l", "log", "-o",
                 f"-c listen_addresses= -c fsync=off -k {self.folder}")

    def crash(self):
        self.run("pg_ctl", "stop", "-m", "immediate")

    def url(self, name):
        return f"postgresql://qvrp:hunter2@{quote(str(self.folder), safe='')}/{name}"

    def sql(self, url, statement):
        return self.run("psql", "-XAtc", statement, url)

    def new_database(self):
        name = next(self.names)
        self.sql(self.url("postgres"), f"CREATE DATABASE {name}")
        return self.url(name)
