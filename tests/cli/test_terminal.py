import json
import os
import pty
import re
import signal
import subprocess

from command import QVRP, ROOT, run


def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_plan():
    ours, theirs = pty.openpty()
    command = [QVRP, "solve", ROOT / "examples/manchester.json", "--time-limit=100"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs) as process:
        shown = b""
        while b"Ctrl-C" not in shown:
            shown += os.read(ours, 999)
        process.send_signal(signal.SIGINT)
        solution = json.load(process.stdout)
    os.close(ours)
    os.close(theirs)
    assert process.returncode == 0 and solution["routes"] and not solution["unassigned"]


def test_the_man_pages_have_every_command_and_flag():
    commands = re.findall(r"(?m)^  (\w+) ", run("--help").stdout)
    helps = {"qvrp.1": "".join(run(command, "--help").stdout for command in commands),
             "qvrpd.8": subprocess.check_output([QVRP.with_name("qvrpd"), "--help"], text=True)}
    for name, text in helps.items():
        page = (ROOT / "man" / name).read_text().replace("\\-", "-")
        assert {flag for flag in re.findall(r"--[a-z-]+", text) if flag not in page} == set()
    assert len(commands) == 8
