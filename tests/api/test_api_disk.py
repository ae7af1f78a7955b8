"""A disk that is really full: a tmpfs of 40 MB."""
import errno
import signal
import sqlite3
import subprocess
from contextlib import closing, suppress

import pytest
from problems import endless, scattered
from service import Daemon, until


@pytest.fixture
def disk(tmp_path):
    folder = tmp_path / "disk"
    folder.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=40m", "tmpfs", folder]).returncode:
        pytest.skip("mounting a tmpfs needs root")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


@pytest.fixture
def api(tmp_path, disk):
    daemon = Daemon(tmp_path, "--db", disk / "qvrp.db", QVRP_WORKERS="0")
    try:
        yield daemon.start()
    finally:
        daemon.stop()


def bulky(size, word="x"):
    return {**scattered(2), "metadata": {"notes": word * (size // len(word))}}


def fill_with_jobs(api):
    paths = []
    while (answer := api.post(bulky(400_000))).status == 202:
        paths.append(answer.headers["Location"])
    assert "disk is too full" in answer.expect(503)["detail"]
    return paths


def fill_with_file(disk):
    with (disk / "other").open("ab", buffering=0) as other, pytest.raises(OSError) as full:
        while True:
            other.write(bytes(1 << 16))
    assert full.value.errno == errno.ENOSPC


def expect_taking_jobs(api, taking):
    assert api.get("/readyz").status == (200 if taking else 503)
    assert taking or "disk is too full" in api.get("/readyz").json["detail"]
    assert api.post(scattered(2)).status == (202 if taking else 503)


def test_deleting_brings_back_a_daemon_that_jobs_have_filled(api):
    paths = fill_with_jobs(api)
    assert len(paths) >= 35
    expect_taking_jobs(api, False)
    api.stop()
    expect_taking_jobs(api.start(), False)
    for path in paths[:2]:
        assert api.call("DELETE", path).status == 204
    expect_taking_jobs(api, True)
    assert all(api.job(path)["status"] == "queued" for path in paths[2:])


def test_retention_brings_it_back_although_another_file_took_the_rest(api, disk):
    paths = fill_with_jobs(api)
    for path in paths:
        fill_with_file(disk)
        api.cancel(path)
    api.stop()
    fill_with_file(disk)
    api.start("--retention=0.000001")
    until(lambda: not api.job("/jobs")["jobs"] and api.get("/readyz").status == 200)
    api.submit(scattered(2))


def test_a_job_larger_than_the_reserve_is_erased_from_a_full_disk(api, disk):
    large, kept = api.submit(bulky(4_000_000, "private ")), api.submit(bulky(2_000_000))
    fill_with_file(disk)
    expect_taking_jobs(api, False)
    assert api.call("DELETE", large).status == 204
    assert not any(b"private" in file.read_bytes() for file in disk.glob("qvrp.db*"))
    expect_taking_jobs(api, True)
    assert api.job(kept)["metadata"] == bulky(2_000_000)["metadata"]
    with closing(sqlite3.connect(disk / "qvrp.db")) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_a_restart_on_a_full_disk_starts_and_heals(api, disk, how):
    api.stop()
    path = api.start("--workers=1").submit(endless())
    api.planned(path)
    api.stop(how)
    with suppress(FileNotFoundError):
        (disk / "qvrp.db-shm").unlink()
    fill_with_file(disk)
    api.start()
    until(lambda: api.job(path)["status"] == "queued")
    expect_taking_jobs(api, False)
    (disk / "other").unlink()
    until(lambda: api.get("/readyz").status == 200)
    expect_taking_jobs(api, True)


def test_a_job_that_does_not_fit_stops_no_other(api):
    assert "disk is too full" in api.post(bulky(20_000_000)).expect(503)["detail"]
    expect_taking_jobs(api, True)
