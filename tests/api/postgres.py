"""A real PostgreSQL, from Debian's package, in a temporary folder and on a Unix socket alone."""
import contextlib
import itertools
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import quote

PROGRAMS = max(Path("/usr/lib/postgresql").glob("*/bin"), default=Path("/usr/bin"))
USER = "postgres" if os.geteuid() == 0 else None  # the server refuses to run as root


def roomy_memory_folder():
    """A run makes thousands of database files, which a disk can take a minute to delete."""
    memory = "/dev/shm"
    return memory if os.access(memory, os.W_OK) and shutil.disk_usage(memory).free > 4e9 else None


def children_of(parent):
    children = []
    for status in Path("/proc").glob("[0-9]*/status"):
        with contextlib.suppress(OSError):
            if f"\nPPid:\t{parent}\n" in status.read_text(errors="replace"):
                children.append(int(status.parent.name))
    return children


class Cluster:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="qvrp-pg-", dir=roomy_memory_folder()))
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

    @contextlib.contextmanager
    def frozen(self):
        """Stops the server's first process, and then its children."""
        first = int((self.folder / "data/postmaster.pid").read_text().split()[0])
        os.kill(first, signal.SIGSTOP)
        children = children_of(first)
        try:
            for child in children:
                os.kill(child, signal.SIGSTOP)
            yield
        finally:
            for process in *children, first:
                os.kill(process, signal.SIGCONT)

    @contextlib.contextmanager
    def holding(self, url, statement):
        """Keeps the statement's transaction open."""
        with subprocess.Popen([PROGRAMS / "psql", "-XAtq", "-v", "ON_ERROR_STOP=1", url], text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as psql:
            print(f"BEGIN; {statement}; SELECT 'held';", file=psql.stdin, flush=True)
            assert "held\n" in psql.stdout
            yield

    def url(self, name):
        return f"postgresql://qvrp:hunter2@{quote(str(self.folder), safe='')}/{name}"

    def sql(self, url, statement):
        return self.run("psql", "-XAtc", statement, url)

    def new_database(self, options=""):
        name = next(self.names)
        self.sql(self.url("postgres"), f"CREATE DATABASE {name} {options}")
        return self.url(name)
