"""Jobs that a stop or a crash interrupted."""
import signal
import sqlite3
from contextlib import closing

import pytest
from problems import endless, scattered
from service import until


def stored_version(api, path):
    return int(api.get(path).headers["ETag"].strip('"').split(".")[0])


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL], ids=["stop", "crash"])
def test_the_trace_goes_on_after_a_resume(launch, how):
    api = launch("--lease=1")
    path = api.submit(endless())
    first = until(lambda: api.job(f"{path}/trace")["samples"])[0]
    api.planned(path)
    checkpointed = stored_version(api, path) + 2
    until(lambda: stored_version(api, path) >= checkpointed)
    api.stop(how)
    api.start("--workers=0")
    before = api.job(f"{path}/trace")["samples"]
    assert before[0] == first
    api.stop()
    api.start()
    until(lambda: len(api.job(f"{path}/trace")["samples"]) > len(before))
    api.cancel(path)
    after = api.job(f"{path}/trace")["samples"]
    assert after[:len(before)] == before
    for figure in "elapsed", "steps":
        assert [sample[figure] for sample in after] == sorted(sample[figure] for sample in after)


def test_no_job_starts_until_the_interrupted_one_could_be_queued_again(launch, tmp_path):
    def alter(statement):
        with closing(sqlite3.connect(tmp_path / "jobs.db", timeout=60)) as database:
            database.execute(statement)

    api = launch("--db=jobs.db", "--lease=1")
    lost, later = api.submit(endless()), api.submit(scattered(3))
    api.planned(lost)
    api.stop(signal.SIGKILL)
    alter("CREATE TRIGGER refuse BEFORE UPDATE OF crashes ON jobs"
          " BEGIN SELECT raise(ABORT, 'refused'); END")
    api.start()
    assert "no job starts until" in api.log
    assert api.job(later, wait=0.5)["status"] == "queued"
    alter("DROP TRIGGER refuse")
    until(lambda: f"job {lost[6:]} running" in api.log)
    api.cancel(lost)
    assert api.ended(later)["status"] == "completed"
