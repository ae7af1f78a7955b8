"""Jobs too large for one transaction, and names too long for a list."""
import signal
import sqlite3
from contextlib import closing

import pytest
from problems import scattered
from service import until

# No two parts are alike, and some are cut within a character.
NOTES = "".join(f"private Łódź {number} " for number in range(100_000))


def sql(folder, statement, *arguments):
    with closing(sqlite3.connect(folder / "qvrp.db")) as db, db:
        return db.execute(statement, arguments).fetchall()


def test_a_large_job_comes_back_whole_and_is_listed_short(start):
    api, key = start(), {"Idempotency-Key": "large"}
    body = {**scattered(3), "name": NOTES[:20_000], "metadata": {"notes": NOTES}}
    job = api.post(body, key, wait=60).expect(200)
    assert (job["status"], job["name"]) == ("completed", body["name"])
    assert job["metadata"] == body["metadata"]
    api.stop(signal.SIGKILL)
    assert api.start().post(body, key).expect(202) == job
    assert api.job("/jobs")["jobs"][0]["name"] == NOTES.encode()[:1000].decode(errors="ignore")


@pytest.mark.parametrize("retention", [False, True])
def test_no_part_of_a_large_job_outlives_it(launch, tmp_path, retention):
    api = launch("--workers=0", "--max-queued=2", *["--retention=0.000001"] * retention)
    body = {**scattered(3), "metadata": {"notes": NOTES}}
    kept = api.submit({**scattered(3), "metadata": {"notes": NOTES.upper()}})
    path = api.submit(body)
    api.post(body).expect(429)

    def erased():
        return not any(b"private" in file.read_bytes() for file in tmp_path.glob("qvrp.db*"))
    assert not erased()
    if retention:
        api.call("POST", f"{path}/cancel")
        until(erased)
    else:
        assert api.call("DELETE", path).status == 204 and erased()
    assert api.job(kept)["metadata"] == {"notes": NOTES.upper()}


def test_parts_that_a_crash_left_behind_are_removed(launch, tmp_path):
    api = launch("--workers=0")
    path = api.submit({**scattered(3), "metadata": {"notes": NOTES}})
    api.stop(signal.SIGKILL)
    parts = sql(tmp_path, "SELECT id FROM parts")
    assert parts
    sql(tmp_path, "INSERT INTO parts (job, body) VALUES ('never stored', x'31'), (?, x'32')",
        path.rpartition("/")[2])
    assert api.start().job(path)["metadata"] == {"notes": NOTES}
    assert sql(tmp_path, "SELECT id FROM parts") == parts


def test_a_long_name_in_a_row_of_format_1_is_listed_short(launch, tmp_path):
    api = launch("--workers=0")
    path = api.submit(scattered(3))
    api.stop()
    sql(tmp_path, "UPDATE jobs SET name = ?", "東" * 100_000)
    assert api.start().job("/jobs")["jobs"][0]["name"] == "東" * 333
    assert api.job(path)["name"] == "東" * 100_000
