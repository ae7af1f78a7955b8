"""Runs a program to its end, measuring time and memory."""

import os
import re
import subprocess
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .instance import BenchError

SAMPLE_SECONDS = 0.02


@dataclass(frozen=True)
class Usage:
    wall: float
    peak_mb: float
    output: str
    errors: str


def peak_mb(pid: int) -> float:
    """The most resident memory that a process has had; 0 once it has ended."""
    try:
        found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    except OSError:
        return 0
    return int(found[1]) * 1024 / 1e6 if found else 0


def processor_seconds(pid: int) -> float:
    """What a process has used so far, in all of its threads."""
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def run(command: Sequence[object], timeout: float) -> Usage:
    # The peak is sampled, as getrusage would count this interpreter's memory from before the exec.
    peaks = [0.0]
    ended = threading.Event()

    def sample(pid: int) -> None:
        while not ended.wait(SAMPLE_SECONDS):
            peaks.append(peak_mb(pid))

    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in command], text=True, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        threading.Thread(target=sample, args=[process.pid]).start()
        try:
            output, errors = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            raise BenchError(f"{command[0]} gave no answer in {timeout:g} s") from None
        finally:
            ended.set()
            process.kill()
    if process.returncode:
        raise BenchError(f"{command[0]} ended with {process.returncode}: {errors.strip()}")
    return Usage(time.perf_counter() - start, max(peaks), output, errors)
