"""`qvrp tune`, run as a user runs it."""

import contextlib
import os
import pty
import subprocess
from xml.etree import ElementTree

import pytest
from command import QVRP, ROOT

COMMAND = [QVRP, "tune", ROOT / "examples/random-n41.vrp", "--max-steps=3000", "--runs=4"]


def tune(folder, *flags, stderr=subprocess.PIPE):
    return subprocess.run([*COMMAND, *flags], cwd=folder, stdout=subprocess.PIPE, stderr=stderr,
                          text=True, timeout=60)


@pytest.mark.parametrize("target, outcome", [("1e9", ["4/4", "100%", "51-100%"]),
                                             ("1", ["0/4", "0%", "0-49%"])])
def test_each_point_gets_a_row_and_a_dot(tmp_path, target, outcome):
    result = tune(tmp_path, "--target", target, "--replicas=4,2", "--pt=1,2")
    rows = [line.split() for line in result.stdout.splitlines()[1:]]
    assert [row[:3] for row in rows] == [["2", "1", "0.5"], ["2", "2", "1"],
                                         ["4", "1", "0.25"], ["4", "2", "0.5"]]
    assert all(row[3:] == outcome for row in rows)
    assert len(ElementTree.parse(tmp_path / "tune.svg").findall(".//{*}circle")) == 4
    assert "\r" not in result.stderr


def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = pty.openpty()
    tune(tmp_path, "--target=1", "--replicas=2", "--pt=1", stderr=theirs)
    os.close(theirs)
    shown = b""
    with contextlib.suppress(OSError), open(ours, "rb", buffering=0) as terminal:
        while chunk := terminal.read(4096):
            shown += chunk
    assert b"3 of 4 runs" in shown


@pytest.mark.parametrize("flags, named", [
    ([], "--target"), (["--target=1", "--pt=1,,2"], "--pt"), (["--target=1", "--pt=0"], "--pt"),
    (["--target=1", "--replicas=2.5"], "--replicas"), (["--target=nan"], "--target"),
])
def test_a_wrong_flag_is_named(tmp_path, flags, named):
    result = tune(tmp_path, *flags)
    assert result.returncode == 2 and named in result.stderr
    assert not (tmp_path / "tune.svg").exists()
